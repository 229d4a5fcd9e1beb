"""What is settled around either planner: other meters, the step of a peak charge, and the battery's modes."""

import heapq
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from itertools import islice

from .assessment import assess, merged, modulated_cost
from .modes import with_modes
from .plan import Plan
from .problem import Problem
from .time_limit import is_late

MOST_TIERS = 4
"""Each takes a whole solve. Steps lie kilowatts apart, so a horizon seldom has a use for more than two."""

type Planner = Callable[[Problem], Iterator[Plan]]
"""Yields ever better plans for a problem with one meter."""


def plan_in_parts(problem: Problem, planner: Planner, bound: Callable[[Problem], float]) -> Iterator[Plan]:
    """Yield ever better plans. `bound` gives a cost that no plan beats, leaving out the amounts of steps."""
    home, *others = problem.parts
    plans = [[*planner(other)][-1] for other in others]

    def in_modes(part: Problem) -> Iterator[Plan]:
        return (with_modes(part, plan) for plan in planner(part))

    for plan in _in_tiers(home, in_modes, bound) if any(meter.amount for meter in home.meters) else in_modes(home):
        yield merged(problem, [plan, *plans])


def _in_tiers(problem: Problem, planner: Planner, bound: Callable[[Problem], float]) -> Iterator[Plan]:
    """Plan under each step's ceiling in turn, for as long as the amounts that this pays can be earned back."""
    best: Plan | None = None
    free_bound, lower_bound = cache(lambda: bound(problem)), float("inf")
    for index, (paid, tier) in enumerate(islice(_tiers(problem), MOST_TIERS + 1)):
        if best:
            least = paid + free_bound() - max(modulated_cost(problem, best.power_kw), 0)
            if index == MOST_TIERS or least >= best.cost + best.penalty or is_late():
                lower_bound = min(lower_bound, least)
                break
        for plan in planner(tier):
            rival = assess(
                problem, plan.power_kw, plan.battery_kw, method=plan.method, battery_modes=plan.battery_modes
            )
            yield (best := best if best and best.objective <= rival.objective else rival)
        lower_bound = min(lower_bound, paid + plan.lower_bound)
    assert best is not None
    yield replace(best, lower_bound=min(lower_bound, best.cost))


def _tiers(problem: Problem) -> Iterator[tuple[float, Problem]]:
    """Each choice of a tier for every charge, with the amounts that it pays, from the least."""
    choices = [charge.tiers(problem) for charge in problem.peak_charges]
    queue = [(0.0, (0,) * len(choices))]
    seen = set()
    while queue:
        paid, picks = heapq.heappop(queue)
        charges = tuple(tiers[pick].charge for tiers, pick in zip(choices, picks, strict=True))
        yield paid, replace(problem, peak_charges=charges)
        for index, (tiers, pick) in enumerate(zip(choices, picks, strict=True)):
            higher = (*picks[:index], pick + 1, *picks[index + 1 :])
            if pick + 1 < len(tiers) and higher not in seen:
                seen.add(higher)
                heapq.heappush(queue, (paid + tiers[pick + 1].paid - tiers[pick].paid, higher))
