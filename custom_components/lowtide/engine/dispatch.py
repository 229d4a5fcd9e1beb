"""The battery's best use for a given demand, and what a stored kWh is then worth."""

import math
from bisect import insort
from typing import NamedTuple

import numpy as np

from .assessment import overload_weight
from .battery import Battery
from .problem import Problem
from .series import Series
from .shortfall import Rank

TIE_BREAK = 1e-9
"""As a share of the highest price: enough to order equal offers, and too little to matter otherwise."""


class Dispatch(NamedTuple):
    """What the battery does. Without one, all is zero."""

    power_kw: Series
    held_kwh: Series
    """At each slot's end."""
    worth: Series
    """Of one more kWh in store at each slot's end."""
    objective: float
    """The bill, the wear, and the weights of an overload and of the battery's levels."""


class Curves(NamedTuple):
    """Each slot's cost, as a piecewise linear function of the energy that goes into the store.

    There is a column for each slot, and a row for each corner or for each piece between two corners.
    """

    stored_kwh: Series
    cost: Series
    price: Series
    """Each piece's slope."""


def curves(problem: Problem, battery: Battery, demand_kw: Series, headroom_kw: Series) -> Curves:
    """The corners are the limits of power, and where the battery or the grid turns round or the breaker trips."""
    hours = problem.slot_hours
    least_kw, most_kw = battery.power_range(demand_kw, problem.solar_kw)
    corners = np.stack([least_kw, np.zeros(problem.slots), -demand_kw, headroom_kw, most_kw])
    power_kw = np.sort(np.clip(corners, np.minimum(least_kw, 0), np.maximum(most_kw, 0)), axis=0)
    overload_price = problem.stake * Rank.BREAKER
    cost = problem.bill(demand_kw + power_kw) + battery.wear(power_kw, hours)
    cost += np.maximum(power_kw - headroom_kw, 0) * (hours * overload_price)
    middle_kw = (power_kw[1:] + power_kw[:-1]) / 2
    price = np.where(demand_kw + middle_kw > 0, problem.import_price, problem.export_price)
    price = price + overload_price * (middle_kw > headroom_kw)
    kept_price = (price - battery.wear_per_kwh) * battery.discharge_efficiency
    return Curves(
        battery.stored_kwh(power_kw, hours),
        cost,
        np.where(middle_kw > 0, price / battery.charge_efficiency, kept_price),
    )


def dispatch(problem: Problem, demand_kw: Series) -> Dispatch:
    """Run the battery at the least cost, when the rest of the home draws `demand_kw` net of solar."""
    battery = problem.battery
    if battery is None:
        nothing = np.zeros(problem.slots)
        return Dispatch(nothing, nothing, nothing, _grid_objective(problem, demand_kw))
    slot_curves = curves(problem, battery, demand_kw, problem.import_limit_kw - demand_kw)
    if battery.steerable:
        stored_kwh, worth = _steer(problem, battery, slot_curves)
        power_kw, held_kwh = battery.follow(problem, demand_kw, battery.power_kw(stored_kwh, problem.slot_hours))
    else:
        power_kw, held_kwh = battery.follow(problem, demand_kw)
        worth = _worth_when_left_alone(problem, battery, demand_kw, power_kw)
    objective = _grid_objective(problem, demand_kw + power_kw) + battery.review(problem, held_kwh)[0]
    return Dispatch(power_kw, held_kwh, worth, objective + float(battery.wear(power_kw, problem.slot_hours).sum()))


def _grid_objective(problem: Problem, grid_kw: Series) -> float:
    return float(problem.bill(grid_kw).sum() + overload_weight(problem, grid_kw).sum())


def _worth_when_left_alone(problem: Problem, battery: Battery, demand_kw: Series, power_kw: Series) -> Series:
    """One more kWh stays until the battery next runs empty, and saves an import, or full, and is exported."""
    asked_kw, _ = battery.power_range(demand_kw, problem.solar_kw)
    used = (problem.import_price - battery.wear_per_kwh) * battery.discharge_efficiency
    fate = np.where(asked_kw < 0, used, problem.export_price / battery.charge_efficiency)
    stops = np.flatnonzero(np.abs(asked_kw - power_kw) > 1e-9)
    next_stop = np.searchsorted(stops, np.arange(problem.slots), side="right")
    worth: Series = np.append(fate[stops], battery.leftover_price(problem))[next_stop]
    return worth


