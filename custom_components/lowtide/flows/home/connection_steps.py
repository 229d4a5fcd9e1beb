"""The steps for what the grid operator charges for and allows."""

from functools import partial
from typing import Any

from homeassistant.config_entries import SOURCE_RECONFIGURE, ConfigFlowResult

from . import connection_forms
from .connection_checks import check_dimming, check_limits, check_own_meter, check_peak
from .draft import Input
from .tariff_steps import TariffSteps


class ConnectionSteps(TariffSteps):
    """The peak charge, limits that come and go, dimming and a second meter."""

    @property
    def _loads(self) -> dict[str, str]:
        """The home's loads, by id and name. A new home has none yet."""
        loads = self._get_reconfigure_entry().subentries if self.source == SOURCE_RECONFIGURE else {}
        return {load_id: load.title for load_id, load in loads.items()}

    async def async_step_peak(self, user_input: Input = None) -> ConfigFlowResult:
        """Describe the charge on the month's highest power."""
        schema = connection_forms.peak(self._currency)
        return await self._async_edit("peak", schema, user_input, partial(check_peak, self._draft))

    async def async_step_limits(self, user_input: Input = None) -> ConfigFlowResult:
        """Describe the limits on import that follow the clock or an entity."""
        return await self._async_edit("limits", connection_forms.limits(), user_input, partial(check_limits, self.hass))

    async def async_step_dimming(self, user_input: Input = None) -> ConfigFlowResult:
        """Choose the grid operator's signal, and the loads that it dims."""
        self._forget_deleted_loads("dimming")
        schema = connection_forms.dimming(self._loads, has_battery=bool(self._draft.get("battery", {}).get("level")))
        return await self._async_edit("dimming", schema, user_input, partial(check_dimming, self.hass))

    async def async_step_own_meter(self, user_input: Input = None) -> ConfigFlowResult:
        """Choose the loads on a second meter, and give its prices and hours."""
        self._forget_deleted_loads("own_meter")
        schema = connection_forms.own_meter(self._loads, self._currency)
        return await self._async_edit("own_meter", schema, user_input, check_own_meter)

    def _forget_deleted_loads(self, name: str) -> None:
        part: dict[str, Any] = self._draft.get(name, {})
        if "loads" in part:
            part["loads"] = [load_id for load_id in part["loads"] if load_id in self._loads]
