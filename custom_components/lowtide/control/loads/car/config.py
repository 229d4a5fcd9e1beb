"""A car's settings, and what is stored of it."""

from dataclasses import dataclass
from datetime import datetime, time
from typing import override

from ...drivers.driver import Driver, LinkFor
from ...drivers.level import Level, PowerRange
from ...drivers.relay import Relay
from ...types.car import Plug
from ...types.clock import Timer
from ...types.readings import DeviceRef
from ..config import Problems, problem
from ..switcher import SwitchedConfig, SwitchedState

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
DEPARTURE_KEYS = tuple(f"departure_{day}" for day in WEEKDAYS)
TARGET_PERCENT, MIN_PERCENT, PLUG_IN_KWH = (10.0, 100.0), (0.0, 100.0), (0.0, 250.0)


@dataclass(frozen=True, slots=True, kw_only=True)
class CarConfig(SwitchedConfig):
    """A car's subentry data. `device` pauses the charge, and `power_kw` is its highest power."""

    status_sensor: str
    charger: str | None = None
    """The device in the registry whose profile gave the entities."""
    power_number: str | None = None
    min_power_kw: float | None = None
    number_phases: int = 1
    volts: float = 230.0
    location: str | None = None
    level_sensor: str | None = None
    capacity_kwh: float | None = None
    target_percent: float | None = None
    min_percent: float | None = None
    """The level that is reached at once, whatever the price."""
    energy_kwh: float
    """What each plug-in gets while the level is not known."""
    departure_monday: time | None = None
    departure_tuesday: time | None = None
    departure_wednesday: time | None = None
    departure_thursday: time | None = None
    departure_friday: time | None = None
    departure_saturday: time | None = None
    departure_sunday: time | None = None
    normally_on: bool = True

    def departure_on(self, weekday: int) -> time | None:
        """The usual departure on a day of the week, with Monday as 0."""
        departure: time | None = getattr(self, DEPARTURE_KEYS[weekday])
        return departure

    @property
    def has_level(self) -> bool:
        """Whether its target is a charge level, and not an energy."""
        return None not in (self.level_sensor, self.capacity_kwh, self.target_percent)

    @property
    def powers(self) -> PowerRange:
        """The powers that it can charge at. With no power setting there is only one."""
        lowest_kw = (self.power_number and self.min_power_kw) or self.power_kw
        return PowerRange(lowest_kw=lowest_kw, highest_kw=self.power_kw, phases=self.number_phases, volts=self.volts)

    @property
    @override
    def entity_ids(self) -> set[str]:
        own = (self.status_sensor, self.power_number, self.location, self.level_sensor)
        return super().entity_ids | set(filter(None, own))

    @override
    def drivers(self, load_id: str, link_for: LinkFor) -> list[Driver]:
        if self.power_number is None:
            return super().drivers(load_id, link_for)
        switch = Relay(link_for(DeviceRef(self.device)), normally_on=self.normally_on) if self.device else None
        return [Level(link_for(DeviceRef(self.power_number)), switch, self.powers)]

    @override
    def problems(self) -> Problems:
        is_crossed = (self.min_percent or 0.0) > (self.target_percent or 100.0)
        found = problem("min_percent", "minimum_above_target", when=is_crossed)
        return found | problem("min_power_kw", "lowest_above_highest", when=self.powers.lowest_kw > self.power_kw)


@dataclass(slots=True)
class PlugIn:
    """One stay at the charger."""

    at: Timer
    kwh: float = 0.0
    top_kw: float | None = None
    """What the car takes when it may take all."""


@dataclass(frozen=True, slots=True)
class Trip:
    """A one-off departure. With no target of its own, it has the usual one."""

    at: datetime
    target: float | None = None


@dataclass(slots=True, kw_only=True)
class CarState(SwitchedState):
    """What is stored of a car."""

    plug: Plug = Plug.UNPLUGGED
    is_home: bool | None = None
    plug_in: PlugIn | None = None
    """The present one, or else the last."""
    left_at: Timer | None = None
    percent: float | None = None
    """The level sensor's last value."""
    percent_at: Timer | None = None
    percent_is_stale: bool = False
    kwh_since_percent: float = 0.0
    counted_at: Timer | None = None
    counted_kw: float = 0.0
    trip: Trip | None = None
    boost: bool = False
