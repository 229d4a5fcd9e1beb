"""When heating pays: the paper's dynamic program, with random draws and a price on cold water."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .belief import Water
from .layers import Floats
from .physics import SLOT_HOURS
from .use import DRAW_KWH, IS_LARGE, SIZES, Table
from .zones import STATES, ZonedTank, Zones

# Running out at all is a nuisance, which counts as this much more cold water.
_RUNNING_OUT_KWH = 0.3
# Each kelvin by which the top is under the minimum costs this much in a slot, in mean prices of a kWh of heat.
_UNDER_MINIMUM_KWH_PER_K = 0.05
# Each kWh that is missing when guests come. It outweighs any usual difference of prices.
_NOT_FULL_IN_MEAN_PRICES = 5.0
_UNSEEN_WEIGHT, _UNSEEN_FROM = 3.0, 0.2
# Heat that is left at the end is worth the price that this share of the slots stay under.
_LEFT_OVER_QUANTILE = 0.25


class _Moves(NamedTuple):
    """By action, size of draw and state. `corner` and `weight` have the four corners before those."""

    corner: NDArray[np.intp]
    weight: Floats
    taken_kwh: Floats
    cold_kwh: Floats
    top_c: Floats
    mean_c: Floats


@lru_cache(maxsize=8)
def _moves(tank: ZonedTank) -> _Moves:
    states, shape = tank.states(), (2, SIZES, STATES)
    moves = [tank.move(state, kwh, on=on) for on in (False, True) for kwh in DRAW_KWH.tolist() for state in states]
    zones, taken_kwh, cold_kwh = (np.array(values, dtype=np.float32) for values in zip(*moves, strict=True))
    corner, weight = tank.corners(zones.T)
    # The values lie by action, then by whether the slot was busy, then by state.
    stays_on = np.arange(2)[:, None, None] * np.ones(shape, dtype=np.intp)
    if tank.stops_when_full:
        stays_on *= taken_kwh.reshape(shape) > 0.999 * tank.vessel.power_kw * SLOT_HOURS
    offset = (2 * stays_on + IS_LARGE[:, None]) * STATES
    share, hot_c, low_c = np.array(states, dtype=np.float32).T
    return _Moves(
        corner=corner.reshape(4, *shape) + offset,
        weight=weight.reshape(4, *shape),
        taken_kwh=taken_kwh.reshape(shape),
        cold_kwh=(cold_kwh + _RUNNING_OUT_KWH * (cold_kwh > 0)).astype(np.float32).reshape(shape),
        top_c=np.where(share > 0, hot_c, low_c),
        mean_c=share * hot_c + (1 - share) * low_c,
    )


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class Stakes:
    """What is at stake in each slot."""

    price: Table
    mean_price: float
    chances: Table
    """By slot, by whether the last one was busy, and by size of draw."""
    min_c: Table
    cold_in_mean_prices: Table
    full_slot: int | None = None
    """The tank is wanted full at this slot's end."""
    start_kwh: float
    """A start costs as much as this much electricity at the mean price."""


class Rule:
    """What heating gains over resting, in every slot and state. Money is counted in mean prices of a kWh."""

    def __init__(self, tank: ZonedTank, stakes: Stakes) -> None:
        self.tank, self.stakes = tank, stakes
        self.mean_price = stakes.mean_price or 1.0
        moves, per_heat = _moves(tank), 1 / tank.vessel.heat_per_kw
        price, chances = stakes.price / self.mean_price, stakes.chances.astype(np.float32)
        left_over = float(np.quantile(price, _LEFT_OVER_QUANTILE)) * per_heat * tank.vessel.capacity_kwh_per_k
        # While nobody is home, stored heat is worth nothing.
        value = np.tile(-left_over * bool(chances[..., 1:].any()) * moves.mean_c, (2, 2, 1))
        under = {
            c: _UNDER_MINIMUM_KWH_PER_K * per_heat * np.maximum(c - moves.top_c, 0) for c in set(stakes.min_c.tolist())
        }
        cold = {c: c * per_heat * moves.cold_kwh for c in set(stakes.cold_in_mean_prices.tolist())}
        self._gain = np.empty((len(price), 2, STATES), dtype=np.float32)
        slots = zip(price.tolist(), stakes.min_c.tolist(), stakes.cold_in_mean_prices.tolist(), strict=True)
        for slot, (slot_price, min_c, cold_price) in reversed(list(enumerate(slots))):
            value += under[min_c]
            if slot == stakes.full_slot:
                value += (
                    _NOT_FULL_IN_MEAN_PRICES * per_heat * tank.vessel.capacity_kwh_per_k * (tank.max_c - moves.mean_c)
                )
            reached = value.take(moves.corner, mode="clip")
            reached *= moves.weight
            after = reached.sum(axis=0) + cold[cold_price]
            after[1] += slot_price * moves.taken_kwh[1]
            resting, heating = chances[slot] @ after
            self._gain[slot] = resting - heating
            np.minimum(resting, heating + stakes.start_kwh, out=value[0])
            np.minimum(resting, heating, out=value[1])

    def gain(self, slot: int, water: Water, price: float) -> float:
        """What heating is expected to gain in a slot, at its price as known now. The cost of a start is not in it."""
        corner, weight = self.tank.corners(self.tank.zones_of(water.layers_c))
        gains = (self._gain[slot, water.is_busy, corner] * weight).sum(axis=0)
        expected = float(gains @ water.weight)
        # The program takes it that the water is known from the next slot on. In truth a tank that is emptier than
        # believed stays so until it is next heated, so such a tank counts several times.
        return (
            expected
            + _UNSEEN_WEIGHT * float(np.maximum(gains - expected - _UNSEEN_FROM, 0) @ water.weight)
            - self._dearer_by(slot, price)
        )

    def gain_at(self, slot: int, zones: Zones, price: float) -> float:
        """The same for one state, after a quiet slot."""
        return self.tank.value_at(self._gain[slot, 0], zones) - self._dearer_by(slot, price)

    def _dearer_by(self, slot: int, price: float) -> float:
        return (price - self.stakes.price.item(slot)) / self.mean_price * self.tank.vessel.power_kw * SLOT_HOURS
