"""What a load may demand of its device, and what every driver answers."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from enum import Enum, auto
from typing import ClassVar

from ..types.claim import Claim
from ..types.commands import Command
from ..types.readings import ON, DeviceReading, DeviceRef, Dial, Setting
from .link import Link

type LinkFor = Callable[[DeviceRef], Link]
"""Gives the home's one link to a device."""


class Action(Enum):
    """What a device is to do."""

    RUN = auto()
    IDLE = auto()
    """Take no more than comfort needs."""
    SHED = auto()
    """Take nothing, even at the cost of comfort."""
    NORMAL = auto()
    """Be as it would without Lowtide."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Setpoints:
    """The temperatures that a thermostat is steered between. When cooling, the floor is the higher one."""

    floor_c: float
    ceiling_c: float
    measured_c: float | None


@dataclass(frozen=True, slots=True)
class Demand:
    """What a load wants of its device now, in terms that hold for any device."""

    action: Action
    power_kw: float | None = None
    """For a device with a power range."""
    setpoints: Setpoints | None = None
    is_urgent: bool = False
    """A lost command is to be repeated sooner."""
    by_hand: Setting | None = None
    """What a person has set on the device itself, which is then what is handed back."""
    is_manual: bool = False
    """The action is that person's choice."""


class Driver:
    """Turns demands into commands for one type of device. As it stands, it drives none: the load is only shown."""

    self_regulating: ClassVar[bool] = False
    """The device decides by itself when to run, and so keeps comfort while nobody steers it."""
    can_steer: ClassVar[bool] = False

    def __init__(self, *links: Link, normally_on: bool = False) -> None:
        self.links = links
        """The first is the one that starts and stops the device."""
        self.normally_on = normally_on
        """Whether the load runs while the device is at its normal setting."""

    @property
    def fits(self) -> bool:
        """Whether the device, as it reads now, is of this driver's type."""
        return True

    @property
    def reading(self) -> DeviceReading | None:
        """The device's state, while there is a device and it is available."""
        return self.links[0].reading if self.links else None

    @property
    def is_unavailable(self) -> bool:
        """Whether there is a device that can't be read."""
        return bool(self.links) and self.reading is None

    @property
    def is_out_of_service(self) -> bool:
        """Whether a person has turned the device off, or to another mode."""
        return self.reading is not None and not self.reading.in_service

    @property
    def is_on(self) -> bool | None:
        """The position of a device that is switched, while that is known."""
        return self.reading.setting.on if self.reading and not self.self_regulating else None

    @property
    def is_held(self) -> bool:
        """Whether the device has to be handed back."""
        return bool(self.links) and self.links[0].held

    @property
    def awaits_answer(self) -> bool:
        """Whether the last command may yet be obeyed."""
        return bool(self.links) and self.links[0].awaits_answer

    @property
    def has_lost_command(self) -> bool:
        """Whether a self-regulating device is no longer at the setting that it was given."""
        return False

    @property
    def may_be_tried(self) -> bool:
        """Whether a faulty device may be told to run: it can be read, and has not ignored a stop."""
        return self.reading is not None and (self.links[0].ignored or ON).on

    @property
    def dial(self) -> Dial | None:
        """The setpoints that the device takes, if any."""
        return None

    @property
    def set_kw(self) -> float | None:
        """The power that a device with a power range is set to."""
        return None

    @property
    def ignored_kw(self) -> float | None:
        """The power that such a device has ignored too often."""
        return None

    def runs_at(self, setting: Setting, measured_c: float | None) -> bool:
        """Whether a setting makes the device run."""
        return setting.on

    def faulty_entity(self, now: datetime) -> str | None:
        """The entity that has stopped answering, if one has."""
        return next((link.state.device.entity_id for link in reversed(self.links) if link.is_faulty(now)), None)

    def yield_to_person(self) -> Setting | None:
        """Let go of a device that has just been changed by hand, and return the setting that the load must respect."""
        if not (self.reading and self.links[0].changed_by_hand):
            return None
        self.links[0].let_go()
        return self.reading.setting

    def adjusted(self, claim: Claim, by_hand: Setting | None) -> Claim:
        """Add to a claim what only the driver knows of the device's power."""
        return claim

    def apply(self, demand: Demand, now: datetime) -> list[Command]:
        """Return the commands that are due to meet a demand."""
        if not (demand.is_manual and demand.by_hand and self.links):
            return self._drive(demand, now)
        link = self.links[0]
        if link.held:
            return due(link.hand_back(now))
        return [] if link.is_at(demand.by_hand) else due(link.drive(demand.by_hand, demand.by_hand, now))

    def _drive(self, demand: Demand, now: datetime) -> list[Command]:
        return []

    def hand_back(self, now: datetime, *, may_start: bool = True) -> list[Command]:
        """Return the device to normal, one entity at a time. Without `may_start`, a relay that is off stays off."""
        for link in self.links:
            would_start = link.state.normal == ON and not link.is_at(ON) and not link.changed_by_hand
            if (may_start or not would_start) and (command := link.hand_back(now)):
                return [command]
        return []

    def release(self, now: datetime) -> list[Command]:
        """Hand all of it back at once, because no retry will follow."""
        return due(*(link.hand_back(now, at_once=True) for link in self.links))

    @property
    def runs_once_released(self) -> bool:
        """Whether handing back leaves the load running."""
        normal = self.links[0].state.normal if self.links else None
        return normal is not None and normal.on and not self.self_regulating


def due(*commands: Command | None) -> list[Command]:
    """The commands among the answers of some links."""
    return [command for command in commands if command]
