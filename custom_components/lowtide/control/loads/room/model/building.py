"""A building as air and mass, and its exact course from one quarter-hour to the next."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .....forecast.slots import Slots
from ....types.series import Series

WAVES = 3
"""Sun and people repeat daily. Three harmonics can tell a morning's peak from an evening's."""
_DAY_SECONDS = 86_400


@dataclass(frozen=True, slots=True, kw_only=True)
class Building:
    """A room's physics. The air includes the furniture, and the mass is the walls and floors."""

    air_kwh_per_k: float
    mass_kwh_per_k: float
    coupling_kw_per_k: float
    air_loss_kw_per_k: float
    mass_loss_kw_per_k: float
    gain_kw: float
    """The mean heat from people, appliances and daylight."""
    waves_kw: tuple[float, ...] = (0.0,) * (2 * WAVES)
    """The gain's daily course: a cosine and a sine for each harmonic."""
    sun_kw: float = 0.0
    """The further gain while the home's solar panels give their most."""
    mass_share: float = 0.0
    """Of the unit's heat. It is 1 for a heated floor."""

    @property
    def capacity_kwh_per_k(self) -> float:
        """Of the air and the mass together."""
        return self.air_kwh_per_k + self.mass_kwh_per_k

    @property
    def loss_kw_per_k(self) -> float:
        """What it takes to keep the air a kelvin warmer for good."""
        coupling, mass_loss = self.coupling_kw_per_k, self.mass_loss_kw_per_k
        through_mass = coupling / (coupling + mass_loss)
        return (self.air_loss_kw_per_k + mass_loss * through_mass) / (1 - self.mass_share * (1 - through_mass))

    def settled_mass_c(self, air_c: float, outdoor_c: float) -> float:
        """Where the mass ends up while the unit holds the air at one temperature."""
        coupling, mass_loss = self.coupling_kw_per_k, self.mass_loss_kw_per_k
        heat_kw = self.mass_share * max(self.loss_kw_per_k * (air_c - outdoor_c) - self.gain_kw, 0.0)
        return (coupling * air_c + mass_loss * outdoor_c + heat_kw) / (coupling + mass_loss)

    def gains_kw(self, waves: Series, sun: Series) -> Series:
        """The heat from elsewhere in each slot, given `daily_waves` and the sun as a share of its most."""
        return np.asarray(self.gain_kw + np.array(self.waves_kw) @ waves + self.sun_kw * sun)

    def inflows_kw(self, heat_kw: Series, outdoor_c: Series, gains_kw: Series) -> Series:
        """What enters the air and the mass, in two rows, if both are at 0 °C."""
        into_air_kw = (1 - self.mass_share) * heat_kw + self.air_loss_kw_per_k * outdoor_c + gains_kw
        return np.array([into_air_kw, self.mass_share * heat_kw + self.mass_loss_kw_per_k * outdoor_c])

    def step(self, hours: float) -> tuple[Series, Series]:
        """Two matrices: so much later, the air and the mass are at `keep @ before + per_kw @ inflows`."""
        rates, keep, per_kw = _modes(self)
        return keep @ np.exp(-rates * hours), per_kw @ (-np.expm1(-rates * hours) / rates)

    def kept(self, hours: Series) -> Series:
        """What the air keeps of its own and of the mass's temperature, in two rows, after each of some times."""
        rates, keep, _ = _modes(self)
        return np.asarray(keep[0] @ np.exp(-np.outer(rates, hours)))


@lru_cache(maxsize=32)
def _modes(building: Building) -> tuple[Series, Series, Series]:
    """The rates at which its two modes fade, and each one's part in the matrices of a step, along the last axis."""
    exchange = building.coupling_kw_per_k * np.array([[1, -1], [-1, 1]])
    conductance = np.diag([building.air_loss_kw_per_k, building.mass_loss_kw_per_k]) + exchange
    # Scaled by the roots of the capacities, the system is symmetric.
    root = np.sqrt([building.air_kwh_per_k, building.mass_kwh_per_k])[:, None]
    rates, modes = np.linalg.eigh(conductance / (root * root.T))
    return rates, (modes / root)[:, None] * (modes * root), (modes / root)[:, None] * (modes / root)


def daily_waves(slots: Slots) -> Series:
    """The harmonics at each slot's middle, in rows. The sun ignores clock changes, so the time is that of UTC."""
    seconds = slots.start.timestamp() + (np.arange(slots.count) + 0.5) * slots.length.total_seconds()
    angles = np.outer(np.arange(1, WAVES + 1), seconds % _DAY_SECONDS * math.tau / _DAY_SECONDS)
    return np.stack([np.cos(angles), np.sin(angles)], axis=1).reshape(2 * WAVES, slots.count)
