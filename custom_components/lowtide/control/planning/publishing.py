"""A planner's answer, as the schedule that is shown and followed."""

from dataclasses import replace
from datetime import datetime

import numpy as np

from ...engine import Plan, Problem
from ..battery.spec import BatterySpec
from ..grid.supply import Supply
from ..types.schedule import Miss, Schedule
from ..types.series import rounded
from .request import Answer

# Stands for the peak of a time that does not count, since infinity can't be stored.
UNCHARGED_KW = 1e6


def schedule_of(answer: Answer, supply: Supply, battery: BatterySpec | None, now: datetime) -> Schedule:
    """The plan by load, with the shortfalls that are worth telling."""
    request, plan, outlook = answer.request, answer.plan, answer.request.outlook
    owners = {model.name: key for key, load in request.descriptions.items() for model in load.models}
    shortfalls = [
        shortfall
        for shortfall in plan.shortfalls
        if (owner := owners.get(shortfall.load)) is None or request.descriptions[owner].should_report(shortfall)
    ]
    shortfalls += [shortfall for load in request.descriptions.values() for shortfall in load.shortfalls]
    return Schedule(
        made_at=now,
        start=outlook.slots.start,
        planner=plan.method.value,
        cost=round(plan.cost, 5),
        lower_bound=round(plan.lower_bound, 5),
        saving=round(answer.saving, 5),
        import_price=rounded(outlook.import_price, 6),
        export_price=rounded(outlook.export_price, 6),
        price_estimated=tuple(outlook.price_estimated.tolist()),
        export_estimated=() if outlook.export_estimated is None else tuple(outlook.export_estimated.tolist()),
        base_kw=rounded(outlook.base_kw, 3),
        solar_kw=rounded(outlook.solar_kw, 3),
        grid_kw=rounded(plan.grid_kw, 3),
        curtailed_kw=rounded(plan.curtailed_kw, 3),
        peak_kw=_peak_kw(request.problem, plan),
        peak_cost=round(plan.peak_cost, 5),
        limit_kw=request.problem.import_limits_kw,
        own_meter_ids=supply.own_meter_ids if outlook.own_supply else (),
        own_price=rounded(outlook.own_supply.import_price, 6) if outlook.own_supply else (),
        lanes={
            key: replace(
                load.lane(load.models, plan),
                revision=request.revisions[key],
                price=rounded(answer.prices[key]) if key in answer.prices else None,
            )
            for key, load in request.descriptions.items()
        },
        battery=battery.lane(plan) if battery else None,
        misses=tuple(
            Miss(
                load=owners.get(shortfall.load, shortfall.load),
                kind=shortfall.kind.value,
                amount=round(shortfall.amount, 2),
                unit=shortfall.unit,
                at=outlook.slots.start_of(shortfall.slot),
            )
            for shortfall in shortfalls
        ),
    )


def _peak_kw(problem: Problem, plan: Plan) -> tuple[float, ...]:
    return rounded(np.minimum(problem.free_peak_kw(plan.grid_kw), UNCHARGED_KW), 3) if problem.peak_charges else ()
