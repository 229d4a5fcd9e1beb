"""Records an appliance's programmes as they run, or from its history."""

import math
from bisect import bisect_left
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from ....forecast.past import Past
from ...types.clock import Timer
from ...types.machine import Stance
from ...types.readings import LoadReadings
from ...types.wall_clock import HOUR, MINUTE
from .activity import Activity
from .cycle import Cycle, margin_minutes, measured_cycle, usual_cycle
from .power_trace import LONGEST_PAUSE

CYCLES_KEPT = 8
# Less is a drain or a door lock, and more is a sensor that is stuck.
SHORTEST, LONGEST = timedelta(minutes=10), timedelta(hours=12)
LEAST_KWH = 0.01
ERROR_WEIGHT = 0.3


@dataclass(slots=True, kw_only=True)
class CycleLog:
    """What is stored of an appliance's past programmes."""

    cycles: list[Cycle] = field(default_factory=list)
    error_minutes: float | None = None
    history_is_read: bool = False

    def add(self, cycle: Cycle, stated: Cycle) -> None:
        """Learn from a programme that has ended."""
        miss = abs(cycle.minutes - usual_cycle(stated, self.cycles).minutes)
        before = miss if self.error_minutes is None else self.error_minutes
        self.error_minutes = round(before + ERROR_WEIGHT * (miss - before), 1)
        self.cycles = [*self.cycles, cycle][-CYCLES_KEPT:]

    def expected(self, stated: Cycle) -> tuple[Cycle, float]:
        """The next programme, and the minutes to allow on top of it."""
        usual = usual_cycle(stated, self.cycles)
        return usual, margin_minutes(usual, self.cycles, self.error_minutes or 0.0)


class CycleRecorder:
    """Follows a programme from its first moment. It drops one that is seen only in part."""

    _begun_at: Timer | None = None

    def __init__(self) -> None:
        self._minutes: list[float] = []
        self._used_kwh: list[float] = []
        self._held_kw = 0.0
        self._is_metered = True

    def drop(self) -> None:
        """What is under way is not a whole programme."""
        self._begun_at = None

    def observe(self, activity: Activity, power_kw: float | None, now: datetime) -> Cycle | None:
        """Take in a reading, and return the programme once it is sure to have ended."""
        if self._begun_at is None and activity.has_begun_now(now):
            self._begun_at, self._minutes, self._used_kwh = now, [0.0], [0.0]
            self._is_metered = True
        if self._begun_at is None:
            return None
        minutes = (now - self._begun_at) / MINUTE
        is_broken = activity.is_active is None or activity.stance is Stance.INTERRUPTED
        if is_broken or not self._minutes[-1] <= minutes <= LONGEST / MINUTE:
            self.drop()
            return None
        self._used_kwh.append(self._used_kwh[-1] + self._held_kw * (minutes - self._minutes[-1]) * (MINUTE / HOUR))
        self._minutes.append(minutes)
        self._held_kw = max(power_kw or 0.0, 0.0)
        self._is_metered &= power_kw is not None
        if activity.quiet_since is None or not activity.is_quiet_for(LONGEST_PAUSE, now):
            return None
        return self._finish((activity.quiet_since - self._begun_at) / MINUTE)

    def _finish(self, length_minutes: float) -> Cycle | None:
        self.drop()
        points = bisect_left(self._minutes, length_minutes) + 1
        minutes, used_kwh = self._minutes[:points], self._used_kwh[:points]
        if minutes[-1] * MINUTE < SHORTEST:
            return None
        if not self._is_metered:
            return Cycle(minutes=round(minutes[-1], 1))
        return measured_cycle(minutes, used_kwh) if used_kwh[-1] >= LEAST_KWH else None


def cycles_in(past: Past, standby_kw: float) -> list[Cycle]:
    """The whole programmes in a plug's history."""
    activity, recorder, cycles = Activity(), CycleRecorder(), []
    for now, kw in zip(past.slots.starts(), past.power_kw.tolist(), strict=True):
        readings = LoadReadings(power_kw=None if math.isnan(kw) else kw)
        activity.observe(readings, standby_kw, now)
        if cycle := recorder.observe(activity, readings.power_kw, now):
            cycles.append(cycle)
    return cycles