def _steer(problem: Problem, battery: Battery, slot_curves: Curves) -> tuple[Series, Series]:
    """The energy to store in each slot, and its worth.

    The merit order is exact where a slot's prices rise from piece to piece. A negative price, or export above import,
    can make them fall. Then it runs on the curve's convex hull first, and again on the side that the hull chose.
    """
    corners, _, price = slot_curves
    size_kwh = np.diff(corners, axis=0)
    real = size_kwh > 1e-12
    rising = np.maximum.accumulate(np.where(real, price, -np.inf), axis=0)
    if (real & (price < rising)).any():
        stored_kwh, _ = _merit_order(problem, battery, corners, _hull(size_kwh, price))
        price = _tangent(corners, np.where(real, price, np.nan), stored_kwh)
    return _merit_order(problem, battery, corners, price)


def _hull(size_kwh: Series, price: Series) -> Series:
    """The prices of the highest convex curve that lies below each slot's own."""
    pieces = range(len(price))
    weight = size_kwh + 1e-30

    def mean(first: int, last: int) -> Series:
        span = slice(first, last + 1)
        return np.asarray(np.average(price[span], axis=0, weights=weight[span]))

    means = {(first, last): mean(first, last) for first in pieces for last in pieces[first:]}
    return np.array(
        [
            np.max(
                [np.min([means[first, last] for last in pieces[piece:]], axis=0) for first in pieces[: piece + 1]],
                axis=0,
            )
            for piece in pieces
        ]
    )


def _tangent(corners: Series, price: Series, stored_kwh: Series) -> Series:
    """The prices of a convex curve that touches each slot's own at `stored_kwh`, and lies above it elsewhere."""
    distance = np.maximum(corners[:-1] - stored_kwh, stored_kwh - corners[1:])
    nearest = np.where(np.isnan(price), np.inf, distance).argmin(axis=0)
    piece = np.arange(len(price))[:, None]
    above = np.fmax.accumulate(np.where(piece >= nearest, price, np.nan), axis=0)
    below = np.fmin.accumulate(np.where(piece <= nearest, price, np.nan)[::-1], axis=0)[::-1]
    return np.where(piece >= nearest, above, below)


def _merit_order(problem: Problem, battery: Battery, corners: Series, price: Series) -> tuple[Series, Series]:
    """Begin each slot at full discharge, and treat each piece of its curve as an offer of energy.

    Whenever the store would run too low, accept the cheapest offers so far. Whenever those still open could
    overfill it, withdraw the dearest. The last prices accepted and withdrawn bound what stored energy is worth.
    """
    tie = TIE_BREAK * problem.price_scale
    # Of equal offers: rather rest than cycle, and rather charge or discharge soon than late.
    price = price + np.where(corners[1:] > 0, tie, -tie) * (1 + np.arange(problem.slots) / problem.slots)
    floor_kwh, ceiling_kwh = battery.level_range()
    reserve_price = problem.stake * Rank.RESERVE
    stored_kwh: list[float] = corners[0].tolist()
    offers: list[list[float]] = []
    level_kwh, open_kwh = battery.initial_kwh, 0.0

    def accept(up_to_kwh: float, below_price: float) -> float:
        nonlocal level_kwh, open_kwh
        last_price = -math.inf
        while level_kwh < up_to_kwh - 1e-12:
            if not offers or offers[0][0] >= below_price:
                return below_price if below_price < math.inf else last_price
            last_price, slot, kwh = offers[0]
            if kwh > up_to_kwh - level_kwh:
                kwh = up_to_kwh - level_kwh
                offers[0][2] -= kwh
            else:
                del offers[0]
            stored_kwh[int(slot)] += kwh
            level_kwh += kwh
            open_kwh -= kwh
        return last_price

    bounds = []
    pieces = zip(
        price.T.tolist(), np.diff(corners, axis=0).T.tolist(), battery.wanted_kwh(problem.slots).tolist(), strict=True
    )
    for slot, (prices, sizes, wanted_kwh) in enumerate(pieces):
        level_kwh += stored_kwh[slot]
        for offer_price, kwh in zip(prices, sizes, strict=True):
            if kwh > 1e-12:
                insort(offers, [offer_price, slot, kwh])
                open_kwh += kwh
        withdrawn = math.inf
        while offers and (excess_kwh := level_kwh + open_kwh - ceiling_kwh) > 1e-12:
            withdrawn, _, kwh = offers[-1]
            if kwh > excess_kwh:
                offers[-1][2] -= excess_kwh
                open_kwh -= excess_kwh
            else:
                open_kwh -= offers.pop()[2]
        accepted = accept(floor_kwh, math.inf)
        if wanted_kwh > floor_kwh:
            accepted = max(accepted, accept(wanted_kwh, reserve_price))
            floor_kwh = min(level_kwh, battery.min_kwh)
        bounds.append((accepted, withdrawn))
    accept(ceiling_kwh, 3 * tie)

    worth = [0.0]
    for accepted, withdrawn in reversed(bounds):
        worth.append(max(min(worth[-1], withdrawn), accepted))
    return np.array(stored_kwh), np.array(worth[:0:-1])
