"""A home's options: the planner, how long overrides last, and the battery's actions."""

from collections.abc import Mapping
from typing import Any

import probatio
from homeassistant.config_entries import ConfigFlowResult, OptionsFlow
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.selector import ActionSelector

from ..const import CONF_BATTERY_ACTIONS, CONF_OVERRIDE_MINUTES, CONF_PLANNER, DEFAULT_OVERRIDE_MINUTES
from ..control.types.commands import BatteryMode
from ..devices import async_validate_action
from ..engine import Method
from ..sources import HomeConfig
from .selectors import choice, number

GENERAL = probatio.Schema(
    {
        probatio.Required(CONF_OVERRIDE_MINUTES, default=DEFAULT_OVERRIDE_MINUTES): number("min", min=15, max=1440),
        probatio.Required(CONF_PLANNER, default=Method.JOINT.value): choice("planner", list(Method), mode="dropdown"),
    }
)
BATTERY = probatio.Schema({probatio.Optional(mode.value): ActionSelector() for mode in BatteryMode})


async def async_action_errors(hass: HomeAssistant, actions: Mapping[str, Any]) -> dict[str, str]:
    """The fields whose actions are malformed."""
    errors = {}
    for field, sequence in actions.items():
        try:
            await async_validate_action(hass, sequence)
        except probatio.Invalid, HomeAssistantError:
            errors[field] = "invalid_action"
    return errors


class HomeOptionsFlow(OptionsFlow):
    """Asks for the battery's actions only where there is a battery."""

    _general: dict[str, Any]

    async def async_step_init(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """The planner, and how long overrides last."""
        entry = self.config_entry
        has_battery = HomeConfig.from_data(entry.data).battery is not None
        if user_input is None:
            schema = self.add_suggested_values_to_schema(GENERAL, entry.options)
            return self.async_show_form(step_id="init", data_schema=schema, last_step=not has_battery)
        self._general = entry.options | user_input
        if has_battery:
            return await self.async_step_battery()
        return self.async_create_entry(data=self._general)

    async def async_step_battery(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """An action for each mode."""
        errors = {}
        if user_input is not None:
            actions = {mode: sequence for mode, sequence in user_input.items() if sequence}
            needed = (BatteryMode.SELF_CONSUMPTION.value, BatteryMode.HOLD.value) if actions else ()
            errors = {mode: "mode_needed" for mode in needed if mode not in actions}
            errors |= await async_action_errors(self.hass, actions)
            if not errors:
                return self.async_create_entry(data=self._general | {CONF_BATTERY_ACTIONS: actions})
        shown = self._general.get(CONF_BATTERY_ACTIONS) if user_input is None else user_input
        schema = self.add_suggested_values_to_schema(BATTERY, shown)
        return self.async_show_form(step_id="battery", data_schema=schema, errors=errors)
