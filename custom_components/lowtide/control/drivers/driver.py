"""What a load may demand of its device, and what every driver answers."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import Enum, auto
from typing import ClassVar

from ..types.claim import Claim
from ..types.clock import Timer
from ..types.commands import Command, SetDevice
from ..types.readings import ON, DeviceReading, DeviceRef, Dial, Pause, Setting
from ..types.reasons import Fault, FaultKind
from ..types.wall_clock import DAY
from .link import Author, Link

type LinkFor = Callable[[DeviceRef], Link]
"""Gives the home's one link to a device."""

# People try out modes, and integrations take a while to start.
UNSTEERABLE_FOR = timedelta(minutes=30)
_FAULT_OF_PAUSE = {
    Pause.TWO_WAY: FaultKind.MODE_UNSTEERABLE,
    Pause.OWN_MODE: FaultKind.MODE_UNSTEERABLE,
    Pause.NO_SETPOINT: FaultKind.NO_SETPOINT,
}


class Action(Enum):
    """What a device is to do."""

    RUN = auto()
    IDLE = auto()
    """Take no more than comfort needs."""
    DEFER = auto()
    """Take less than usual, and live on what the building has stored."""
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

    def stores_more(self, setpoint_c: float, than_c: float) -> bool:
        """Whether a setpoint lies beyond another, seen from the floor toward the ceiling."""
        return (setpoint_c - than_c) * (self.ceiling_c - self.floor_c) > 0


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
    """The action is a person's choice."""
    setpoint_c: float | None = None
    """The setpoint for running or idling, in place of the band's ends."""


class Driver:
    """Turns demands into commands for one type of device. As it stands, it drives none: the load is only shown."""

    self_regulating: ClassVar[bool] = False
    """The device decides by itself when to run, and so keeps comfort while nobody steers it."""
    can_steer: ClassVar[bool] = False
    _no_room_fault_at: Timer | None = None
    _had_room = False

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
    def is_in_preset(self) -> bool:
        """Whether a thermostat is out of service for a preset, such as away."""
        return self.reading is not None and self.reading.pause is Pause.PRESET and self.reading.preset is not None

    @property
    def has_no_room(self) -> bool:
        """Whether the device's limits leave no two settings to move between."""
        return False

    @property
    def writes_per_day(self) -> int | None:
        """The writes that a day may have beside handing back, if there is a limit."""
        return self.links[0].budget.per_day if self.links else None

    def writes_left(self, now: datetime) -> int | None:
        """How many of those are free now."""
        return self.links[0].budget.left(now) if self.links else None

    @property
    def is_out_of_writes(self) -> bool:
        """Whether the device had to be moved, and the day's writes were used up."""
        return bool(self.links) and self.links[0].is_out_of_writes

    @property
    def author(self) -> Author | None:
        """Who has just changed the device, if anyone has."""
        return self.links[0].author if self.links else None

    def asked_c(self, local: datetime) -> float | None:
        """The setpoint that a thermostat that is followed asks for at a time from now on."""
        return None

    def observe(self, local: datetime) -> None:
        """Take in the reading that the links have just had."""
        if self.has_no_room:
            # A unit's other load may narrow the range for some hours.
            self._no_room_fault_at = self._no_room_fault_at or local + (DAY if self._had_room else UNSTEERABLE_FOR)
        else:
            self._no_room_fault_at, self._had_room = None, self._had_room or self.is_held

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

    def faults(self, load_id: str, now: datetime) -> list[Fault]:
        """What keeps the device from being steered, once that has lasted."""
        if entity_id := self.faulty_entity(now):
            error = next(link.error for link in self.links if link.state.device.entity_id == entity_id)
            return [Fault(FaultKind.DEVICE_FAULT, load_id, entity_id, error=error)]
        if (reading := self.reading) is None:
            return []
        link = self.links[0]
        if reading.pause in _FAULT_OF_PAUSE and now - (link.paused_since or now) >= UNSTEERABLE_FOR:
            return [
                Fault(_FAULT_OF_PAUSE[reading.pause], load_id, link.state.device.entity_id, error=reading.shown_mode)
            ]
        if self._no_room_fault_at and now >= self._no_room_fault_at:
            return [Fault(FaultKind.BAND_OFF_DIAL, load_id, link.state.device.entity_id)]
        return []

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
        return [] if link.is_at(demand.by_hand) else due(link.put_back(demand.by_hand, now))

    def _drive(self, demand: Demand, now: datetime) -> list[Command]:
        return []

    def _hold(self, wanted: Setting, normal: Setting | None, demand: Demand, now: datetime) -> SetDevice | None:
        """Safety and people don't wait for the budget."""
        needed = demand.is_manual or demand.action is Action.SHED
        return self.links[0].drive(wanted, normal, now, urgent=demand.is_urgent, needed=needed)

    def hand_back(self, now: datetime, *, may_start: bool = True) -> list[Command]:
        """Return the device to normal, one entity at a time. Without `may_start`, a relay that is off stays off."""
        for link in self.links:
            would_start = ON.is_near(link.state.normal) and not link.is_at(ON) and not link.changed_by_hand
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
