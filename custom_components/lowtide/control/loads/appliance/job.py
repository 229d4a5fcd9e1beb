"""One run of an appliance: when it may start, and the power that it will draw."""

import math
from dataclasses import dataclass
from datetime import datetime, time, timedelta, tzinfo
from enum import StrEnum
from itertools import takewhile

import numpy as np

from ....forecast.slots import SLOT
from ...types.clock import Timer
from ...types.series import Series
from ...types.wall_clock import HOUR, MINUTE, Span, daily_spans

# Most of a programme's energy goes into heating, which comes first.
HEATING_SHARE = 0.8
# A start comes some seconds into its slot.
OVERRUN = 2 * MINUTE
LONGEST_MINUTES = 7 * 24 * 60


class Stage(StrEnum):
    """How far a job has come."""

    WAITING = "waiting"
    STARTING = "starting"
    RUNNING = "running"


@dataclass(slots=True, kw_only=True)
class Job:
    """A cycle that someone has asked for."""

    start_after: datetime
    finish_by: datetime
    minutes: float
    margin_minutes: float = 0.0
    energy_kwh: float
    shape: tuple[float, ...] = ()
    """As a `Cycle` has it, if one has been measured."""
    stage: Stage = Stage.WAITING
    started_at: Timer | None = None
    at_once: bool = False
    """A person wants it now, quiet hours or not."""
    was_due: bool = False
    """Its time came while it was not armed."""
    by_arming: bool = False
    may_cut_until: Timer | None = None
    """Until when the plug may be switched off although the machine is not known to be idle."""
    plug_is_off: bool = False
    failed_starts: int = 0
    start_error: str | None = None
    """What the last failed start said."""
    word_at_start: str | None = None
    by_itself: bool = False
    """The machine began while the job was waiting, which may yet prove to be no programme."""
    retry_at: Timer | None = None

    def __post_init__(self) -> None:
        if not (0 < self.minutes < LONGEST_MINUTES and 0 <= self.margin_minutes < LONGEST_MINUTES):
            raise ValueError("a job's length is out of range")

    @property
    def duration(self) -> timedelta:
        """How long it is expected to take."""
        return self.minutes * MINUTE

    @property
    def last_start(self) -> datetime:
        """The latest start that leaves its margin."""
        return self.finish_by - self.duration - self.margin_minutes * MINUTE

    def profile_kw(self, peak_kw: float, skip: timedelta = timedelta(0)) -> Series:
        """The mean power in each slot, from `skip` into the programme. It is negative for a start inside a slot."""
        edges = skip / HOUR + SLOT / HOUR * np.arange(max(math.ceil((self.duration - skip - OVERRUN) / SLOT), 1) + 1)
        # A programme that overruns still counts as on.
        return np.diff(self.used_kwh(edges, peak_kw) / (SLOT / HOUR)).clip(min=0.001)

    def used_kwh(self, after_hours: Series, peak_kw: float) -> Series:
        """The energy that it is expected to have used, some times into the programme."""
        hours = self.duration / HOUR
        if self.shape:
            times, shares = np.linspace(0, hours, len(self.shape) + 1), [0.0, *self.shape]
        else:
            heating_hours = HEATING_SHARE * min(self.energy_kwh / peak_kw, hours)
            times, shares = np.array([0, heating_hours, hours]), [0.0, HEATING_SHARE, 1.0]
        return self.energy_kwh * np.asarray(np.interp(after_hours, times, shares))


@dataclass(frozen=True, slots=True)
class QuietHours:
    """The part of each day in which an appliance is not to run."""

    start: time
    end: time
    zone: tzinfo

    def spans(self, since: datetime, until: datetime) -> list[Span]:
        """The quiet times that touch a period."""
        return list(takewhile(lambda span: span.start < until, daily_spans(self.start, self.end, since, self.zone)))

    def first_start(self, earliest: datetime, duration: timedelta) -> datetime:
        """The first start that stays clear, or else the end of the first quiet time, for a cycle too long to fit."""
        clashes = self.spans(earliest, earliest + duration - OVERRUN)
        return clashes[0].end if clashes and not self._ends_at(earliest, duration) else earliest

    def _ends_at(self, instant: datetime, duration: timedelta) -> bool:
        """A cycle longer than the free part of the day goes when that begins."""
        before = self.spans(instant - SLOT, instant)
        after = self.spans(instant, instant + duration)
        return bool(before and after) and before[0].end <= instant and after[0].start - before[0].end < duration
