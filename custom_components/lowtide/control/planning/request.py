"""The slow part of planning, which touches no live state and so can run in another thread."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np

from ...engine import Method, Plan, Problem, Start, assess, marginal_prices, solve
from ...engine.series import Series
from ...forecast.outlook import Outlook
from ..loads.load import Description
from ..savings.baseline import planned_saving

NEAR_SLOTS = 2
# A new plan must gain the price of this much energy to change what runs or is about to.
WORTH_A_CHANGE_KWH = 0.05
# Stands for an infinite price, which JSON lacks.
NO_ROOM_PRICE = 1e9


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class Request:
    """A problem, and what is needed to publish its plan."""

    outlook: Outlook
    problem: Problem
    descriptions: Mapping[str, Description]
    revisions: Mapping[str, int]
    promised: Mapping[str, tuple[bool, ...]]
    """What the last plan showed for the nearest slots, by the name in the problem."""
    last_kw: Mapping[str, Series] | None = None
    """The last plan's power from this request's first slot. With it, a quick replan will do."""


@dataclass(frozen=True, slots=True, eq=False)
class Answer:
    """A request's plan."""

    request: Request
    plan: Plan
    saving: float
    prices: Mapping[str, Series]
    """What a kWh costs each load that has asked, in each slot."""

    def power_from(self, instant: datetime) -> dict[str, Series] | None:
        """Each load's planned power from the slot that begins at an instant, if the plan reaches there."""
        slots = self.request.outlook.slots
        slot = (instant - slots.start) // slots.length
        return {name: kw[slot:] for name, kw in self.plan.power_kw.items()} if 0 <= slot < slots.count else None


def answer(
    request: Request,
    method: Method,
    out_of_time: Callable[[], bool] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> Answer:
    """Solve the problem, and stay with what was promised where a change gains next to nothing."""
    problem, promised = request.problem, request.promised
    change_cost = WORTH_A_CHANGE_KWH * float(np.abs(problem.import_price).mean())
    start = None
    if request.last_kw is not None:
        described = request.descriptions.values()
        proposed_kw = {load.models[0].name: load.proposed_kw for load in described if load.proposed_kw is not None}
        start = Start(power_kw=request.last_kw, proposed_kw=proposed_kw, promised=promised, change_cost=change_cost)
    plan = solve(problem, method, out_of_time=out_of_time, cancelled=cancelled, start=start)
    # A joint replan has weighed the promises itself.
    has_weighed = start is not None and plan.method is Method.JOINT
    if not has_weighed and any(_near(plan, name) != promise for name, promise in promised.items()):
        loads = tuple(load.pinned(promised[load.name]) if load.name in promised else load for load in problem.loads)
        pinned = solve(replace(problem, loads=loads), plan.method, out_of_time=out_of_time, cancelled=cancelled)
        steady = assess(
            problem,
            pinned.power_kw,
            pinned.battery_kw,
            method=pinned.method,
            lower_bound=plan.lower_bound,
            battery_modes=pinned.battery_modes,
        )
        if steady.objective <= plan.objective + change_cost:
            plan = replace(steady, stopped_early=plan.stopped_early, fallback_cause=plan.fallback_cause)
    prices = {
        key: np.minimum(marginal_prices(problem, plan, load.models[0].name, load.priced_kw), NO_ROOM_PRICE)
        for key, load in request.descriptions.items()
        if load.priced_kw
    }
    unsteered = [load.unsteered for load in request.descriptions.values() if load.unsteered]
    return Answer(request, plan, planned_saving(problem, plan, unsteered), prices)


def _near(plan: Plan, name: str) -> tuple[bool, ...]:
    return tuple((plan.power_kw[name][:NEAR_SLOTS] > 0).tolist())
