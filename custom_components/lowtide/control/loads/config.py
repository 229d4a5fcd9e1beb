"""The settings that every load has."""

from dataclasses import dataclass, fields
from enum import StrEnum

from ..drivers.driver import Driver, LinkFor
from ..drivers.relay import Relay
from ..types.claim import ALL_PHASES
from ..types.readings import DeviceRef
from ..types.traits import DeviceSettings

type Problems = dict[str, str]
"""The fields whose settings can't hold together, with the keys of their messages."""


class Phase(StrEnum):
    """Which phase of a three-phase supply a load is on."""

    UNKNOWN = "unknown"
    L1 = "l1"
    L2 = "l2"
    L3 = "l3"
    ALL = "all"


PHASE_NUMBERS = {Phase.UNKNOWN: (), Phase.L1: (1,), Phase.L2: (2,), Phase.L3: (3,), Phase.ALL: ALL_PHASES}


@dataclass(frozen=True, slots=True, kw_only=True)
class Sensors:
    """The entities that a load's readings come from."""

    power: str | None = None
    temperature: str | None = None
    comfort_schedule: str | None = None
    running: str | None = None
    remote_start: str | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class LoadConfig(DeviceSettings):
    """A load's subentry data, in metric units."""

    power_kw: float
    control: bool = True
    device: str | None = None
    power_sensor: str | None = None
    phase: Phase = Phase.UNKNOWN
    never_with: tuple[str, ...] = ()
    """The loads that it can't run together with."""

    @property
    def device_ref(self) -> DeviceRef | None:
        """The device that starts and stops the load, if it has a setting to hold."""
        return DeviceRef(self.device) if self.device else None

    @property
    def highest_kw(self) -> float:
        """The most that its power sensor is expected to show."""
        return self.power_kw

    @property
    def sensors(self) -> Sensors:
        """Where its readings come from."""
        return Sensors(power=self.power_sensor)

    @property
    def entity_ids(self) -> set[str]:
        """All that it reads or drives."""
        sensors = self.sensors
        return set(filter(None, [self.device, *(getattr(sensors, field.name) for field in fields(sensors))]))

    def drivers(self, load_id: str, link_for: LinkFor) -> list[Driver]:
        """The drivers that its device may need. The first that fits is used, and the last must fit always."""
        return [self.relay(link_for, normally_on=False)]

    def relay(self, link_for: LinkFor, *, normally_on: bool) -> Driver:
        """The driver that switches its device, or the one that does nothing if it has none."""
        if self.device_ref is None:
            return Driver(normally_on=normally_on)
        return Relay(link_for(self.device_ref), normally_on=normally_on)

    def problems(self) -> Problems:
        """What is wrong with the settings, if anything."""
        return {}


def problem(field: str, key: str, *, when: bool) -> Problems:
    """One problem, or none."""
    return {field: key} if when else {}
