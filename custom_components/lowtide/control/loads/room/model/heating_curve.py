"""How a heat pump on a heating curve answers a shift.

The pump sets its flow temperature by the weather alone. So a warmer floor takes less from the water, and a building
that was moved off its usual course drifts back by itself.
"""

from dataclasses import dataclass

import numpy as np

from ....types.series import Series
from .building import Building
from .physics import COP_LOST_PER_K

# What makers preset for SG Ready, and about two steps of an offset.
FLOW_SHIFT_K = 5.0
_LEARNED_OVER_HOURS, _SHIFT_LEARNED_OVER_HOURS = 24.0, 6.0
_LEAST_SHARE, _MOST_SHARE = 0.2, 3.0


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
    emitter_kw_per_k: float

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
