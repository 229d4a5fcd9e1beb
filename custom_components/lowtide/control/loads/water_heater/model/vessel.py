"""What the models of all tanks share: the water that is there, and the least that should be."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .....forecast.slots import Slots
from .hot_water_use import Series, Use
from .layers import HeatStep, Layers, drawn, mean_c, usable_k
from .physics import SURROUNDINGS_C, USABLE_C
from .reserve import Needs, Space


@dataclass(frozen=True, slots=True, kw_only=True)
class Vessel:
    """A tank's physics."""

    capacity_kwh_per_k: float
    loss_kw_per_k: float
    heat_per_kw: float
    power_kw: float
    inlet_c: float = 12.0

    @property
    def k_per_hour(self) -> float:
        """How fast the heater warms the whole tank."""
        return self.power_kw * self.heat_per_kw / self.capacity_kwh_per_k

    def heat_step(self, hours: float, energy_kwh: float) -> HeatStep:
        """What some time and some electricity do to the water."""
        return HeatStep(
            heat_k=energy_kwh * self.heat_per_kw / self.capacity_kwh_per_k,
            kept_share=math.exp(-hours * self.loss_kw_per_k / self.capacity_kwh_per_k),
        )


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class Requirement:
    """What is asked of a tank in each slot."""

    slots: Slots
    min_c: Series
    """For the water that leaves."""
    highest_c: float
    """The most that may be asked of the mean."""
    ordinary_c: float = math.inf
    """The same, if the maximum were no higher than is usual."""
    wants_reserve: NDArray[np.bool_]
    needs: Callable[[Space], Needs]


def least_mean_c(water: Layers, vessel: Vessel, use: Use, requirement: Requirement) -> Series:
    """The mean temperature at each slot's end that keeps the water that leaves warm enough, and holds the reserve.

    Stirred water is all as warm as its mean. Layered water may have a far lower mean, for as long as the hot water
    on top lasts. By the time that it runs low, the cold water below must have been made usable.
    """
    capacity, slots, min_c = vessel.capacity_kwh_per_k, requirement.slots, requirement.min_c
    warm_c = float(min_c.max())
    coldest_c = min(warm_c, USABLE_C)
    is_stirred = len(water) == 1
    empty_c = coldest_c if is_stirred else warm_c - usable_k([warm_c] * len(water), coldest_c, vessel.inlet_c)
    space = Space(
        *(max(full_c - empty_c, 0.0) * capacity for full_c in (warm_c, requirement.highest_c, requirement.ordinary_c))
    )
    reserve_k, low_k = (kwh / capacity for kwh in requirement.needs(space))
    if is_stirred:
        return np.where(requirement.wants_reserve, np.maximum(min_c, empty_c + reserve_k), min_c)
    least_c = np.where(requirement.wants_reserve, empty_c + reserve_k, np.minimum(min_c, empty_c))
    drawn_k = np.cumsum(use.expected_kw(slots)) * slots.hours / capacity
    left_k = usable_k(water, coldest_c, vessel.inlet_c) - drawn_k
    kept = vessel.heat_step(slots.hours, 0).kept_share ** np.arange(1, slots.count + 1)
    runs_low = np.where(requirement.wants_reserve, left_k < low_k, left_k < 0)
    cools_off = SURROUNDINGS_C + (water[-1] - SURROUNDINGS_C) * kept < min_c
    for is_due, needed_c in ((runs_low, np.minimum(min_c, (min_c + coldest_c) / 2)), (cools_off, min_c)):
        # Each rise of the minimum, as by a schedule, is a demand of its own.
        for level_c in np.unique(needed_c[is_due]):
            first = int(np.argmax(is_due & (needed_c == level_c)))
            # The hot water that is left on top does nothing for the cold water below.
            above_k = (np.array(drawn(water, drawn_k[first], vessel.inlet_c)) - SURROUNDINGS_C) * kept[first]
            hot_k = float(np.maximum(SURROUNDINGS_C + above_k - level_c, 0).mean())
            # If it is too late for that slot, the demand stands until the heater can meet it.
            heating_slots = math.ceil((level_c + hot_k - mean_c(water)) / vessel.k_per_hour / slots.hours)
            span = slice(first, max(first + 1, heating_slots))
            least_c[span] = np.maximum(least_c[span], needed_c[span] + hot_k)
    return least_c
