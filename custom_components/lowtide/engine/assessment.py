"""The one place where a schedule is priced and judged."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .battery import Mode
from .checks import ProblemError
from .plan import Method, Plan
from .problem import Problem
from .series import TOLERANCE, Schedule, Series
from .shortfall import GRID, Rank, Shortfall, ShortfallKind, count_of, severity, worst_of


def assess(
    problem: Problem,
    power_kw: Schedule,
    battery_kw: Series | None = None,
    *,
    method: Method = Method.JOINT,
    lower_bound: float | None = None,
    battery_modes: tuple[Mode, ...] | None = None,
) -> Plan:
    """Price a schedule, simulate its temperatures and its battery, and name its shortfalls.

    A load that `power_kw` leaves out is off. The battery follows `battery_kw` as far as its limits let it, and
    self-consumption if there is none or it can't be steered. A `lower_bound` replaces the crude one found here.
    `battery_modes` are those that give `battery_kw`; only their changes are looked at.
    """
    if problem.own_meters:
        home, *others = problem.parts
        plan = assess(home, power_kw, battery_kw, method=method, battery_modes=battery_modes)
        plan = merged(problem, [plan, *(assess(other, power_kw) for other in others)])
        return plan if lower_bound is None else replace(plan, lower_bound=min(lower_bound, plan.cost))
    schedule = {load.name: _series(problem, f"power_kw.{load.name}", power_kw.get(load.name)) for load in problem.loads}
    reviews = {load.name: load.review(problem, schedule) for load in problem.loads}
    shortfalls = [shortfall for review in reviews.values() for shortfall in review.shortfalls]
    demand_kw = problem.demand_kw(schedule)
    battery = problem.storage
    wanted_kw = None if battery_kw is None else _series(problem, "battery_kw", battery_kw)
    flow_kw, held_kwh = battery.follow(problem, demand_kw, wanted_kw)
    battery_weight, battery_shortfalls = battery.review(problem, held_kwh)
    shortfalls += battery_shortfalls
    if battery.modes and (battery_kw is None or not battery.steerable):
        battery_modes = (Mode.SELF_CONSUMPTION,) * problem.slots
    changes = battery.cost_of_changes(battery_modes or ())
    house_kw = battery.house_kw(problem, flow_kw)
    grid_kw = problem.grid_kw(demand_kw + house_kw)
    curtailed_kw = grid_kw - (demand_kw + flow_kw) + (problem.solar_kw - problem.usable_solar_kw)
    overlap_weight, overlaps = review_overlaps(problem, schedule)
    shortfalls += overlaps
    over_kw = [np.minimum(group.draw_kw(schedule, house_kw), grid_kw) - group.most_kw for group in problem.groups]
    shortfalls += worst_of(
        GRID, ShortfallKind.OVER_LIMIT, np.max([grid_kw - problem.most_import_kw, *over_kw], 0), "kW"
    )
    peak_cost = problem.peak_cost(grid_kw)
    cost = float(problem.bill(grid_kw).sum() + battery.wear(flow_kw, problem.slot_hours).sum()) + peak_cost
    load_weight = overlap_weight + sum(review.weigh(problem) for review in reviews.values())
    price = _price_of_use(problem, demand_kw + problem.usable_solar_kw, flow_kw, curtailed_kw)
    return Plan(
        power_kw=schedule,
        battery_kw=flow_kw if problem.battery else None,
        cost=cost,
        peak_cost=peak_cost,
        penalty=sum((review.penalty for review in reviews.values()), changes),
        lower_bound=min(crude_bound(problem) if lower_bound is None else lower_bound, cost),
        objective=cost
        + changes
        + load_weight
        + battery_weight
        + overload_weight(problem, grid_kw, problem.limit_kw(schedule)),
        shortfalls=tuple(shortfalls),
        method=method,
        grid_kw=grid_kw,
        curtailed_kw=curtailed_kw,
        battery_kwh=held_kwh if problem.battery else None,
        battery_modes=battery_modes,
        temperature_c={name: rev.temperature_c for name, rev in reviews.items() if rev.temperature_c is not None},
        load_cost={name: series * price * problem.slot_hours for name, series in schedule.items()},
    )


def merged(problem: Problem, plans: Sequence[Plan]) -> Plan:
    """Join the plans of a problem's parts. The grid and the battery are the home's, which comes first."""
    if len(plans) == 1:
        return plans[0]
    plan_of = {name: plan for plan in plans for name in plan.power_kw}
    return replace(
        plans[0],
        power_kw={name: plan_of[name].power_kw[name] for name in problem.loads_by_name},
        load_cost={name: plan_of[name].load_cost[name] for name in problem.loads_by_name},
        temperature_c={name: celsius for plan in plans for name, celsius in plan.temperature_c.items()},
        cost=sum(plan.cost for plan in plans),
        penalty=sum(plan.penalty for plan in plans),
        lower_bound=sum(plan.lower_bound for plan in plans),
        objective=sum(plan.objective for plan in plans),
        shortfalls=tuple(shortfall for plan in plans for shortfall in plan.shortfalls),
    )


def modulated_cost(problem: Problem, schedule: Schedule) -> float:
    """The penalties less the end values of the modulated loads, which a relaxation's cost includes."""
    reviews = (load.review(problem, schedule) for load in problem.modulated.values())
    return sum((review.penalty - review.end_value for review in reviews), 0.0)


