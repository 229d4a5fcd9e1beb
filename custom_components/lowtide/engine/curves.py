"""Each slot's cost, as a piecewise linear function of the energy that goes into the battery."""

from typing import NamedTuple

import numpy as np

from .problem import Problem
from .series import Series
from .shortfall import Rank

NO_ENERGY_KWH = 1e-12


class Curves(NamedTuple):
    """There is a column for each slot, and a row for each corner or for each piece between two corners."""

    stored_kwh: Series
    cost: Series
    price: Series
    """Each piece's slope, or NaN where it has no length."""

    def is_convex(self) -> bool:
        """Whether prices rise from piece to piece. A negative price, or export above import, can make them fall."""
        return not (self.price < np.fmax.accumulate(self.price, axis=0)).any()

    def prices_touching(self, stored_kwh: Series) -> Series:
        """The prices of convex curves that touch these at `stored_kwh`, and nowhere lie below them."""
        distance = np.maximum(self.stored_kwh[:-1] - stored_kwh, stored_kwh - self.stored_kwh[1:])
        nearest = np.where(np.isnan(self.price), np.inf, distance).argmin(axis=0)
        piece = np.arange(len(self.price))[:, None]
        above = np.fmax.accumulate(np.where(piece >= nearest, self.price, np.nan), axis=0)
        below = np.fmin.accumulate(np.where(piece <= nearest, self.price, np.nan)[::-1], axis=0)[::-1]
        return np.where(piece >= nearest, above, below)


def curves(problem: Problem, demand_kw: Series, headroom_kw: Series, allowance_kw: Series | None = None) -> Curves:
    """The corners are the limits of power, where the battery or the grid turns round, and where a limit is met.

    `headroom_kw` is what the breaker leaves for the battery. Import above `allowance_kw` costs as if it set a peak.
    """
    battery, hours = problem.storage, problem.slot_hours
    least_kw, most_kw = battery.power_range(problem, demand_kw)
    corners_kw = [least_kw, np.zeros(demand_kw.shape), -demand_kw, headroom_kw, most_kw]
    if np.isfinite(problem.most_export_kw).any():
        corners_kw.append(-demand_kw - problem.most_export_kw)
    if allowance_kw is not None:
        corners_kw.append(allowance_kw - demand_kw)
    power_kw = np.sort(np.clip(corners_kw, np.minimum(least_kw, 0), np.maximum(most_kw, 0)), axis=0)
    stored_kwh = battery.stored_kwh(power_kw, hours)

    overload_price = problem.stake * Rank.BREAKER
    cost = problem.bill(demand_kw + power_kw) + battery.wear(power_kw, hours)
    cost += np.maximum(power_kw - headroom_kw, 0) * (hours * overload_price)

    middle_kw = (power_kw[1:] + power_kw[:-1]) / 2
    net_kw = demand_kw + middle_kw
    grid_price = np.where(net_kw > 0, problem.import_price, problem.export_price) * (net_kw > -problem.most_export_kw)
    grid_price += overload_price * (middle_kw > headroom_kw)
    if allowance_kw is not None:
        cost += np.maximum(demand_kw + power_kw - allowance_kw, 0) * problem.peak_price
        grid_price += (net_kw > allowance_kw) * (problem.peak_price / hours)
    price = np.where(middle_kw > 0, battery.charging_price(grid_price), battery.discharging_price(grid_price))
    return Curves(stored_kwh, cost, np.where(np.diff(stored_kwh, axis=0) > NO_ENERGY_KWH, price, np.nan))
