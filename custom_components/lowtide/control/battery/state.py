"""What is stored of the battery."""

from dataclasses import dataclass, field
from datetime import datetime

from ..types.clock import Timer
from ..types.commands import BatteryMode, SetBattery

SELF_CONSUMPTION = SetBattery(BatteryMode.SELF_CONSUMPTION)


@dataclass(frozen=True, slots=True)
class SavedSetting:
    """An entity's state before a mode changed it."""

    entity_id: str
    state: str


@dataclass(frozen=True, slots=True)
class ModeFault:
    """A mode whose command keeps failing with `error`, or else shows no effect."""

    mode: BatteryMode
    error: str | None = None
    measured_kw: float | None = None


@dataclass(frozen=True, slots=True)
class Reserve:
    """A level that a person wants the battery to have for some time."""

    percent: float
    start: datetime
    end: datetime


@dataclass(slots=True, kw_only=True)
class BatteryState:
    """All that survives a restart."""

    sent: SetBattery = SELF_CONSUMPTION
    failures: int = 0
    retry_at: Timer | None = None
    """Set until the call for what was sent is known to have worked."""
    renew_at: Timer | None = None
    leaving: BatteryMode | None = None
    """The last forced mode, until the power shows that it has ended."""
    faults: list[ModeFault] = field(default_factory=list)
    gave_up_at: Timer | None = None
    saved: list[SavedSetting] = field(default_factory=list)
    """What has yet to be restored, in the order in which it was changed."""
    reserve: Reserve | None = None
    percent: float | None = None
    percent_at: Timer | None = None
