"""Prices that follow the wall clock, and what a bill adds to a spot price."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, tzinfo

import numpy as np
from numpy.typing import NDArray

from .slots import Slots

WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
EVERY_WEEKDAY = frozenset(range(7))
EVERY_MONTH = frozenset(range(1, 13))
_SUNDAY = 6
_SAMPLE = timedelta(minutes=1)
_DAY = np.timedelta64(86_400, "s")
# A month's first eight days hold every weekday, and the night that the month before runs into.
_EVERY_KIND_OF_DAY = np.add.outer(np.arange("2001-01", "2002-01", dtype="datetime64[M]"), np.arange(8) * _DAY).ravel()

type Holidays = frozenset[date]
"""Days that count as Sundays."""


@dataclass(frozen=True, slots=True)
class Period:
    """A price, weight or limit for part of the day. Past midnight it still belongs to the day of its start."""

    start: time
    end: time
    value: float
    weekdays: frozenset[int] = EVERY_WEEKDAY
    """Monday is 0."""
    months: frozenset[int] = EVERY_MONTH

    def holds_at(self, local: NDArray[np.datetime64], holidays: Holidays = frozenset()) -> NDArray[np.bool_]:
        """Whether the period covers each wall-clock time. With equal start and end it lasts 24 hours."""
        start, end = _since_midnight(self.start), _since_midnight(self.end)
        since_start = local - start
        first_day = since_start.astype("datetime64[D]")
        inside = since_start - first_day < ((end - start) % _DAY or _DAY)
        # NumPy counts from a Thursday in January.
        weekday = (first_day[inside].astype(np.int64) + 3) % 7
        weekday[np.isin(first_day[inside], np.array(list(holidays), "datetime64[D]"))] = _SUNDAY
        month = first_day[inside].astype("datetime64[M]").astype(np.int64) % 12 + 1
        inside[inside] = np.isin(weekday, list(self.weekdays)) & np.isin(month, list(self.months))
        return np.asarray(inside)


def _since_midnight(clock: time) -> np.timedelta64:
    return np.timedelta64((clock.hour * 60 + clock.minute) * 60 + clock.second, "s")


@dataclass(frozen=True, slots=True)
class Timetable:
    """A value, and periods with other values. Where periods overlap, the first counts."""

    usual: float
    periods: tuple[Period, ...] = ()

    def at(self, instant: datetime, zone: tzinfo, holidays: Holidays) -> float:
        """Find the value at one instant."""
        return float(self.at_each([instant], zone, holidays)[0]) if self.periods else self.usual

    def at_each(self, instants: Sequence[datetime], zone: tzinfo, holidays: Holidays) -> NDArray[np.float64]:
        """Find the value at each instant."""
        values = np.full(len(instants), self.usual, dtype=np.float64)
        if self.periods:
            local = np.array([instant.astimezone(zone).replace(tzinfo=None) for instant in instants], "datetime64[s]")
            for period in reversed(self.periods):
                values[period.holds_at(local, holidays)] = period.value
        return values

    def by_minute(self, slots: Slots, zone: tzinfo, holidays: Holidays) -> NDArray[np.float64]:
        """Give a row for each slot, with the value in each of its minutes."""
        minutes = Slots(slots.start, slots.count * (slots.length // _SAMPLE), _SAMPLE)
        return self.at_each(minutes.starts(), zone, holidays).reshape(slots.count, -1)

    def hidden_period(self) -> int | None:
        """Find the index of a period that never counts, because those before it cover all its time."""
        edges = {time.min} | {edge for period in self.periods for edge in (period.start, period.end)}
        local = np.add.outer(_EVERY_KIND_OF_DAY, np.array([_since_midnight(edge) for edge in edges])).ravel()
        for index, period in enumerate(self.periods):
            if not (holds := period.holds_at(local)).any():
                return index
            local = local[~holds]
        return None


@dataclass(frozen=True, slots=True)
class Tariff:
    """A price per kWh, and periods with other prices."""

    price: float = 0.0
    periods: tuple[Period, ...] = ()

    def prices(self, slots: Slots, zone: tzinfo, holidays: Holidays = frozenset()) -> NDArray[np.float64]:
        """Each slot's mean price."""
        if not self.periods:
            return np.full(slots.count, self.price)
        return np.asarray(Timetable(self.price, self.periods).by_minute(slots, zone, holidays).mean(axis=1).round(10))

    def hidden_period(self) -> int | None:
        """The index of a period that never counts."""
        return Timetable(self.price, self.periods).hidden_period()


@dataclass(frozen=True, slots=True)
class Support:
    """The share of each hour's mean price above a threshold that the state pays, as Norway's strømstøtte."""

    threshold: float
    share: float

    def paid(self, prices: NDArray[np.float64], slots: Slots) -> NDArray[np.float64]:
        """What the state pays of a kWh in each slot."""
        _, hour = np.unique([start.timestamp() // 3600 for start in slots.starts()], return_inverse=True)
        hourly = np.bincount(hour, prices) / np.bincount(hour)
        return np.asarray(self.share * (hourly[hour] - self.threshold).clip(min=0))


@dataclass(frozen=True, slots=True)
class Bill:
    """What is charged on top of the source's price. The surcharge and the grid fee include their own VAT."""

    vat_share: float = 0.0
    surcharge: float = 0.0
    grid_fee: Tariff = Tariff()
    support: Support | None = None

    def charged(
        self, prices: NDArray[np.float64], slots: Slots, zone: tzinfo, holidays: Holidays = frozenset()
    ) -> NDArray[np.float64]:
        """What a kWh costs in each slot."""
        own_part = prices - self.support.paid(prices, slots) if self.support else prices
        return own_part * (1 + self.vat_share) + self.surcharge + self.grid_fee.prices(slots, zone, holidays)
