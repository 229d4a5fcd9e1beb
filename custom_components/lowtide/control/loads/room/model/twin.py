"""The same room with nobody planning it, which the saving is measured against.

Only the difference between the two is modelled. Sun, people and open windows are the same in both, and so drop out.
"""

from dataclasses import dataclass

import numpy as np

from ....types.series import Series
from .building import Building


@dataclass(slots=True, kw_only=True)
class Twin:
    """How far the room is ahead of its twin: warmer when heating, and cooler when cooling."""

    air_k: float = 0.0
    mass_k: float = 0.0
    extra_kwh: float = 0.0
    """The electricity that it has used beyond its twin, less what has leaked away since."""

    def extra_loss_kw(self, building: Building) -> float:
        """How fast that leaks."""
        return self.extra_kwh * building.loss_kw_per_k / building.capacity_kwh_per_k

    def heat_to_be_ahead_kw(self, building: Building, air_k: float, hours: float) -> float:
        """The extra heat that would leave the air so far ahead after some time."""
        keep, per_kw = building.step(hours)
        return float((air_k - keep[0] @ [self.air_k, self.mass_k]) / (per_kw[0] @ _shares(building)))

    def advance(self, building: Building, extra_heat_kw: float, extra_kw: float, hours: float) -> None:
        """Give the room more heat than its twin for some time, at the cost of `extra_kw` of electricity."""
        keep, per_kw = building.step(hours)
        ahead_k = keep @ [self.air_k, self.mass_k] + per_kw @ _shares(building) * extra_heat_kw
        self.air_k, self.mass_k = ahead_k.tolist()
        self.extra_kwh += (extra_kw - self.extra_loss_kw(building)) * hours


def _shares(building: Building) -> Series:
    return np.array([1 - building.mass_share, building.mass_share])
