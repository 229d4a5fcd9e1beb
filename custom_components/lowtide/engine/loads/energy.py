"""A load that needs so much energy in a window, in whichever slots: a car, a pool pump."""

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from ..checks import COST, ENERGY_KWH, RATED_KW, SLOT, Range, check_numbers
from ..program import Program, Terms, terms
from ..series import TOLERANCE, Flags, Schedule, Series
from ..shortfall import Rank, Shortfall, ShortfallKind, count_of, severity
from .protocol import Review
from .search import Store, best_power
from .switching import FREELY, Switching

if TYPE_CHECKING:
    from ..market import Market
    from ..problem import Problem

NEGLIGIBLE_KWH = 0.99e-4
"""Less than this is not worth another slot."""


@dataclass(frozen=True, kw_only=True, eq=False)
class EnergyLoad:
    """It takes the least that covers its energy, from `earliest` to `deadline` − 1."""

    kind: ClassVar[str] = "energy"
    turn: ClassVar[int] = 1

    name: str
    power_kw: float
    energy_kwh: float
    earliest: int
    deadline: int
    min_power_kw: float | None = None
    """If set, it runs at any power from this up to `power_kw`."""
    delay_cost_per_hour: float = 0.0
    """On the mean delay of its energy, from `earliest`."""
    switching: Switching = FREELY

    def check(self, problem: Problem) -> None:
        """Raise ProblemError if a field is malformed."""
        check_numbers(self, power_kw=RATED_KW, energy_kwh=ENERGY_KWH, earliest=SLOT, deadline=SLOT)
        check_numbers(self, delay_cost_per_hour=COST)
        if self.min_power_kw is not None:
            check_numbers(self, min_power_kw=Range(0, self.power_kw))
        self.switching.check()

    @property
    def least_kw(self) -> float:
        """The least that it draws while it runs. It is never quite zero, so that a schedule shows when it is on."""
        return self.power_kw if self.min_power_kw is None else max(self.min_power_kw, RATED_KW.least)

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

    def needed_kwh(self, slot_hours: float) -> float:
        """The least that it can take and that covers its energy."""
        hours = self.slots_needed(slot_hours) * slot_hours
        return min(max(self.energy_kwh, hours * self.least_kw), hours * self.power_kw)

    def steady_powers_kw(self, problem: Problem) -> list[float]:
        """Powers at which whole slots give just its energy, from the highest to the lowest that fits its window."""
        fewest, needed_kwh = self.slots_needed(problem.slot_hours), self.needed_kwh(problem.slot_hours)
        if not fewest or self.least_kw == self.power_kw:
            return [self.power_kw]
        window = int(self._may_run(problem)[: self.deadline].sum())
        if window < fewest:
            return [self.power_kw]
        most = max(min(int(needed_kwh / (self.least_kw * problem.slot_hours) + 1e-9), window), fewest)
        counts = np.unique(np.geomspace(fewest, most, 4).round())
        return list(np.clip(needed_kwh / (counts * problem.slot_hours), self.least_kw, self.power_kw).tolist())

    def at_power(self, power_kw: float) -> EnergyLoad:
        """The load as one that is either off or at this power."""
        return replace(self, power_kw=power_kw, min_power_kw=None)

    def review(self, problem: Problem, schedule: Schedule) -> Review:
        """Judge the energy that it gets, its delay and its switching."""
        power_kw = schedule[self.name]
        on = power_kw > self.least_kw / 2
        given_kwh = float(power_kw[: self.deadline].sum()) * problem.slot_hours
        breaches = self.switching.breaches(power_kw, self.least_kw, self.power_kw) | (on & ~self._may_run(problem))
        shortfalls = count_of(self.name, ShortfallKind.BROKEN_RULE, breaches)
        if given_kwh < self.needed_kwh(problem.slot_hours) - TOLERANCE:
            missing = Shortfall(
                load=self.name,
                kind=ShortfallKind.ENERGY_MISSING,
                amount=self.energy_kwh - given_kwh,
                unit="kWh",
                slot=max(min(self.deadline, problem.slots) - 1, 0),
            )
            shortfalls = (missing, *shortfalls)
        return Review(
            penalty=self.switching.cost_of_starts(on) + float(self._delay_costs(problem) @ power_kw),
            misses=float(self._misses(problem, np.array([given_kwh]))[0] + Rank.RULE * breaches.sum()),
            shortfalls=shortfalls,
        )

    def relax(self, problem: Problem, program: Program) -> Terms:
        """Let it run for any share of each slot."""
        slots = np.flatnonzero(self._may_run(problem))
        pinned = self.switching.pins(problem.slots).on
        delay_costs = self._delay_costs(problem)[slots] * self.power_kw
        share = program.columns(len(slots), pinned[slots] * self.least_kw / self.power_kw, 1, penalty=delay_costs)
        needed = self.needed_kwh(problem.slot_hours) / (self.power_kw * problem.slot_hours)
        spare = pinned.any() or self.switching.min_run_slots > 1
        total = program.rows(1, needed, np.inf if spare else needed)
        program.add(total, share[slots < self.deadline])
        program.add(total, program.misses(1, Rank.COMFORT))
        if spare and program.is_polishing:
            program.add(total := program.rows(1, -np.inf, needed), share[slots < self.deadline])
            program.add(total, program.misses(1, Rank.RESERVE), -1)
        return terms(slots, share, self.power_kw)

    def held_to(self, power_kw: Series) -> EnergyLoad | None:
        """Its power may still vary in the slots in which it runs."""
        if self.least_kw == self.power_kw:
            return None
        return replace(self, switching=Switching(forced=tuple((power_kw > self.least_kw / 2).tolist())))

    def moves_with(self, problem: Problem) -> tuple[str, ...]:
        """It moves alone."""
        return (self.name,)

    def respond(self, market: Market) -> dict[str, Series]:
        """Search over the count of slots that it has run."""
        problem = market.problem
        if self.min_power_kw is not None:
            powers_kw = np.array(self.steady_powers_kw(problem))
            present_kw = market.schedule[self.name]
            usual_kw = present_kw @ present_kw / max(present_kw.sum(), TOLERANCE)
            return self.at_power(powers_kw[np.abs(powers_kw - usual_kw).argmin()]).respond(market)
        on_costs = self._delay_costs(problem) * self.power_kw + market.overlap_costs(self.name)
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
            slot_cost=np.stack([nothing, np.where(may_run, on_costs, np.inf)]),
            level_cost=lambda slot, slots_on: 0.0,
            end_cost=lambda slots_on: (
                problem.stake * self._misses(problem, slots_on * self.power_kw * problem.slot_hours)
            ),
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
        """What a kW in each slot adds to the cost of delay."""
        hours: Series = np.maximum(np.arange(problem.slots) - self.earliest, 0) * problem.slot_hours
        needed_kw = self.needed_kwh(problem.slot_hours) / problem.slot_hours or self.power_kw
        return hours * (self.delay_cost_per_hour / needed_kw)

    def _misses(self, problem: Problem, given_kwh: Series) -> Series:
        """The ranked miss of each amount. Only a minimum run or a person makes it take more than it needs."""
        short_kwh = self.needed_kwh(problem.slot_hours) - given_kwh
        return Rank.COMFORT * severity(short_kwh) + Rank.RESERVE * severity(-short_kwh, 1 / problem.slot_hours)
