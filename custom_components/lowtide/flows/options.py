"""A home's options: the planner, and how long overrides last."""

from collections.abc import Mapping
from typing import Any

import probatio
from homeassistant.config_entries import ConfigFlowResult, OptionsFlow
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError

from ..const import CONF_OVERRIDE_MINUTES, CONF_PLANNER, DEFAULT_OVERRIDE_MINUTES
from ..devices import async_validate_action
from ..engine import Method
from .selectors import choice, number

GENERAL = probatio.Schema(
    {
        probatio.Required(CONF_OVERRIDE_MINUTES, default=DEFAULT_OVERRIDE_MINUTES): number("min", min=15, max=1440),
        probatio.Required(CONF_PLANNER, default=Method.JOINT.value): choice("planner", list(Method), mode="dropdown"),
    }
)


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
    """Leaves the battery's actions as they are: they are edited with the rest of its settings."""

    async def async_step_init(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """The planner, and how long overrides last."""
        options = self.config_entry.options
        if user_input is None:
            schema = self.add_suggested_values_to_schema(GENERAL, options)
            return self.async_show_form(step_id="init", data_schema=schema)
        return self.async_create_entry(data=options | user_input)
