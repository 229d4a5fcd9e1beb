"""What is known of a battery's integration: its sensors, and the steps that put it in each mode."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import timedelta
from enum import Enum, auto
from typing import Final

from ....control.battery.spec import USUAL_RESPONSE
from ....control.types.commands import BatteryMode
from ..matching import Match, Role

SELF: Final = BatteryMode.SELF_CONSUMPTION
HOLD: Final = BatteryMode.HOLD
NO_DISCHARGE: Final = BatteryMode.NO_DISCHARGE
CHARGE: Final = BatteryMode.CHARGE
DISCHARGE: Final = BatteryMode.DISCHARGE
FORCED_MODES: Final = frozenset(BatteryMode) - {SELF}


class Amount(Enum):
    """A value that is known only when the command is given. Powers are in W, or in the unit of their number."""

    POWER = auto()
    MINUS_POWER = auto()
    HIGHEST_CHARGING_POWER = auto()
    LOWEST_PERCENT = auto()
    LEASE_SECONDS = auto()
    LEASE_MINUTES = auto()
    DEVICE_ID = auto()
    """That of the charge level's sensor, as is the entry's id."""
    ENTRY_ID = auto()


@dataclass(frozen=True, slots=True)
class PresentLevel:
    """The charge level now, but no less than the number was. Above `up_to` it is 100."""

    up_to: float


type Value = str | float | Amount | PresentLevel


@dataclass(frozen=True, slots=True)
class Set:
    """Set a select, a number or a switch, which takes "on" or "off"."""

    control: str
    value: Value
    restore: bool = True
    """False for a value that has no effect once the mode has ended, or that is the mode itself."""
    always: bool = False
    """Write it even if it has that value, because the write is what takes effect."""


@dataclass(frozen=True, slots=True)
class Press:
    """Press a button."""

    control: str


@dataclass(frozen=True, slots=True)
class Call:
    """Call an action."""

    action: str
    data: Mapping[str, Value]
    once: bool = False
    """For a setting that lasts, and has no entity to show it. It is written once after each start."""


type Step = Set | Press | Call


@dataclass(frozen=True, slots=True, kw_only=True)
class Recipe:
    """How a battery is put in its modes.

    A setting that has its value is not written again, except in a mode's last step, which also renews the lease.
    Whatever an earlier mode set and this one doesn't is restored after the last step.
    """

    modes: Mapping[BatteryMode, tuple[Step, ...]]
    """Self-consumption restores what was found. Its own values apply where that was itself a forced mode's."""
    needs: Mapping[str, str] = field(default_factory=dict)
    """The states that the owner must have given some controls. Lowtide checks them, and never writes them."""
    full_power_only: bool = False
    lease: timedelta | None = None
    leased_modes: frozenset[BatteryMode] = FORCED_MODES
    responds_within: timedelta = USUAL_RESPONSE


@dataclass(frozen=True, slots=True, kw_only=True)
class BatteryProfile:
    """An integration's battery. `match` describes the sensor of its charge level, from which the rest is found."""

    key: str
    """Stored in the settings."""
    name: str
    match: Match
    power: Role
    positive_charges: bool
    capacity: Role | None = None
    controls: Mapping[str, Role]
    recipe: Recipe
