"""Prices that follow the wall clock, and what a bill adds to a spot price."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, tzinfo

import numpy as np
from numpy.typing import NDArray

from .slots import Slots

WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
EVERY_WEEKDAY = frozenset(range(7))
EVERY_MONTH = frozenset(range(1, 13))
_SAMPLE = timedelta(minutes=1)


@dataclass(frozen=True, slots=True)
class Period:
    """A price for part of the day. One that runs past midnight belongs to the day on which it starts."""

    start: time
    end: time
    price: float
    weekdays: frozenset[int] = EVERY_WEEKDAY
    """Monday is 0."""
    months: frozenset[int] = EVERY_MONTH

    def holds_at(self, local: datetime) -> bool:
        """Whether the period covers a wall-clock time. With equal start and end it lasts 24 hours."""
        clock = local.time()
        if self.start < self.end:
            if not self.start <= clock < self.end:
                return False
        elif clock < self.end:
            local -= timedelta(days=1)
        elif clock < self.start:
            return False
        return local.weekday() in self.weekdays and local.month in self.months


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
        prices = np.array([self._price_at(start.astimezone(zone)) for start in samples.starts()])
        return np.asarray(prices.reshape(slots.count, -1).mean(axis=1).round(10))

    def hidden_period(self) -> int | None:
        """The index of a period that never counts, because those before it cover all its time."""
        edges = {time.min} | {edge for period in self.periods for edge in (period.start, period.end)}
        # A month's first eight days hold every weekday, and the night that the month before runs into.
        days = [date(2001, month, day) for month in EVERY_MONTH for day in range(1, 9)]
        used = {self._period_at(datetime.combine(day, edge)) for day in days for edge in edges}
        return next((index for index in range(len(self.periods)) if index not in used), None)

    def _period_at(self, local: datetime) -> int | None:
        return next((index for index, period in enumerate(self.periods) if period.holds_at(local)), None)

    def _price_at(self, local: datetime) -> float:
        index = self._period_at(local)
        return self.price if index is None else self.periods[index].price


@dataclass(frozen=True, slots=True)
class Bill:
    """What is charged on top of the source's price. The surcharge and the grid fee include their own VAT."""

    vat_share: float = 0.0
    surcharge: float = 0.0
    grid_fee: Tariff = Tariff()

    def charged(self, prices: NDArray[np.float64], slots: Slots, zone: tzinfo) -> NDArray[np.float64]:
        """What a kWh costs in each slot."""
        return prices * (1 + self.vat_share) + self.surcharge + self.grid_fee.prices(slots, zone)
