"""How a load that chooses a power in each slot describes itself to the search."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from ..series import Series
from .switching import Switching


class Band(NamedTuple):
    """The cost of ending a slot at a level, as a table to interpolate in. Each array has a column for each slot."""

    levels: Series
    """The first half of the rows lie at or below the levels that cost nothing, and the others at or above."""
    off_cost: Series
    on_cost: Series


@dataclass(frozen=True, kw_only=True, eq=False)
class Track:
    """A level that the load fills, such as a temperature. Tables have a row for each option, the first for off."""

    name: str
    slots: range
    """Outside these it is off."""
    switching: Switching
    power_kw: Series
    slot_cost: Series
    """Beyond that of energy, and infinite where the option is ruled out."""
    initial: float
    keep: float
    rise: Series
    """A slot takes the level to `keep × before + rise`."""
    band: Band
    end_cost: Callable[[Series], Series]
    low: Series
    high: Series
    """The safe range at each slot's end. From outside it, the load is bound to miss something."""
    present: Series
    """The level at each slot's end under the present schedule."""
    step: float
    """About what a slot of running adds to the level."""
