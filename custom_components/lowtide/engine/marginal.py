"""What a kWh costs in each slot, for a load that is steered by a rule of its own."""

import numpy as np

from .curves import corners, over_allowance
from .dispatch import dispatch, within_reason
from .peaks import allowance
from .plan import Plan
from .problem import Problem
from .series import TOLERANCE, Series


def marginal_prices(problem: Problem, plan: Plan, name: str, power_kw: float) -> Series:
    """The price per kWh if a load draws `power_kw` in a slot, while the other loads follow the plan.

    It counts the sun, the worth of the battery's energy, and the rise of a peak. It is infinite where a limit, a
    rival or a lack of supply rules the slot out. The load needn't be in the problem.
    """
    problem = next((part for part in problem.parts if name in part.loads_by_name), problem.parts[0])
    schedule = {load.name: plan.power_kw[load.name] for load in problem.loads}
    battery, hours, allowance_kw = problem.storage, problem.slot_hours, allowance(problem, plan.grid_kw)
    reference = dispatch(problem, problem.demand_kw(schedule), allowance_kw, problem.limit_kw(schedule))
    held_kwh = np.append(battery.initial_kwh, reference.held_kwh[:-1])

    schedule[name] = np.array([[0.0], [power_kw]]) + np.zeros(problem.slots)
    demand_kw = problem.demand_kw(schedule)
    stored_kwh, cost, net_kw = corners(problem, demand_kw, np.full(demand_kw.shape, np.inf), allowance_kw)
    cost += over_allowance(problem, net_kw, allowance_kw) - within_reason(problem, reference.worth) * stored_kwh
    if problem.battery and not battery.steerable:
        # Of its corners, it takes the one at which it follows the home.
        cost = np.where(np.abs(stored_kwh) >= np.abs(stored_kwh).max(axis=0), cost, np.inf)
    off_cost, on_cost = cost.min(axis=0)

    help_kw = battery.power_kw(battery.level_range()[0] - held_kwh, hours)
    help_kw = np.maximum(help_kw, np.minimum(battery.power_range(problem, demand_kw)[0], 0))
    is_barred = (demand_kw + help_kw > problem.limit_kw(schedule) + TOLERANCE)[1]
    for rival in problem.rivals.get(name, ()):
        is_barred |= (schedule[rival] > TOLERANCE) & (rival not in problem.modulated)
    return np.where(is_barred, np.inf, (on_cost - off_cost) / (power_kw * hours))
