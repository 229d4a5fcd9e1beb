"""A load that needs so much energy in a window, in whichever slots: a car, a pool pump."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from ..checks import COST, ENERGY_KWH, RATED_KW, SLOT, check_numbers
from ..program import Program, Terms, terms
from ..series import Flags, Schedule, Series
from ..shortfall import Rank, Shortfall, ShortfallKind, severity
from .protocol import Review
from .search import Store, best_power
from .switching import FREELY, Switching, broken_rules

if TYPE_CHECKING:
    from ..market import Market
    from ..problem import Problem

NEGLIGIBLE_KWH = 0.99e-4
"""Less than this is not worth another slot."""


@dataclass(frozen=True, kw_only=True, eq=False)
class EnergyLoad:
    """It runs in the fewest slots that give the energy, from `earliest` to `deadline` − 1."""

    kind: ClassVar[str] = "energy"
    turn: ClassVar[int] = 1

    name: str
    power_kw: float
    energy_kwh: float
    earliest: int
    deadline: int
    delay_cost_per_hour: float = 0.0
    """On the mean delay of its energy, from `earliest`."""
    switching: Switching = FREELY

    def check(self, problem: Problem) -> None:
        """Raise ProblemError if a field is malformed."""
        check_numbers(self, power_kw=RATED_KW, energy_kwh=ENERGY_KWH, earliest=SLOT, deadline=SLOT)
        check_numbers(self, delay_cost_per_hour=COST)
        self.switching.check()

    def peak_kw(self) -> float:
        """The most that it draws."""
        return self.power_kw

    def stake(self, problem: Problem) -> float:
        """The cost of starting in every slot, at the highest price and after the longest delay."""
        per_hour = self.power_kw * problem.price_scale + self.delay_cost_per_hour
        return problem.slots * (per_hour * problem.slot_hours + self.switching.start_cost)

    def slots_needed(self, slot_hours: float) -> int:
        """The fewest slots that give the energy."""
        return max(math.ceil((self.energy_kwh - NEGLIGIBLE_KWH) / (self.power_kw * slot_hours)), 0)

    def review(self, problem: Problem, schedule: Schedule) -> Review:
        """Judge the energy that it gets, its delay and its switching."""
        power_kw = schedule[self.name]
        on = power_kw > self.power_kw / 2
        slots_on = int(on[: self.deadline].sum())
        breaches = self.switching.breaches(power_kw, self.power_kw) | (on & ~self._may_run(problem))
        shortfalls = broken_rules(self.name, breaches)
        if slots_on < self.slots_needed(problem.slot_hours):
            missing = Shortfall(
                load=self.name,
                kind=ShortfallKind.ENERGY_MISSING,
                amount=self.energy_kwh - slots_on * self.power_kw * problem.slot_hours,
                unit="kWh",
                slot=max(min(self.deadline, problem.slots) - 1, 0),
            )
            shortfalls = (missing, *shortfalls)
        return Review(
            penalty=self.switching.cost_of_starts(on) + float(self._delay_costs(problem) @ on),
            misses=float(self._misses(problem, np.array([slots_on], dtype=float))[0] + Rank.RULE * breaches.sum()),
            shortfalls=shortfalls,
        )

    def relax(self, problem: Problem, program: Program) -> Terms:
        """Let it run for any share of each slot."""
        slots = np.flatnonzero(self._may_run(problem))
        pinned = self.switching.pins(problem.slots).on
        share = program.columns(len(slots), pinned[slots], 1)
        needed = self.slots_needed(problem.slot_hours)
        spare = pinned.any() or self.switching.min_run_slots > 1
        total = program.rows(1, needed, np.inf if spare else needed)
        program.add(total, share[slots < self.deadline])
        program.add(total, program.misses(1, Rank.COMFORT))
        return terms(slots, share, self.power_kw)

    def moves_with(self, problem: Problem) -> tuple[str, ...]:
        """It moves alone."""
        return (self.name,)

    def respond(self, market: Market) -> dict[str, Series]:
        """Search over the count of slots that it has run."""
        problem = market.problem
        may_run = self._may_run(problem)
        if not may_run.any():
            return {self.name: np.zeros(problem.slots)}
        first, last = np.flatnonzero(may_run)[[0, -1]].tolist()
        too_many = min(self.slots_needed(problem.slot_hours), int(may_run.sum())) + self.switching.min_run_slots
        too_many = min(too_many + 1, problem.slots)
        nothing = np.zeros(problem.slots)
        store = Store(
            slots=range(0 if self.switching.running else first, min(last + 2, problem.slots)),
            initial=0,
            keep=1,
            rise=np.stack([nothing, np.arange(problem.slots) < self.deadline]),
            slot_cost=np.stack([nothing, np.where(may_run, self._delay_costs(problem), np.inf)]),
            level_cost=lambda slot, slots_on: 0.0,
            end_cost=lambda slots_on: problem.stake * self._misses(problem, slots_on),
            cells=too_many + 1,
            cell_of=lambda slot, slots_on: np.minimum(slots_on, too_many),
            worth=0,
        )
        return {self.name: best_power(market, store, self.switching, self.power_kw)}

    def _may_run(self, problem: Problem) -> Flags:
        """Its window, where it is pinned on, and the minimum run that such a pin sets off."""
        pins = self.switching.pins(problem.slots)
        may_run = pins.on.copy()
        may_run[self.earliest : self.deadline] = True
        for start in np.flatnonzero(self.switching.starts(pins.on)):
            may_run[start : start + self.switching.min_run_slots] = True
        return may_run & ~pins.off

    def _delay_costs(self, problem: Problem) -> Series:
        """What running in each slot adds to the cost of delay."""
        hours: Series = np.maximum(np.arange(problem.slots) - self.earliest, 0) * problem.slot_hours
        return hours * (self.delay_cost_per_hour / max(self.slots_needed(problem.slot_hours), 1))

    def _misses(self, problem: Problem, slots_on: Series) -> Series:
        """The ranked miss of each count of slots. Only a minimum run or a person makes it run more than it needs."""
        slots_short = self.slots_needed(problem.slot_hours) - slots_on
        lacking = severity(slots_short, self.power_kw * problem.slot_hours)
        return Rank.COMFORT * lacking + Rank.RESERVE * severity(-slots_short)
