"""What a kWh costs and earns in each slot: the sources' prices, with all that the bill makes of them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from datetime import date, datetime, time, tzinfo

import numpy as np
from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util
from numpy.typing import NDArray

from ..control.types.wall_clock import floor_to, instant_of
from ..forecast.slots import Slots
from ..forecast.tariff import Holidays, Tariff
from ..forecast.timeline import Interval, resample
from .calendars import Announcements, async_read_events
from .config import HomeConfig
from .contract import Contract, EventConfig, ExportConfig, ExportMode, PriceEntity
from .day_types import read_day_types
from .errors import SourceError
from .events import Span, free_session_ids
from .points import DAY, HOUR
from .price_feed import KnownPrices, PriceFeed
from .price_store import PriceStore

type _Series = tuple[NDArray[np.float64], NDArray[np.bool_]]


@dataclass(frozen=True, slots=True, eq=False)
class Prices:
    """What the bill charges and pays in each slot, and which of that are estimates."""

    import_price: NDArray[np.float64]
    estimated: NDArray[np.bool_]
    export_price: NDArray[np.float64]
    export_estimated: NDArray[np.bool_]


@dataclass(frozen=True, slots=True)
class Quote:
    """What the sources said, ready to be worked on off the event loop."""

    contracts: Sequence[tuple[Contract, int]]
    """Each with its first slot."""
    known: Mapping[PriceEntity, KnownPrices]
    day_types: Mapping[date, str]
    events: Sequence[tuple[EventConfig, Sequence[Span]]]

    def prices(self, slots: Slots, zone: tzinfo, holidays: Holidays) -> Prices | None:
        """Price each slot. None if no import price is known for the first."""
        if (prices := self._under(self.contracts[0][0], slots, zone, holidays)) is None:
            return None
        for contract, first in self.contracts[1:]:
            if later := self._under(contract, slots, zone, holidays):
                for series in fields(Prices):
                    getattr(prices, series.name)[first:] = getattr(later, series.name)[first:]
            else:
                prices.estimated[first:] = prices.export_estimated[first:] = True
        for event, spans in self.events:
            during = resample([Interval(*span, 1.0) for span in spans], slots, gaps_are_zero=True).clip(max=1)
            prices.import_price[:] += during * (event.price if event.is_added else event.price - prices.import_price)
        return prices

    def _under(self, contract: Contract, slots: Slots, zone: tzinfo, holidays: Holidays) -> Prices | None:
        # Support is worked out for whole hours, of which the first may have begun.
        early = (slots.start - floor_to(slots.start, HOUR)) // slots.length if contract.bill.support else 0
        span = Slots(slots.start_of(-early), early + slots.count, slots.length)
        if (source := self._series(contract.price, span, zone, holidays)) is None:
            return None
        spot, estimated = source
        if contract.day_types:
            spot, guessed = contract.day_types.prices.laid_over(spot, self.day_types, span, zone, holidays)
            estimated = estimated | guessed
        charged = contract.bill.charged(spot, span, zone, holidays)
        own = self._series(contract.export.source, span, zone, holidays)
        earned = _export_prices(contract.export, own, (spot, estimated), charged)
        return Prices(
            charged[early:].copy(), estimated[early:].copy(), earned[0][early:].copy(), earned[1][early:].copy()
        )

    def _series(
        self, source: PriceEntity | Tariff | None, slots: Slots, zone: tzinfo, holidays: Holidays
    ) -> _Series | None:
        if isinstance(source, Tariff):
            return source.prices(slots, zone, holidays), np.zeros(slots.count, dtype=np.bool_)
        return self.known[source].for_slots(slots, zone, holidays) if source else None


def _export_prices(export: ExportConfig, own: _Series | None, spot: _Series, charged: NDArray[np.float64]) -> _Series:
    spot_price, spot_estimated = spot
    if export.mode is ExportMode.NET:
        return charged, spot_estimated
    if export.mode is ExportMode.SPOT:
        return spot_price * export.share - export.fee, spot_estimated
    if own is None:
        # While an export source has never given a price, the plan counts on no income from it.
        return np.zeros(len(spot_price)), np.full(len(spot_price), export.mode is ExportMode.ENTITY)
    return own[0] - export.fee, own[1]


class Pricing:
    """Reads all that a home's prices depend on."""

    def __init__(self, hass: HomeAssistant, config: HomeConfig, entry_id: str | None) -> None:
        self._hass = hass
        self._config = config
        self._store = PriceStore(hass, entry_id) if entry_id else None
        self._day_types: dict[date, str] = {}
        self._events: dict[str, Announcements[list[Span]]] = {}
        self.faults: dict[str, SourceError] = {}

    def contracts(self, slots: Slots) -> list[tuple[Contract, int]]:
        """List the contracts that hold in the slots, each with its first."""
        config = self._config
        if config.change is None:
            return [(config.contract, 0)]
        first = slots.index_from(instant_of(config.change.day, time.min, dt_util.get_default_time_zone()))
        earlier = [(config.contract, 0)] if first > 0 else []
        return [*earlier, (config.change.contract, max(first, 0))] if first < slots.count else earlier

    def events(self, contracts: Sequence[tuple[Contract, int]]) -> list[EventConfig]:
        """List the user's events, after the free sessions that come with the price source."""
        named = {event.entity_id for event in self._config.events}
        prices = (contract.price.entity_id for contract, _ in contracts if isinstance(contract.price, PriceEntity))
        free_ids = {entity_id for price_id in prices for entity_id in free_session_ids(self._hass, price_id)}
        return [*(EventConfig(entity_id, 0.0) for entity_id in sorted(free_ids - named)), *self._config.events]

    async def async_quote(self, slots: Slots, now: datetime) -> Quote:
        """Read the sources. One that fails is named in `faults`, and what it said before is used."""
        contracts, faults = self.contracts(slots), {}
        sources = list(dict.fromkeys(source for contract, _ in contracts for source in contract.price_entities))
        if self._store:
            self._day_types = await self._store.async_restore(sources) | self._day_types
        for source in sources:
            try:
                await PriceFeed.of(self._hass, source).async_update(now)
            except SourceError as error:
                faults["export_price" if source.for_export else "import_price"] = error
        for config in filter(None, (contract.day_types for contract, _ in contracts)):
            today = config.prices.day_at(now, dt_util.get_default_time_zone())
            known = self._day_types | read_day_types(self._hass, config, now)
            self._day_types = {day: kind for day, kind in known.items() if today - DAY <= day <= today + 2 * DAY}
            if max(self._day_types, default=date.min) < today:
                faults["tariff"] = SourceError("source_out_of_date", config.today_id)
        events = []
        for event in self.events(contracts):
            reader = Announcements[list[Span]](self._hass, event.entity_id, async_read_events, [])
            reader = self._events.setdefault(event.entity_id, reader)
            events.append((event, await reader.async_read(now)))
            if reader.fault and event in self._config.events:
                faults["tariff"] = reader.fault
        if self._store:
            await self._store.async_keep(sources, self._day_types, now)
        self.faults = faults
        prices = {source: PriceFeed.of(self._hass, source).prices for source in sources}
        return Quote(contracts, prices, self._day_types, events)

    def mismatches(self, contract: Contract, charged_now: float) -> dict[str, SourceError]:
        """Report each list that keeps disagreeing with its sensor, unless the fees that were entered explain that."""
        faults = {}
        for source in contract.price_entities:
            found = PriceFeed.of(self._hass, source).mismatches.lasting
            if found and (source.for_export or not math.isclose(found.state, charged_now, rel_tol=0.02)):
                prices = {"state": f"{found.state:z.5g}", "listed": f"{found.listed:z.5g}"}
                role = "export_price_match" if source.for_export else "import_price_match"
                faults[role] = SourceError("source_mismatch", source.entity_id, **prices)
        return faults
