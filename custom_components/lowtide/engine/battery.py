"""A home battery: its limits, its losses and what it does when left alone."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from .checks import COST, EFFICIENCY, ENERGY_KWH, LIMIT_KW, POWER_KW, ProblemError, check_numbers
from .series import Series, padded
from .shortfall import BATTERY, Rank, Shortfall, ShortfallKind, severity, worst_of

if TYPE_CHECKING:
    from .problem import Problem


class Mode(StrEnum):
    """What a battery can be told to do."""

    SELF_CONSUMPTION = "self_consumption"
    HOLD = "hold"
    NO_DISCHARGE = "no_discharge"
    """Spare sun still charges it."""
    CHARGE = "charge"
    DISCHARGE = "discharge"


@dataclass(frozen=True, kw_only=True)
class Battery:
    """Powers are on the house's side, and positive ones charge."""

    min_kwh: float
    max_kwh: float
    initial_kwh: float
    final_kwh: float
    """The least to hold at the horizon's end. It doesn't bind a battery that can't be steered."""
    charge_kw: float
    discharge_kw: float
    charge_efficiency: float
    discharge_efficiency: float
    wear_per_kwh: float
    """Per kWh discharged."""
    grid_charging: bool
    """If false, it charges no faster than the sun shines."""
    grid_export: bool = True
    """If false, it discharges no faster than the home's own deficit."""
    steerable: bool = True
    """If false, it charges from surplus and covers the deficit, whatever the plan."""
    inverter_kw: float = math.inf
    """The most that the sun and the battery give the house together. Sun beyond it charges, or is lost."""
    reserve_kwh: tuple[float, ...] = ()
    """The least to hold at the end of each slot from 0."""
    modes: tuple[Mode, ...] = ()
    """Those that it can be put in besides self-consumption. If there are any, a plan picks one for each slot."""
    mode: Mode = Mode.SELF_CONSUMPTION
    mode_kw: float = 0.0
    """The mode that it is in before slot 0, and the power set for that."""
    mode_change_cost: float = 0.0
    full_power_only: bool = False
    """Whether the mode for charging takes no lower power than `charge_kw`."""

    def check(self) -> None:
        """Raise ProblemError if a field is malformed."""
        check_numbers(self, min_kwh=ENERGY_KWH, max_kwh=ENERGY_KWH, initial_kwh=ENERGY_KWH, final_kwh=ENERGY_KWH)
        check_numbers(self, charge_kw=POWER_KW, discharge_kw=POWER_KW, wear_per_kwh=COST)
        check_numbers(self, charge_efficiency=EFFICIENCY, discharge_efficiency=EFFICIENCY)
        check_numbers(self, inverter_kw=LIMIT_KW, reserve_kwh=ENERGY_KWH, mode_kw=POWER_KW, mode_change_cost=COST)
        if self.min_kwh > self.max_kwh:
            raise ProblemError("min_kwh", "must not be above max_kwh")
        if (self.full_power_only or self.mode_change_cost) and not self.modes:
            raise ProblemError("modes", "must be given with full_power_only or mode_change_cost")

    def house_kw(self, problem: Problem, power_kw: Series) -> Series:
        """What the house sees of each power. Charging takes first the sun that the inverter can't pass."""
        clipped_kw = problem.clipped_kw
        return power_kw if clipped_kw is None else power_kw - np.clip(power_kw, 0, clipped_kw)

    def own_kw(self, problem: Problem, house_kw: Series) -> Series:
        """The highest power of which the house sees no more than `house_kw`, or else the least that it can see."""
        clipped_kw = problem.clipped_kw
        return (
            house_kw if clipped_kw is None else np.where(clipped_kw > 0, np.maximum(house_kw, 0) + clipped_kw, house_kw)
        )

    def power_range(self, problem: Problem, demand_kw: Series) -> tuple[Series, Series]:
        """The least and the most power in each slot, when the rest of the home draws `demand_kw` net of solar.

        It never discharges into curtailment.
        """
        most = np.full(demand_kw.shape, float(self.charge_kw))
        if not self.grid_charging:
            most = np.minimum(np.maximum(problem.solar_kw, 0), most)
        outlet_kw = demand_kw + problem.most_export_kw if self.grid_export else demand_kw
        least = np.minimum(np.maximum(-outlet_kw, -self.discharge_kw), 0)
        if self.inverter_kw < math.inf:
            least = np.maximum(least, problem.usable_solar_kw - self.inverter_kw)
            most = np.minimum(most, self.inverter_kw + np.maximum(problem.solar_kw, 0))
        if not self.steerable:
            least = most = np.clip(self.own_kw(problem, -demand_kw), least, most)
        return least, most

    def level_range(self) -> tuple[float, float]:
        """The least and the most that it can hold. It may start outside its limits, but goes no further out."""
        return min(self.min_kwh, self.initial_kwh), max(self.max_kwh, self.initial_kwh)

    def wanted_kwh(self, slots: int) -> Series:
        """The least that the plan should leave in it after each slot."""
        if not self.steerable:
            return np.full(slots, float(self.level_range()[0]))
        wanted_kwh = padded(self.reserve_kwh, slots, 0).clip(min=self.min_kwh)
        wanted_kwh[-1] = max(wanted_kwh[-1], self.final_kwh)
        return wanted_kwh

    def floor_kwh(self, gains_kwh: Series) -> Series:
        """The least to leave in it after each slot so as to meet all that is wanted later, as far as it can be met.

        `gains_kwh` is the most that each slot can add, which is negative where a limit needs it to discharge.
        """
        (lowest_kwh, highest_kwh), wanted_kwh = self.level_range(), self.wanted_kwh(len(gains_kwh))
        asked_kwh = np.where(wanted_kwh > self.min_kwh, wanted_kwh, lowest_kwh).tolist()
        needed_kwh, level_kwh = [], lowest_kwh
        for asked, gain in zip(asked_kwh[::-1], gains_kwh[::-1].tolist(), strict=True):
            needed_kwh.append(level_kwh := min(max(level_kwh, asked), highest_kwh))
            level_kwh -= gain
        possible_kwh, level_kwh = [], self.initial_kwh
        for gain in gains_kwh.tolist():
            level_kwh = min(max(level_kwh + gain, lowest_kwh), highest_kwh)
            possible_kwh.append(level_kwh)
        floor_kwh: Series = np.minimum(np.maximum(needed_kwh[::-1], self.min_kwh), possible_kwh)
        return floor_kwh

    def cost_of_changes(self, modes: Sequence[Mode]) -> float:
        """What a mode for each slot pays for its changes."""
        return self.mode_change_cost * sum(before != after for before, after in pairwise([self.mode, *modes]))

    def stored_kwh(self, power_kw: Series, hours: float) -> Series:
        """How much a slot at each power adds to the store."""
        return power_kw * self._kwh_per_kw(power_kw, hours)

    def power_kw(self, stored_kwh: Series, hours: float) -> Series:
        """The power that adds so much to the store in a slot."""
        return stored_kwh / self._kwh_per_kw(stored_kwh, hours)

    def _kwh_per_kw(self, flow: Series, hours: float) -> Series:
        return np.where(flow > 0, hours * self.charge_efficiency, hours / self.discharge_efficiency)

    def wear(self, power_kw: Series, hours: float) -> Series:
        """The wear of a slot at each power."""
        return np.where(power_kw < 0, power_kw * (-hours * self.wear_per_kwh), 0.0)

    def charging_price(self, grid_price: Series) -> Series:
        """What it costs to put a kWh into the store."""
        return grid_price / self.charge_efficiency

    def discharging_price(self, grid_price: Series) -> Series:
        """What it earns to take a kWh out of the store."""
        return (grid_price - self.wear_per_kwh) * self.discharge_efficiency

    def follow(self, problem: Problem, demand_kw: Series, wanted_kw: Series | None = None) -> tuple[Series, Series]:
        """The power and the energy held when it does as asked within its limits. Unasked, it self-consumes."""
        wanted_kw = self.own_kw(problem, -demand_kw) if wanted_kw is None else wanted_kw
        asked_kw = np.clip(wanted_kw, *self.power_range(problem, demand_kw))
        level = self.initial_kwh
        levels = [level]
        for change in self.stored_kwh(asked_kw, problem.slot_hours).tolist():
            if change > 0 and level < self.max_kwh:
                level = min(level + change, self.max_kwh)
            elif change < 0 and level > self.min_kwh:
                level = max(level + change, self.min_kwh)
            levels.append(level)
        held_kwh = np.array(levels, dtype=float)
        return self.power_kw(np.diff(held_kwh), problem.slot_hours), held_kwh[1:]

    def leftover_price(self, problem: Problem) -> float:
        """What a stored kWh is worth at the horizon's end, where `final_kwh` can't keep it from being spent."""
        if self.steerable:
            return 0.0
        return max(float(self.discharging_price(problem.import_price).mean()), 0.0)

    def review(self, problem: Problem, held_kwh: Series) -> tuple[float, tuple[Shortfall, ...]]:
        """What its levels add to the objective, and their shortfalls."""
        if not self.steerable:
            return self.leftover_price(problem) * float(self.initial_kwh - held_kwh[-1]), ()
        missing_kwh = self.wanted_kwh(problem.slots) - held_kwh
        weight = problem.stake * Rank.RESERVE * float(severity(missing_kwh).sum())
        return weight, worst_of(BATTERY, ShortfallKind.BATTERY_LOW, missing_kwh, "kWh")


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
    steerable=False,
)
