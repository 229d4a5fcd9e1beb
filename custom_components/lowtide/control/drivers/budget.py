"""How many writes a device can bear."""

from datetime import datetime

from ..types.traits import Traits
from ..types.wall_clock import DAY


class Budget:
    """Counts the writes of the last 24 hours, which fits a quota whenever its day begins."""

    def __init__(self, written: list[datetime], traits: Traits) -> None:
        self._written = written
        self._traits = traits

    @property
    def per_day(self) -> int | None:
        """The writes that a day may have, without the one that is kept for handing back."""
        return None if self._traits.writes_per_day is None else max(self._traits.writes_per_day - 1, 0)

    def left(self, now: datetime) -> int | None:
        """The writes that are free now, if there is a limit."""
        return None if self.per_day is None else max(self.per_day - self._used(now), 0)

    def is_too_soon(self, now: datetime) -> bool:
        """Whether the device needs more time since the last write."""
        gap = self._traits.least_gap
        return gap is not None and bool(self._written) and now - self._written[-1] < gap

    def may_retry_hand_back(self, now: datetime) -> bool:
        """A hand-back is never given up, but beyond the budget it is repeated only at the budget's pace."""
        limit = self._traits.writes_per_day
        return not limit or self._used(now) < limit or now - self._written[-1] >= DAY / limit

    def spend(self, now: datetime) -> None:
        """Count a write."""
        if self._traits.writes_per_day is not None:
            self._written[:] = [*(at for at in self._written if now - at < DAY), now]
        elif self._traits.least_gap is not None:
            self._written[:] = [now]

    def _used(self, now: datetime) -> int:
        return sum(now - at < DAY for at in self._written)
