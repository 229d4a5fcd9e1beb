"""Learns where a thermostat really holds the air. Many swing by a kelvin, and not evenly round their setpoint."""

from dataclasses import dataclass
from datetime import timedelta

from ....types.clock import Timer
from ....types.wall_clock import HOUR

# Over a longer cycle the weather moved the air, and not the thermostat.
_LONGEST_CYCLE = timedelta(hours=3)
_SETTLES_WITHIN = timedelta(minutes=30)
_MODULATES_BETWEEN = (0.1, 0.65)
"""Shares of the rated power. In frost, a compressor of fixed speed draws three quarters of it."""
_REMEMBERED_HOURS = 24.0
# A unit that is further off has not reached its setpoint.
_FURTHEST_K = 3.0


@dataclass(slots=True, kw_only=True)
class Swing:
    """What is stored. Both temperatures are counted from the setpoint, toward more comfort."""

    mean_k: float = 0.0
    worst_k: float = 0.0
    hours: float = 0.0


@dataclass(slots=True, kw_only=True)
class _Cycle:
    setpoint_c: float
    began_at: Timer
    seen_at: Timer
    worst_k: float
    kelvin_hours: float = 0.0
    modulates: bool = True


class SwingWatch:
    """Averages whole cycles at one setpoint: from one start to the next, or an hour of a unit that modulates."""

    _set_at: Timer | None = None

    def __init__(self, swing: Swing, sign: int) -> None:
        self._swing = swing
        self._sign = sign
        self._cycle: _Cycle | None = None
        self._setpoint_c: float | None = None
        self._was_running = True

    def observe(self, setpoint_c: float | None, celsius: float | None, load_share: float | None, now: Timer) -> None:
        """Take in a reading. `load_share` is the unit's power as a share of its rating."""
        if setpoint_c is None or celsius is None or load_share is None:
            self._cycle, self._was_running = None, True
            return
        least, most = _MODULATES_BETWEEN
        starts, self._was_running = load_share > least and not self._was_running, load_share > least
        off_k, cycle, modulates = self._sign * (celsius - setpoint_c), self._cycle, least < load_share < most
        if cycle and (cycle.setpoint_c != setpoint_c or now - cycle.began_at > _LONGEST_CYCLE):
            cycle = None
        if cycle:
            cycle.kelvin_hours += off_k * ((now - cycle.seen_at) / HOUR)
            cycle.seen_at, cycle.worst_k, cycle.modulates = (
                now,
                min(cycle.worst_k, off_k),
                cycle.modulates and modulates,
            )
            if starts or (cycle.modulates and now - cycle.began_at >= HOUR):
                self._learn(cycle)
                cycle = None
        if setpoint_c != self._setpoint_c:
            self._setpoint_c, self._set_at = setpoint_c, now
        # The run that follows a new setpoint is no part of a swing.
        if cycle is None and (starts or modulates) and now - (self._set_at or now) >= _SETTLES_WITHIN:
            cycle = _Cycle(setpoint_c=setpoint_c, began_at=now, seen_at=now, worst_k=off_k)
        self._cycle = cycle

    def _learn(self, cycle: _Cycle) -> None:
        swing, hours = self._swing, (cycle.seen_at - cycle.began_at) / HOUR
        if hours > 0 and abs(mean_k := cycle.kelvin_hours / hours) < _FURTHEST_K:
            swing.hours = min(swing.hours + hours, _REMEMBERED_HOURS)
            swing.mean_k += (mean_k - swing.mean_k) * hours / swing.hours
            swing.worst_k += (cycle.worst_k - swing.worst_k) * hours / swing.hours
