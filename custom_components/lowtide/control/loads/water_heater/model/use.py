"""A household's use of hot water: the chance of each size of draw in a quarter of an hour, by hour and kind of day."""

from dataclasses import dataclass, field
from datetime import UTC, datetime, tzinfo
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from .....forecast.slots import Slots
from .physics import WATER_KWH_PER_LITRE_K

type Table = NDArray[np.float64]

# The heat drawn in a quarter of an hour, in classes, and how common each is among the draws. Both are measured, in 37
# Canadian homes (George, Pearre and Swan 2015; Edwards, Beausoleil-Morrison and Laperrière 2015).
DRAW_KWH = np.array([0.0, 0.07, 0.31, 0.68, 1.28, 2.05, 3.14, 4.55])
USUAL_SHARES = np.array([0.0, 0.562, 0.216, 0.118, 0.062, 0.027, 0.012, 0.003])
# A quarter of an hour with a large draw is busy. In the same homes, another then follows this many times as often.
IS_LARGE, BUSY_ODDS = DRAW_KWH > 0.5, 4.0
# A person uses about 50 L a day at 45 °C, heated from 10 °C.
KWH_PER_PERSON_DAY = 50 * (45 - 10) * WATER_KWH_PER_LITRE_K
# Relative use by local hour: little at night, and peaks for morning and evening showers.
USE_BY_HOUR = np.array([2, 1, 1, 1, 2, 5, 10, 12, 9, 7, 6, 6, 5, 5, 5, 5, 6, 7, 9, 9, 8, 7, 5, 3])
# The 24 hours of a working day, and then those of a weekend day.
BINS, SIZES = 48, len(DRAW_KWH)
_SATURDAY = 5
# How much evidence each assumption is worth: in slots for the level and an hour's chances, in draws for the sizes.
_LEVEL_WEIGHT, _HOUR_WEIGHT, _KIND_WEIGHT, _SIZES_WEIGHT = 192.0, 16.0, 24.0, 100.0
_REMEMBERED_SLOTS = 4 * 40
_MOST_CHANCE = 0.95
_HALF_KNOWN_AFTER_HOURS = 72
_ERROR_OVER_SLOTS, _ERRORS_REMEMBERED = 24, 12


def bin_of(instant: datetime, zone: tzinfo) -> int:
    """The hour and kind of day that an instant counts toward."""
    local = instant.astimezone(zone)
    return local.hour + 24 * (local.weekday() >= _SATURDAY)


def _bins_of(slots: Slots, zone: tzinfo) -> list[int]:
    first, step = slots.start.timestamp(), slots.length.total_seconds()
    return [_bin_at(first + slot * step, zone) for slot in range(slots.count)]


@lru_cache(maxsize=512)
def _bin_at(timestamp: float, zone: tzinfo) -> int:
    """Each plan asks for nearly the same slots as the last."""
    return bin_of(datetime.fromtimestamp(timestamp, UTC), zone)


@dataclass(slots=True, kw_only=True)
class UseRecord:
    """What is stored."""

    counts: list[list[float]] = field(default_factory=lambda: [[0.0] * SIZES for _ in range(BINS)])
    """Fading counts of slots, by bin and size of draw."""
    error_kwh: float | None = None
    """How far off the use expected in six hours has been."""

    def __post_init__(self) -> None:
        if len(self.counts) != BINS or any(len(row) != SIZES or min(row) < 0 for row in self.counts):
            raise ValueError("the record of hot water use is damaged")

    @property
    def hours_learned(self) -> float:
        """About how much it rests on."""
        return sum(map(sum, self.counts)) / 4

    @property
    def newness(self) -> float:
        """1 at first, and next to 0 once the household is known."""
        return 1 / (1 + (self.hours_learned / _HALF_KNOWN_AFTER_HOURS) ** 2)


