"""The battery's best use for a given demand, and what a stored kWh is then worth."""

import math
from typing import NamedTuple

import numpy as np

from .assessment import overload_weight
from .curves import Curves, curves
from .offers import OfferBook
from .problem import Problem
from .series import Series, padded
from .shortfall import Rank
from .time_limit import spend

TIE_BREAK = 1e-9
"""As a share of the highest price: enough to order equal offers, and too little to matter otherwise."""
ROUGH_LEVELS = 65


class Dispatch(NamedTuple):
    """What the battery does. Without one, its series are zero."""

    power_kw: Series
    house_kw: Series
    """What the house sees of it."""
    held_kwh: Series
    """At each slot's end."""
    worth: Series
    """Of one more kWh in store at each slot's end."""
    objective: float
    """The bill, the peak charges, the wear, and the weights of an overload and of the battery's levels."""
    overload_weight: float
    falls_short: bool
    """Of its floor or of its level at the end."""


def dispatch(
    problem: Problem,
    demand_kw: Series,
    allowance_kw: Series | None = None,
    limit_kw: Series | None = None,
    near: Dispatch | None = None,
) -> Dispatch:
    """Run the battery at the least cost, when the rest of the home draws `demand_kw` net of solar.

    It keeps import within `allowance_kw` wherever that costs less than a higher peak would. Under group limits,
    `limit_kw` is the problem's for the loads' schedule. `near`, for much the same demand, saves finding a rough course.
    """
    limit_kw = problem.most_import_kw if limit_kw is None else limit_kw
    spend(problem.slots / 20)
    if not problem.battery:
        none = np.zeros(problem.slots)
        return _judged(problem, demand_kw, limit_kw, none, none, none)
    if not problem.battery.steerable:
        return _leave_alone(problem, demand_kw, limit_kw)
    battery = problem.storage
    slot_curves = curves(problem, demand_kw, limit_kw, allowance_kw)
    price = slot_curves.price
    if not slot_curves.is_convex():
        course = battery.stored_kwh(near.power_kw, problem.slot_hours) if near else _rough_course(problem, slot_curves)
        price = slot_curves.prices_touching(course)
    stored_kwh, worth = _merit_order(problem, slot_curves, price)
    power_kw, held_kwh = battery.follow(problem, demand_kw, battery.power_kw(stored_kwh, problem.slot_hours))
    return _judged(problem, demand_kw, limit_kw, power_kw, held_kwh, worth)


def within_reason(problem: Problem, worth: Series) -> Series:
    """A shortfall makes stored energy worth any price. A search meets that through the battery's floor instead."""
    most = 2 * problem.price_scale + float(problem.peak_price.max()) / problem.slot_hours
    return worth.clip(-most, most)


def _leave_alone(problem: Problem, demand_kw: Series, limit_kw: Series) -> Dispatch:
    """One more kWh would stay until the battery next runs empty, and save an import, or full, and be exported."""
    battery = problem.storage
    power_kw, held_kwh = battery.follow(problem, demand_kw)
    asked_kw, _ = battery.power_range(problem, demand_kw)
    stops = np.flatnonzero(np.abs(asked_kw - power_kw) > 1e-9)
    used, exported = battery.discharging_price(problem.import_price), battery.charging_price(problem.export_price)
    exported = exported * (demand_kw + power_kw >= -problem.most_export_kw) * (problem.solar_kw <= battery.inverter_kw)
    fates = np.append(np.where(asked_kw < 0, used, exported)[stops], battery.leftover_price(problem))
    worth = fates[np.searchsorted(stops, np.arange(problem.slots), side="right")]
    return _judged(problem, demand_kw, limit_kw, power_kw, held_kwh, worth)


def _judged(
    problem: Problem, demand_kw: Series, limit_kw: Series, power_kw: Series, held_kwh: Series, worth: Series
) -> Dispatch:
    battery = problem.storage
    house_kw = battery.house_kw(problem, power_kw)
    net_kw = demand_kw + house_kw
    cost = float((problem.bill(net_kw) + battery.wear(power_kw, problem.slot_hours)).sum()) + problem.peak_cost(net_kw)
    overload = overload_weight(problem, net_kw, limit_kw)
    weight, shortfalls = battery.review(problem, held_kwh)
    return Dispatch(power_kw, house_kw, held_kwh, worth, cost + overload + weight, overload, bool(shortfalls))


