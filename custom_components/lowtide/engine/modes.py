"""The battery's mode in each slot, by a dynamic program over its level and its last command.

The loads are planned as if the battery could follow any power. This then finds the commands that come nearest in cost.
"""

from typing import NamedTuple

import numpy as np

from .assessment import assess
from .battery import Battery, Mode
from .curves import curves
from .peaks import allowance
from .plan import Plan
from .problem import Problem
from .series import TOLERANCE, Series
from .shortfall import Rank, severity
from .time_limit import spend

LEVELS = 101
"""With `NEW_POWER`, tuned on twelve homes of two days each, for a loss under 1 % of the battery's saving."""
POWER_SHARES = (1.0, 0.5, 0.25)
"""The steady powers to try, as shares of the highest."""
NEW_POWER = 0.25
"""What another power in the same mode counts for, in changes of mode. It is a write to the inverter too."""
HOURS_PER_CHANGE = {
    Mode.SELF_CONSUMPTION: np.inf,
    Mode.NO_DISCHARGE: 12,
    Mode.HOLD: 8,
    Mode.CHARGE: 6,
    Mode.DISCHARGE: 6,
}
"""Self-consumption copes best with a wrong forecast. So this long in another mode counts as a change."""
TIE_BREAK = 1e-6
"""The least that a change costs, as a share of the highest price."""


class _Command(NamedTuple):
    """A mode, and the least and the most that it stores in each slot. Between them it heads for the planned level."""

    mode: Mode
    least_kwh: Series
    most_kwh: Series
    steady_kw: float | None = 0.0
    """None if it takes a new power in each slot."""


def with_modes(problem: Problem, plan: Plan) -> Plan:
    """The plan with its battery run by modes, if it has any."""
    battery = problem.storage
    if not (battery.modes and battery.steerable):
        return plan
    spend(problem.slots)
    modes, held_kwh = _Program(problem, plan).best()
    battery_kw = battery.power_kw(np.diff(held_kwh), problem.slot_hours)
    return assess(
        problem, plan.power_kw, battery_kw, method=plan.method, lower_bound=plan.lower_bound, battery_modes=modes
    )


class _Program:
    """Tables have a row for each command. The grid of levels begins at each slot's floor, which so is kept exactly."""

    def __init__(self, problem: Problem, plan: Plan) -> None:
        assert plan.battery_kwh is not None
        self._battery = battery = problem.storage
        demand_kw, limit_kw = problem.demand_kw(plan.power_kw), problem.limit_kw(plan.power_kw)
        allowance_kw = allowance(problem, plan.grid_kw)
        slot_curves = curves(problem, demand_kw, limit_kw, allowance_kw)
        self._corners_kwh, self._corner_cost = slot_curves.stored_kwh.T.copy(), slot_curves.cost.T.copy()

        stored = _Stored(problem, demand_kw)
        room_kwh = stored.of_house(limit_kw - demand_kw)
        free_kwh = room_kwh if allowance_kw is None else np.minimum(room_kwh, stored.of_house(allowance_kw - demand_kw))
        self._commands = commands = _commands(battery, stored, room_kwh, free_kwh)
        least_kwh, most_kwh = np.array([(each.least_kwh, each.most_kwh) for each in commands]).transpose(1, 0, 2)
        self._least_kwh, self._most_kwh = least_kwh.T[:, :, None], most_kwh.T[:, :, None]
        gains_kwh = np.where(most_kwh <= room_kwh + TOLERANCE, most_kwh, least_kwh.min(axis=0)).max(axis=0)
        self._floor_kwh = battery.floor_kwh(gains_kwh)
        self._aim_kwh = np.maximum(plan.battery_kwh, self._floor_kwh)
        self._spacing_kwh = np.maximum(battery.level_range()[1] - self._floor_kwh, TOLERANCE) / (LEVELS - 1)

        change = max(battery.mode_change_cost, TIE_BREAK * problem.price_scale)
        self._changes = change * np.array([[_changes(before, after) for after in commands] for before in commands])
        present = _Command(battery.mode, room_kwh, room_kwh, battery.mode_kw)
        self._first_changes = change * np.array([_changes(present, after) for after in commands])
        self._staying = np.array([[change * problem.slot_hours / HOURS_PER_CHANGE[each.mode]] for each in commands])
        # To charge a full battery holds it too, but that is no way to save a command.
        self._idling = np.array([[2 * change * (each.mode in {Mode.CHARGE, Mode.DISCHARGE})] for each in commands])
        self._miss_cost = problem.stake * Rank.RESERVE
        self._rows, self._points = (
            np.arange(len(commands))[:, None] * LEVELS,
            np.arange(len(commands) * LEVELS, dtype=float),
        )

    def best(self) -> tuple[tuple[Mode, ...], Series]:
        """The mode in each slot, and the level before the first and after each."""
        slots = len(self._floor_kwh)
        levels_kwh = self._floor_kwh[:, None] + self._spacing_kwh[:, None] * np.arange(LEVELS)
        cost_after = np.zeros((slots, len(self._commands), LEVELS))
        for slot in range(slots - 1, 0, -1):
            _, total = self._try(slot, levels_kwh[slot - 1], cost_after[slot])
            cost_after[slot - 1] = np.minimum.reduce(total + self._changes[:, :, None], axis=1)
        modes, held_kwh, changes = [], [np.full(1, float(self._battery.initial_kwh))], self._first_changes
        for slot in range(slots):
            after_kwh, total = self._try(slot, held_kwh[-1], cost_after[slot])
            chosen = int((total[:, 0] + changes).argmin())
            modes.append(self._commands[chosen].mode)
            held_kwh.append(after_kwh[chosen])
            changes = self._changes[chosen]
        return tuple(modes), np.concatenate(held_kwh)

    def _try(self, slot: int, held_kwh: Series, cost_after: Series) -> tuple[Series, Series]:
        """Where each command takes each level in a slot, and the cost from there on."""
        battery = self._battery
        least_kwh = np.maximum(self._least_kwh[slot], np.minimum(battery.min_kwh - held_kwh, 0))
        stored_kwh = np.minimum(
            np.maximum(self._aim_kwh[slot] - held_kwh, least_kwh), np.maximum(self._most_kwh[slot], least_kwh)
        )
        stored_kwh = np.minimum(stored_kwh, np.maximum(battery.max_kwh - held_kwh, 0))
        after_kwh = held_kwh + stored_kwh
        above_kwh = after_kwh - self._floor_kwh[slot]
        point = np.minimum(np.maximum(above_kwh / self._spacing_kwh[slot], 0), LEVELS - 1) + self._rows
        total = np.interp(point, self._points, cost_after.ravel())
        total += np.interp(stored_kwh, self._corners_kwh[slot], self._corner_cost[slot])
        total += self._staying + self._idling * (np.abs(stored_kwh) < TOLERANCE)
        if above_kwh.min() < 0:
            total += self._miss_cost * severity(-2 * above_kwh)
        return after_kwh, total


