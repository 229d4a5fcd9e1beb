"""How a heat pump on a heating curve answers a shift, and which shifts pay.

The pump sets its flow temperature by the weather alone. So a warmer floor takes less from the water, and a building
that was moved off its usual course drifts back by itself.
"""

from dataclasses import dataclass

import numpy as np

from ....drivers.circuit import Blocking, Shift
from ....types.series import Series
from .building import Building
from .physics import COP_LOST_PER_K

# What makers preset for SG Ready, and about two steps of an offset.
FLOW_SHIFT_K = 5.0
_LEARNED_OVER_HOURS, _SHIFT_LEARNED_OVER_HOURS = 24.0, 6.0
_LEAST_SHARE, _MOST_SHARE = 0.2, 3.0
# Courses that differ by less than this in the heat that they have stored count as one.
_SAME_K = 0.1
# Leaving the band by a kelvin for an hour costs this many hours of the pump at full power.
_OUTSIDE_COSTS_AS_HOURS = 3.0
# A change of position must gain the price of this many hours at full power. Tuned on the simulated heated floor.
_CHANGE_COSTS_AS_HOURS = 0.04


@dataclass(slots=True, kw_only=True)
class CurveRecord:
    """What is stored."""

    usual_c: float | None = None
    """Where the pump keeps the air when it is left alone."""
    more_kw: float = 0.0
    """The heat that it gives for that beyond what the building should need."""
    shift_share: float = 1.0
    """What a shift does, as a share of what is assumed."""

    def learn_air(self, air_c: float, hours: float) -> None:
        """Take in the temperature that the air would have had with no shifts."""
        before_c = air_c if self.usual_c is None else self.usual_c
        self.usual_c = before_c + (air_c - before_c) * min(hours / _LEARNED_OVER_HOURS, 1)

    def learn_heat(self, surprise_kw: float, shifted_kw: float, hours: float) -> None:
        """Take in how much more heat was measured than expected. `shifted_kw` is what a shift was assumed to add."""
        if shifted_kw:
            share = self.shift_share + surprise_kw / shifted_kw * min(hours / _SHIFT_LEARNED_OVER_HOURS, 1)
            self.shift_share = min(max(share, _LEAST_SHARE), _MOST_SHARE)
        else:
            self.more_kw += surprise_kw * min(hours / _LEARNED_OVER_HOURS, 1)


@dataclass(frozen=True, slots=True, kw_only=True)
class Pump:
    """The pump and its emitters."""

    building: Building
    record: CurveRecord
    power_kw: float
    limit_kw: float | None
    """What it may draw while it is lowered, or None if its curve is lowered."""

    @property
    def emitter_kw_per_k(self) -> float:
        """Pipes pass heat to a screed about as readily as that does to the air. Radiators are sized to the loss."""
        return self.building.coupling_kw_per_k if self.building.mass_share else self.building.loss_kw_per_k

    def usual_kw(self, outdoor_c: Series) -> Series:
        """The heat that it gives when it is left alone."""
        building, usual_c = self.building, self.record.usual_c or 0.0
        return np.maximum(building.loss_kw_per_k * (usual_c - outdoor_c) - building.gain_kw + self.record.more_kw, 0)

    def flow_k(self, shift: Series) -> Series:
        """How far a position moves the flow temperature."""
        return FLOW_SHIFT_K * self.record.shift_share * (shift if self.limit_kw is None else np.maximum(shift, 0))

    def heat_kw(self, shift: Series, ahead_k: Series, usual_kw: float, cop: float) -> Series:
        """The heat in a position, with the air and the mass so far ahead of their usual course, in two rows."""
        heat_kw = usual_kw + self.emitter_kw_per_k * (self.flow_k(shift) - ahead_k[int(self.building.mass_share > 0)])
        most_kw = np.where(
            shift < 0, min(self.power_kw, np.inf if self.limit_kw is None else self.limit_kw), self.power_kw
        )
        # In mild weather a pump doesn't heat at all, whatever it is asked.
        return np.asarray(heat_kw.clip(0, most_kw * cop) * (usual_kw > 0))

    def power_for(self, heat_kw: Series, shift: Series, cop: float) -> Series:
        """The electricity for that heat."""
        return heat_kw / cop * (1 + COP_LOST_PER_K * self.flow_k(shift))

    def ahead_after(self, ahead_k: Series, extra_kw: Series, hours: float) -> Series:
        """How far ahead the air and the mass are after some time with more heat than usual."""
        keep, per_kw = self.building.step(hours)
        shares = np.array([1 - self.building.mass_share, self.building.mass_share])
        return np.asarray(keep @ ahead_k + np.outer(per_kw @ shares, extra_kw))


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


