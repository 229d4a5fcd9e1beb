"""The hours that a flexible load has had of each day's window."""

from datetime import datetime, timedelta

from ...types.wall_clock import HOUR, Span
from ..load import LoadController
from .config import FlexibleConfig, FlexibleState


class DailyQuota:
    """Counts the hours that really ran, so that replans and restarts neither add nor lose any."""

    def __init__(self, load: LoadController[FlexibleConfig, FlexibleState]) -> None:
        self._load = load
        self._state = load.state
        self._was_watched = False
        self.share = 1.0
        """The share of full power that its time has counted for since the last reading."""

    @property
    def is_energy(self) -> bool:
        """Whether its owner states it as energy, and not as time."""
        return self._load.config.powers is not None

    @property
    def remaining(self) -> timedelta:
        """The time at full power that is left to run in the present or coming window."""
        return max(self._load.config.full_power_hours - self._state.hours_run, 0.0) * HOUR

    @property
    def remaining_kwh(self) -> float:
        """The same, as energy."""
        return self._load.config.power_kw * (self.remaining / HOUR)

    def enter(self, window: Span, now: datetime) -> None:
        """Begin a new count if the window is a new one."""
        state = self._state
        if not _overlap(state.window, window) or (state.window and now >= state.window.end):
            is_back = state.left_window and _overlap(state.left_window, window) and now < state.left_window.end
            state.hours_run, state.left_hours_run = state.left_hours_run if is_back else 0.0, state.hours_run
            state.left_window = state.window
        state.window = window

    def count(self, since: datetime, now: datetime, share: float, *, is_on: bool | None) -> None:
        """Add the time from the last reading, as far as it lies after `since`."""
        state = self._state
        # Across a restart or an outage, only a load that is still on is taken to have run.
        if state.on_at and is_on is not None and (is_on or self._was_watched):
            hours = max((now - max(state.on_at, since)) / HOUR, 0.0)
            state.hours_run += (self.share if self._was_watched else share) * hours
        if is_on is not None:
            state.on_at = now if is_on else None
        self._was_watched, self.share = is_on is not None, share


def _overlap(one: Span | None, other: Span) -> bool:
    return one is not None and one.start < other.end and other.start < one.end
