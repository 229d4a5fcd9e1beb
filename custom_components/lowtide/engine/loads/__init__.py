"""The kinds of load, one to a file, behind one protocol."""

from .cycle import CycleLoad
from .energy import EnergyLoad
from .protocol import Load, Review, Scanned, Tracked, has_range
from .switching import Switching
from .thermal import ThermalLoad

KINDS: dict[str, type[Load]] = {load.kind: load for load in (CycleLoad, EnergyLoad, ThermalLoad)}

__all__ = [
    "KINDS",
    "CycleLoad",
    "EnergyLoad",
    "Load",
    "Review",
    "Scanned",
    "Switching",
    "ThermalLoad",
    "Tracked",
    "has_range",
]
