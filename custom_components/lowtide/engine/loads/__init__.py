"""The kinds of load, one to a file, behind one protocol."""

from .building import BuildingLoad
from .cycle import CycleLoad
from .energy import EnergyLoad
from .protocol import Load, Modulated, Review, Scanned, Tracked, has_range
from .switching import Switching
from .thermal import ThermalLoad

KINDS: dict[str, type[Load]] = {load.kind: load for load in (CycleLoad, EnergyLoad, ThermalLoad, BuildingLoad)}

__all__ = [
    "KINDS",
    "BuildingLoad",
    "CycleLoad",
    "EnergyLoad",
    "Load",
    "Modulated",
    "Review",
    "Scanned",
    "Switching",
    "ThermalLoad",
    "Tracked",
    "has_range",
]
