"""The first and last steps, and the forms for the home's equipment."""

from copy import deepcopy
from functools import partial
from typing import Any, override

from homeassistant.config_entries import SOURCE_RECONFIGURE, ConfigFlowResult
from homeassistant.loader import async_get_loaded_integration
from homeassistant.util import dt as dt_util

from ...const import CONF_BATTERY_ACTIONS
from ...sources.contract import as_of
from ...sources.energy_dashboard import async_dashboard_rates, async_dashboard_settings
from ...sources.solar import async_provider_entries
from ..battery.steps import BatterySteps
from . import forms
from .checks import (
    FieldError,
    async_check_solar,
    check_curtailment,
    check_fuse,
    check_meter_is_free,
    check_meters,
    check_weather,
)
from .connection_steps import ConnectionSteps
from .draft import Input, filled_in
from .found_steps import FoundSteps


class HomeFlow(ConnectionSteps, BatterySteps, FoundSteps):
    """Sets up a home from its price alone, and offers the rest from an overview."""

    @override
    async def async_step_user(self, user_input: Input = None) -> ConfigFlowResult:
        """Start from what the Energy dashboard knows, and choose the price."""
        if not self._title:
            self._title = self.hass.config.location_name.strip() or "Lowtide"
            self._draft = await async_dashboard_settings(self.hass)
            self._rates = await async_dashboard_rates(self.hass)
            if self._rates:
                self._draft["price"] = {"price": max(self._rates)}
            if len(weather_ids := self.hass.states.async_entity_ids("weather")) == 1:
                self._draft["weather"] = {"weather_entity": weather_ids[0]}
        return await self._async_choose_source("user", user_input)

    async def async_step_reconfigure(self, user_input: Input = None) -> ConfigFlowResult:
        """Open the overview on a home's settings."""
        entry = self._get_reconfigure_entry()
        self._title, self._draft = entry.title, deepcopy(as_of(entry.data, dt_util.now().date()))
        self._draft[CONF_BATTERY_ACTIONS] = deepcopy(entry.options.get(CONF_BATTERY_ACTIONS))
        return await self.async_step_overview()

    @override
    async def async_step_finish(self, user_input: Input = None) -> ConfigFlowResult:
        """Save. The entry's update listener reloads a home that was changed."""
        data = filled_in(self._draft)
        actions = {CONF_BATTERY_ACTIONS: data.pop(CONF_BATTERY_ACTIONS)} if CONF_BATTERY_ACTIONS in data else {}
        others = (entry for entry in self._async_current_entries() if entry.entry_id != self.context.get("entry_id"))
        try:
            # The meters may have come from the Energy dashboard, and never through their form.
            check_meter_is_free(others, data.get("meters", {}))
        except FieldError as error:
            return self._form("meters", forms.meters(), data["meters"], error)
        if self.source == SOURCE_RECONFIGURE:
            entry = self._get_reconfigure_entry()
            options = {key: value for key, value in entry.options.items() if key != CONF_BATTERY_ACTIONS} | actions
            for load in self._new_loads:
                self.hass.config_entries.async_add_subentry(entry, load)
            return self.async_update_and_abort(entry, title=self._title, data=data, options=options)
        return self.async_create_entry(
            title=self._title,
            data=data,
            options=actions,
            description="with_loads" if self._new_loads else None,
            subentries=[load.as_dict() for load in self._new_loads],
        )

    async def async_step_solar(self, user_input: Input = None) -> ConfigFlowResult:
        """Choose the forecasts of solar and wind power."""
        values: dict[str, Any] = self._draft.get("solar", {}) if user_input is None else filled_in(user_input)
        error = None
        if user_input is not None:
            try:
                await async_check_solar(self.hass, values)
            except FieldError as refused:
                error = refused
            else:
                self._draft["solar"] = values
                return await self.async_step_overview()
        providers = await self._async_providers(values.get("providers", []))
        values = values | {"providers": [entry_id for entry_id in values.get("providers", []) if entry_id in providers]}
        ask_unit = "unit" in values or (error is not None and error.key == "source_solar_unit")
        return self._form("solar", forms.solar(providers, ask_unit=ask_unit), values, error)

    async def _async_providers(self, chosen_ids: list[str]) -> dict[str, str]:
        """The names of the providers on offer, and of any chosen one that isn't running now."""
        chosen = filter(None, map(self.hass.config_entries.async_get_entry, chosen_ids))
        names = {entry.entry_id: entry.title or entry.domain for entry in chosen}
        for entry in await async_provider_entries(self.hass):
            brand = async_get_loaded_integration(self.hass, entry.domain).name
            names[entry.entry_id] = entry.title if brand in entry.title else f"{brand}: {entry.title}".rstrip(": ")
        return names

    async def async_step_meters(self, user_input: Input = None) -> ConfigFlowResult:
        """Choose the power sensors."""
        check = partial(check_meters, self.hass, self._draft)
        return await self._async_edit("meters", forms.meters(), user_input, check)

    async def async_step_weather(self, user_input: Input = None) -> ConfigFlowResult:
        """Choose the sources of the outdoor temperature."""
        return await self._async_edit("weather", forms.weather(), user_input, partial(check_weather, self.hass))

    async def async_step_fuse(self, user_input: Input = None) -> ConfigFlowResult:
        """Describe the grid connection."""
        schema = forms.fuse(self.hass.config.country)
        return await self._async_edit("fuse", schema, user_input, partial(check_fuse, self.hass))

    async def async_step_curtailment(self, user_input: Input = None) -> ConfigFlowResult:
        """Describe what limits export."""
        check = partial(check_curtailment, self.hass)
        return await self._async_edit("curtailment", forms.curtailment(), user_input, check)

    async def async_step_name(self, user_input: Input = None) -> ConfigFlowResult:
        """Name the home."""
        if user_input is None:
            return self._form("name", forms.name(), {"name": self._title})
        if not user_input["name"].strip():
            return self._form("name", forms.name(), user_input, FieldError("name", "name_needed"))
        self._title = user_input["name"].strip()
        return await self.async_step_overview()
