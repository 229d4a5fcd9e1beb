"""A home battery: its limits, its losses and what it does when left alone."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from .checks import COST, EFFICIENCY, ENERGY_KWH, POWER_KW, ProblemError, check_numbers
from .series import Series
from .shortfall import BATTERY, Rank, Shortfall, ShortfallKind, severity, worst_of

if TYPE_CHECKING:
    from .problem import Problem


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

    def check(self) -> None:
        """Raise ProblemError if a field is malformed."""
        check_numbers(self, min_kwh=ENERGY_KWH, max_kwh=ENERGY_KWH, initial_kwh=ENERGY_KWH, final_kwh=ENERGY_KWH)
        check_numbers(self, charge_kw=POWER_KW, discharge_kw=POWER_KW, wear_per_kwh=COST)
        check_numbers(self, charge_efficiency=EFFICIENCY, discharge_efficiency=EFFICIENCY)
        if self.min_kwh > self.max_kwh:
            raise ProblemError("min_kwh", "must not be above max_kwh")

    def power_range(self, problem: Problem, demand_kw: Series) -> tuple[Series, Series]:
        """The least and the most power in each slot, when the rest of the home draws `demand_kw` net of solar.

        It never discharges into curtailment.
        """
        most = np.full(demand_kw.shape, float(self.charge_kw))
        if not self.grid_charging:
            most = np.minimum(np.maximum(problem.solar_kw, 0), most)
        outlet_kw = demand_kw + problem.most_export_kw if self.grid_export else demand_kw
        least = np.minimum(np.maximum(-outlet_kw, -self.discharge_kw), 0)
        if not self.steerable:
            least = most = np.clip(-demand_kw, least, most)
        return least, most

    def level_range(self) -> tuple[float, float]:
        """The least and the most that it can hold. It may start outside its limits, but goes no further out."""
        return min(self.min_kwh, self.initial_kwh), max(self.max_kwh, self.initial_kwh)

    def wanted_kwh(self, slots: int) -> Series:
        """The least that the plan should leave in it after each slot."""
        if not self.steerable:
            return np.full(slots, float(self.level_range()[0]))
        return np.append(np.full(slots - 1, float(self.min_kwh)), max(self.min_kwh, self.final_kwh))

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
        asked_kw = np.clip(-demand_kw if wanted_kw is None else wanted_kw, *self.power_range(problem, demand_kw))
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
