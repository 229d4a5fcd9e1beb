"""Section 5.2: each method's cost over the optimum, as in (10)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from custom_components.lowtide.engine import Method, Problem, solve
from custom_components.lowtide.engine.paper import plan_by_paper
from custom_components.lowtide.engine.paper.formulation import Household, NoScheduleError
from custom_components.lowtide.engine.paper.multiple import schedule_household

from .optimum import PROVEN_GAP, Optimum, find_optimum
from .rounds import household_of

PUBLISHED, PAPER_PLANNER, JOINT_PLANNER = "Algorithm MA", "Paper planner", "Joint planner"
METHODS = (PUBLISHED, PAPER_PLANNER, JOINT_PLANNER)


@dataclass(frozen=True)
class Round:
    """The optimum of one random day, and each method's cost, which is None if it misses a constraint."""

    optimum: Optimum
    costs: dict[str, float | None]
    battery_fills: bool
    """Whether `RE_0` reaches the battery's capacity, and so leaves out some of the day's sun."""

    @property
    def is_free(self) -> bool:
        """Whether the optimum may cost nothing. Such a day has no ratio (Claim 1)."""
        return self.optimum.bound <= PROVEN_GAP


@dataclass(frozen=True)
class Ratios:
    """One method over many rounds. The mean and the worst are not numbers if no round has a ratio."""

    mean: float
    worst: float
    rounds: int
    missed: int
    """Rounds in which it missed a constraint, which have no ratio."""


def play(problem: Problem) -> Round:
    """Give a day to the exact method and to each of the others."""
    household = household_of(problem)
    costs = {PUBLISHED: _published_cost(household)}
    for name, method, plan in (
        (PAPER_PLANNER, Method.PAPER, plan_by_paper(problem)),
        (JOINT_PLANNER, Method.JOINT, solve(problem)),
    ):
        # A joint plan that fell back to the paper's planner must not count as the joint planner's.
        costs[name] = None if plan.shortfalls or plan.method != method else plan.cost
    system = household.renewable
    fills = system is not None and (
        system.initial_kwh + system.generation_kw.sum() * household.slot_hours > system.capacity_kwh
    )
    return Round(find_optimum(household), costs, bool(fills))


def summarise(rounds: Sequence[Round], method: str) -> Ratios:
    """Divide by the proven bound, so that where the exact method stopped early a ratio errs on the high side."""
    ratios = [
        cost / each.optimum.bound for each in rounds if not each.is_free and (cost := each.costs[method]) is not None
    ]
    missed = sum(each.costs[method] is None for each in rounds)
    return Ratios(float(np.mean(ratios or math.nan)), max(ratios, default=math.nan), len(ratios), missed)


def _published_cost(household: Household) -> float | None:
    try:
        schedule = schedule_household(household)
    except NoScheduleError:
        return None
    return None if household.violations(schedule) else household.objective(schedule)
