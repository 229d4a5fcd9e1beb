"""The joint planner: relax the whole home, place the loads one at a time, then move them while that pays."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import cycle, islice, zip_longest

import numpy as np

from .assessment import assess, review_overlaps
from .dispatch import Dispatch, dispatch
from .loads import Load
from .market import Market
from .paper import plan_by_paper
from .peaks import allowance
from .plan import Plan
from .problem import Problem
from .relaxation import relax
from .series import TOLERANCE, Series
from .time_limit import NO_LIMIT, TimeLimit

PROVEN_GAP = 1e-4
"""A plan this near the bound, as a share of the gross bill, is final."""
WIDE_GAP = 5e-3
"""A plan this far from the bound gets more work."""
MORE_WORK = 1300
"""That work, in slots searched. It doesn't grow with the problem."""
SET_UP_SLOTS = 20
"""Setting a search up takes about as long as searching this many slots."""


@dataclass(frozen=True, eq=False)
class Draft:
    """A schedule, with the battery's best answer to it."""

    problem: Problem
    power_kw: dict[str, Series]
    demand_kw: Series
    allowance_kw: Series | None
    battery: Dispatch
    placed: dict[str, float]
    """What each load with a real schedule adds to the objective. The other loads are still sketches."""

    @property
    def objective(self) -> float:
        """As in a plan."""
        overlap_weight, _ = review_overlaps(self.problem, {name: self.power_kw[name] for name in self.placed})
        return self.battery.objective + sum(self.placed.values()) + overlap_weight

    @classmethod
    def sketch(cls, problem: Problem, power_kw: dict[str, Series], allowance_kw: Series | None) -> Draft:
        """A draft in which no load is placed yet."""
        demand_kw = sum(power_kw.values(), problem.unsteered_kw)
        return cls(problem, power_kw, demand_kw, allowance_kw, dispatch(problem, demand_kw, allowance_kw), {})

    def rebuild(self, loads: Sequence[Load], *, pushing: bool = False) -> Draft:
        """Take loads up, and place them again in turn. Each may take the breaker's room from those after it.

        When `pushing` it also takes a slot's worth of the next one's use of the battery, or without a battery, its sun.
        """
        problem = self.problem
        loose = {name for load in loads for name in load.moves_with(problem)}
        draft = replace(self, placed={name: value for name, value in self.placed.items() if name not in loose})
        loose_kw = sum((kw for name, kw in self.power_kw.items() if name in loose), np.zeros(problem.slots))
        for load, following in zip_longest(loads, loads[1:]):
            names = load.moves_with(problem)
            loose_kw = loose_kw - sum(self.power_kw[name] for name in names if name not in draft.placed)
            others_kw = draft.demand_kw - sum(draft.power_kw[name] for name in names)
            market = Market(
                problem=problem,
                schedule=draft.power_kw,
                placed=draft.placed,
                demand_kw=others_kw - loose_kw if pushing and not problem.battery else others_kw,
                headroom_kw=problem.import_limit_kw - others_kw + loose_kw,
                allowance_kw=draft.allowance_kw,
                reference=draft.battery,
                leeway_kwh=following.peak_kw() * problem.slot_hours if pushing and following else 0.0,
            )
            draft = draft.place(load.respond(market))
        return draft

    def place(self, moved: dict[str, Series]) -> Draft:
        """Give some loads a real schedule."""
        problem = self.problem
        power_kw = self.power_kw | moved
        weights = {name: problem.loads_by_name[name].review(problem, power_kw).weigh(problem) for name in moved}
        change_kw = sum((kw - self.power_kw[name] for name, kw in moved.items()), np.zeros(problem.slots))
        demand_kw = self.demand_kw + change_kw
        battery = dispatch(problem, demand_kw, self.allowance_kw) if change_kw.any() else self.battery
        return Draft(problem, power_kw, demand_kw, self.allowance_kw, battery, self.placed | weights)

    def polish(self) -> Draft:
        """Keep all switching as it is, and find the best powers and the best peaks by a linear program."""
        problem = self.problem
        held = {load.name: free for load in problem.loads if (free := load.held_to(self.power_kw[load.name]))}
        if not held and not problem.meters:
            return self
        fixed_kw = sum((kw for name, kw in self.power_kw.items() if name not in held), problem.base_kw)
        rest = replace(problem, base_kw=fixed_kw, loads=tuple(held.values()), exclusive=())
        relaxed = relax(rest, NO_LIMIT, is_polishing=True)
        power_kw = self.power_kw | relaxed.power_kw
        polished = _better(self, Draft.sketch(problem, power_kw, allowance(problem, relaxed.grid_kw)).place(power_kw))
        return replace(polished, allowance_kw=allowance(problem, polished.demand_kw + polished.battery.power_kw))

    def overload_kw(self) -> float:
        """How much more it draws than the breaker allows, summed over the slots."""
        return float(np.maximum(self.demand_kw + self.battery.power_kw - self.problem.import_limit_kw, 0).sum())

    def as_plan(self, lower_bound: float) -> Plan:
        """Price it in full."""
        return assess(self.problem, self.power_kw, self.battery.power_kw, lower_bound=lower_bound)


