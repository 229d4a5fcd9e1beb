"""A tank's or room's place in its comfort band, and what follows from that whatever the plan says."""

from dataclasses import dataclass
from datetime import datetime

from ...drivers.driver import Setpoints
from ...types.reasons import Fault, FaultKind, Reason
from ...types.wall_clock import HOUR
from ..load import ControlContext, LoadController
from ..switcher import Need, SwitchedState, Wish
from .config import ThermalConfig
from .thermometer import Thermometer

# How long before a followed programme asks for more the house may be brought there: about what a heat pump needs.
PREHEAT_HOURS = 4


def floor_c[ConfigT: ThermalConfig, StateT: SwitchedState](
    load: LoadController[ConfigT, StateT], local: datetime
) -> float:
    """The limit that comfort needs at a local time from now on: the band's, or a followed thermostat's."""
    config, asked_c = load.config, load.driver.asked_c(local)
    own_c = config.floor_c(local, load.readings.comfort_times)
    if asked_c is None:
        return own_c
    is_tank = config.device_ref is None or config.device_ref.mode is None
    return max(own_c, asked_c) if is_tank else asked_c


def ceiling_c[ConfigT: ThermalConfig, StateT: SwitchedState](
    load: LoadController[ConfigT, StateT], local: datetime
) -> float:
    """The furthest that the device may be asked to store at a local time from now on.

    A followed thermostat goes beyond what it asks, or soon will, by no more than the band is wide.
    """
    config, driver, sign = load.config, load.driver, load.config.sign
    reachable_c, asked_c = config.reachable_c(driver.dial), driver.asked_c(local)
    if asked_c is None or driver.dial is None:
        return reachable_c
    soon = (driver.asked_c(local + hours * HOUR) or asked_c for hours in range(PREHEAT_HOURS + 1))
    beyond_c = driver.dial.toward(-sign, sign * (max(sign * celsius for celsius in soon) + config.max_c - config.min_c))
    return sign * max(min(sign * beyond_c, sign * reachable_c), sign * asked_c)


@dataclass(frozen=True, slots=True)
class Band[ConfigT: ThermalConfig, StateT: SwitchedState]:
    """The temperatures now, between the floor that comfort needs and the ceiling to which energy may be stored.

    When cooling, the floor is the band's top and the ceiling its bottom.
    """

    load: LoadController[ConfigT, StateT]
    thermometer: Thermometer
    floor_c: float
    ceiling_c: float
    felt_c: float | None
    """The temperature that people get."""
    mean_c: float | None
    """The temperature that stands for all the stored heat, which is the one that is planned."""
    slack_k: float
    """How far it may get past its floor before it runs whatever the plan says."""

    @property
    def urgency(self) -> float:
        """0 at the ceiling, and 1 at the floor."""
        if self.mean_c is None:
            return 1.0
        width_k = self.ceiling_c - self.floor_c or self.load.config.sign
        return min(max((self.ceiling_c - self.mean_c) / width_k, 0.0), 1.0)

    @property
    def runs_unplanned(self) -> bool:
        """Whether a plain thermostat, set to the middle of the band, would run it now."""
        return self.urgency > (0.35 if self.load.state.run else 0.65)

    def planned_wish(self, context: ControlContext) -> Wish:
        """What the plan says, or with none what such a thermostat would."""
        planned = self.load.planned(context)
        return Wish(planned.run, planned.reason) if planned else Wish(self.runs_unplanned, Reason.NO_PLAN)

    def need(self, within_band: Wish, context: ControlContext) -> Need:
        """The load's need, given what it would do while comfort is safe."""
        return Need(
            wish=self._wish(within_band, context),
            urgency=self.urgency,
            runs_unplanned=self.runs_unplanned,
            power_kw=self.load.config.power_kw,
            setpoints=Setpoints(floor_c=self.floor_c, ceiling_c=self.ceiling_c, measured_c=self.thermometer.celsius),
        )

    def _wish(self, within_band: Wish, context: ControlContext) -> Wish:
        load, config, driver, celsius = self.load, self.load.config, self.load.driver, self.thermometer.celsius
        if celsius is None or self.felt_c is None:
            if self.thermometer.is_faulty:
                return Wish(False, Reason.SENSOR_FAULT, ends_minimum_run=True, as_normal=True)
            return Wish(load.state.run, Reason.WAITING_FOR_SENSOR, untouched=True)
        has_plan = load.planned(context) is not None
        if not has_plan and context.starting_up:
            return Wish(load.state.run, Reason.NO_PLAN, untouched=True)
        if not has_plan and (driver.self_regulating or driver.normally_on):
            return Wish(False, Reason.NO_PLAN, as_normal=True)
        uncomfortable = Reason.TOO_COLD if config.sign > 0 else Reason.TOO_WARM
        margin_k = config.sign * (self.felt_c - self.floor_c)
        if margin_k < (config.tolerance_k if load.status.reason is uncomfortable else -self.slack_k):
            return Wish(True, uncomfortable)
        room_k = config.sign * (self.ceiling_c - celsius)
        is_full = room_k <= (config.tolerance_k if load.status.reason is Reason.AT_LIMIT else 0)
        # A thermostat stops by itself at its setpoint, which saves a write.
        must_stop = within_band.run and is_full and not driver.self_regulating
        return Wish(False, Reason.AT_LIMIT) if must_stop else within_band


def thermometer_faults[ConfigT: ThermalConfig, StateT: SwitchedState](
    load: LoadController[ConfigT, StateT], thermometer: Thermometer
) -> list[Fault]:
    """The fault of a temperature sensor that is lost or frozen while the device is in service."""
    if not thermometer.is_faulty or load.driver.is_out_of_service:
        return []
    return [Fault(FaultKind.SENSOR_FAULT, load.id, load.config.temperature_sensor or load.config.device)]
