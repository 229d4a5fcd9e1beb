"""Heating or cooling of a room or a house."""

from dataclasses import dataclass
from datetime import timedelta
from enum import StrEnum

import numpy as np

from ..forecast import room
from ..forecast.outlook import Outlook
from .load import Moment
from .readings import DeviceRef
from .switched import SwitchedState
from .thermal import Physics, ThermalConfig, ThermalController
from .thermometer import Plausible

ON_RELAY = Plausible(
    lowest_c=-20, highest_c=55, jump_k=4, still_for=timedelta(hours=24), still_while_running_for=timedelta(hours=4)
)
# A thermostat that shows whole degrees can hold one for days, and is safe whatever we read.
ON_THERMOSTAT = Plausible(
    lowest_c=-20, highest_c=55, jump_k=4, still_for=timedelta(days=4), still_while_running_for=timedelta(days=4)
)


class Function(StrEnum):
    """What the unit is used for. The values are a climate entity's modes."""

    HEAT = "heat"
    COOL = "cool"


@dataclass(frozen=True, slots=True, kw_only=True)
class RoomConfig(ThermalConfig):
    """A room's subentry data."""

    function: Function
    floor_area_m2: float
    insulation: room.Insulation = room.Insulation.AVERAGE

    @property
    def device_ref(self) -> DeviceRef | None:
        """The device whose setting we hold."""
        if self.device is None:
            return None
        return DeviceRef(self.device, self.function.value if self.device.startswith("climate.") else None)


class Room(ThermalController[RoomConfig, SwitchedState]):
    """Stores warmth or coolness in the building."""

    config_type = RoomConfig
    state_type = SwitchedState
    tolerance_k = 0.3
    settable_c = (5.0, 35.0)

    @property
    def sign(self) -> int:
        """1 when running warms, and -1 when it cools."""
        return 1 if self.config.function is Function.HEAT else -1

    @property
    def plausible(self) -> Plausible:
        """What a working sensor can do."""
        return ON_THERMOSTAT if self.is_thermostat else ON_RELAY

    def physics(self, outlook: Outlook, moment: Moment) -> Physics:
        """The model of the room."""
        config, count, heats = self.config, outlook.slots.count, self.sign > 0
        outdoor_c = outlook.outdoor_c
        if outdoor_c is None:
            outdoor_c = np.full(count, room.ASSUMED_OUTDOOR_HEATING_C if heats else room.ASSUMED_OUTDOOR_COOLING_C)
        if not heats:
            heat_per_kw = -room.cooling_cop(outdoor_c)
        else:
            heat_per_kw = room.heating_cop(outdoor_c) if config.heat_pump else np.ones(count)
        return Physics(
            capacity_kwh_per_k=config.floor_area_m2 * room.CAPACITY_KWH_PER_K_M2,
            loss_kw_per_k=config.floor_area_m2 * room.LOSS_KW_PER_K_M2[config.insulation],
            heat_per_kw=heat_per_kw,
            ambient_c=outdoor_c,
            gain_kw=np.full(count, config.floor_area_m2 * room.GAIN_KW_PER_M2),
        )
