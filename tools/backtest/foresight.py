"""Lowtide, told the future: all prices, sun, base load, weather and draws, and the true layers of the tank.

It shows what forecasts cost. It is no bound, as it keeps the planner's simple physics.
"""

from dataclasses import replace
from datetime import datetime, tzinfo
from functools import cache
from typing import override

import numpy as np

from custom_components.lowtide.control.loads.water_heater.model.belief import Water
from custom_components.lowtide.control.loads.water_heater.model.use import DRAW_KWH, SIZES, Table, Use, UseRecord
from custom_components.lowtide.control.loads.water_heater.sensed_estimator import SensedEstimator
from custom_components.lowtide.control.loads.water_heater.tank import Tank
from custom_components.lowtide.forecast.slots import Slots
from simulator.tank import WATER_KWH_PER_LITRE_K

from .house import House
from .outlooks import Truth
from .planned import Planned

UNMIXED_C = 55.0


class KnownUse(Use):
    """The draws that will really come."""

    def __init__(self, house: House) -> None:
        super().__init__(UseRecord(), 0)
        tank = house.tank
        self._house = house
        self._kwh_per_litre = ((tank.tap_c or UNMIXED_C) - tank.inlet_c) * WATER_KWH_PER_LITRE_K
        self._kwh = cache(self._look_up)

    def _look_up(self, start: datetime) -> float:
        return self._house.tap_litres(start, 15) * self._kwh_per_litre

    @override
    def expected_kwh_in(self, slots: Slots, zone: tzinfo) -> Table:
        return np.array([self._kwh(start) for start in slots.starts()])

    @override
    def chances_in(self, slots: Slots, zone: tzinfo) -> Table:
        """Share each draw between the two nearest sizes."""
        size = np.interp(self.expected_kwh_in(slots, zone), DRAW_KWH, np.arange(SIZES))
        chances = np.maximum(1 - np.abs(size[:, None] - np.arange(SIZES)), 0)
        return np.stack([chances, chances], axis=1)


class SeenWater(SensedEstimator):
    """Knows a tank's water and its draws."""

    house: House
    known_use: KnownUse

    @property
    @override
    def water(self) -> Water | None:
        if super().water is None:
            return None
        layers_c = np.array(self.house.tank.layers_c, dtype=np.float32)[:, None]
        return Water(layers_c, is_busy=np.zeros(1, dtype=np.intp), weight=np.ones(1))

    @property
    @override
    def use(self) -> Use:
        return self.known_use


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
