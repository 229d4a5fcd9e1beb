"""What is read of a car and its charger."""

from dataclasses import dataclass
from enum import StrEnum


class Plug(StrEnum):
    """What a charger or a car says of the cable."""

    UNPLUGGED = "unplugged"
    LOCKED = "locked"
    """Plugged in, and waiting for a card, a key or an approval."""
    PLUGGED = "plugged"
    """Plugged in, with no word on whether it charges."""
    IDLE = "idle"
    """Plugged in and not charging. Most chargers can't tell a full car from one that waits."""
    CHARGING = "charging"
    FULL = "full"
    """The car itself says that it has reached its limit."""


@dataclass(frozen=True, slots=True)
class CarReadings:
    """None means not set up, or not readable now."""

    plug: Plug | None = None
    percent: float | None = None
    is_home: bool | None = None
