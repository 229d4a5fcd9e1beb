"""What a series usually does at a time of day, judged by recent days."""

from dataclasses import dataclass
from datetime import timedelta, tzinfo

import numpy as np
from numpy.typing import NDArray

from .slots import Slots

_SATURDAY = 5


@dataclass(frozen=True, slots=True, eq=False)
class History:
    """One value per slot, NaN where none is known."""

    slots: Slots
    values: NDArray[np.float64]


@dataclass(frozen=True, slots=True, eq=False)
class Typical:
    """For each slot asked for, what the same time on other days held. NaN where no day had a value."""

    mean: NDArray[np.float64]
    repeats: NDArray[np.bool_]
    """Several days agree exactly, as under a fixed schedule."""


def hours_of_day(slots: Slots, zone: tzinfo) -> NDArray[np.float64]:
    """The wall-clock time of each slot's middle, in hours."""
    middles = ((start + slots.length / 2).astimezone(zone) for start in slots.starts())
    return np.array([middle.hour + middle.minute / 60 + middle.second / 3600 for middle in middles])


def typical(
    history: History, slots: Slots, zone: tzinfo, *, half_life_days: float, other_kind_weight: float = 1.0
) -> Typical:
    """Average the days of `history` by wall-clock time, with more weight on recent days.

    Working days and weekends are the two kinds of day. A day of the other kind counts for `other_kind_weight`.
    """
    known = np.isfinite(history.values)
    values = history.values[known]
    past_hours = hours_of_day(history.slots, zone)[known]
    past_weekend = _is_weekend(history.slots, zone)[known]
    age_days = (history.slots.count - np.flatnonzero(known)) * (history.slots.length / timedelta(days=1))
    recency = 0.5 ** (age_days / half_life_days)

    mean = np.full(slots.count, np.nan)
    repeats = np.zeros(slots.count, dtype=np.bool_)
    for slot, (hour, weekend) in enumerate(zip(hours_of_day(slots, zone), _is_weekend(slots, zone), strict=True)):
        same_time = np.abs((past_hours - hour + 12) % 24 - 12) <= history.slots.hours / 2
        same_kind = past_weekend == weekend
        alike = values[same_time & same_kind]
        if len(alike) > 1 and np.ptp(alike) < 1e-9:
            mean[slot], repeats[slot] = alike[0], True
        elif same_time.any():
            weights = recency * np.where(same_kind, 1.0, other_kind_weight)
            mean[slot] = np.average(values[same_time], weights=weights[same_time])
    return Typical(mean, repeats)


def _is_weekend(slots: Slots, zone: tzinfo) -> NDArray[np.bool_]:
    return np.array([start.astimezone(zone).weekday() >= _SATURDAY for start in slots.starts()], dtype=np.bool_)
