"""A room's settings, and what is stored of it."""

from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from typing import override

import numpy as np

from ...drivers.curve_offset import CurveOffset
from ...drivers.driver import Driver, LinkFor
from ...drivers.sg_ready import SgReady, Version
from ...types.clock import Timer
from ...types.readings import OFFSET_MODE, DeviceRef
from ...types.series import Series
from ..config import Problems, problem
from ..switcher import SwitchedState
from ..thermal.config import ThermalConfig
from .model import physics
from .model.building import Building
from .model.heating_curve import CurveRecord
from .model.room_model import RoomRecord
from .model.swing import Swing
from .model.twin import Twin

ROOM_RANGE_C = (5.0, 35.0)
AWAY_SETBACK_K = 4.0
# The smallest backup elements take 2 to 3 kW, and a compressor's own power varies by less than half.
LEAST_BACKUP_KW, LEAST_BACKUP_SHARE, USUAL_BACKUP_KW = 2.0, 0.5, 6.0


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
    heated_floor: bool = False
    no_backup_heat: bool = False
    away_c: float | None = None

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
    def has_compressor(self) -> bool:
        """Whether its efficiency depends on the temperatures."""
        return self.heat_pump or self.function is Function.COOL

    @property
    def may_have_backup_heat(self) -> bool:
        """Whether a large step could call an electric element."""
        return self.heat_pump and self.function is Function.HEAT and not self.no_backup_heat

    @property
    @override
    def highest_kw(self) -> float:
        return self.power_kw + USUAL_BACKUP_KW * self.may_have_backup_heat

    @property
    def away_floor_c(self) -> float:
        """The limit while nobody is home."""
        usual_c = self.comfort_c - self.sign * AWAY_SETBACK_K if self.setback_c is None else self.setback_c
        return float(np.clip(usual_c if self.away_c is None else self.away_c, *ROOM_RANGE_C))

    @property
    def assumed_building(self) -> Building:
        """The physics that its size suggests."""
        return physics.assumed_building(self.floor_area_m2, self.insulation, heated_floor=self.heated_floor)

    @property
    def assumed_outdoor_c(self) -> float:
        """What stands in for the weather where nothing tells it."""
        return physics.ASSUMED_OUTDOOR_HEATING_C if self.sign > 0 else physics.ASSUMED_OUTDOOR_COOLING_C

    def heat_per_kw(self, outdoor_c: Series) -> Series:
        """The heat that a kW of electricity brings in. It is negative for cooling."""
        if self.function is Function.COOL:
            return -physics.cooling_cop(outdoor_c)
        return physics.heating_cop(outdoor_c) if self.heat_pump else np.ones(len(outdoor_c))

    def backup_kw(self, power_kw: Series) -> Series:
        """The part of a measured power that can only be backup heat."""
        beyond_kw = power_kw - self.power_kw
        is_backup = beyond_kw > max(LEAST_BACKUP_KW, LEAST_BACKUP_SHARE * self.power_kw)
        return np.asarray(beyond_kw * is_backup * self.may_have_backup_heat)

    def moved_kw(self, power_kw: Series, outdoor_c: Series, *, is_measured: bool) -> Series:
        """The heat that the unit brings in or takes out. A power that is not measured is the rated one."""
        if self.has_compressor and not is_measured:
            power_kw = power_kw * (physics.heating_draw if self.sign > 0 else physics.cooling_draw)(outdoor_c)
        backup_kw = self.backup_kw(power_kw)
        return np.asarray((power_kw - backup_kw) * np.abs(self.heat_per_kw(outdoor_c)) + backup_kw)

    @override
    def problems(self) -> Problems:
        is_inside = self.away_c is not None and self.sign * (self.away_c - self.comfort_c) > 0
        key = "setback_above_minimum" if self.sign > 0 else "setback_below_maximum"
        return super().problems() | problem("away_c", key, when=is_inside)


@dataclass(frozen=True, slots=True, kw_only=True)
class SgReadyConfig(RoomConfig):
    """A heat pump that is steered through the relays on its SG Ready contacts."""

    block_switch: str | None = None
    raise_switch: str | None = None
    sg_ready_version: Version = Version.V1_0

    @property
    @override
    def entity_ids(self) -> set[str]:
        return super().entity_ids | set(filter(None, (self.block_switch, self.raise_switch)))

    @override
    def drivers(self, load_id: str, link_for: LinkFor) -> list[Driver]:
        block, raise_ = (link_for(DeviceRef(one)) if one else None for one in (self.block_switch, self.raise_switch))
        return [SgReady(block, raise_, self.sg_ready_version)]

    @override
    def problems(self) -> Problems:
        return super().problems() | problem(
            "raise_switch", "contact_needed", when=self.block_switch == self.raise_switch
        )


@dataclass(frozen=True, slots=True, kw_only=True)
class CurveOffsetConfig(RoomConfig):
    """A heat pump that is steered through the offset of its heating curve."""

    offset_number: str
    offset_by: float = 2.0

    @property
    @override
    def entity_ids(self) -> set[str]:
        return super().entity_ids | {self.offset_number}

    @override
    def drivers(self, load_id: str, link_for: LinkFor) -> list[Driver]:
        return [CurveOffset(link_for(DeviceRef(self.offset_number, OFFSET_MODE)), self.offset_by)]


@dataclass(slots=True, kw_only=True)
class RoomState(SwitchedState):
    """What is stored of a room."""

    model: RoomRecord = field(default_factory=RoomRecord)
    learned_for: str = ""
    """The settings that give the learned figures their meaning."""
    has_studied: bool = False
    swing: Swing = field(default_factory=Swing)
    curve: CurveRecord = field(default_factory=CurveRecord)
    twin: Twin = field(default_factory=Twin)
    away: bool = False
    away_until: datetime | None = None
    """The whole home's absence."""
    stepped_at: list[Timer] = field(default_factory=list)
    """When its setpoint was moved in the last day."""
    backup_from_k: float | None = None
    """The least that the setpoint has been above the air when backup heat came on."""
    backup_at: Timer | None = None
