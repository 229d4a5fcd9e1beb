"""Which shifts of a heating curve pay."""

from dataclasses import dataclass

import numpy as np

from ....drivers.circuit import Blocking, Shift
from ....types.series import Series
from .heating_curve import Pump
from .physics import COP_LOST_PER_K

# Courses that differ by less than this in the heat that they have stored count as one.
_SAME_K = 0.1
# Leaving the band by a kelvin for an hour costs this many hours of the pump at full power.
_OUTSIDE_COSTS_AS_HOURS = 3.0
# A change of position must gain the price of this many hours at full power. Tuned on the simulated heated floor.
_CHANGE_COSTS_AS_HOURS = 0.04
# A relay moves some seconds into its hour.
_SLACK_HOURS = 0.05


@dataclass(frozen=True, slots=True, kw_only=True)
class Period:
    """A time in which the position holds. The temperatures are counted from the air's usual course."""

    hours: float
    price: float
    cop: float
    usual_kw: float
    lowest_k: float
    highest_k: float
    wanted_k: float
    """Under zero while a setback is allowed."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Stakes:
    """What turns degrees and changes into money."""

    pump: Pump
    mean_price: float
    heat_price: float
    doubt: float

    def straying(self, off_k: Series) -> Series:
        """For each hour off the wanted course. A cooler house is no saving, and the model may be wrong by its doubt."""
        loss_kw_per_k = self.pump.building.loss_kw_per_k
        return np.asarray(self.heat_price * loss_kw_per_k * (self.doubt * np.abs(off_k) + np.maximum(-off_k, 0)))

    def of_period(self, period: Period, shift: Series, heat_kw: Series, air_k: Series) -> Series:
        """The electricity, and what the air's course costs."""
        pump, off_k = self.pump, air_k - period.wanted_k
        outside_k = np.maximum(np.maximum(period.lowest_k - air_k, air_k - period.highest_k), 0)
        # The efficiency that a curve gains by keeping the house cooler is no saving.
        eased_kw = -heat_kw * COP_LOST_PER_K * np.minimum(pump.flow_k(shift), 0) * (off_k < 0)
        per_hour = period.price * pump.power_for(heat_kw, shift, period.cop) + self.heat_price * eased_kw
        per_hour += self.straying(off_k) + self.mean_price * pump.power_kw * _OUTSIDE_COSTS_AS_HOURS * outside_k
        return np.asarray(period.hours * per_hour)

    def left_over(self, stored_kwh: Series, wanted_k: float) -> Series:
        """What is still to come of a course: its heat is saved or made up later, while it drifts back."""
        building = self.pump.building
        hours = building.capacity_kwh_per_k / (self.pump.emitter_kw_per_k + building.loss_kw_per_k)
        return hours * self.straying(stored_kwh / building.capacity_kwh_per_k - wanted_k) - self.heat_price * stored_kwh


def best_shifts(
    stakes: Stakes,
    periods: list[Period],
    ahead_k: Series,
    present: Shift,
    allowed: list[Shift],
    blocking: Blocking | None,
) -> list[Shift]:
    """The cheapest position for each period, by dynamic programming forward over the heat that is stored."""
    pump, building, options = stakes.pump, stakes.pump.building, np.array(allowed, dtype=float)
    capacities = np.array([building.air_kwh_per_k, building.mass_kwh_per_k])
    change_cost = stakes.mean_price * pump.power_kw * _CHANGE_COSTS_AS_HOURS
    ahead, cost, last, blocks = ahead_k[:, None], np.zeros(1), np.array([float(present)]), np.zeros(1)
    # Above zero, the hours that a block has lasted. Below, the hours that the pump must run before the next.
    spell = np.array([blocking.blocked_hours - blocking.owed_hours if blocking else 0.0])
    steps, elapsed = [], 0.0
    for period in periods:
        parent, shift = np.repeat(np.arange(len(cost)), len(options)), np.tile(options, len(cost))
        ahead, cost, blocks, spell = ahead[:, parent], cost[parent], blocks[parent], spell[parent]
        changes = shift != last[parent]
        if blocking:
            is_blocked, begins = shift < 0, changes & (shift < 0)
            blocks, earlier = blocks + begins, sum(ago + elapsed < 24 for ago in blocking.hours_ago)
            is_barred = begins & (blocks + earlier > blocking.per_day)
            is_barred |= (spell < -_SLACK_HOURS) | (spell + period.hours > blocking.longest_hours + _SLACK_HOURS)
            # A late block also takes one from tomorrow. Without a price on that, it would be put off for ever.
            cost = np.where(is_blocked & is_barred, np.inf, cost + begins * change_cost * elapsed / 24)
            spell = np.where(is_blocked, np.maximum(spell, 0) + period.hours, np.minimum(period.hours - abs(spell), 0))
        heat_kw = pump.heat_kw(shift, ahead, period.usual_kw, period.cop)
        ahead = pump.ahead_after(ahead, heat_kw - period.usual_kw, period.hours)
        cost = cost + stakes.of_period(period, shift, heat_kw, ahead[0]) + change_cost * changes
        stored_kwh = capacities @ ahead
        level = np.round(stored_kwh / building.capacity_kwh_per_k / _SAME_K)
        key = ((level * 3 + shift) * 9 + np.round(spell)) * 16 + blocks
        order = np.argsort(cost + stakes.left_over(stored_kwh, period.wanted_k), kind="stable")
        kept = order[np.sort(np.unique(key[order], return_index=True)[1])]
        kept = kept[np.isfinite(cost[kept])]
        ahead, cost, last, blocks, spell = ahead[:, kept], cost[kept], shift[kept], blocks[kept], spell[kept]
        steps.append((parent[kept], last))
        elapsed += period.hours
    shifts, index = [], 0
    for parent, shift in reversed(steps):
        shifts.append(Shift(int(shift[index])))
        index = parent[index]
    return shifts[::-1]
