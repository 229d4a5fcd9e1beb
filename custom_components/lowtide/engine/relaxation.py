"""The whole home as a linear program, in which a load may be partly on."""

from typing import NamedTuple

import numpy as np

from .battery import Battery
from .group_limit import Group
from .loads import has_range
from .problem import Problem
from .program import Program, Terms
from .series import TOLERANCE, Indices, Series
from .shortfall import Rank


class ShadowPrices(NamedTuple):
    """What the relaxation would pay, in each slot, for a load to draw more."""

    per_kw: Series
    worth: Series
    steps: list[tuple[Series, Series]]
    """Thresholds of power, each with a further price for each kW above it."""
    per_turn: dict[str, Series]
    """What it costs each load to keep its rivals from running."""
    per_group_kw: dict[str, Series]
    """What each kW costs a load under its group limits."""

    def cost(self, name: str, power_kw: Series) -> Series:
        """Of each row of a load's powers."""
        cost: Series = power_kw * (self.per_kw + self.per_group_kw.get(name, 0.0))
        cost += (power_kw > 0) * self.per_turn.get(name, 0.0)
        for threshold_kw, price in self.steps:
            cost += np.maximum(power_kw - threshold_kw, 0) * price
        return cost


class Relaxed(NamedTuple):
    """A schedule that can't be run, and whose cost no schedule without shortfalls can beat."""

    power_kw: dict[str, Series]
    grid_kw: Series
    cost: float
    prices: ShadowPrices
    misses: bool
    """Whether even this schedule misses something."""


class _Flows(NamedTuple):
    """The rows of a battery's store, and the columns of its power."""

    store: Indices
    charge: Indices
    discharge: Indices


def relax(problem: Problem, *, is_polishing: bool = False) -> Relaxed:
    """Solve the relaxation, or raise SolverError."""
    program = Program(problem.price_scale, is_polishing=is_polishing)
    balance = program.rows(problem.slots, problem.unsteered_kw, problem.unsteered_kw)
    least_kw = most_kw = problem.unsteered_kw
    draws = {}
    for load in problem.loads:
        draws[load.name] = draw = load.relax(problem, program)
        program.add(balance[draw.rows], draw.columns, -draw.factors)
        most_kw = most_kw + draw.largest(problem.slots)
    flows = None
    if problem.battery:
        flows, least_kw, most_kw = _add_battery(problem, problem.battery, program, balance, least_kw, most_kw)
    bought, overload = _add_grid(problem, program, balance, least_kw, most_kw)
    for meter in problem.meters:
        meter.relax(program, bought)
    turns = [_take_turns(problem, program, [draws[name] for name in group]) for group in problem.exclusive]
    limited = [_limit_group(problem, program, group, draws, flows) for group in problem.groups]

    whole = [draws[load.name] for load in problem.loads if not has_range(problem, load)]
    surplus_kw = -problem.unsteered_kw
    sources = [(surplus_kw, [bought, overload])]
    if flows:
        sources = [
            (surplus_kw, [bought, overload, flows.discharge]),
            (surplus_kw + problem.storage.discharge_kw, [bought, overload]),
            (surplus_kw + problem.most_import_kw, [flows.discharge, overload]),
        ]
    steps = [(threshold_kw, *_whole_slots(program, whole, threshold_kw, supply)) for threshold_kw, supply in sources]

    values, duals, cost, misses = program.solve()
    worth = -duals[flows.store] if flows else np.zeros(problem.slots)
    per_turn: dict[str, Series] = {}
    for group, rows in zip(problem.exclusive, turns, strict=True):
        per_turn |= {name: per_turn.get(name, 0.0) - duals[rows] for name in group}
    per_group_kw: dict[str, Series] = {}
    for limit, (slots, rows) in zip(problem.groups, limited, strict=True):
        price = np.bincount(slots, -duals[rows], problem.slots).astype(float)
        per_group_kw |= {name: per_group_kw.get(name, 0.0) + price for name in limit.limit.loads}
    priced = [
        (kw, np.bincount(slots, duals[rows], problem.slots).astype(float)) for kw, slots, rows in steps if slots.size
    ]
    power_kw = {name: draw.values(values, problem.slots) for name, draw in draws.items()}
    for name, load in problem.modulated.items():
        power_kw[name] = np.where(power_kw[name] > TOLERANCE / 100, power_kw[name], 0).clip(*load.power_range())
    return Relaxed(
        power_kw, values[bought], cost, ShadowPrices(duals[balance], worth, priced, per_turn, per_group_kw), misses
    )


def _whole_slots(
    program: Program, draws: list[Terms], threshold_kw: Series, supply: list[Indices]
) -> tuple[Indices, Indices]:
    """A load that runs for a share of a slot needs its full power for that share, and not a trickle all through it.

    So what it draws above a threshold, such as the surplus of sun, must come from the supply that lies beyond.
    Returns the slots in which that says something new, and their rows.
    """
    binding = [(threshold_kw[draw.rows] > 0) & (draw.factors > threshold_kw[draw.rows]) for draw in draws]
    is_new = np.zeros(len(threshold_kw), dtype=bool)
    for draw, binds in zip(draws, binding, strict=True):
        is_new[draw.rows[binds]] = True
    slots = np.flatnonzero(is_new)
    rows = program.rows(len(slots), 0, np.inf)
    for columns in supply:
        program.add(rows, columns[slots])
    for draw, binds in zip(draws, binding, strict=True):
        its_slots = draw.rows[binds]
        program.add(
            rows[np.searchsorted(slots, its_slots)], draw.columns[binds], threshold_kw[its_slots] - draw.factors[binds]
        )
    return slots, rows


