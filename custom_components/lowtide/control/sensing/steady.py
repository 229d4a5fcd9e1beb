"""Two timers that every check needs."""

from datetime import datetime, timedelta

from ..types.clock import Timer


class Lasting:
    """How long a condition has held without a break."""

    since: Timer | None = None

    def update(self, now: datetime, *, holds: bool) -> None:
        """Take in the condition as it is now."""
        self.since = (self.since or now) if holds else None

    def has_lasted(self, duration: timedelta, now: datetime) -> bool:
        """Tell whether it holds, and has for that long."""
        return self.since is not None and now - self.since >= duration


class Steady(Lasting):
    """How long a reading has stayed within a tolerance of one value."""

    def __init__(self, tolerance: float = 0.0) -> None:
        self.value: float | None = None
        self._tolerance = tolerance

    def has_moved(self, value: float | None, now: datetime) -> bool:
        """Take in a reading. One that comes or goes has moved too."""
        moved = value is None or self.value is None or abs(value - self.value) > self._tolerance
        if moved:
            self.value, self.since = value, None
        self.update(now, holds=value is not None)
        return moved
