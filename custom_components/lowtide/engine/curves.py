"""Each slot's cost, as a piecewise linear function of the energy that goes into the battery."""

from typing import NamedTuple

import numpy as np

from .offers import NO_ENERGY_KWH
from .problem import Problem
from .series import Series
from .shortfall import Rank

ROUNDING_KW = 1e-9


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


def corners(
    problem: Problem, demand_kw: Series, headroom_kw: Series, allowance_kw: Series | None
) -> tuple[Series, Series, Series]:
    """The energy stored, the cost without peak charges, and the home's net power, at each corner along the first axis.

    They lie at the limits of power, where the battery or the grid turns round, and where a limit is met.
    `headroom_kw` is what the breaker leaves for the battery.
    """
    battery, hours = problem.storage, problem.slot_hours
    power_kw = np.zeros((1, *demand_kw.shape))
    if problem.battery:
        least_kw, most_kw = battery.power_range(problem, demand_kw)
        least_kw, most_kw = np.minimum(least_kw, 0), np.maximum(most_kw, 0)
        inner_kw = [-demand_kw]
        if (headroom_kw < most_kw).any():
            inner_kw.append(headroom_kw)
        if np.isfinite(problem.most_export_kw).any():
            inner_kw.append(-demand_kw - problem.most_export_kw)
        if allowance_kw is not None:
            inner_kw.append(allowance_kw - demand_kw)
        if problem.clipped_kw is not None:
            inner_kw = [battery.own_kw(problem, kw) for kw in (power_kw[0], *inner_kw)]
        inner_kw.insert(0, power_kw[0])
        power_kw = np.minimum(np.maximum([least_kw, *_sorted(inner_kw), most_kw], least_kw), most_kw)
    house_kw = battery.house_kw(problem, power_kw)
    net_kw = demand_kw + house_kw
    cost = problem.bill(net_kw) + battery.wear(power_kw, hours)
    cost += np.maximum(house_kw - headroom_kw - ROUNDING_KW, 0) * (hours * problem.stake * Rank.BREAKER)
    return battery.stored_kwh(power_kw, hours), cost, net_kw


def over_allowance(problem: Problem, net_kw: Series, allowance_kw: Series | None) -> Series | float:
    """What import above the allowance costs, if it sets a peak in each slot."""
    return 0.0 if allowance_kw is None else np.maximum(net_kw - allowance_kw, 0) * problem.peak_price


def curves(problem: Problem, demand_kw: Series, limit_kw: Series, allowance_kw: Series | None) -> Curves:
    """The curves when the rest of the home draws `demand_kw` net of solar."""
    battery = problem.storage
    stored_kwh, cost, net_kw = corners(problem, demand_kw, limit_kw - demand_kw, allowance_kw)
    middle_kw = (net_kw[1:] + net_kw[:-1]) / 2
    grid_price = np.where(middle_kw > 0, problem.import_price, problem.export_price) * (
        middle_kw > -problem.most_export_kw
    )
    grid_price += problem.stake * Rank.BREAKER * (middle_kw > limit_kw)
    if allowance_kw is not None:
        grid_price += (middle_kw > allowance_kw) * (problem.peak_price / problem.slot_hours)
    if problem.clipped_kw is not None:
        grid_price *= np.diff(net_kw, axis=0) > ROUNDING_KW
    price = np.where(stored_kwh[1:] > 0, battery.charging_price(grid_price), battery.discharging_price(grid_price))
    price = np.where(np.diff(stored_kwh, axis=0) > NO_ENERGY_KWH, price, np.nan)
    return Curves(stored_kwh, cost + over_allowance(problem, net_kw, allowance_kw), price)


def _sorted(arrays: list[Series]) -> list[Series]:
    """Sort a few arrays element by element. np.sort takes several times as long across so short an axis."""
    for last in range(1, len(arrays)):
        for place in range(last, 0, -1):
            lower, upper = arrays[place - 1], arrays[place]
            arrays[place - 1], arrays[place] = np.minimum(lower, upper), np.maximum(lower, upper)
    return arrays
