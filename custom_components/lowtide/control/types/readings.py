"""What the control loop is told about the world."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from enum import Enum, StrEnum, auto

from ...forecast.outlook import Meters
from .car import CarReadings
from .machine import MachineState
from .reports import MeterReports
from .traits import NO_TRAITS, Traits
from .wall_clock import WeeklyBlock

# A number may show its own rounding of the value that it was given.
ROUNDING_SHARE = 0.015
OFF_MODE = "off"
OFFSET_MODE = "offset"
"""The `DeviceRef.mode` of a number that shifts a heating curve."""


@dataclass(frozen=True, slots=True)
class DeviceRef:
    """A device that we drive. A reversible air conditioner is two of these, one for each `mode`."""

    entity_id: str
    mode: str | None = None


@dataclass(frozen=True, slots=True)
class Setting:
    """What a device is set to: a relay's position, a thermostat's setpoint, a number's level or an operation mode."""

    on: bool = True
    setpoint_c: float | None = None
    level: float | None = None
    mode: str | None = None
    resumes: bool = False
    """Whatever its own programme asks."""

    @property
    def is_plain(self) -> bool:
        """Whether it is only on or off."""
        return self.setpoint_c is None and self.level is None and self.mode is None and not self.resumes

    @classmethod
    def at_level(cls, level: float) -> Setting:
        """A number's setting. At zero it is off."""
        return cls(on=level > 0, level=round(level, 6))

    def is_near(self, other: Setting | None, tolerance_k: float = 0.1) -> bool:
        """Whether both are the same, but for rounding."""
        if other is None or self.on != other.on or self.resumes != other.resumes:
            return False
        if self.mode and other.mode and self.mode != other.mode:
            return False
        if self.level is not None and other.level is not None:
            return math.isclose(self.level, other.level, rel_tol=ROUNDING_SHARE)
        if self.level != other.level:
            return False
        if self.setpoint_c is None or other.setpoint_c is None:
            return self.setpoint_c == other.setpoint_c
        return abs(self.setpoint_c - other.setpoint_c) <= tolerance_k


ON, OFF = Setting(on=True), Setting(on=False)
RESUME = Setting(resumes=True)


@dataclass(frozen=True, slots=True)
class Modes:
    """The operation modes of a water heater with no setpoint. None stands for the one that its owner keeps it in."""

    run: str | None
    rest: str | None
    usual: str
    """A guess at that one, until it has been seen."""

    @property
    def is_boost(self) -> bool:
        """Whether all that can be done is to make it heat once."""
        return self.rest is None

    def setting_of(self, mode: str) -> Setting:
        """A mode's setting."""
        return Setting(on=mode == self.run if self.is_boost else mode != self.rest, mode=mode)


class Pause(Enum):
    """Why a device is out of service."""

    OFF = auto()
    OTHER_MODE = auto()
    PRESET = auto()
    """Away, on holiday or the like."""
    TWO_WAY = auto()
    """It both heats and cools to one setpoint."""
    OWN_MODE = auto()
    """It chooses its own setpoint, or has no mode that is known."""
    NO_SETPOINT = auto()


@dataclass(frozen=True, slots=True)
class Dial:
    """The setpoints that a thermostat accepts: whole steps from the zero of its own scale."""

    min_c: float
    max_c: float
    step_k: float
    zero_c: float = 0.0

    def at_least(self, celsius: float) -> float:
        """The lowest setpoint at or above `celsius`, or the highest there is."""
        return self._at(math.ceil(self._steps(celsius) - 0.1))

    def at_most(self, celsius: float) -> float:
        """The highest setpoint at or below `celsius`, or the lowest there is."""
        return self._at(math.floor(self._steps(celsius) + 0.1))

    def toward(self, direction: int, celsius: float) -> float:
        """The nearest setpoint from `celsius` upward for a positive direction, and else downward."""
        return self.at_least(celsius) if direction > 0 else self.at_most(celsius)

    def can_steer(self, min_c: float, max_c: float) -> bool:
        """Whether a band holds two setpoints: one to run, and one to rest."""
        return self.at_least(min_c) < self.at_most(max_c)

    def _steps(self, celsius: float) -> float:
        return (celsius - self.zero_c) / self.step_k

    def _at(self, steps: int) -> float:
        lowest, highest = math.ceil(self._steps(self.min_c) - 1e-6), math.floor(self._steps(self.max_c) + 1e-6)
        return self.zero_c + min(max(steps, lowest), highest) * self.step_k


class LevelUnit(StrEnum):
    """What a number sets."""

    KW = "kW"
    AMPS = "A"
    PERCENT = "%"
    OWN = ""
    """Whatever the device counts in."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Levels:
    """The values that a number accepts: whole steps from the least."""

    least: float
    most: float
    step: float
    unit: LevelUnit

    def at_least(self, level: float) -> float:
        """The lowest value at or above `level`, or the highest there is."""
        return self._at(math.ceil((level - self.least) / self.step - 0.1))

    def at_most(self, level: float) -> float:
        """The highest value at or below `level`, or the lowest there is."""
        return self._at(math.floor((level - self.least) / self.step + 0.1))

    def _at(self, steps: int) -> float:
        return min(self.least + max(steps, 0) * self.step, self.most)


@dataclass(frozen=True, slots=True)
class DeviceReading:
    """A device that is available."""

    setting: Setting
    dial: Dial | None = None
    """Set for a thermostat."""
    in_service: bool = True
    """False for a thermostat or water heater that is to be left alone. `pause` says why."""
    working: bool | None = None
    """What a thermostat says of its compressor or element."""
    by_person: bool = False
    """Its last change is known to come from a person or an automation."""
    levels: Levels | None = None
    """Set for a number."""
    modes: Modes | None = None
    """Set for a water heater that is steered by its operation mode."""
    pause: Pause | None = None
    shown_mode: str | None = None
    by_lowtide: bool = False
    """Its last change is known to come from Lowtide's call."""
    current_c: float | None = None
    preset: str | None = None
    period: str | None = None
    """The period of its programme, if a written setpoint is stored in that."""
    on_programme: bool | None = None
    """Whether it runs its own programme, if it shows that."""
    can_turn_off: bool = False
    """It is a thermostat or water heater that people can turn off."""
    traits: Traits = NO_TRAITS


@dataclass(frozen=True, slots=True)
class LoadReadings:
    """A load's sensors. None means not set up, or not readable now."""

    power_kw: float | None = None
    power_since: datetime | None = None
    """When the power reading last changed."""
    temperature_c: float | None = None
    comfort_times: tuple[WeeklyBlock, ...] | None = None
    machine: MachineState | None = None
    armed: bool | None = None
    car: CarReadings = field(default_factory=CarReadings)


@dataclass(frozen=True, slots=True)
class Readings:
    """Everything at one moment. A device that is unavailable is absent."""

    meters: Meters = field(default_factory=Meters)
    reports: MeterReports = field(default_factory=MeterReports)
    grid_reported_at: datetime | None = None
    devices: Mapping[DeviceRef, DeviceReading] = field(default_factory=dict)
    loads: Mapping[str, LoadReadings] = field(default_factory=dict)
