"""An appliance's settings, and what is stored of it."""

from dataclasses import dataclass, field
from datetime import datetime, time
from typing import Any, override

from ...drivers.driver import Driver, LinkFor
from ...drivers.start_button import StartButton
from ...types.clock import Timer
from ...types.readings import DeviceRef
from ...types.wall_clock import DAY, HOUR, MINUTE, daily_length
from ..config import LoadConfig, Problems, Sensors, problem
from ..load import LoadState
from .cycle import Cycle
from .cycle_log import CycleLog
from .job import Job


@dataclass(frozen=True, slots=True, kw_only=True)
class ApplianceConfig(LoadConfig):
    """An appliance's subentry data. `power_kw` is its highest power."""

    cycle_minutes: float
    cycle_kwh: float
    finish_by: time
    start_action: list[Any] = field(default_factory=list)
    standby_w: float = 10.0
    running_sensor: str | None = None
    remote_start_sensor: str | None = None
    running_states: tuple[str, ...] = ()
    idle_states: tuple[str, ...] = ()
    """With `running_states`, what the owner says the state sensor's words mean."""
    hold_when_started: bool = False
    weekdays: tuple[str, ...] = ()
    weekly_from: time | None = None
    quiet_from: time | None = None
    quiet_until: time | None = None
    follows: str | None = None

    @property
    @override
    def device_ref(self) -> DeviceRef | None:
        """The plug. A button has no setting to hold."""
        return DeviceRef(self.device) if self.device and "button." not in self.device else None

    @property
    @override
    def sensors(self) -> Sensors:
        return Sensors(power=self.power_sensor, running=self.running_sensor, remote_start=self.remote_start_sensor)

    @property
    def has_sensor(self) -> bool:
        """Whether anything tells if the machine runs."""
        return bool(self.power_sensor or self.running_sensor)

    @property
    def stated_cycle(self) -> Cycle:
        """The programme as the user has described it."""
        return Cycle(minutes=self.cycle_minutes, energy_kwh=self.cycle_kwh)

    @override
    def drivers(self, load_id: str, link_for: LinkFor) -> list[Driver]:
        if self.device_ref is None and (self.device or self.start_action):
            return [StartButton(load_id)]
        return [self.relay(link_for, normally_on=True)]

    @override
    def problems(self) -> Problems:
        duration = self.cycle_minutes * MINUTE
        found = problem("cycle_kwh", "more_energy_than_power", when=self.cycle_kwh > self.power_kw * (duration / HOUR))
        if self.quiet_from is not None and self.quiet_until is not None:
            free = DAY - daily_length(self.quiet_from, self.quiet_until)
            found |= problem("quiet_until", "quiet_too_long", when=free < duration)
        else:
            missing = "quiet_until" if self.quiet_until is None else "quiet_from"
            found |= problem(missing, "quiet_needs_both", when=self.quiet_from != self.quiet_until)
        if self.weekly_from is None:
            return found | problem("weekly_from", "weekly_needs_time", when=bool(self.weekdays))
        is_short = bool(self.weekdays) and daily_length(self.weekly_from, self.finish_by) < duration
        return found | problem("weekly_from", "window_too_short", when=is_short)


@dataclass(slots=True, kw_only=True)
class ApplianceState(LoadState):
    """What is stored of an appliance."""

    job: Job | None = None
    weekly_until: datetime | None = None
    """The end of the last window that the weekly rule has dealt with."""
    did_not_start_at: Timer | None = None
    was_armed: bool | None = None
    log: CycleLog = field(default_factory=CycleLog)
