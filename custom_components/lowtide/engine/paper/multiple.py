"""Algorithm MA: the appliances one by one, each with the renewable energy that those before it have left."""

import numpy as np

from ..loads import Switching
from .formulation import Appliance, Household, HouseholdSchedule, Interruptible, RealTime, Run, Uninterruptible
from .pddp import PORTIONS, STEPS, schedule_interruptible
from .renewable import Supply, Usage, initial_renewable, serve_real_time
from .uninterruptible import schedule_uninterruptible
from .whole_slots import Process, schedule_whole_slots

PRIORITY = (RealTime, Uninterruptible, Interruptible)


def schedule_household(household: Household, *, steps: int = STEPS, portions: int = PORTIONS) -> HouseholdSchedule:
    """Algorithm MA as published: it ignores the breaker (5) and the penalty for delay. Raises NoScheduleError."""
    hours, available_kwh = household.slot_hours, None
    if system := household.renewable:
        available_kwh = initial_renewable(
            system.generation_kw * hours, system.initial_kwh, system.floor_kwh, system.capacity_kwh
        )
    supply = Supply.of(household.price, available_kwh)
    runs, discharge_kw = {}, np.zeros(len(household.price))
    for appliance in sorted(household.appliances, key=lambda each: PRIORITY.index(type(each))):
        runs[appliance.name], usage = _schedule(appliance, supply, hours, steps, portions)
        supply = supply.after(usage)
        discharge_kw += usage.renewable_kwh / hours
    return HouseholdSchedule(runs, discharge_kw)


def _schedule(appliance: Appliance, supply: Supply, hours: float, steps: int, portions: int) -> tuple[Run, Usage]:
    match appliance:
        case RealTime():
            return Run(appliance.power_kw), serve_real_time(appliance.power_kw * hours, supply)
        case Uninterruptible():
            usage = schedule_uninterruptible(appliance.profile_kw * hours, appliance.window, supply)
            return Run(usage.demand_kwh / hours), usage
        case Interruptible(model=model, window=window, whole_slots=True):
            slot_kwh = model.power_kw * hours
            process = Process.of(model, window)
            on = schedule_whole_slots(process, Switching(), slot_kwh, supply, steps=steps, portions=portions)
            power_kw = np.where(on, model.power_kw, 0.0)
            return Run(power_kw, celsius=model.temperatures(on)), serve_real_time(power_kw * hours, supply)
        case _:
            model = appliance.model
            celsius, usage = schedule_interruptible(
                model, supply, steps=steps, portions=portions, window=appliance.window
            )
            on_share = usage.demand_kwh / (model.power_kw * hours)
            return Run(np.full(len(celsius), model.power_kw), on_share, celsius), usage