def overload_weight(problem: Problem, grid_kw: Series, limit_kw: Series) -> float:
    """What drawing more than the limits allow adds to the objective."""
    over_kw = np.maximum(grid_kw - limit_kw, 0)
    return problem.stake * Rank.BREAKER * float(severity(over_kw, problem.slot_hours).sum())


def review_overlaps(problem: Problem, schedule: Schedule) -> tuple[float, list[Shortfall]]:
    """What loads that run together with a rival add to the objective, and their shortfalls."""
    pairs = 0
    shortfalls: list[Shortfall] = []
    for name, rivals in problem.rivals.items():
        running = [schedule[rival] > TOLERANCE for rival in rivals if rival in schedule]
        if running and name in schedule:
            met = np.sum(running, axis=0) * (schedule[name] > TOLERANCE)
            pairs += int(met.sum())
            shortfalls += count_of(name, ShortfallKind.OVERLAP, met > 0)
    return problem.stake * Rank.OVERLAP * pairs / 2, shortfalls


def _series(problem: Problem, field: str, values: Series | None) -> Series:
    series = np.zeros(problem.slots) if values is None else np.array(values, dtype=float)
    if series.shape != (problem.slots,) or not np.isfinite(series).all():
        raise ProblemError(field, f"must have a finite value for each of the {problem.slots} slots")
    return series


def _price_of_use(problem: Problem, used_kw: Series, battery_kw: Series, curtailed_kw: Series) -> Series:
    """The mean price of the energy used in each slot: first the sun's, then the battery's, then the grid's.

    The battery's energy costs what it was charged for on average, with its losses and its wear.
    """
    charging_kw = np.maximum(battery_kw, 0)
    total_kw = np.maximum(used_kw + charging_kw, TOLERANCE)
    from_sun = np.clip(problem.solar_kw / total_kw, 0, 1)
    from_battery = np.clip(-battery_kw / total_kw, 0, 1 - from_sun)
    sun_price = np.where(curtailed_kw > TOLERANCE, 0.0, problem.export_price)
    price: Series = from_sun * sun_price + (1 - from_sun - from_battery) * problem.import_price
    if battery := problem.battery:
        paid = np.average(price, weights=charging_kw) if charging_kw.any() else problem.import_price.mean()
        price += from_battery * (paid / battery.charge_efficiency / battery.discharge_efficiency + battery.wear_per_kwh)
    return price


def crude_bound(problem: Problem) -> float:
    """The cost if everything could draw whatever suits each slot best."""
    least_kw = problem.unsteered_kw - problem.storage.discharge_kw
    most_kw = problem.unsteered_kw + problem.storage.charge_kw + sum(load.peak_kw() for load in problem.loads)
    return float(problem.bill(np.stack([least_kw, np.clip(0, least_kw, most_kw), most_kw])).min(axis=0).sum())
