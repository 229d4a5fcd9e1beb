"""Every plan without shortfalls of a small problem, tried one by one."""

import itertools
import math
from typing import NamedTuple

from . import rules


class Best(NamedTuple):
    cost: float
    """The least of any plan."""
    total: float
    """The least of cost and penalty, less the worth of what a battery that can't be steered has gained."""


def schedules(problem, load):
    count = rules.slots(problem)
    if load["kind"] == "cycle":
        every = [rules.cycle_power(problem, load, start) for start in range(count)]
    else:
        every = map(list, itertools.product([0, *range(rules.least_kw(load), load["power_kw"] + 1)], repeat=count))
    good = [
        power for power in every if rules.is_legal(problem, load, power) and not rules.load_misses(problem, load, power)
    ]
    good = [power for power in good if not rules.runs_without_supply(problem, {load["name"]: power})]
    if load["kind"] != "energy" or not good:
        return good
    least = min(sum(power[: load["deadline"]]) for power in good)
    return [power for power in good if sum(power[: load["deadline"]]) == least]


def leftover_worth(problem, held):
    battery = problem.get("battery")
    if not battery or battery.get("steerable", True):
        return 0
    price = sum(problem["import_price"]) / rules.slots(problem) - battery["wear_per_kwh"]
    return max(price, 0) * battery["discharge_efficiency"] * (held - battery["initial_kwh"])


def battery_outcomes(problem, powers):
    """Each final level with its cost. Whole kilowatts are enough for a lossless battery in a home of whole ones.

    Under a peak charge they are not, so there a planner may do better than this.
    """
    battery = problem.get("battery")
    costs = {(battery["initial_kwh"] if battery else 0, ()): rules.own_meters_cost(problem, powers)}
    for slot, demand_kw in enumerate(rules.demand(problem, powers)):
        before, costs = costs, {}
        for (held, imports), cost in before.items():
            least, most = rules.battery_range(problem, slot, held, demand_kw) if battery else (0, 0)
            for kw in {least, most, *range(math.ceil(least), math.floor(most) + 1)}:
                if not rules.is_over_limit(problem, powers, slot, demand_kw, kw):
                    metered = (*imports, max(demand_kw + kw, 0)) if problem.get("peak_charges") else ()
                    after = rules.held_after(problem, held, kw) if battery else 0, metered
                    if (
                        battery
                        and battery.get("steerable", True)
                        and after[0] < rules.at(battery.get("reserve_kwh"), slot, 0)
                    ):
                        continue
                    total = cost + rules.slot_cost(problem, slot, demand_kw, kw)
                    costs[after] = min(total, costs.get(after, math.inf))
    final_kwh = battery["final_kwh"] if battery and battery.get("steerable", True) else 0
    return [
        (held, cost + rules.peak_cost(problem, imports)) for (held, imports), cost in costs.items() if held >= final_kwh
    ]


def best(problem):
    """None if every plan has a shortfall."""
    loads, found = problem["loads"], []
    for choice in itertools.product(*(schedules(problem, load) for load in loads)):
        powers = {load["name"]: power for load, power in zip(loads, choice, strict=True)}
        if rules.is_in_order(problem, powers) and not rules.overlapping(problem, powers):
            penalty = sum(rules.penalty(problem, load, powers[load["name"]]) for load in loads)
            for held, cost in battery_outcomes(problem, powers):
                found.append((cost, cost + penalty - leftover_worth(problem, held)))
    return Best(*map(min, zip(*found, strict=True))) if found else None
