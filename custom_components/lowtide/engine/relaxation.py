"""The whole home as a linear program, in which a load may be partly on."""

from typing import NamedTuple

import numpy as np

from .battery import Battery
from .problem import Problem
from .program import Program, Terms
from .series import TOLERANCE, Indices, Series
from .shortfall import Rank
from .time_limit import TimeLimit


class Relaxed(NamedTuple):
    """A schedule that can't be run, and whose cost no schedule without shortfalls can beat."""

    power_kw: dict[str, Series]
    grid_kw: Series
    cost: float


def relax(problem: Problem, limit: TimeLimit, *, is_polishing: bool = False) -> Relaxed:
    """Solve the relaxation, or raise SolverError."""
    program = Program(problem.price_scale, is_polishing=is_polishing)
    balance = program.rows(problem.slots, problem.unsteered_kw, problem.unsteered_kw)
    draws = {load.name: load.relax(problem, program) for load in problem.loads}
    least_kw = most_kw = problem.unsteered_kw
    for draw in draws.values():
        program.add(balance[draw.rows], draw.columns, -draw.factors)
        peak_kw = np.zeros(problem.slots)
        np.maximum.at(peak_kw, draw.rows, draw.factors)
        most_kw = most_kw + peak_kw
    if problem.battery:
        least_kw, most_kw = _add_battery(problem, problem.battery, program, balance, least_kw, most_kw)
    bought = _add_grid(problem, program, balance, least_kw, most_kw)
    for meter in problem.meters:
        meter.relax(program, bought)
    for group in problem.exclusive:
        _take_turns(problem, program, [draws[name] for name in group])
    solution, cost = program.solve(limit)
    return Relaxed({name: draw.values(solution, problem.slots) for name, draw in draws.items()}, solution[bought], cost)


def _take_turns(problem: Problem, program: Program, draws: list[Terms]) -> None:
    turns = program.rows(problem.slots, -np.inf, 1)
    program.add(turns, program.misses(problem.slots, Rank.OVERLAP), -1)
    for draw in draws:
        program.add(turns[draw.rows], draw.columns, draw.factors > TOLERANCE)


def _add_grid(problem: Problem, program: Program, balance: Indices, least_kw: Series, most_kw: Series) -> Indices:
    """Add the grid, and return what is bought."""
    most_import_kw, surplus_kw = np.clip(most_kw, 0, problem.import_limit_kw), np.maximum(-least_kw, 0)
    most_export_kw = np.minimum(surplus_kw, problem.most_export_kw)
    bought = program.columns(problem.slots, 0, most_import_kw, problem.import_price * problem.slot_hours)
    sold = program.columns(problem.slots, 0, most_export_kw, -problem.export_price * problem.slot_hours)
    program.add(balance, bought)
    program.add(balance, sold, -1)
    tight = balance[most_kw > problem.import_limit_kw]
    program.add(tight, program.misses(len(tight), Rank.BREAKER))
    profitable = problem.export_price > problem.import_price
    _share_slot(program, np.flatnonzero(profitable), (bought, most_import_kw), (sold, most_export_kw))
    if (most_curtailed_kw := surplus_kw - most_export_kw).any():
        curtailed = program.columns(problem.slots, 0, most_curtailed_kw)
        program.add(balance, curtailed, -1)
        paid = np.flatnonzero(problem.import_price < 0)
        _share_slot(program, paid, (bought, most_import_kw), (curtailed, most_curtailed_kw))
    return bought


def _add_battery(
    problem: Problem, battery: Battery, program: Program, balance: Indices, least_kw: Series, most_kw: Series
) -> tuple[Series, Series]:
    """Add the battery, and return the range of the grid's power with it. One that can't be steered is relaxed too."""
    slots, hours = problem.slots, problem.slot_hours
    at_least_demand = battery.power_range(problem, least_kw)
    at_most_demand = battery.power_range(problem, most_kw)
    most_in_kw, most_out_kw = np.maximum(at_least_demand[1], 0), np.maximum(-at_most_demand[0], 0)
    charge = program.columns(slots, 0, most_in_kw)
    discharge = program.columns(slots, 0, most_out_kw, battery.wear_per_kwh * hours)
    program.add(balance, charge, -1)
    program.add(balance, discharge)

    before_kwh = np.append(battery.initial_kwh, np.zeros(slots - 1))
    store = program.rows(slots, before_kwh, before_kwh)
    program.add(store, charge, -hours * battery.charge_efficiency)
    program.add(store, discharge, hours / battery.discharge_efficiency)
    lowest_kwh, highest_kwh = battery.level_range()
    wanted_kwh = np.minimum(battery.wanted_kwh(slots), highest_kwh)
    program.carry(store, program.columns(slots, wanted_kwh, highest_kwh), 1)
    short = np.flatnonzero(wanted_kwh > lowest_kwh)
    missing = program.misses(len(short), Rank.RESERVE, wanted_kwh[short] - lowest_kwh)
    program.add(store[short], missing, -1)
    program.add(store[short[short < slots - 1] + 1], missing[short < slots - 1])

    paid_to_waste = np.minimum(problem.import_price, problem.export_price) < 0
    _share_slot(program, np.flatnonzero(paid_to_waste), (charge, most_in_kw), (discharge, most_out_kw))
    return least_kw + np.minimum(at_least_demand[0], 0), most_kw + np.maximum(at_most_demand[1], 0)


def _share_slot(program: Program, slots: Indices, *opposites: tuple[Indices, Series]) -> None:
    """Let two flows that can't really happen at once take turns within a slot. No linear rule is tighter."""
    turns = program.rows(len(slots), -np.inf, 1)
    for columns, most_kw in opposites:
        program.add(turns, columns[slots], 1 / np.maximum(most_kw[slots], 1e-3))
