"""When a plan is made: at each slot's start, and soon after anything that the last one doesn't allow for."""

from datetime import datetime, timedelta

from ...forecast.slots import SLOT
from ..types.clock import Timer
from ..types.wall_clock import floor_to

# Changes come in bursts, and one plan answers them all.
SETTLE = timedelta(seconds=2)


class Cadence:
    """Remembers the last attempt at a plan."""

    _tried_at: Timer | None = None

    def __init__(self, every: timedelta = SLOT) -> None:
        self._every = every
        self._period: datetime | None = None

    def note_attempt(self, now: datetime) -> None:
        """Count a plan as begun."""
        self._tried_at, self._period = now, floor_to(now, self._every)

    def is_new_period(self, now: datetime) -> bool:
        """Whether a plan is due although nothing has asked for one."""
        return floor_to(now, self._every) != self._period

    def has_waited(self, duration: timedelta, now: datetime) -> bool:
        """Whether the last attempt was at least that long ago."""
        return self._tried_at is None or now - self._tried_at >= duration

    def is_due(self, now: datetime, *, is_wanted: bool) -> bool:
        """Whether to begin a plan now."""
        return self.is_new_period(now) or (is_wanted and self.has_waited(SETTLE, now))
