"""How much heat a household takes from its tank, by hour and kind of day, and how far that varies."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta, tzinfo
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from .....forecast.slots import Slots
from .physics import DRAW_KWH_PER_PERSON_DAY, USE_BY_HOUR

type Series = NDArray[np.float64]

_HOUR = timedelta(hours=1)
_SATURDAY = 5
# The 24 hours of a working day, and then those of a weekend day.
_BINS = 48
# An hour stays open to corrections this long, as some draws show only when the tank is next heated.
OPEN_HOURS = 24
_ASSUMPTION_COUNTS_AS_DAYS = 1.0
_REMEMBERED_DAYS = 20.0
_OTHER_KIND_WEIGHT = 0.15
# Until it is known, an hour's use varies by as much as its mean, and by a short shower.
_ASSUMED_SPREAD_KWH = 0.7
# One party counts for no more than this many standard deviations.
_LARGEST_SURPRISE = 4.0
_ERROR_REMEMBERED_HOURS = 72
_ERROR_OVER_HOURS = 6
_UNLIKELY_WEIGHT = 0.3
_HALF_KNOWN_AFTER_HOURS = 48


def _bin(local: datetime) -> int:
    return local.hour + 24 * (local.weekday() >= _SATURDAY)


@lru_cache(maxsize=1)
def _slot_bins(slots: Slots, zone: tzinfo) -> list[int]:
    """Each tank asks several times for each plan."""
    return [_bin(start.astimezone(zone)) for start in slots.starts()]


def _zeros() -> list[float]:
    return [0.0] * _BINS


@dataclass(slots=True, kw_only=True)
class UseRecord:
    """What is stored. The first three lists hold fading sums, for each hour of each kind of day."""

    days: list[float] = field(default_factory=_zeros)
    kwh: list[float] = field(default_factory=_zeros)
    surprise_kwh2: list[float] = field(default_factory=_zeros)
    open_kwh: list[float | None] = field(default_factory=list)
    """The latest hours, with None for one that was not watched."""
    last_hour: datetime | None = None
    error_kwh: float | None = None

    def __post_init__(self) -> None:
        sums = (self.days, self.kwh, self.surprise_kwh2)
        if any(len(values) != _BINS or min(values) < 0 for values in sums):
            raise ValueError("the record of hot water use is damaged")

    @property
    def hours_learned(self) -> float:
        """About how much it rests on."""
        return sum(self.days)

    @property
    def newness(self) -> float:
        """1 at first, and next to 0 once the household is known."""
        return 1 / (1 + (self.hours_learned / _HALF_KNOWN_AFTER_HOURS) ** 2)


class Use:
    """Reads and extends a record. The number of people gives the use that is assumed at first."""

    def __init__(self, record: UseRecord, people: float, zone: tzinfo) -> None:
        self.record = record
        self.zone = zone
        self._assumed_kwh: list[float] = (people * DRAW_KWH_PER_PERSON_DAY / USE_BY_HOUR.sum() * USE_BY_HOUR).tolist()

    def _mean_kwh(self, index: int) -> float:
        assumed_kwh = _ASSUMPTION_COUNTS_AS_DAYS * self._assumed_kwh[index % 24]
        return (self.record.kwh[index] + assumed_kwh) / (self.record.days[index] + _ASSUMPTION_COUNTS_AS_DAYS)

    def _variance_kwh2(self, index: int) -> float:
        assumed = _ASSUMPTION_COUNTS_AS_DAYS * (self._assumed_kwh[index % 24] ** 2 + _ASSUMED_SPREAD_KWH**2)
        return (self.record.surprise_kwh2[index] + assumed) / (self.record.days[index] + _ASSUMPTION_COUNTS_AS_DAYS)

    def _bins(self, first: datetime, hours: int) -> list[int]:
        return [_bin((first + hour * _HOUR).astimezone(self.zone)) for hour in range(hours)]

    def hour_of(self, instant: datetime) -> datetime:
        """When the hour on the local clock began."""
        local = instant.astimezone(self.zone)
        return instant - timedelta(minutes=local.minute, seconds=local.second, microseconds=local.microsecond)

    def usual_kw(self, instant: datetime) -> float:
        """The mean draw at a time."""
        return self._mean_kwh(_bin(instant.astimezone(self.zone)))

    def expected_kw(self, slots: Slots) -> Series:
        """The mean draw in each slot."""
        return np.array([self._mean_kwh(index) for index in range(_BINS)])[_slot_bins(slots, self.zone)]

    def hourly_kwh(self, first: datetime, hours: int) -> tuple[Series, Series]:
        """The mean use in each of some hours, and its standard deviation."""
        bins = self._bins(first, hours)
        return np.array([self._mean_kwh(one) for one in bins]), np.sqrt([self._variance_kwh2(one) for one in bins])

    def variance_kwh2(self, instant: datetime) -> float:
        """How far the use in an hour varies, at a time."""
        return self._variance_kwh2(_bin(instant.astimezone(self.zone)))

    def drawn_kwh(self, slots: Slots, hours: int) -> Series:
        """The use in some hours before each slot's end: as noted until the first slot, and as expected from then."""
        record, hour = self.record, self.hour_of(slots.start)
        noted_kwh = [kwh or 0.0 for kwh in record.open_kwh] if record.last_hour else []
        # In hours from the first slot's start. The hour that is under way has been noted only so far.
        last = ((record.last_hour or hour) - slots.start) / _HOUR
        noted_until = np.minimum(last + 1 - np.arange(len(noted_kwh) + 1)[::-1], 0.0)
        ends = slots.hours * np.arange(1, slots.count + 1)
        times = np.concatenate([noted_until, [0.0], ends])
        total_kwh = np.cumsum([0.0, *noted_kwh, 0.0, *self.expected_kw(slots) * slots.hours])
        return np.asarray(total_kwh[-slots.count :] - np.interp(ends - hours, times, total_kwh))

    def note(self, kwh: float | None, at: datetime) -> None:
        """Add a draw. None says that the hour was not watched, or that nobody was home."""
        record, hour = self.record, self.hour_of(at)
        passed = round((hour - record.last_hour) / _HOUR) if record.last_hour else 0
        if not record.open_kwh or record.last_hour is None or not 0 <= passed <= OPEN_HOURS:
            record.open_kwh, passed = [None], 0
        record.open_kwh += [None] * (passed - 1) + [0.0] * (passed > 0)
        record.last_hour = hour
        so_far_kwh = record.open_kwh[-1]
        record.open_kwh[-1] = None if kwh is None or so_far_kwh is None else so_far_kwh + kwh
        while len(record.open_kwh) > OPEN_HOURS:
            self._close(hour - (len(record.open_kwh) - 1) * _HOUR)

    def correct(self, kwh: float, hours: int, *, unlikely_hours: int = 0) -> None:
        """Share out a draw that came at some time in the last hours, or take back one that never did.

        The `unlikely_hours` at the end get less of it.
        """
        open_kwh = self.record.open_kwh
        indices = range(max(len(open_kwh) - hours, 0), len(open_kwh))
        # Hours with no use so far get a little too, or a new habit would never be found.
        weights = [max(open_kwh[index] or 0.0, 0.0) + 0.03 for index in indices]
        for late in range(max(len(weights) - unlikely_hours, 0), len(weights)):
            weights[late] *= _UNLIKELY_WEIGHT
        for index, weight in zip(indices, weights, strict=True):
            if (before_kwh := open_kwh[index]) is not None:
                open_kwh[index] = before_kwh + kwh * weight / sum(weights)

    def forget_last(self, hours: int) -> None:
        """Learn nothing from the last hours."""
        open_kwh = self.record.open_kwh
        open_kwh[-hours:] = [None] * min(hours, len(open_kwh))

    def _close(self, hour: datetime) -> None:
        record, bins = self.record, self._bins(hour, _ERROR_OVER_HOURS)
        surprises = [
            None if kwh is None else kwh - self._mean_kwh(index)
            for kwh, index in zip(record.open_kwh, bins, strict=False)
        ]
        kwh, own = record.open_kwh.pop(0), bins[0]
        if kwh is None:
            return
        if None not in surprises:
            error_kwh = abs(sum(filter(None, surprises)))
            before_kwh = error_kwh if record.error_kwh is None else record.error_kwh
            record.error_kwh = before_kwh + (error_kwh - before_kwh) / _ERROR_REMEMBERED_HOURS
        largest_kwh = _LARGEST_SURPRISE * max(self._variance_kwh2(own) ** 0.5, _ASSUMED_SPREAD_KWH)
        surprise_kwh = min(abs(kwh - self._mean_kwh(own)), largest_kwh)
        kwh = min(kwh, self._mean_kwh(own) + largest_kwh)
        for index, weight in ((own, 1.0), ((own + 24) % _BINS, _OTHER_KIND_WEIGHT)):
            kept = 1 - weight / _REMEMBERED_DAYS
            record.days[index] = round(kept * record.days[index] + weight, 4)
            record.kwh[index] = round(max(kept * record.kwh[index] + weight * kwh, 0.0), 4)
            record.surprise_kwh2[index] = round(kept * record.surprise_kwh2[index] + weight * surprise_kwh**2, 4)
