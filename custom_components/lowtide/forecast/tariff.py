"""Prices that follow the wall clock, and what a bill adds to a spot price."""

from dataclasses import dataclass
from datetime import time, timedelta, tzinfo

import numpy as np
from numpy.typing import NDArray

from .slots import Slots

WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
EVERY_WEEKDAY = frozenset(range(7))
EVERY_MONTH = frozenset(range(1, 13))
_SAMPLE = timedelta(minutes=1)
_DAY = np.timedelta64(86_400, "s")
# A month's first eight days hold every weekday, and the night that the month before runs into.
_EVERY_KIND_OF_DAY = np.add.outer(np.arange("2001-01", "2002-01", dtype="datetime64[M]"), np.arange(8) * _DAY).ravel()


@dataclass(frozen=True, slots=True)
class Period:
    """A price for part of the day. One that runs past midnight belongs to the day on which it starts."""

    start: time
    end: time
    price: float
    weekdays: frozenset[int] = EVERY_WEEKDAY
    """Monday is 0."""
    months: frozenset[int] = EVERY_MONTH

    def holds_at(self, local: NDArray[np.datetime64]) -> NDArray[np.bool_]:
        """Whether the period covers each wall-clock time. With equal start and end it lasts 24 hours."""
        start, end = _since_midnight(self.start), _since_midnight(self.end)
        since_start = local - start
        first_day = since_start.astype("datetime64[D]")
        inside = since_start - first_day < ((end - start) % _DAY or _DAY)
        # NumPy counts from a Thursday in January.
        weekday = (first_day[inside].astype(np.int64) + 3) % 7
        month = first_day[inside].astype("datetime64[M]").astype(np.int64) % 12 + 1
        inside[inside] = np.isin(weekday, list(self.weekdays)) & np.isin(month, list(self.months))
        return np.asarray(inside)


def _since_midnight(clock: time) -> np.timedelta64:
    return np.timedelta64((clock.hour * 60 + clock.minute) * 60 + clock.second, "s")


@dataclass(frozen=True, slots=True)
class Tariff:
    """A price per kWh, and periods with other prices. Where periods overlap, the first counts."""

    price: float = 0.0
    periods: tuple[Period, ...] = ()

    def prices(self, slots: Slots, zone: tzinfo) -> NDArray[np.float64]:
        """Each slot's mean price."""
        if not self.periods:
            return np.full(slots.count, self.price)
        samples = Slots(slots.start, slots.count * (slots.length // _SAMPLE), _SAMPLE)
        local = np.array([start.astimezone(zone).replace(tzinfo=None) for start in samples.starts()], "datetime64[s]")
        prices = np.full(samples.count, self.price, dtype=np.float64)
        for period in reversed(self.periods):
            prices[period.holds_at(local)] = period.price
        return np.asarray(prices.reshape(slots.count, -1).mean(axis=1).round(10))

    def hidden_period(self) -> int | None:
        """The index of a period that never counts, because those before it cover all its time."""
        edges = {time.min} | {edge for period in self.periods for edge in (period.start, period.end)}
        local = np.add.outer(_EVERY_KIND_OF_DAY, np.array([_since_midnight(edge) for edge in edges])).ravel()
        for index, period in enumerate(self.periods):
            if not (holds := period.holds_at(local)).any():
                return index
            local = local[~holds]
        return None


@dataclass(frozen=True, slots=True)
class Bill:
    """What is charged on top of the source's price. The surcharge and the grid fee include their own VAT."""

    vat_share: float = 0.0
    surcharge: float = 0.0
    grid_fee: Tariff = Tariff()

    def charged(self, prices: NDArray[np.float64], slots: Slots, zone: tzinfo) -> NDArray[np.float64]:
        """What a kWh costs in each slot."""
        return prices * (1 + self.vat_share) + self.surcharge + self.grid_fee.prices(slots, zone)