def plan_jointly(problem: Problem, limit: TimeLimit) -> Iterator[Plan]:
    """Yield a first plan, and then the best. Raises SolverError before the first if HiGHS fails."""
    relaxed = relax(problem, limit)
    sketch = Draft.sketch(problem, relaxed.power_kw, allowance(problem, relaxed.grid_kw))
    used_kwh = float(np.abs(sketch.demand_kw + problem.solar_kw).sum()) * problem.slot_hours
    gross_bill = used_kwh * float(np.abs(problem.import_price).mean())
    movers = [load for load in problem.loads if load.moves_with(problem)]
    movers.sort(key=lambda load: (load.turn, -load.peak_kw()))

    def is_above(draft: Draft, gap: float) -> bool:
        return draft.objective - relaxed.cost > gap * gross_bill and not limit.is_reached()

    draft = sketch.rebuild(movers).polish()
    yield draft.as_plan(relaxed.cost)
    if is_above(draft, WIDE_GAP) and len(movers) > 1:
        draft = _better(draft, sketch.rebuild(_another_order(movers)).polish())
    if draft.overload_kw() > sketch.overload_kw() + TOLERANCE or problem.meters or problem.exclusive:
        # The paper's planner never counts on a later load to give way, so it may fit where the others didn't.
        draft = _better(draft, sketch.place(plan_by_paper(problem, limit).power_kw).polish())
    for load in movers:
        if is_above(draft, PROVEN_GAP):
            draft = _better(draft, draft.rebuild([load]).polish())
    if is_above(draft, WIDE_GAP):
        draft = _persist(draft, movers).polish()
    yield draft.as_plan(relaxed.cost)


def _better(draft: Draft, rival: Draft) -> Draft:
    return rival if rival.objective < draft.objective else draft


def _another_order(movers: list[Load]) -> list[Load]:
    """The loads that bend most still come last, but both they and the rest are reversed."""
    stiff = sum(load.turn < movers[-1].turn for load in movers)
    return movers[:stiff][::-1] + movers[stiff:][::-1]


def _persist(draft: Draft, movers: list[Load]) -> Draft:
    """Move the loads two at a time and one at a time, until nothing helps or the work is used up."""
    searches = MORE_WORK // (draft.problem.slots + SET_UP_SLOTS)
    moves = list(islice(_moves(movers), searches))
    fruitless = 0
    for loads in cycle(moves):
        searches -= len(loads)
        if searches < 0 or fruitless == len(moves):
            break
        rival = draft.rebuild(loads, pushing=True)
        draft, fruitless = (rival, 0) if rival.objective < draft.objective else (draft, fruitless + 1)
    return draft


def _moves(movers: list[Load]) -> Iterator[Sequence[Load]]:
    """Those that bend most come first."""
    for index in reversed(range(len(movers))):
        for partner in reversed(movers[index + 1 :]):
            yield movers[index], partner
            yield partner, movers[index]
    yield from ([load] for load in movers)
