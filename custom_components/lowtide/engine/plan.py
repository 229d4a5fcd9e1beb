"""A schedule and all that follows from it."""

from dataclasses import dataclass
from enum import StrEnum

from .battery import Mode
from .series import Series
from .shortfall import Shortfall


class Method(StrEnum):
    """A planner."""

    JOINT = "joint"
    PAPER = "paper"


@dataclass(frozen=True, kw_only=True, eq=False)
class Plan:
    """What to run when. Temperatures and stored energy are those at each slot's end."""

    power_kw: dict[str, Series]
    battery_kw: Series | None
    """Positive charges."""
    cost: float
    """Import less export, plus wear and `peak_cost`."""
    peak_cost: float
    """How much the peak charges rise."""
    penalty: float
    """The costs of starts, of delay, of a building's straying, and of changes of the battery's mode."""
    lower_bound: float
    """No plan that is free of shortfalls and meets every `final_c` has a lower `cost`."""
    objective: float
    """Cost, penalty, weighted shortfalls and end values. Of two plans for one problem, the lower is the better."""
    shortfalls: tuple[Shortfall, ...]
    method: Method
    grid_kw: Series
    """Positive imports. It is what remains after curtailment."""
    curtailed_kw: Series
    """The solar power that is not to be generated."""
    battery_kwh: Series | None
    temperature_c: dict[str, Series]
    load_cost: dict[str, Series]
    """Each load's share of each slot's energy. Own solar counts at the export price that it forgoes."""
    battery_modes: tuple[Mode, ...] | None = None
    """For a battery that has modes: the one in each slot that gives `battery_kw`."""
    stopped_early: bool = False
    """The time limit cut the search short."""
    fallback_cause: str | None = None
    """Why the joint planner gave up, for a log."""
