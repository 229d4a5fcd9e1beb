"""What a washer, dryer or dishwasher says of itself."""

from dataclasses import dataclass
from enum import Enum, auto


class Stance(Enum):
    """The meaning of a word that a machine's state sensor shows."""

    IDLE = auto()
    """No programme is under way, so its plug may be switched off."""
    RUNNING = auto()
    """A programme is under way, perhaps paused."""
    UPKEEP = auto()
    """No programme is under way, but it needs its power: for crease guard, frost protection or an update."""
    INTERRUPTED = auto()
    """An error has stopped it, perhaps with water in it."""
    UNKNOWN = auto()


@dataclass(frozen=True, slots=True)
class MachineState:
    """The word that a state sensor shows, and its meaning."""

    word: str
    stance: Stance
