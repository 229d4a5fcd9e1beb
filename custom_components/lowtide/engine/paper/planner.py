"""Algorithm MA as a planner for real homes, with the breaker (5) and the delay penalty of (7) that the paper drops."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import reduce
from itertools import islice
from typing import NamedTuple

import numpy as np

from ..assessment import assess, crude_bound
from ..dispatch import dispatch
from ..loads import CycleLoad, Load
from ..parts import plan_in_parts
from ..peaks import allowance
from ..plan import Method, Plan
from ..problem import Problem
from ..series import TOLERANCE, Series
from ..time_limit import OutOfTimeError, is_late
from .home import Home
from .placing import place

MOST_LOAD_SLOTS = 200_000
"""The slots of all loads in all attempts. Only a very large problem runs out of attempts."""
PEAK_SHARES = (0.0, 0.25, 0.5, 0.75, 1.0)
"""The peaks to aim for, as shares of the way from those so far to that of a plan which ignores them."""


def plan_by_paper(problem: Problem) -> Plan:
    """Plan the loads one by one in the paper's order, with numpy alone."""
    plans = plan_in_parts(problem, lambda part: iter([_plan_part(part)]), crude_bound)
    best = next(plans)
    with suppress(OutOfTimeError):
        for plan in plans:
            best = plan
    return best


def _plan_part(problem: Problem) -> Plan:
    attempts = max(MOST_LOAD_SLOTS // (problem.slots * len(problem.loads) or 1), 2)
    untried = islice(_attempts(problem), attempts)
    tried = [next(untried)]
    with suppress(OutOfTimeError):
        while tried[-1].plan.shortfalls and problem.can_collide and not is_late() and (attempt := next(untried, None)):
            tried.append(attempt)
    home, order, best = min(tried, key=lambda attempt: attempt.plan.objective)
    with suppress(OutOfTimeError):
        for peak_kw in _peaks_to_try(problem, best)[:attempts]:
            if is_late():
                break
            left_kw = allowance(problem, problem.unsteered_kw, peak_kw)
            assert left_kw is not None
            plan = _run(replace(home, allowance_kw=left_kw - problem.unsteered_kw), order)
            best = min(best, plan, key=lambda plan: plan.objective)
    return best


class _Attempt(NamedTuple):
    home: Home
    order: Sequence[Load]
    plan: Plan


def _peaks_to_try(problem: Problem, plan: Plan) -> list[float]:
    """The paper has no peak charges. So they are tried as limits, at a few heights."""
    if plan.peak_cost <= 0:
        return []
    lowest_kw = min(meter.free_kw(np.zeros(problem.slots)).min() for meter in problem.meters)
    demand_kw = np.maximum(sum(plan.power_kw.values(), problem.unsteered_kw), plan.grid_kw)
    highest_kw = max(meter.averages_kw(demand_kw).max() for meter in problem.meters)
    return [float(lowest_kw + share * (highest_kw - lowest_kw)) for share in PEAK_SHARES]


def _attempts(problem: Problem) -> Iterator[_Attempt]:
    """Behind a tight breaker, a load can take the room that a later one needs. So there are other ways to try."""
    headroom_kw = problem.most_import_kw - problem.unsteered_kw
    homes = [Home.of(problem, headroom_kw)]
    if battery := problem.battery:
        homes.append(Home.of(problem, headroom_kw, help_kw=battery.discharge_kw))
        spared_kw = _headroom_that_spares_the_battery(problem, headroom_kw)
        if not np.array_equal(spared_kw, headroom_kw):
            homes.insert(1, Home.of(problem, spared_kw))
    orders = [sorted(problem.loads, key=lambda load: load.turn) for _ in homes]
    tried = set()
    for _ in range(3):
        for index, home in enumerate(homes):
            if (attempt := (index, *orders[index])) not in tried:
                tried.add(attempt)
                plan = _run(home, orders[index])
                yield _Attempt(home, orders[index], plan)
                orders[index] = _deprived_first(problem, orders[index], plan)


def _run(home: Home, order: Sequence[Load]) -> Plan:
    """Algorithm MA. Once all loads are fixed they are as good as real-time, and the battery serves the dearest."""
    problem, power_kw = home.problem, reduce(place, order, home).power_kw
    demand_kw, limit_kw = problem.demand_kw(power_kw), problem.limit_kw(power_kw)
    battery = dispatch(problem, demand_kw, None, limit_kw)
    plan = assess(problem, power_kw, battery.power_kw, method=Method.PAPER)
    if not problem.storage.steerable or plan.peak_cost <= 0:
        return plan
    allowances_kw = (allowance(problem, demand_kw, peak_kw) for peak_kw in _peaks_to_try(problem, plan))
    shaved = (dispatch(problem, demand_kw, allowance_kw, limit_kw) for allowance_kw in allowances_kw)
    battery = min(battery, *shaved, key=lambda each: each.objective)
    return assess(problem, power_kw, battery.power_kw, method=Method.PAPER)


def _deprived_first(problem: Problem, order: Sequence[Load], plan: Plan) -> list[Load]:
    """Move the loads with shortfalls to the front. A cycle is placed by the first of its line."""
    deprived = set()
    for shortfall in plan.shortfalls:
        load = problem.loads_by_name.get(shortfall.load)
        while isinstance(load, CycleLoad) and (leader := load.leader(problem)):
            load = leader
        deprived.add(load)
    return sorted(order, key=lambda load: load not in deprived)


def _headroom_that_spares_the_battery(problem: Problem, headroom_kw: Series) -> Series:
    """Leave the battery what it needs to reach its floor and its end, and to carry a base load over the limit."""
    if problem.battery and problem.battery.steerable:
        charging_kw: Series = dispatch(problem, problem.unsteered_kw).power_kw.clip(min=0)
        return headroom_kw - charging_kw
    # One that can't be steered would spend itself on any load that runs before such a peak.
    before_a_peak = np.logical_or.accumulate(headroom_kw[::-1] < -TOLERANCE)[::-1]
    return np.where(before_a_peak, np.minimum(headroom_kw, 0), headroom_kw)
