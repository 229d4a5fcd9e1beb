"""The slow part of planning, which touches no live state and so can run in another thread."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from ...engine import CycleLoad, EnergyLoad, Load, Method, Plan, Problem, ThermalLoad, assess, solve
from ...forecast.outlook import Outlook
from ..savings.baseline import planned_saving

NEAR_SLOTS = 2
# A new plan must gain the price of this much energy to change what runs or is about to.
WORTH_A_CHANGE_KWH = 0.05


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class Request:
    """A problem, and what is needed to publish its plan."""

    outlook: Outlook
    problem: Problem
    models: Mapping[str, list[Load]]
    revisions: Mapping[str, int]
    promised: Mapping[str, tuple[bool, ...]]
    """What the last plan showed for the nearest slots, by the name in the problem."""


@dataclass(frozen=True, slots=True, eq=False)
class Answer:
    """A request's plan."""

    request: Request
    plan: Plan
    saving: float


def answer(request: Request, method: Method, out_of_time: Callable[[], bool] | None = None) -> Answer:
    """Solve the problem, and stay with what was promised where a change gains next to nothing."""
    problem = request.problem
    plan = solve(problem, method, out_of_time=out_of_time)
    if any(_near(plan, name) != promise for name, promise in request.promised.items()):
        loads = tuple(_pinned(load, request.promised.get(load.name)) for load in problem.loads)
        pinned = solve(replace(problem, loads=loads), plan.method, out_of_time=out_of_time)
        steady = assess(problem, pinned.power_kw, pinned.battery_kw, method=pinned.method, lower_bound=plan.lower_bound)
        if steady.objective <= plan.objective + WORTH_A_CHANGE_KWH * float(np.abs(problem.import_price).mean()):
            plan = replace(steady, stopped_early=plan.stopped_early, fallback_cause=plan.fallback_cause)
    return Answer(request, plan, planned_saving(problem, plan))


def _near(plan: Plan, name: str) -> tuple[bool, ...]:
    return tuple((plan.power_kw[name][:NEAR_SLOTS] > 0).tolist())


def _pinned(load: Load, promise: tuple[bool, ...] | None) -> Load:
    if promise is None:
        return load
    if isinstance(load, EnergyLoad | ThermalLoad) and not load.switching.forced:
        return replace(load, switching=replace(load.switching, forced=promise))
    if isinstance(load, CycleLoad) and not load.started:
        if True not in promise:
            return replace(load, earliest=max(load.earliest, NEAR_SLOTS))
        start = max(promise.index(True), load.earliest)
        return replace(load, earliest=start, deadline=start + len(load.profile_kw))
    return load
