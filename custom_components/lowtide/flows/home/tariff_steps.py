"""The steps for tariffs that few homes have. They are behind one line of the overview."""

from copy import deepcopy
from datetime import date
from functools import partial
from typing import Any, override

from homeassistant.config_entries import ConfigFlowResult
from homeassistant.util import dt as dt_util

from ...sources.contract import CONTRACT_PARTS, after_change
from . import tariff_forms
from .checks import FieldError
from .draft import Input
from .price_steps import PriceSteps
from .summary import async_summary, special_summary
from .tariff_checks import async_check_holidays, check_day_types, check_events

_SPECIAL_MENU = ("holidays", "change", "day_types", "events", "own_meter", "limits", "dimming", "overview")
_CHANGE_MENU = ("change_done", "source", "bill", "export", "day_types")
_END_OF_DUTCH_NETTING = date(2027, 1, 1)


class TariffSteps(PriceSteps):
    """Holidays, a change on a date, types of days and announced events."""

    def __init__(self) -> None:
        super().__init__()
        # While a change is edited, the draft is the settings after it, so that the usual steps serve.
        self._before_change: dict[str, Any] | None = None
        self._change_day = ""

    @override
    async def async_step_overview(self, user_input: Input = None) -> ConfigFlowResult:
        if self._before_change is None:
            return await super().async_step_overview()
        return await self.async_step_changed()

    async def async_step_special(self, user_input: Input = None) -> ConfigFlowResult:
        """Offer the special tariffs."""
        placeholders = special_summary(self.hass, self._draft, self._currency)
        return self.async_show_menu(
            step_id="special", menu_options=list(_SPECIAL_MENU), description_placeholders=placeholders
        )

    async def async_step_holidays(self, user_input: Input = None) -> ConfigFlowResult:
        """Choose the entity that knows the public holidays."""
        try:
            await async_check_holidays(self.hass, user_input or {})
        except FieldError as error:
            return self._form("holidays", tariff_forms.holidays(), user_input, error)
        return await self._async_edit("holidays", tariff_forms.holidays(), user_input)

    async def async_step_day_types(self, user_input: Input = None) -> ConfigFlowResult:
        """Enter the prices that depend on the type of the day."""
        held = user_input or self._draft.get("day_types", {})
        state = self.hass.states.get(held.get("entity", ""))
        schema = tariff_forms.day_types(self._currency, state.attributes.get("options", ()) if state else ())
        return await self._async_edit("day_types", schema, user_input, partial(check_day_types, self.hass))

    async def async_step_events(self, user_input: Input = None) -> ConfigFlowResult:
        """Choose the entities that announce events, and their prices."""
        schema = tariff_forms.events(self._currency)
        return await self._async_edit("events", schema, user_input, partial(check_events, self.hass))

    async def async_step_change(self, user_input: Input = None) -> ConfigFlowResult:
        """Ask from which day other prices hold. Without a day there is no change."""
        today = dt_util.now().date()
        if user_input is None:
            is_netted = self.hass.config.country == "NL" and self._draft.get("export", {}).get("mode") == "net"
            likely = {"date": str(_END_OF_DUTCH_NETTING)} if is_netted and today < _END_OF_DUTCH_NETTING else None
            return self._form("change", tariff_forms.change(), self._draft.get("change", likely))
        if not user_input.get("date"):
            self._draft.pop("change", None)
            return await self.async_step_overview()
        if (day := dt_util.parse_date(str(user_input["date"]))) is None or day <= today:
            return self._form("change", tariff_forms.change(), user_input, FieldError("date", "date_not_ahead"))
        self._before_change, self._change_day = self._draft, str(day)
        self._draft = deepcopy(after_change(self._draft))
        return await self.async_step_changed()

    async def async_step_changed(self, user_input: Input = None) -> ConfigFlowResult:
        """Show the prices after the change, and offer to edit each."""
        placeholders = await async_summary(self.hass, self._draft) | {"date": self._change_day}
        placeholders["day_types"] = special_summary(self.hass, self._draft, self._currency)["day_types"]
        return self.async_show_menu(
            step_id="changed", menu_options=list(_CHANGE_MENU), description_placeholders=placeholders
        )

    async def async_step_change_done(self, user_input: Input = None) -> ConfigFlowResult:
        """Keep the parts that differ, so that the others follow later edits."""
        before, after = self._before_change or {}, self._draft
        changed = [name for name in CONTRACT_PARTS if (before.get(name) or None) != (after.get(name) or None)]
        self._draft, self._before_change = {name: part for name, part in before.items() if name != "change"}, None
        if changed:
            parts = {name: after[name] for name in changed if after.get(name)}
            cleared = [name for name in changed if name not in parts]
            self._draft["change"] = {"date": self._change_day, "cleared": cleared} | parts
        return await self.async_step_overview()
