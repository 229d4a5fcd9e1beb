"""What the same horizon would cost with no planning, which is what the planned saving is measured against."""

from functools import singledispatch

import numpy as np

from ...engine import CycleLoad, EnergyLoad, Plan, Problem, ThermalLoad, assess
from ..loads.load import Series
from ..loads.thermal.thermostat import thermostat_run


def planned_saving(problem: Problem, plan: Plan) -> float:
    """The cost with plain thermostats, jobs started at once and the battery on self-consumption, less the plan's.

    Energy that one of them leaves stored and the other doesn't counts at the mean price.
    """
    unplanned = assess(problem, {load.name: _unplanned_kw(load, problem) for load in problem.loads})
    extra_kwh = _stored_kwh(problem, plan) - _stored_kwh(problem, unplanned)
    return unplanned.cost - plan.cost + extra_kwh * float(problem.import_price.mean())


def _stored_kwh(problem: Problem, plan: Plan) -> float:
    """The electricity that it would take to fill the stores as the plan leaves them, from a common zero."""
    stored_kwh = 0.0 if plan.battery_kwh is None else float(plan.battery_kwh[-1])
    for load in problem.loads:
        if isinstance(load, ThermalLoad):
            stored_kwh += plan.temperature_c[load.name][-1] * load.capacity_kwh_per_k / load.heat_per_kw.mean()
    return float(stored_kwh)


@singledispatch
def _unplanned_kw(load: object, problem: Problem) -> Series:
    raise NotImplementedError(type(load))


@_unplanned_kw.register
def _(load: CycleLoad, problem: Problem) -> Series:
    return load.power_from(load.first_start(problem), problem.slots)


@_unplanned_kw.register
def _(load: EnergyLoad, problem: Problem) -> Series:
    power_kw = np.zeros(problem.slots)
    window = power_kw[load.earliest : load.deadline]
    slots_at_full_power = load.needed_kwh(problem.slot_hours) / (load.power_kw * problem.slot_hours)
    window[:] = load.power_kw * (slots_at_full_power - np.arange(len(window))).round(9).clip(0, 1)
    return power_kw


@_unplanned_kw.register
def _(load: ThermalLoad, problem: Problem) -> Series:
    """The thermostat is set just inside the limit that comfort needs, so that no saving comes from less comfort."""
    floor_c, ceiling_c = (load.min_c, load.max_c) if load.heats else (load.max_c, load.min_c)
    setpoints_c = floor_c + (ceiling_c - floor_c) / 4
    return np.where(thermostat_run(load, setpoints_c.tolist(), problem.slot_hours), load.power_kw, 0.0)
