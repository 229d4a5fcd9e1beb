"""What the same horizon would cost with no planning, which is what the planned saving is measured against."""

from collections.abc import Iterable

from ...engine import Load, Plan, Problem, assess


def planned_saving(problem: Problem, plan: Plan, unsteered: Iterable[Load] = ()) -> float:
    """The cost with plain thermostats, jobs started at once and the battery on self-consumption, less the plan's.

    Energy that one of them leaves stored and the other doesn't counts at its meter's mean price. `unsteered` stand in
    for the problem's loads of the same names.
    """
    loads = {load.name: load for load in (*problem.loads, *unsteered)}
    unplanned = assess(problem, {name: load.unplanned_kw(problem) for name, load in loads.items()})
    stored = sum(
        (_stored_kwh(part, plan) - _stored_kwh(part, unplanned)) * float(part.import_price.mean())
        for part in problem.parts
    )
    return unplanned.cost - plan.cost + stored


def _stored_kwh(problem: Problem, plan: Plan) -> float:
    """The electricity that it would take to fill the stores as the plan leaves them, from a common zero."""
    stored_kwh = 0.0 if plan.battery_kwh is None or problem.battery is None else float(plan.battery_kwh[-1])
    return stored_kwh + sum(load.stored_kwh(problem, plan.power_kw[load.name]) for load in problem.loads)
