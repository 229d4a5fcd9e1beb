"""What it costs one load to run in each slot, with the other loads held still and the battery helping."""

from dataclasses import dataclass

import numpy as np

from .battery import Battery
from .dispatch import Dispatch, curves
from .problem import Problem
from .series import Series


@dataclass(frozen=True, eq=False)
class Quote:
    """The home's cost in each slot while the load draws one power, and how the battery would then act."""

    stored_kwh: Series
    """The corners of each slot's cost curve, in a row for each slot."""
    cost: Series
    least_kwh: Series
    """Storing any amount from this to `most_kwh` is as good as any other, at what stored energy is worth."""
    most_kwh: Series


@dataclass(frozen=True, kw_only=True, eq=False)
class Market:
    """The home as one load sees it."""

    problem: Problem
    demand_kw: Series
    """Of everything else but the battery, net of solar."""
    headroom_kw: Series
    """What the breaker leaves for this load and the battery."""
    reference: Dispatch
    """What the battery does under the present schedule."""

    def quote(self, power_kw: float) -> Quote:
        """Price a power in every slot."""
        problem, battery = self.problem, self.problem.battery
        demand_kw = self.demand_kw + power_kw
        stored_kwh, cost, _ = curves(problem, battery or NO_BATTERY, demand_kw, self.headroom_kw - power_kw)
        if battery and not battery.steerable:
            least = most = battery.stored_kwh(battery.power_range(demand_kw, problem.solar_kw)[0], problem.slot_hours)
        else:
            net_cost = cost - self.reference.worth * stored_kwh
            best = net_cost <= net_cost.min(axis=0) + 1e-7 * problem.price_scale
            least, most = (
                np.where(best, stored_kwh, np.inf).min(axis=0),
                np.where(best, stored_kwh, -np.inf).max(axis=0),
            )
        return Quote(stored_kwh.T.copy(), cost.T.copy(), least, most)

    def run_costs(self, profile_kw: Series) -> Series:
        """What running a profile from each slot adds to the home's cost."""
        return self._cost_from_each_slot(profile_kw) - self._cost_from_each_slot(0 * profile_kw)

    def _cost_from_each_slot(self, profile_kw: Series) -> Series:
        problem, battery = self.problem, self.problem.battery or NO_BATTERY
        quotes = {kw: self.quote(kw) for kw in set(profile_kw.tolist())}
        total = np.zeros(problem.slots)
        held_kwh = np.append(battery.initial_kwh, self.reference.held_kwh[:-1])
        for step, kw in enumerate(profile_kw[: problem.slots].tolist()):
            quote, slots, starts = quotes[kw], slice(step, None), slice(problem.slots - step)
            wanted_kwh = np.clip(
                self.reference.held_kwh[slots] - held_kwh[starts], quote.least_kwh[slots], quote.most_kwh[slots]
            )
            stored_kwh = np.clip(held_kwh[starts] + wanted_kwh, *battery.level_range()) - held_kwh[starts]
            held_kwh[starts] += stored_kwh
            corners, cost = quote.stored_kwh[slots], quote.cost[slots]
            shares = np.clip((stored_kwh[:, None] - corners[:, :-1]) / (np.diff(corners) + 1e-30), 0, 1)
            total[starts] += (
                cost[:, 0] + (shares * np.diff(cost)).sum(axis=1) - self.reference.worth[slots] * stored_kwh
            )
        return total


NO_BATTERY = Battery(
    min_kwh=0,
    max_kwh=0,
    initial_kwh=0,
    final_kwh=0,
    charge_kw=0,
    discharge_kw=0,
    charge_efficiency=1,
    discharge_efficiency=1,
    wear_per_kwh=0,
    grid_charging=False,
)