class _Stored:
    """What powers store in each slot, within the battery's limits of power."""

    def __init__(self, problem: Problem, demand_kw: Series) -> None:
        self._problem, self._range_kw = problem, problem.storage.power_range(problem, demand_kw)
        self.unasked_kwh = self.of_house(-demand_kw)

    def of(self, power_kw: Series | float) -> Series:
        return self._problem.storage.stored_kwh(np.clip(power_kw, *self._range_kw), self._problem.slot_hours)

    def of_house(self, house_kw: Series) -> Series:
        return self.of(self._problem.storage.own_kw(self._problem, house_kw))


def _commands(battery: Battery, stored: _Stored, room_kwh: Series, free_kwh: Series) -> list[_Command]:
    """All that it can be told. A steady power yields to `free_kwh`, which keeps the limits and the peaks."""

    def steady(mode: Mode, kwh: Series, power_kw: float = 0.0) -> _Command:
        return _Command(mode, kwh, kwh, power_kw)

    def powers_kw(mode: Mode, most_kw: float) -> list[float]:
        present_kw = [min(battery.mode_kw, most_kw)] if battery.mode == mode and battery.mode_kw else []
        return sorted({*(share * most_kw for share in POWER_SHARES), *present_kw}, reverse=True)

    none = np.zeros(len(room_kwh))
    commands = [
        steady(Mode.SELF_CONSUMPTION, stored.unasked_kwh),
        steady(Mode.NO_DISCHARGE, stored.unasked_kwh.clip(min=0)),
        steady(Mode.HOLD, none),
        _Command(Mode.DISCHARGE, stored.of(-np.inf), room_kwh.clip(max=0), None),
        *(
            steady(Mode.DISCHARGE, np.minimum(stored.of(-kw), free_kwh), kw)
            for kw in powers_kw(Mode.DISCHARGE, battery.discharge_kw)
        ),
    ]
    if battery.full_power_only:
        commands.append(steady(Mode.CHARGE, stored.of(np.inf), battery.charge_kw))
    else:
        commands.append(_Command(Mode.CHARGE, none, room_kwh.clip(min=0), None))
        commands += [
            steady(Mode.CHARGE, free_kwh.clip(0, stored.of(kw)), kw) for kw in powers_kw(Mode.CHARGE, battery.charge_kw)
        ]
    return [command for command in commands if command.mode in {Mode.SELF_CONSUMPTION, *battery.modes}]


def _changes(before: _Command, after: _Command) -> float:
    if before.mode != after.mode:
        return 1
    if after.mode not in {Mode.CHARGE, Mode.DISCHARGE}:
        return 0
    return NEW_POWER * (after.steady_kw is None or before.steady_kw != after.steady_kw)
