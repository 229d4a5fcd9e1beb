"""The physics of a building: two temperatures that exchange heat, solved exactly over a slot."""

from typing import TYPE_CHECKING

import numpy as np

from ..series import Series

if TYPE_CHECKING:
    from .building import BuildingLoad

LONGEST_LEAD_HOURS = 3
"""A thermostat looks as far ahead as heat takes to reach the air, but no further. A screed takes about this long."""


class AirAndMass:
    """A slot takes the state to `keep @ before + drift_k + per_heat_kw × heat`. The air comes first in each."""

    def __init__(self, building: BuildingLoad, slot_hours: float) -> None:
        self._building, self._hours = building, slot_hours
        losses = np.array([building.loss_kw_per_k, building.mass_loss_kw_per_k], dtype=float)
        conductance = np.diag(losses) + building.coupling_kw_per_k * np.array([[1, -1], [-1, 1]])
        root = np.sqrt([building.air_kwh_per_k, building.mass_kwh_per_k])
        # Scaled by the roots of the capacities, the system is symmetric, so its modes are real and apart.
        rates, modes = np.linalg.eigh(conductance / np.outer(root, root))
        decay = np.maximum(rates * slot_hours, 1e-300)
        self.keep: Series = (modes * np.exp(-decay)) @ modes.T * np.outer(1 / root, root)
        k_per_kw = (modes * (-np.expm1(-decay) / decay * slot_hours)) @ modes.T / np.outer(root, root)
        mass_gain_kw = np.zeros(len(building.gain_kw)) if building.mass_gain_kw is None else building.mass_gain_kw
        self.drift_k: Series = k_per_kw @ (
            np.outer(losses, building.ambient_c) + np.array([building.gain_kw, mass_gain_kw])
        )
        self.per_heat_kw: Series = k_per_kw @ np.array([1 - building.mass_share, building.mass_share])
        self.initial_c = np.array([building.initial_c, building.initial_mass_c], dtype=float)

    def temperatures(self, power_kw: Series) -> Series:
        """The air's and the mass's temperature at each slot's end, in two rows."""
        heat_kw = self._building.heat_per_kw * power_kw
        return self._course(self.initial_c, self.drift_k + np.outer(self.per_heat_kw, heat_kw))

    def response_k(self, slots: int) -> Series:
        """What a kW of heat in the first slot adds to the air at the end of each."""
        rises_k = np.zeros((2, slots))
        rises_k[:, 0] = self.per_heat_kw
        response_k: Series = self._course(np.zeros(2), rises_k)[0]
        return response_k

    def thermostat_kw(self, setpoints_c: Series, least_kw: Series, most_kw: Series) -> Series:
        """In each slot, the steady power that would bring the air to the setpoint as soon as heat can reach it."""
        lead = int(self.response_k(int(LONGEST_LEAD_HOURS / self._hours) + 1).argmax())
        kept, summed = self.keep[0], np.array([1.0, 0.0])
        for _ in range(lead):
            kept, summed = kept @ self.keep, summed + kept
        (air_air, air_mass), (mass_air, mass_mass) = self.keep.tolist()
        (from_air, from_mass), (to_air, to_mass) = kept.tolist(), self.per_heat_kw.tolist()
        effect = float(summed @ self.per_heat_kw)
        columns = (setpoints_c - summed @ self.drift_k, self._building.heat_per_kw, *self.drift_k, least_kw, most_kw)
        (air, mass), powers_kw = self.initial_c.tolist(), []
        for aim, cop, air_drift, mass_drift, least, most in zip(*(column.tolist() for column in columns), strict=True):
            wanted_kw = (aim - from_air * air - from_mass * mass) / (effect * cop) if effect * cop else 0.0
            powers_kw.append(kw := min(max(wanted_kw, least), most))
            air, mass = (
                air_air * air + air_mass * mass + air_drift + to_air * cop * kw,
                mass_air * air + mass_mass * mass + mass_drift + to_mass * cop * kw,
            )
        return np.array(powers_kw)

    def _course(self, initial_c: Series, rises_k: Series) -> Series:
        (air_air, air_mass), (mass_air, mass_mass) = self.keep.tolist()
        (air, mass), course = initial_c.tolist(), []
        for to_air, to_mass in rises_k.T.tolist():
            air, mass = air_air * air + air_mass * mass + to_air, mass_air * air + mass_mass * mass + to_mass
            course.append((air, mass))
        return np.array(course).T
