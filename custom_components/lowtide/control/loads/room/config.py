"""A room's settings, and what is stored of it."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import override

import numpy as np

from ...types.readings import DeviceRef
from ...types.series import Series
from ..switcher import SwitchedState
from ..thermal.config import ThermalConfig
from .model import physics
from .model.heat_balance import Building, RoomRecord

ROOM_RANGE_C = (5.0, 35.0)


class Function(StrEnum):
    """What the unit is used for. The values are a climate entity's modes."""

    HEAT = "heat"
    COOL = "cool"


@dataclass(frozen=True, slots=True, kw_only=True)
class RoomConfig(ThermalConfig):
    """A room's subentry data."""

    tolerance_k = 0.3
    narrowest_band_k = 1.0

    function: Function
    floor_area_m2: float
    insulation: physics.Insulation = physics.Insulation.AVERAGE

    @property
    @override
    def sign(self) -> int:
        return 1 if self.function is Function.HEAT else -1

    @property
    @override
    def device_ref(self) -> DeviceRef | None:
        if self.device is None:
            return None
        return DeviceRef(self.device, self.function.value if self.device.startswith("climate.") else None)

    @property
    def assumed_building(self) -> Building:
        """The physics that its size suggests."""
        return Building(
            capacity_kwh_per_k=self.floor_area_m2 * physics.CAPACITY_KWH_PER_K_M2,
            loss_kw_per_k=self.floor_area_m2 * physics.LOSS_KW_PER_K_M2[self.insulation],
            gain_kw=self.floor_area_m2 * physics.GAIN_KW_PER_M2,
        )

    @property
    def assumed_outdoor_c(self) -> float:
        """What stands in for the weather where nothing tells it."""
        return physics.ASSUMED_OUTDOOR_HEATING_C if self.sign > 0 else physics.ASSUMED_OUTDOOR_COOLING_C

    def heat_per_kw(self, outdoor_c: Series) -> Series:
        """The heat that a kW of electricity brings in. It is negative for cooling."""
        if self.function is Function.COOL:
            return -physics.cooling_cop(outdoor_c)
        return physics.heating_cop(outdoor_c) if self.heat_pump else np.ones(len(outdoor_c))


@dataclass(slots=True, kw_only=True)
class RoomState(SwitchedState):
    """What is stored of a room."""

    model: RoomRecord = field(default_factory=RoomRecord)
    learned_for: str = ""
    """The settings that give the learned figures their meaning."""
    has_studied: bool = False
    ahead_k: float = 0.0
    """How much warmer, or cooler, it is than it would be on a thermostat at the limit of comfort."""
