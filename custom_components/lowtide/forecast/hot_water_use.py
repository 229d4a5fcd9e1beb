"""How much heat a household takes from its tank, by hour and kind of day, and how far that varies."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta, tzinfo
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from .slots import Slots
from .tank import DRAW_KWH_PER_PERSON_DAY, USE_BY_HOUR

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


class Reserve(StrEnum):
    """How much hot water is kept for draws that come early or large."""

    SMALL = "small"
    NORMAL = "normal"
    LARGE = "large"


@dataclass(frozen=True, slots=True, kw_only=True)
class _Heavy:
    """What counts as an hour of heavy use."""

    times_usual: float
    standard_deviations: float
    early_hours: int = 0


_HEAVY = {
    Reserve.SMALL: _Heavy(times_usual=1.25, standard_deviations=0.5),
    Reserve.NORMAL: _Heavy(times_usual=2.0, standard_deviations=1.0),
    Reserve.LARGE: _Heavy(times_usual=2.0, standard_deviations=3.0, early_hours=1),
}
_ERROR_SHARE = 0.25
_UNSEEN_SHARE = 2.0


@dataclass(frozen=True, slots=True)
class Unseen:
    """How long a draw may take to show. All that was drawn before `since` has shown."""

    hours: int
    since: datetime | None = None


def _bin(local: datetime) -> int:
    return local.hour + 24 * (local.weekday() >= _SATURDAY)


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

    def _hour_of(self, instant: datetime) -> datetime:
        local = instant.astimezone(self.zone)
        return instant - timedelta(minutes=local.minute, seconds=local.second, microseconds=local.microsecond)

    def usual_kw(self, instant: datetime) -> float:
        """The mean draw at a time."""
        return self._mean_kwh(_bin(instant.astimezone(self.zone)))

    def expected_kw(self, slots: Slots) -> Series:
        """The mean draw in each slot."""
        return np.array([self.usual_kw(start) for start in slots.starts()])

    def reserve_kwh(self, slots: Slots, reserve: Reserve, unseen: Unseen, *, most_kwh: float) -> Series:
        """What the tank should hold at each slot's end: enough for an hour of heavy use, and for what went unseen."""
        first, heavy = self._hour_of(slots.start), _HEAVY[reserve]
        early = heavy.early_hours
        count, since = (slots.end - first) // _HOUR + 2, first - unseen.hours * _HOUR
        bins = self._bins(since, unseen.hours + count + early)
        mean_kwh = np.array([self._mean_kwh(index) for index in bins[unseen.hours :]])
        own_kwh = np.sqrt([self._variance_kwh2(index) for index in bins])
        hidden_kwh = own_kwh * (np.arange(len(bins)) >= ((unseen.since or since) - since) // _HOUR)
        # What is found late is shared out over the hours, so their spreads go together, and add up in full.
        earlier_kwh = np.convolve(hidden_kwh, [0] + [_UNSEEN_SHARE] * unseen.hours, "valid")
        spread_kwh = np.hypot(own_kwh[unseen.hours :], earlier_kwh)
        margin_kwh = heavy.standard_deviations * spread_kwh + _ERROR_SHARE * (self.record.error_kwh or 0.0)
        hourly_kwh = np.minimum(heavy.times_usual * mean_kwh + margin_kwh, most_kwh)
        ends = (slots.start - first) / _HOUR + slots.hours * np.arange(1, slots.count + 1)
        return np.asarray(np.interp(ends, np.arange(count), np.maximum(hourly_kwh[:count], hourly_kwh[early:])))

    def note(self, kwh: float | None, at: datetime) -> None:
        """Add a draw. None says that the hour was not watched, or that nobody was home."""
        record, hour = self.record, self._hour_of(at)
        passed = round((hour - record.last_hour) / _HOUR) if record.last_hour else 0
        if not record.open_kwh or record.last_hour is None or not 0 <= passed <= OPEN_HOURS:
            record.open_kwh, passed = [None], 0
        record.open_kwh += [None] * (passed - 1) + [0.0] * (passed > 0)
        record.last_hour = hour
        so_far_kwh = record.open_kwh[-1]
        record.open_kwh[-1] = None if kwh is None or so_far_kwh is None else so_far_kwh + kwh
        while len(record.open_kwh) > OPEN_HOURS:
            self._close(hour - (len(record.open_kwh) - 1) * _HOUR)

    def correct(self, kwh: float, hours: int) -> None:
        """Share out a draw that came at some time in the last hours, or take back one that never did."""
        open_kwh = self.record.open_kwh
        indices = range(max(len(open_kwh) - hours, 0), len(open_kwh))
        # Hours with no use so far get a little too, or a new habit would never be found.
        weights = [max(open_kwh[index] or 0.0, 0.0) + 0.03 for index in indices]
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