def best_shifts(
    pump: Pump,
    periods: list[Period],
    ahead_k: Series,
    *,
    present: Shift,
    allowed: list[Shift],
    blocking: Blocking | None,
    mean_price: float,
    doubt: float,
) -> list[Shift]:
    """The cheapest position for each period, by dynamic programming forward over the heat that is stored."""
    building, options = pump.building, np.array(allowed, dtype=float)
    heat_price = mean_price / float(np.mean([period.cop for period in periods]))
    capacities = np.array([building.air_kwh_per_k, building.mass_kwh_per_k])
    ahead, cost, last, blocks = ahead_k[:, None], np.zeros(1), np.array([float(present)]), np.zeros(1)
    # Above zero, the hours that a block has lasted. Below, the hours that the pump must run before the next.
    spell = np.array([blocking.blocked_hours - blocking.owed_hours if blocking else 0.0])
    steps, elapsed = [], 0.0
    for period in periods:
        parent, shift = np.repeat(np.arange(len(cost)), len(options)), np.tile(options, len(cost))
        ahead, cost, blocks, spell = ahead[:, parent], cost[parent], blocks[parent], spell[parent]
        changes = shift != last[parent]
        if blocking:
            is_blocked, blocks = shift < 0, blocks + (changes & (shift < 0))
            earlier = sum(ago + elapsed < 24 for ago in blocking.hours_ago)
            is_too_many = changes & (blocks + earlier > blocking.per_day)
            is_barred = is_too_many | (spell < -0.05) | (spell + period.hours > blocking.longest_hours + 0.05)
            cost = np.where(is_blocked & is_barred, np.inf, cost)
            spell = np.where(is_blocked, np.maximum(spell, 0) + period.hours, np.minimum(period.hours - abs(spell), 0))
        heat_kw = pump.heat_kw(shift, ahead, period.usual_kw, period.cop)
        ahead = pump.ahead_after(ahead, heat_kw - period.usual_kw, period.hours)
        off_k = ahead[0] - period.wanted_k
        # A cooler house is no saving, and the model may be wrong by its doubt.
        straying_kw = building.loss_kw_per_k * (doubt * np.abs(off_k) + np.maximum(-off_k, 0))
        outside_k = np.maximum(np.maximum(period.lowest_k - ahead[0], ahead[0] - period.highest_k), 0)
        cost = cost + period.hours * (
            period.price * pump.power_for(heat_kw, shift, period.cop) + heat_price * straying_kw
        )
        cost += (
            mean_price
            * pump.power_kw
            * (_OUTSIDE_COSTS_AS_HOURS * outside_k * period.hours + _CHANGE_COSTS_AS_HOURS * changes)
        )
        # Nor is the efficiency of a curve that is lowered for good.
        cost -= period.hours * heat_price * heat_kw * COP_LOST_PER_K * np.minimum(pump.flow_k(shift), 0) * (off_k < 0)
        stored_kwh = capacities @ ahead
        level = np.round(stored_kwh / building.capacity_kwh_per_k / _SAME_K)
        key = ((level * 3 + shift) * 9 + np.round(spell)) * 16 + blocks
        order = np.argsort(cost - heat_price * stored_kwh, kind="stable")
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
