"""Remembers a source's prices, so that outages are bridged and estimates have recent days to go by."""

import asyncio
import math
from dataclasses import dataclass, replace
from datetime import datetime, timedelta, tzinfo
from itertools import chain, pairwise

import numpy as np
from homeassistant.core import HomeAssistant, State
from homeassistant.util.hass_dict import HassKey
from numpy.typing import NDArray

from ..const import DOMAIN
from ..forecast.prices import LOOK_BACK, complete_prices
from ..forecast.slots import SLOT, Slots
from ..forecast.tariff import Holidays
from ..forecast.timeline import Interval, Timeline, between, overlay, resample, value_at
from .contract import PriceEntity
from .cross_check import MismatchLog
from .errors import SourceError
from .history import async_past_states, recorder_ready
from .price_reader import PriceReader, PriceReading

_FEEDS: HassKey[dict[PriceEntity, PriceFeed]] = HassKey(f"{DOMAIN}_price_feeds")
_LOOK_AHEAD = timedelta(days=8)
# A source may list only what is still to come.
_LATEST_FIRST_PRICE = timedelta(hours=1)


@dataclass(frozen=True, slots=True)
class KnownPrices:
    """A source's published prices, the states that it was seen to have, and its own predictions."""

    for_export: bool
    published: Timeline = ()
    observed: Timeline = ()
    predicted: Timeline = ()

    def updated(self, reading: PriceReading, now: datetime) -> KnownPrices:
        """With a new reading, and without what is too old to matter."""
        span = (now - LOOK_BACK, now + _LOOK_AHEAD)
        observed = between(self.observed, *span)
        if reading.only_now and reading.now is not None:
            slot = Slots.ahead_of(now, SLOT)
            observed = overlay([Interval(slot.start, slot.end, reading.now)], observed)
        guessed = [part for part in reading.published if reading.is_guess(part)]
        final = [part for part in reading.published if not reading.is_guess(part)]
        published = overlay(between(final, *span), between(self.published, *span))
        predicted = between(overlay(guessed, reading.predicted), now, span[1])
        return KnownPrices(self.for_export, published, observed, predicted)

    def for_slots(
        self, slots: Slots, zone: tzinfo, holidays: Holidays
    ) -> tuple[NDArray[np.float64], NDArray[np.bool_]] | None:
        """A price for each slot, and which are estimates. None if nothing is known."""
        known = overlay(self.published, self.observed)
        best = overlay(known, self.predicted)
        if (completed := complete_prices(best, slots, zone, never_free=not self.for_export, holidays=holidays)) is None:
            return None
        return completed[0], np.isnan(resample(known, slots))


class PriceFeed:
    """The prices of one source over the last two weeks and the days ahead."""

    def __init__(self, hass: HomeAssistant, source: PriceEntity) -> None:
        self._hass = hass
        self._source = source
        self._reader = PriceReader(hass, source)
        self._lock = asyncio.Lock()
        self.prices = KnownPrices(source.for_export)
        self._recalled = False
        self.currency: str | None = None
        self.mismatches = MismatchLog()

    @classmethod
    def of(cls, hass: HomeAssistant, source: PriceEntity) -> PriceFeed:
        """The feed of a source. It outlives a reload, so that changing a setting loses no prices and calls no cloud."""
        feeds = hass.data.setdefault(_FEEDS, {})
        if source not in feeds:
            feeds[source] = cls(hass, source)
        return feeds[source]

    def restore(self, prices: KnownPrices, currency: str | None) -> None:
        """Begin with what was known before a restart, unless the source has been read since."""
        if not self.prices.published and not self.prices.predicted and self.currency in (None, currency):
            self.prices, self.currency = replace(prices, observed=self.prices.observed), currency

    async def async_update(self, now: datetime, *, retry: bool = False) -> PriceReading:
        """Take in what the source says now. After a SourceError, the prices known before remain."""
        async with self._lock:
            if retry:
                self._reader.retry_now()
            reading = await self._reader.async_read(now)
            if reading.currency and self.currency and reading.currency != self.currency:
                self.prices = KnownPrices(self._source.for_export)
            self.currency = reading.currency or self.currency
            self.prices = await self._hass.async_add_executor_job(self.prices.updated, reading, now)
            if reading.is_checked and reading.now is not None:
                self.mismatches.note(reading.now, reading.mismatch)
            await self._async_recall(reading, now)
        listed = chain(self.prices.published, self.prices.predicted)
        if not reading.only_now and not between(listed, now, now + _LATEST_FIRST_PRICE):
            raise SourceError("source_out_of_date", self._source.entity_id)
        return reading

    async def _async_recall(self, reading: PriceReading, now: datetime) -> None:
        """Fill in recent days from the recorder, once, if the entity's state is the price now and not, say, a mean."""
        if self._recalled or reading.now is None or not recorder_ready(self._hass):
            return
        listed = reading.now if reading.only_now else value_at(reading.published, now)
        if listed is None or not math.isclose(listed, reading.now, rel_tol=0.005, abs_tol=0.0006):
            return
        self._recalled = True
        current = self._hass.states.get(self._source.entity_id)
        states = await async_past_states(self._hass, self._source.entity_id, now - LOOK_BACK)
        self.prices = await self._hass.async_add_executor_job(self._with_past, states, current, now)

    def _with_past(self, states: list[State], current: State | None, now: datetime) -> KnownPrices:
        # A sensor changes a moment after its price does.
        changes = [state.last_changed.replace(second=0, microsecond=0) for state in states]
        end = Slots.ahead_of(now).start
        past = [
            Interval(start, min(until, end), price)
            for state, (start, until) in zip(states, pairwise([*changes, end]), strict=True)
            if start < min(until, end) and (price := self._reader.price_of(state, current)) is not None
        ]
        return replace(self.prices, observed=overlay(self.prices.observed, past))
