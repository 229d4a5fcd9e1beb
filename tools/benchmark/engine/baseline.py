"""What peers do: the whole home as one mixed-integer program in HiGHS. It shares no code with the planners."""

import math
from typing import Any, NamedTuple

import highspy
import numpy as np

from custom_components.lowtide.engine import CycleLoad, EnergyLoad, Load, Problem, ThermalLoad
from custom_components.lowtide.engine.series import Series

RELATIVE_GAP = 0.01


class Outcome(NamedTuple):
    """The best schedule found, and a bound on the cost of any."""

    power_kw: dict[str, Series]
    battery_kw: Series | None
    lower_bound: float


def solve_whole(problem: Problem, limit_seconds: float, relative_gap: float = RELATIVE_GAP) -> Outcome | None:
    """None if it finds no schedule in time. It knows only the format's required fields."""
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    options = {"output_flag": False, "threads": 1, "mip_rel_gap": relative_gap, "time_limit": float(limit_seconds)}
    for option, value in options.items():
        highs.setOptionValue(option, value)
    starts = {load.name: _starts(highs, problem, load) for load in problem.loads if isinstance(load, CycleLoad)}
    power_kw = {load.name: _power_kw(highs, problem, load, starts) for load in problem.loads}
    battery_kw = _battery_kw(highs, problem)
    _add_grid(highs, problem, [sum(column) for column in zip(battery_kw, *power_kw.values(), strict=True)])
    highs.run()
    info = highs.getInfo()
    if info.primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible:
        return None
    solution = np.array(highs.getSolution().col_value)

    def values(sums: list[Any], columns: Series) -> Series:
        return np.array([np.dot(each.vals, columns[each.idxs]) if each.idxs else 0.0 for each in sums])

    return Outcome(
        {name: values(sums, solution.round()) for name, sums in power_kw.items()},
        values(battery_kw, solution) if problem.battery else None,
        info.mip_dual_bound if problem.loads else info.objective_function_value,
    )


def _starts(highs: highspy.Highs, problem: Problem, load: CycleLoad) -> dict[int, Any]:
    last = min(load.deadline, problem.slots) - len(load.profile_kw)
    starts = {slot: highs.addBinary() for slot in range(load.earliest, last + 1)}
    highs.addConstr(highs.qsum(starts.values()) == 1)
    return starts


def _power_kw(highs: highspy.Highs, problem: Problem, load: Load, starts: dict[str, dict[int, Any]]) -> list[Any]:
    """Add a load's rules, and return its power in each slot."""
    slots, hours = range(problem.slots), problem.slot_hours
    if isinstance(load, CycleLoad):
        own, profile_kw = starts[load.name], load.profile_kw.tolist()
        if leader := load.leader(problem):
            its, leaders = (highs.qsum(slot * start for slot, start in of.items()) for of in (own, starts[leader.name]))
            highs.addConstr(its - leaders >= len(leader.profile_kw))
        return [
            highs.qsum(kw * own[slot - step] for step, kw in enumerate(profile_kw) if slot - step in own)
            for slot in slots
        ]
    if isinstance(load, EnergyLoad):
        on = {slot: highs.addBinary() for slot in slots[load.earliest : load.deadline]}
        highs.addConstr(highs.qsum(on.values()) == load.slots_needed(hours))
        return [load.power_kw * on[slot] if slot in on else highs.expr() for slot in slots]
    assert isinstance(load, ThermalLoad)
    keep, drift_k, k_per_kw = load.physics(hours)
    power_kw = [load.power_kw * highs.addBinary() for _ in slots]
    before_c: Any = load.initial_c
    for slot in slots:
        celsius = highs.addVariable(lb=load.min_c[slot], ub=load.max_c[slot])
        highs.addConstr(celsius - power_kw[slot] * k_per_kw[slot] - keep * before_c == drift_k[slot])
        before_c = celsius
    return power_kw


def _battery_kw(highs: highspy.Highs, problem: Problem) -> list[Any]:
    if not (battery := problem.battery):
        return [highs.expr() for _ in range(problem.slots)]
    hours, power_kw = problem.slot_hours, []
    before_kwh: Any = battery.initial_kwh
    for slot, least_kwh in enumerate(battery.wanted_kwh(problem.slots).tolist()):
        most_kw = min(battery.charge_kw, math.inf if battery.grid_charging else problem.solar_kw[slot])
        charge = highs.addVariable(ub=most_kw)
        discharge = highs.addVariable(ub=battery.discharge_kw, obj=battery.wear_per_kwh * hours)
        if min(problem.import_price[slot], problem.export_price[slot]) < 0:
            _not_both(highs, charge, most_kw, discharge, battery.discharge_kw)
        held_kwh = highs.addVariable(lb=least_kwh, ub=battery.max_kwh)
        stored_kw = charge * battery.charge_efficiency - discharge * (1 / battery.discharge_efficiency)
        highs.addConstr(held_kwh - stored_kw * hours - before_kwh == 0)
        before_kwh = held_kwh
        power_kw.append(charge - discharge)
    return power_kw


def _add_grid(highs: highspy.Highs, problem: Problem, steered_kw: list[Any]) -> None:
    hours, battery = problem.slot_hours, problem.storage
    most_steered_kw = battery.charge_kw + sum(load.peak_kw() for load in problem.loads)
    for slot, unsteered_kw in enumerate(problem.unsteered_kw.tolist()):
        most_in_kw = min(max(unsteered_kw + most_steered_kw, 0), problem.import_limit_kw)
        most_out_kw = max(battery.discharge_kw - unsteered_kw, 0)
        bought = highs.addVariable(ub=most_in_kw, obj=problem.import_price[slot] * hours)
        sold = highs.addVariable(ub=most_out_kw, obj=-problem.export_price[slot] * hours)
        if problem.export_price[slot] > problem.import_price[slot]:
            _not_both(highs, bought, most_in_kw, sold, most_out_kw)
        highs.addConstr(bought - sold - steered_kw[slot] == unsteered_kw)


def _not_both(highs: highspy.Highs, one: Any, most_of_one: float, other: Any, most_of_other: float) -> None:
    """Only where both at once would pay, since each of these makes the baseline slower."""
    is_one = highs.addBinary()
    highs.addConstr(one - is_one * most_of_one <= 0)
    highs.addConstr(other + is_one * most_of_other <= most_of_other)
