"""What the engine asks of every kind of load."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar, Protocol, runtime_checkable

import numpy as np

from ..program import Program, Terms
from ..series import Flags, Schedule, Series
from ..shortfall import Shortfall
from .track import Track

if TYPE_CHECKING:
    from ..market import Market
    from ..problem import Problem


@dataclass(frozen=True, kw_only=True, eq=False)
class Review:
    """How well a schedule serves one load, leaving aside what its energy costs."""

    penalty: float = 0.0
    """The costs of starts, of delay and of straying."""
    end_value: float = 0.0
    """What it has stored by the horizon's end."""
    misses: float = 0.0
    """All that it misses, by rank."""
    shortfalls: tuple[Shortfall, ...] = ()
    temperature_c: Series | None = None

    def weigh(self, problem: Problem) -> float:
        """What it adds to the objective."""
        return self.penalty - self.end_value + problem.stake * self.misses


class Load(Protocol):
    """Something that the plan switches."""

    kind: ClassVar[str]
    turn: ClassVar[int]
    """The kinds that bend least are placed first, and the others fit round them."""

    @property
    def name(self) -> str:
        """Unique in its problem."""

    def check(self, problem: Problem) -> None:
        """Raise ProblemError if a field is malformed."""

    def peak_kw(self) -> float:
        """The most that it draws."""

    def stake(self, problem: Problem) -> float:
        """About the most that its energy, starts and delay can cost."""

    def review(self, problem: Problem, schedule: Schedule) -> Review:
        """Judge its part of a schedule."""

    def relax(self, problem: Problem, program: Program) -> Terms:
        """Add linear rules that every schedule without shortfalls obeys, and return its power in each slot."""

    def held_to(self, problem: Problem, power_kw: Series, *, thinned: bool = False) -> Load | None:
        """The load with its switching fixed as in a schedule, or None if that leaves it nothing to vary.

        If `thinned`, it gives up a slot that it can do without.
        """

    def only_kw(self, problem: Problem) -> Series | None:
        """Its schedule, if it has no choice in any slot."""

    def plain_kw(self, problem: Problem, placed: Schedule, room_kw: Series) -> Series:
        """Run as soon as there is need and room, keeping every rule. This is quick even on the longest horizon."""

    def unplanned_kw(self, problem: Problem) -> Series:
        """What it would draw with no planning, which is what a saving is measured against."""

    def stored_kwh(self, problem: Problem, power_kw: Series) -> float:
        """The electricity that it would take to fill its store as a schedule leaves it, from a fixed zero."""

    def pinned(self, promise: tuple[bool, ...]) -> Load:
        """The load held to being on or off as promised in the first slots, unless it has no choice there anyway."""

    def cut_off(self, slots: Flags) -> Load:
        """The load with no power in some slots, even where it is forced or locked on."""


def has_range(problem: Problem, load: Load) -> bool:
    """Whether it can vary its power while it runs."""
    return load.held_to(problem, np.zeros(problem.slots)) is not None


@runtime_checkable
class Tracked(Load, Protocol):
    """A load that makes a choice in each slot. Several are searched together."""

    def track(self, market: Market) -> Track:
        """Its options, and what they do."""


@runtime_checkable
class Scanned(Load, Protocol):
    """A load with so few schedules that it can try them all."""

    def moves_with(self, problem: Problem) -> tuple[str, ...]:
        """The loads that `respond` plans, itself included. There are none if another load plans this one."""

    def respond(self, market: Market) -> dict[str, Series]:
        """Its best schedule in a market, and that of the loads which move with it."""


@runtime_checkable
class Modulated(Load, Protocol):
    """A load that the linear program plans exactly, penalty and all. It is fitted round the others."""

    def power_range(self) -> tuple[Series, Series]:
        """The least and the most that it may draw in each slot."""