def _take_turns(problem: Problem, program: Program, draws: list[Terms]) -> Indices:
    turns = program.rows(problem.slots, -np.inf, 1)
    program.add(turns, program.misses(problem.slots, Rank.OVERLAP), -1)
    for draw in draws:
        program.add(turns[draw.rows], draw.columns, draw.factors > TOLERANCE)
    return turns


def _limit_group(
    problem: Problem, program: Program, group: Group, draws: dict[str, Terms], flows: _Flows | None
) -> tuple[Indices, Indices]:
    """Limit a group's power, and return the slots and their rows.

    A bound lets it have all the spare sun and discharge. Polishing has put those slots under an import limit instead.
    """
    slots = np.flatnonzero(np.isfinite(group.most_kw))
    spare_kw = 0.0 if program.is_polishing else np.maximum(-problem.unsteered_kw[slots], 0)
    rows = program.rows(len(slots), -np.inf, group.most_kw[slots] + spare_kw)
    program.add(rows, program.misses(len(slots), Rank.BREAKER), -1)
    for draw in (draws[name] for name in group.limit.loads):
        holds = np.isfinite(group.most_kw[draw.rows])
        program.add(rows[np.searchsorted(slots, draw.rows[holds])], draw.columns[holds], draw.factors[holds])
    if flows and group.limit.battery:
        program.add(rows, flows.charge[slots])
    if flows and not program.is_polishing:
        program.add(rows, flows.discharge[slots], -1)
    return slots, rows


def _add_grid(
    problem: Problem, program: Program, balance: Indices, least_kw: Series, most_kw: Series
) -> tuple[Indices, Indices]:
    """Add the grid, and return what is bought within the breaker's limit and beyond it."""
    # A bound that only restates what the home can draw would take a part of the slot's price, if it were ever met.
    loose_kw = np.where((problem.export_price > problem.import_price) | (problem.import_price < 0), 0.0, 1.0)
    most_import_kw = np.clip(most_kw + loose_kw, 0, problem.most_import_kw)
    surplus_kw = np.maximum(loose_kw - least_kw, 0)
    most_export_kw = np.minimum(surplus_kw, problem.most_export_kw)
    bought = program.columns(problem.slots, 0, most_import_kw, problem.import_price * problem.slot_hours)
    sold = program.columns(problem.slots, 0, most_export_kw, -problem.export_price * problem.slot_hours)
    program.add(balance, bought)
    program.add(balance, sold, -1)
    overload = program.misses(problem.slots, Rank.BREAKER, np.maximum(most_kw - problem.most_import_kw, 0))
    program.add(balance, overload)
    profitable = problem.export_price > problem.import_price
    _share_slot(program, np.flatnonzero(profitable), (bought, most_import_kw), (sold, most_export_kw))
    if (most_curtailed_kw := surplus_kw - most_export_kw).any():
        curtailed = program.columns(problem.slots, 0, most_curtailed_kw)
        program.add(balance, curtailed, -1)
        paid = np.flatnonzero(problem.import_price < 0)
        _share_slot(program, paid, (bought, most_import_kw), (curtailed, most_curtailed_kw))
    return bought, overload


def _add_battery(
    problem: Problem, battery: Battery, program: Program, balance: Indices, least_kw: Series, most_kw: Series
) -> tuple[_Flows, Series, Series]:
    """Add the battery, even one that can't be steered. Returns it, and the range of the grid's power."""
    slots, hours = problem.slots, problem.slot_hours
    at_least_demand = battery.power_range(problem, least_kw)
    at_most_demand = battery.power_range(problem, most_kw)
    most_in_kw, most_out_kw = np.maximum(at_least_demand[1], 0), np.maximum(-at_most_demand[0], 0)
    free_kw = np.minimum(0.0 if problem.clipped_kw is None else problem.clipped_kw, most_in_kw)
    most_in_kw = most_in_kw - free_kw
    charge = program.columns(slots, 0, most_in_kw)
    discharge = program.columns(slots, 0, most_out_kw, battery.wear_per_kwh * hours)
    program.add(balance, charge, -1)
    program.add(balance, discharge)

    before_kwh = np.append(battery.initial_kwh, np.zeros(slots - 1))
    store = program.rows(slots, before_kwh, before_kwh)
    program.add(store, charge, -hours * battery.charge_efficiency)
    program.add(store, discharge, hours / battery.discharge_efficiency)
    if free_kw.any():
        program.add(store, program.columns(slots, 0, free_kw), -hours * battery.charge_efficiency)
    lowest_kwh, highest_kwh = battery.level_range()
    wanted_kwh = np.minimum(battery.wanted_kwh(slots), highest_kwh)
    program.carry(store, program.columns(slots, wanted_kwh, highest_kwh), 1)
    short = np.flatnonzero(wanted_kwh > lowest_kwh)
    missing = program.misses(len(short), Rank.RESERVE, wanted_kwh[short] - lowest_kwh)
    program.add(store[short], missing, -1)
    program.add(store[short[short < slots - 1] + 1], missing[short < slots - 1])

    paid_to_waste = np.minimum(problem.import_price, problem.export_price) < 0
    _share_slot(program, np.flatnonzero(paid_to_waste), (charge, most_in_kw), (discharge, most_out_kw))
    least_kw, most_kw = least_kw + np.minimum(at_least_demand[0], 0), most_kw + np.maximum(at_most_demand[1], 0)
    return _Flows(store, charge, discharge), least_kw, most_kw


def _share_slot(program: Program, slots: Indices, *opposites: tuple[Indices, Series]) -> None:
    """Let two flows that can't really happen at once take turns within a slot. No linear rule is tighter."""
    turns = program.rows(len(slots), -np.inf, 1)
    for columns, most_kw in opposites:
        program.add(turns, columns[slots], 1 / np.maximum(most_kw[slots], 1e-3))
