"""The settings that tanks and rooms share."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import ClassVar, override

from ...drivers.driver import Driver, LinkFor
from ...drivers.setpoint import Setpoint
from ...types.readings import Dial
from ...types.wall_clock import WeeklyBlock
from ..config import Problems, Sensors, problem
from ..switcher import SwitchedConfig

# With this much learned, the recorder has nothing to add.
HISTORY_WANTED_UNTIL_HOURS = 24


@dataclass(frozen=True, slots=True, kw_only=True)
class ThermalConfig(SwitchedConfig):
    """A tank's or room's subentry data."""

    tolerance_k: ClassVar[float]
    """A difference that nobody would notice."""
    narrowest_band_k: ClassVar[float]

    min_c: float
    max_c: float
    temperature_sensor: str | None = None
    heat_pump: bool = False
    comfort_schedule: str | None = None
    setback_c: float | None = None
    """The limit that comfort needs while the schedule is off: a lower minimum, or a higher maximum when cooling."""

    @property
    def sign(self) -> int:
        """1 when running warms, and -1 when it cools."""
        return 1

    @property
    def comfort_c(self) -> float:
        """The end of the band that comfort needs."""
        return self.min_c if self.sign > 0 else self.max_c

    @property
    def storing_c(self) -> float:
        """The end of the band to which energy may be stored."""
        return self.max_c if self.sign > 0 else self.min_c

    def floor_c(self, local: datetime, comfort_times: Sequence[WeeklyBlock] | None) -> float:
        """The limit that comfort needs at a local time."""
        if self.setback_c is None or comfort_times is None or any(block.holds(local) for block in comfort_times):
            return self.comfort_c
        return self.setback_c

    def reachable_c(self, dial: Dial | None) -> float:
        """The furthest that a device can be asked to store."""
        return dial.toward(-self.sign, self.storing_c) if dial else self.storing_c

    @property
    @override
    def sensors(self) -> Sensors:
        """With no temperature sensor, a thermostat's own reading is used."""
        thermostat = self.device if (self.device or "").startswith(("climate.", "water_heater.")) else None
        temperature = self.temperature_sensor or thermostat
        return Sensors(power=self.power_sensor, temperature=temperature, comfort_schedule=self.comfort_schedule)

    @override
    def drivers(self, load_id: str, link_for: LinkFor) -> list[Driver]:
        relay = self.relay(link_for, normally_on=self.normally_on)
        if self.device_ref is None:
            return [relay]
        # A tank's own timer says nothing of comfort, and a comfort schedule is a programme of the owner's choosing.
        may_follow = self.device_ref.mode is not None and self.comfort_schedule is None
        link = link_for(self.device_ref)
        return [Setpoint(link, sign=self.sign, tolerance_k=self.tolerance_k, may_follow=may_follow), relay]

    @override
    def problems(self) -> Problems:
        found = problem("max_c", "band_too_narrow", when=self.max_c - self.min_c < self.narrowest_band_k - 1e-6)
        if self.setback_c is None:
            return found | problem("setback_c", "setback_needed", when=self.comfort_schedule is not None)
        found |= problem("comfort_schedule", "schedule_needed", when=self.comfort_schedule is None)
        key = "setback_above_minimum" if self.sign > 0 else "setback_below_maximum"
        return found | problem("setback_c", key, when=self.sign * (self.setback_c - self.comfort_c) > 0)
