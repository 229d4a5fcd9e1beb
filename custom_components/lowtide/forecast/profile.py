"""What a series usually does at a time of day, judged by recent days."""

from dataclasses import dataclass
from datetime import datetime, timedelta, tzinfo

import numpy as np
from numpy.typing import NDArray

from .slots import Slots
from .tariff import Holidays

_SATURDAY = 5


@dataclass(frozen=True, slots=True, eq=False)
class History:
    """One value per slot, NaN where none is known."""

    slots: Slots
    values: NDArray[np.float64]

    def at(self, instant: datetime) -> float:
        """The value of the slot that holds `instant`, or NaN."""
        slot = self.slots.index_at(instant)
        return float(self.values[slot]) if 0 <= slot < self.slots.count else np.nan


@dataclass(frozen=True, slots=True, eq=False)
class Typical:
    """For each slot asked for, what the same time on other days held. NaN where no day had a value."""

    mean: NDArray[np.float64]
    repeats: NDArray[np.bool_]
    """Several days agree exactly, as under a fixed schedule."""


def wall_clock(
    slots: Slots, zone: tzinfo, holidays: Holidays = frozenset()
) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
    """The wall-clock time of each slot's middle in hours, and whether it lies in a weekend or a holiday."""
    middles = [(start + slots.length / 2).astimezone(zone) for start in slots.starts()]
    hours = np.array([middle.hour + middle.minute / 60 + middle.second / 3600 for middle in middles])
    return hours, np.array(
        [middle.weekday() >= _SATURDAY or middle.date() in holidays for middle in middles], dtype=np.bool_
    )


def typical(
    history: History,
    slots: Slots,
    zone: tzinfo,
    *,
    half_life_days: float,
    other_kind_weight: float = 1.0,
    holidays: Holidays = frozenset(),
) -> Typical:
    """Average the days of `history` by wall-clock time, with more weight on recent days.

    Working days and weekends are the two kinds of day. A day of the other kind counts for `other_kind_weight`.
    """
    known = np.isfinite(history.values)
    values = history.values[known]
    past_hours, past_weekend = wall_clock(history.slots, zone, holidays)
    hours, weekend = (past_hours, past_weekend) if slots == history.slots else wall_clock(slots, zone, holidays)
    past_hours, past_weekend = past_hours[known], past_weekend[known]
    age_days = (history.slots.count - np.flatnonzero(known)) * (history.slots.length / timedelta(days=1))
    recency = 0.5 ** (age_days / half_life_days)

    mean = np.full(slots.count, np.nan)
    repeats = np.zeros(slots.count, dtype=np.bool_)
    for hour in np.unique(hours):
        same_time = np.flatnonzero(np.abs((past_hours - hour + 12) % 24 - 12) <= history.slots.hours / 2)
        for kind in (False, True) if len(same_time) else ():
            wanted = (hours == hour) & (weekend == kind)
            same_kind = past_weekend[same_time] == kind
            alike = values[same_time][same_kind]
            if len(alike) > 1 and np.ptp(alike) < 1e-9:
                mean[wanted], repeats[wanted] = alike[0], True
            else:
                weights = recency[same_time] * np.where(same_kind, 1.0, other_kind_weight)
                mean[wanted] = values[same_time] @ weights / weights.sum()
    return Typical(mean, repeats)
