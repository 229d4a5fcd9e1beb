"""Lowtide, told the future: all prices, sun, base load, weather and draws, and the true layers of the tank.

It shows what forecasts cost. It is no bound, as it keeps the planner's simple physics.
"""

from dataclasses import replace
from datetime import datetime
from functools import cache
from typing import override

import numpy as np

from custom_components.lowtide.control.loads.water_heater.model.hot_water_use import Series, Use, UseRecord
from custom_components.lowtide.control.loads.water_heater.model.layers import Layers
from custom_components.lowtide.control.loads.water_heater.model.reserve import Needs, Risk, Space
from custom_components.lowtide.control.loads.water_heater.sensed_estimator import SensedEstimator
from custom_components.lowtide.control.loads.water_heater.tank import Tank
from custom_components.lowtide.forecast.slots import Slots
from simulator.tank import WATER_KWH_PER_LITRE_K

from .house import TAP_C, House
from .outlooks import Truth
from .planned import Planned

# What is kept in hand against the planner's simple physics.
SPARE_KWH = 0.5


class KnownUse(Use):
    """The draws that will really come."""

    def __init__(self, house: House) -> None:
        super().__init__(UseRecord(), 0, house.world.zone)
        tank = house.tank
        self._house = house
        self._kwh_per_litre = (TAP_C - tank.inlet_c) * WATER_KWH_PER_LITRE_K
        self._kwh = cache(self._look_up)

    def _look_up(self, start: datetime) -> float:
        return self._house.tap_litres(start, 15) * self._kwh_per_litre

    @override
    def expected_kw(self, slots: Slots) -> Series:
        return np.array([self._kwh(start) / slots.hours for start in slots.starts()])


class SeenWater(SensedEstimator):
    """Knows a tank's water and its draws."""

    house: House
    known_use: KnownUse

    @property
    @override
    def water(self) -> Layers | None:
        return self.house.tank.layers_c if super().water else None

    @property
    @override
    def use(self) -> Use:
        return self.known_use

    @override
    def needs(self, risk: Risk, space: Space) -> Needs:
        """The next hour's draws, since heat that goes in below is of no use to them."""
        slots = risk.slots
        later_kwh = self.known_use.expected_kw(Slots(slots.start_of(1), slots.count + 3)) * slots.hours
        kept_kwh = np.minimum(np.convolve(later_kwh, np.ones(4), "valid") + SPARE_KWH, space.most_kwh)
        return Needs(kept_kwh, kept_kwh)


class Foresight(Planned):
    """In a home with no sensor on its tank, it has one all the same."""

    def __init__(self, house: House, replan_minutes: int) -> None:
        house.setup = replace(house.setup, tank=house.setup.tank and "sensor")
        super().__init__(house, replan_minutes)
        self.home.forecaster = Truth(house).outlook
        if isinstance(tank := self.control.loads.get("tank"), Tank):
            seen = SeenWater(tank, tank.runner)
            seen.house, seen.known_use, seen.thermometer = house, KnownUse(house), tank.thermometer
            tank.estimator = seen

    @property
    @override
    def reported_saving(self) -> None:
        return None
