"""A flexible load's settings, and what is stored of it."""

from abc import abstractmethod
from dataclasses import dataclass
from datetime import time
from typing import override

from ...drivers.driver import Driver, LinkFor
from ...drivers.level import Level, PowerRange
from ...drivers.relay import Relay
from ...types.clock import Timer
from ...types.readings import DeviceRef
from ...types.wall_clock import HOUR, Span, daily_length
from ..config import Problems, problem
from ..switcher import SwitchedConfig, SwitchedState

DAILY_HOURS, DAILY_KWH = (0.0, 24.0), (0.0, 500.0)


@dataclass(frozen=True, slots=True, kw_only=True)
class FlexibleConfig(SwitchedConfig):
    """What every flexible load's subentry has."""

    start_after: time
    finish_by: time

    @property
    @abstractmethod
    def full_power_hours(self) -> float:
        """How long it has to run each day, at its highest power."""

    @property
    def powers(self) -> PowerRange | None:
        """The range of a load whose power can be set."""
        return None

    @property
    def _fits_window(self) -> bool:
        return self.full_power_hours * HOUR <= daily_length(self.start_after, self.finish_by)


@dataclass(frozen=True, slots=True, kw_only=True)
class OnOffConfig(FlexibleConfig):
    """The subentry data of a load that is on or off."""

    hours_per_day: float

    @property
    @override
    def full_power_hours(self) -> float:
        return self.hours_per_day

    @override
    def problems(self) -> Problems:
        return problem("hours_per_day", "window_too_short", when=not self._fits_window)


@dataclass(frozen=True, slots=True, kw_only=True)
class AdjustableConfig(FlexibleConfig):
    """The subentry data of a load whose power is set through a number. `power_kw` is its highest power."""

    power_number: str
    min_power_kw: float
    energy_per_day_kwh: float
    number_phases: int = 1
    volts: float = 230.0

    @property
    @override
    def full_power_hours(self) -> float:
        return self.energy_per_day_kwh / self.power_kw

    @property
    @override
    def powers(self) -> PowerRange:
        return PowerRange(
            lowest_kw=self.min_power_kw, highest_kw=self.power_kw, phases=self.number_phases, volts=self.volts
        )

    @property
    @override
    def device_ref(self) -> DeviceRef:
        return DeviceRef(self.device or self.power_number)

    @property
    @override
    def entity_ids(self) -> set[str]:
        return super().entity_ids | {self.power_number}

    @override
    def drivers(self, load_id: str, link_for: LinkFor) -> list[Driver]:
        switch = Relay(link_for(self.device_ref), normally_on=self.normally_on) if self.device else None
        return [Level(link_for(DeviceRef(self.power_number)), switch, self.powers)]

    @override
    def problems(self) -> Problems:
        found = problem("min_power_kw", "lowest_above_highest", when=self.min_power_kw > self.power_kw)
        return found | problem("energy_per_day_kwh", "window_too_short", when=not self._fits_window)


@dataclass(slots=True, kw_only=True)
class FlexibleState(SwitchedState):
    """What is stored of a flexible load."""

    window: Span | None = None
    hours_run: float = 0.0
    left_window: Span | None = None
    left_hours_run: float = 0.0
    """The window before, and its count, which a change of the times or of the clock can bring back."""
    on_at: Timer | None = None
    """When it was last seen on, unless it has been seen off since."""