class Use:
    """Reads and extends a record. The number of people gives the use that is assumed at first."""

    def __init__(self, record: UseRecord, people: float) -> None:
        self.record = record
        self.people = people
        self._surprises_kwh: list[float] = []
        self._fit()

    def _fit(self) -> None:
        mean = _mean_chances(np.array(self.record.counts).reshape(2, 24, SIZES), self.people)
        large = mean[:, IS_LARGE].sum(axis=1, keepdims=True)
        quiet = mean * np.where(IS_LARGE, 1 / (1 + large * (BUSY_ODDS - 1)), 1)
        self.chances = _completed(np.stack([quiet, quiet * np.where(IS_LARGE, BUSY_ODDS, 1)], axis=1))
        """By bin, by whether the last slot was busy, and by size."""
        self._expected_kwh: Table = _completed(mean) @ DRAW_KWH

    def chances_in(self, slots: Slots, zone: tzinfo) -> Table:
        """The chances by slot."""
        return self.chances[_bins_of(slots, zone)]

    def expected_kwh_in(self, slots: Slots, zone: tzinfo) -> Table:
        """The mean draw by slot."""
        return self._expected_kwh[_bins_of(slots, zone)]

    def note(self, index: int, shares: Table) -> None:
        """Count a slot, by how likely each size of draw is to have been the one."""
        record = self.record
        counts = np.array(record.counts[index]) * (1 - 1 / _REMEMBERED_SLOTS) + shares
        record.counts[index] = counts.round(4).tolist()
        self._surprises_kwh.append(float(shares @ DRAW_KWH - self._expected_kwh[index]))
        if len(self._surprises_kwh) == _ERROR_OVER_SLOTS:
            error_kwh, self._surprises_kwh = abs(sum(self._surprises_kwh)), []
            before_kwh = error_kwh if record.error_kwh is None else record.error_kwh
            record.error_kwh = before_kwh + (error_kwh - before_kwh) / _ERRORS_REMEMBERED
            self._fit()


def _mean_chances(counts: Table, people: float) -> Table:
    """Shrink each bin toward its hour on all days, and that toward the usual day at this household's level."""
    slots, drawn = counts.sum(axis=2, keepdims=True), counts * (DRAW_KWH > 0)
    sizes = drawn.sum(axis=(0, 1)) + _SIZES_WEIGHT * USUAL_SHARES
    sizes /= sizes.sum()
    slot_kwh = ((drawn @ DRAW_KWH).sum() + _LEVEL_WEIGHT * people * KWH_PER_PERSON_DAY / 96) / (
        slots.sum() + _LEVEL_WEIGHT
    )
    usual = np.outer(USE_BY_HOUR / USE_BY_HOUR.mean(), sizes) * slot_kwh / (sizes @ DRAW_KWH)
    drawn, slots = _blurred(drawn), _blurred(slots)
    by_hour = (drawn.sum(axis=0) + _HOUR_WEIGHT * usual) / (slots.sum(axis=0) + _HOUR_WEIGHT)
    by_bin = (drawn + _KIND_WEIGHT * by_hour) / (slots + _KIND_WEIGHT)
    # Baths are too rare to be counted by the hour, so half of each hour's heat comes in the household's usual sizes.
    pooled = (by_bin @ DRAW_KWH)[..., None] * sizes / (sizes @ DRAW_KWH)
    return np.asarray((by_bin + pooled) / 2).reshape(BINS, SIZES)


def _blurred(by_hour: Table) -> Table:
    """Habits shift by an hour from day to day."""
    return 0.6 * by_hour + 0.2 * (np.roll(by_hour, 1, axis=1) + np.roll(by_hour, -1, axis=1))


def _completed(chances: Table) -> Table:
    """Add the chance of no draw."""
    whole: Table = chances * (_MOST_CHANCE / np.maximum(chances[..., 1:].sum(axis=-1, keepdims=True), _MOST_CHANCE))
    whole[..., 0] = 1 - whole[..., 1:].sum(axis=-1)
    return whole
