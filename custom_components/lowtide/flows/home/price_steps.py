"""The steps that say what a kWh costs, and what one earns."""

from dataclasses import asdict
from typing import Any

from homeassistant.config_entries import ConfigFlowResult
from homeassistant.util import dt as dt_util

from ...sources import SourceError
from ...sources.contract import ExportMode, PriceEntity
from ...sources.cross_check import Mismatch
from ...sources.discovery import async_find_prices
from ...sources.price_feed import PriceFeed
from ...sources.tables import describe
from . import forms
from .checks import FieldError, check_bill, check_tariff
from .draft import DraftFlow, Input, filled_in
from .summary import as_text, name_of

_EXPORT_MENU = ("export_entity", "export_spot", "export_fixed", "export_net", "export_none")


class PriceSteps(DraftFlow):
    """The import price, the bill and the export price."""

    def __init__(self) -> None:
        super().__init__()
        # The entity that is being tried, and the part that it is for.
        self._picked: dict[str, Any] = {}
        self._picked_for = "price"
        self._mismatch: Mismatch | None = None
        # The Energy dashboard's prices of a dual-tariff meter whose times are still to be asked for.
        self._rates: dict[float, float | None] = {}

    async def async_step_source(self, user_input: Input = None) -> ConfigFlowResult:
        """Choose another price."""
        return await self._async_choose_source("source", user_input)

    async def _async_choose_source(self, step_id: str, user_input: Input) -> ConfigFlowResult:
        held = self._draft.get("price", {})
        error = None
        if user_input is not None:
            if user_input["source"] == forms.ANY_ENTITY:
                return await self.async_step_price()
            if user_input["source"] == forms.OWN_TARIFF:
                return await (self.async_step_rate_times() if self._rates else self.async_step_tariff())
            # The questions are asked again, so that a wrong answer can be put right.
            kept = {key: value for key, value in held.items() if key not in ("unit", "correction", "ignored")}
            try:
                same = user_input["source"] == held.get("entity")
                return await self._async_try("price", kept if same else {"entity": user_input["source"]})
            except SourceError as fault:
                error = FieldError.of_source("source", fault)
        found = await async_find_prices(self.hass, held.get("entity"))
        chosen = forms.OWN_TARIFF if "price" in held else next(iter(found), forms.ANY_ENTITY)
        schema = forms.source({entity_id: name_of(self.hass, entity_id) for entity_id in found})
        return self._form(step_id, schema, user_input or {"source": chosen}, error)

    async def async_step_price(self, user_input: Input = None) -> ConfigFlowResult:
        """Pick any entity that has the import price."""
        return await self._async_pick_entity("price", user_input)

    async def async_step_export_entity(self, user_input: Input = None) -> ConfigFlowResult:
        """Pick any entity that has the export price."""
        return await self._async_pick_entity("export", user_input)

    async def _async_pick_entity(
        self, part: str, user_input: Input, fault: SourceError | None = None
    ) -> ConfigFlowResult:
        if user_input is not None and "entity" not in user_input:
            return await self._async_back(part)
        if user_input is not None and fault is None:
            try:
                return await self._async_try(part, filled_in(user_input))
            except SourceError as error:
                fault = error
        return self._form(
            "price" if part == "price" else "export_entity",
            forms.price_entity() if part == "price" else forms.export_entity(self._currency),
            user_input or self._draft.get(part),
            FieldError.of_source("entity", fault) if fault else None,
        )

    async def _async_try(self, part: str, picked: dict[str, Any]) -> ConfigFlowResult:
        """Read an entity, and go on to whatever is still to be asked about it."""
        source = PriceEntity.from_part(picked, for_export=part == "export")
        feed = PriceFeed.of(self.hass, source)
        self._picked, self._picked_for = dict(picked), part
        try:
            reading = await feed.async_update(dt_util.utcnow(), retry=True)
        except SourceError as error:
            if error.key == "source_price_unit":
                return await self.async_step_unit()
            raise
        if part == "price" and feed.currency:
            self._picked["currency"] = feed.currency
        if part == "export" and "currency" in self._draft["price"] and feed.currency not in (None, self._currency):
            raise SourceError(
                "source_other_currency", source.entity_id, found=feed.currency or "", wanted=self._currency
            )
        if reading.mismatch:
            self._mismatch = reading.mismatch
            return await self.async_step_mismatch()
        return await (self.async_step_price_now_only() if reading.only_now else self._async_keep_picked())

    async def _async_keep_picked(self) -> ConfigFlowResult:
        mode = {"mode": ExportMode.ENTITY.value} if self._picked_for == "export" else {}
        self._draft[self._picked_for] = self._picked | mode
        return await self.async_step_overview()

    async def async_step_unit(self, user_input: Input = None) -> ConfigFlowResult:
        """Ask for the unit that the entity leaves open."""
        entity_id = self._picked["entity"]
        if user_input is None:
            held = self._draft.get(self._picked_for, {})
            state = self.hass.states.get(entity_id)
            return self._form(
                "unit",
                forms.unit(),
                held if held.get("entity") == entity_id else None,
                source=name_of(self.hass, entity_id),
                state=state.state if state else "",
            )
        try:
            return await self._async_try(self._picked_for, self._picked | user_input)
        except SourceError as error:
            return await self._async_pick_entity(self._picked_for, self._picked, error)

    async def async_step_mismatch(self, user_input: Input = None) -> ConfigFlowResult:
        """Show the state's price beside the list's, and ask which is right."""
        mismatch = self._mismatch
        assert mismatch is not None
        if user_input is None:
            currency = self._picked.get("currency") or (self._currency if "price" in self._draft else "")
            unit = f"{currency or self.hass.config.currency}/kWh"
            return self._form(
                "mismatch",
                forms.mismatch(mismatch.kind),
                None,
                source=name_of(self.hass, self._picked["entity"]),
                state=f"{mismatch.state:z.5g} {unit}",
                listed=f"{mismatch.listed:z.5g} {unit}",
            )
        if user_input["trust"] == forms.TRUST_NEITHER:
            return await self._async_back(self._picked_for)
        if user_input["trust"] == forms.TRUST_LIST:
            self._picked["ignored"] = sorted(kind.value for kind in mismatch.kind.and_its_like())
        else:
            self._picked["correction"] = asdict(mismatch.correction)
        return await self._async_keep_picked()

    async def async_step_price_now_only(self, user_input: Input = None) -> ConfigFlowResult:
        """Say that no coming prices were found, and offer to go by the entity's history."""
        entity_id = self._picked["entity"]
        state = self.hass.states.get(entity_id)
        found = await self.hass.async_add_executor_job(describe, state.attributes if state else {})
        texts = {"source": name_of(self.hass, entity_id), "found": found[:300]}
        return self.async_show_menu(
            step_id="price_now_only",
            menu_options=["use_history", "other_source"],
            description_placeholders={key: as_text(text) for key, text in texts.items()},
        )

    async def async_step_use_history(self, user_input: Input = None) -> ConfigFlowResult:
        """Accept an entity that has only the price now."""
        return await self._async_keep_picked()

    async def async_step_other_source(self, user_input: Input = None) -> ConfigFlowResult:
        """Go back to the choice of a source."""
        return await self._async_back(self._picked_for)

    async def _async_back(self, part: str) -> ConfigFlowResult:
        """Forms have no back button, so one that is sent empty returns to the choice before it."""
        return await (self.async_step_source() if part == "price" else self.async_step_export())

    async def async_step_tariff(self, user_input: Input = None) -> ConfigFlowResult:
        """Enter a fixed or time-of-use price."""
        if user_input is not None and not filled_in(user_input):
            return await self._async_back("price")
        schema = forms.tariff(self.hass.config.currency)
        return await self._async_edit("tariff", schema, user_input, check_tariff, part="price")

    async def async_step_rate_times(self, user_input: Input = None) -> ConfigFlowResult:
        """Ask when each of a dual-tariff meter's lower prices applies. The highest counts at all other times."""
        error = None
        if user_input is not None:
            if not (times := filled_in(user_input)):
                self._rates = {}
                return await self.async_step_tariff()
            if ("start" in times) != ("end" in times):
                error = FieldError("end" if "start" in times else "start", "start_and_end_needed")
            elif not self._add_rate(times):
                return await self.async_step_tariff()
        unit = f"{self.hass.config.currency}/kWh"
        prices = {"price": f"{min(self._rates):g} {unit}", "normal": f"{max(self._rates):g} {unit}"}
        return self._form("rate_times", forms.rate_times(), user_input if error else None, error, **prices)

    def _add_rate(self, times: dict[str, Any]) -> bool:
        """Turn the lowest price that is left into periods, and tell whether another is left."""
        whole_days = times.pop("whole_days", None)
        spans = [*filter(None, [times, whole_days and {"start": "00:00", "end": "00:00", "weekdays": whole_days}])]
        price = min(self._rates)
        earned, normal = self._rates.pop(price), max(self._rates)
        for name, rate, usual in (("price", price, normal), ("export", earned, self._rates[normal])):
            if rate is not None and usual is not None and rate != usual:
                periods = [*self._draft.get(name, {}).get("periods", ()), *(span | {"price": rate} for span in spans)]
                mode = {"mode": ExportMode.FIXED.value} if name == "export" else {}
                self._draft[name] = {"price": usual, "periods": periods} | mode
        if len(self._rates) == 1:
            self._rates = {}
        return bool(self._rates)

    async def async_step_bill(self, user_input: Input = None) -> ConfigFlowResult:
        """Enter taxes and fees."""
        return await self._async_edit("bill", forms.bill(self._currency), user_input, check_bill)

    async def async_step_export(self, user_input: Input = None) -> ConfigFlowResult:
        """Choose how export is paid."""
        return self.async_show_menu(step_id="export", menu_options=list(_EXPORT_MENU))

    async def async_step_export_spot(self, user_input: Input = None) -> ConfigFlowResult:
        """Export earns a share of the import source's price."""
        schema = forms.export_spot(self._currency)
        return await self._async_edit("export_spot", schema, user_input, part="export", mode=ExportMode.SPOT.value)

    async def async_step_export_fixed(self, user_input: Input = None) -> ConfigFlowResult:
        """Export earns a fixed or time-of-use rate."""
        if user_input is not None and not filled_in(user_input):
            return await self._async_back("export")
        schema = forms.tariff(self._currency)
        return await self._async_edit(
            "export_fixed", schema, user_input, check_tariff, part="export", mode=ExportMode.FIXED.value
        )

    async def async_step_export_net(self, user_input: Input = None) -> ConfigFlowResult:
        """Export earns what import costs."""
        self._draft["export"] = {"mode": ExportMode.NET.value}
        return await self.async_step_overview()

    async def async_step_export_none(self, user_input: Input = None) -> ConfigFlowResult:
        """Export earns nothing."""
        self._draft.pop("export", None)
        return await self.async_step_overview()