def _rough_course(problem: Problem, slot_curves: Curves) -> Series:
    """The energy to store in each slot, by a dynamic program on a grid of levels.

    It is near enough to tell on which side of each hump in the curves to be. The merit order does the rest.
    """
    spend(problem.slots / 2)
    battery = problem.storage
    floor_kwh, ceiling_kwh = battery.level_range()
    levels_kwh = np.linspace(floor_kwh, ceiling_kwh, ROUGH_LEVELS)
    corners_kwh, cost = slot_curves.stored_kwh.T.copy(), slot_curves.cost.T.copy()
    tried_kwh = np.hstack([corners_kwh, (corners_kwh[:, 1:] + corners_kwh[:, :-1]) / 2])[:, :, None]
    cost_after = np.zeros((problem.slots + 1, ROUGH_LEVELS))
    wanted_kwh = padded(battery.reserve_kwh, problem.slots, 0)
    wanted_kwh[-1] = max(wanted_kwh[-1], battery.final_kwh)
    cost_after[1:] = np.maximum(wanted_kwh[:, None] - levels_kwh, 0) * 10 * problem.price_scale

    def options(slot: int, held_kwh: Series) -> tuple[Series, Series]:
        after_kwh = np.minimum(np.maximum(held_kwh + tried_kwh[slot], floor_kwh), ceiling_kwh)
        now = np.interp(after_kwh - held_kwh, corners_kwh[slot], cost[slot])
        return after_kwh, now + np.interp(after_kwh, levels_kwh, cost_after[slot + 1])

    for slot in reversed(range(problem.slots)):
        cost_after[slot] += options(slot, levels_kwh)[1].min(axis=0)
    course_kwh = [np.full(1, float(battery.initial_kwh))]
    for slot in range(problem.slots):
        after_kwh, total = options(slot, course_kwh[-1])
        course_kwh.append(after_kwh[total.argmin()])
    return np.diff(np.concatenate(course_kwh))


def _merit_order(problem: Problem, slot_curves: Curves, price: Series) -> tuple[Series, Series]:
    """The energy to store in each slot, and its worth. This is exact where each slot's prices rise.

    Each slot begins at full discharge, and each piece of its curve is an offer of energy. Whenever the battery would
    run too low, the cheapest offers so far are accepted. Whenever those still open could overfill it, the dearest are
    withdrawn. The last prices accepted and withdrawn are the bounds on what stored energy is worth in that slot.
    """
    battery, corners_kwh = problem.storage, slot_curves.stored_kwh
    tie = TIE_BREAK * problem.price_scale
    # Of equal offers: rather rest than cycle, and rather charge or discharge soon than late.
    price = price + np.where(corners_kwh[1:] > 0, tie, -tie) * (1 + np.arange(problem.slots) / problem.slots)
    floor_kwh, ceiling_kwh = battery.level_range()
    book = OfferBook(battery.initial_kwh)
    bounds = []
    for least_kwh, prices, sizes_kwh, wanted_kwh in zip(
        corners_kwh[0].tolist(),
        price.T.tolist(),
        np.diff(corners_kwh, axis=0).T.tolist(),
        battery.wanted_kwh(problem.slots).tolist(),
        strict=True,
    ):
        book.add_slot(least_kwh, prices, sizes_kwh)
        withdrawn = book.withdraw(ceiling_kwh)
        accepted = book.accept(floor_kwh, math.inf)
        if wanted_kwh > floor_kwh:
            accepted = max(accepted, book.accept(wanted_kwh, problem.stake * Rank.RESERVE))
            floor_kwh = min(book.level_kwh, battery.min_kwh)
        bounds.append((accepted, withdrawn))
    book.accept(ceiling_kwh, 3 * tie)  # Energy that is free, or better, may as well be stored.

    worth = [0.0]
    for accepted, withdrawn in reversed(bounds):
        worth.append(max(min(worth[-1], withdrawn), accepted))
    return np.array(book.stored_kwh), np.array(worth[:0:-1])
