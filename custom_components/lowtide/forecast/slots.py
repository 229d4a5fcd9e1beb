"""The planning horizon, as equal slots in UTC."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Self

SLOT = timedelta(minutes=15)
HORIZON = timedelta(hours=48)
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


@dataclass(frozen=True, slots=True)
class Slots:
    """`count` slots of one length, the first of which begins at `start`."""

    start: datetime
    count: int
    length: timedelta = SLOT

    @classmethod
    def ahead_of(cls, now: datetime, horizon: timedelta = HORIZON) -> Self:
        """Begin with the slot that `now` lies in."""
        return cls(_EPOCH + (now - _EPOCH) // SLOT * SLOT, horizon // SLOT)

    @property
    def end(self) -> datetime:
        """The end of the last slot."""
        return self.start_of(self.count)

    @property
    def hours(self) -> float:
        """A slot's length in hours."""
        return self.length / timedelta(hours=1)

    def start_of(self, slot: int) -> datetime:
        """When a slot begins."""
        return self.start + slot * self.length

    def starts(self) -> list[datetime]:
        """When each slot begins."""
        return [self.start_of(slot) for slot in range(self.count)]

    def index_at(self, instant: datetime) -> int:
        """The slot that holds `instant`, which can lie outside the horizon."""
        return (instant - self.start) // self.length

    def index_from(self, instant: datetime) -> int:
        """The first slot that begins at or after `instant`, which can lie outside the horizon."""
        return -((self.start - instant) // self.length)
