"""Heating or cooling of a room or a house."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from typing import override

import numpy as np

from ....forecast.outlook import Outlook
from ...drivers.circuit import Circuit
from ...drivers.driver import Driver
from ...types.claim import Claim
from ...types.clock import Timer
from ...types.commands import Command
from ...types.insight import Insight
from ...types.reasons import Fault, Reason
from ...types.wall_clock import HOUR
from ..load import ControlContext, Description, LoadController, StoredHeat
from ..switcher import Switcher
from ..thermal.band import ceiling_c, floor_c, thermometer_faults
from .config import RoomConfig, RoomState
from .estimator import ON_RELAY, ON_THERMOSTAT, RoomEstimator
from .insight import room_insight
from .model.physics import COP_LOST_PER_K
from .steering.curve import Curve
from .steering.on_off import OnOff
from .steering.steering import Steering
from .steering.thermostat import Thermostat


class Room(LoadController[RoomConfig, RoomState]):
    """Stores warmth or coolness in the building."""

    estimator: RoomEstimator
    runner: Switcher[RoomConfig, RoomState]
    _acted: tuple[Timer, float] | None = None
    """When it last acted, and the backup heat that it was to blame for then."""

    def __init__(self, load_id: str, config: RoomConfig, state: RoomState, drivers: Sequence[Driver]) -> None:
        super().__init__(load_id, config, state, drivers)
        self.runner = self.override = Switcher(self)
        self.away = self
        self.estimator = RoomEstimator(config, state)
        self.thermometer = self.estimator.thermometer
        self._thermostat = Thermostat(self)
        self._dialless = Curve(self, driver) if isinstance(driver := drivers[-1], Circuit) else OnOff(self)

    @property
    def _steering(self) -> Steering:
        return self._dialless if self.driver.dial is None else self._thermostat

    @property
    @override
    def measured_c(self) -> float | None:
        return None if self.readings.temperature_c is None else self.thermometer.celsius

    @property
    @override
    def cools(self) -> bool:
        return self.config.sign < 0

    @property
    @override
    def is_waiting_for_input(self) -> bool:
        return super().is_waiting_for_input or self.thermometer.celsius is None

    @property
    def backup_kw(self) -> float:
        """The backup heat that the power sensor shows now."""
        return float(self.config.backup_kw(np.array([self.readings.power_kw or 0.0]))[0])

    @property
    def is_away(self) -> bool:
        """Whether nobody is home."""
        return self.state.away

    def set_away(self, *, away: bool) -> None:
        """Begin or end an absence."""
        self.state.away = away
        self.revise()

    def floor_c(self, local: datetime) -> float:
        """The limit that comfort needs at a local time."""
        usual_c, sign = floor_c(self, local), self.config.sign
        is_away = self.state.away or (self.state.away_until is not None and local < self.state.away_until)
        return sign * min(sign * usual_c, sign * self.config.away_floor_c) if is_away else usual_c

    def ceiling_c(self, local: datetime) -> float:
        """The limit to which it may store at a local time."""
        return ceiling_c(self, local)

    @property
    def _air_c(self) -> float | None:
        """The temperature, while the unit does this load's job."""
        return None if self.driver.is_out_of_service else self.thermometer.celsius

    @override
    def can_be_planned(self, context: ControlContext) -> bool:
        return super().can_be_planned(context) and self._air_c is not None

    def _other_function(self, context: ControlContext) -> Room | None:
        """The second load of a reversible unit."""
        device = self.config.device
        rooms = (load for load in context.loads.values() if isinstance(load, Room) and load is not self)
        return next((other for other in rooms if device and other.config.device == device), None)

    @override
    def _update(self, context: ControlContext) -> None:
        """Learn only while the unit does this load's job. A reversible unit's power belongs to the mode it is in."""
        estimator, runner, driver = self.estimator, self.runner, self.driver
        if context.away_until != self.state.away_until:
            self.state.away_until = context.away_until
            self.revise()
        is_elsewhere = driver.reading is None or driver.is_out_of_service
        estimator.is_sidelined = is_elsewhere and self._other_function(context) is not None
        if estimator.is_sidelined:
            self.readings = replace(self.readings, power_kw=None)
        runner.observe(context)
        plausible, running = ON_THERMOSTAT if driver.self_regulating else ON_RELAY, runner.is_surely_running(context)
        self.thermometer.read(self.readings.temperature_c, plausible, context.now, running=running)
        runner.measured_c = self.thermometer.celsius
        estimator.learn(self._air_c, context)
        self._follow_twin(context)
        self._steering.observe(context)

    def _follow_twin(self, context: ControlContext) -> None:
        """Book the time since the last step, in which the unit's power held."""
        twin, estimator, (since, backup_kw) = self.state.twin, self.estimator, self._acted or (context.now, 0.0)
        if (hours := min((context.now - since) / HOUR, 1.0)) <= 0:
            return
        moved_kw, extra_heat_kw = self._steering.moved_kw, 0.0
        if (air_c := self._air_c) is not None:
            extra_heat_kw = self._steering.extra_heat_kw(air_c, moved_kw, hours, context)
        # All the heat that is really moved takes more effort against a greater difference.
        effort = self.config.has_compressor * COP_LOST_PER_K * self._steering.extra_lift_k
        extra_kw = (extra_heat_kw + effort * moved_kw - backup_kw) / estimator.cop + backup_kw
        twin.advance(estimator.model.building, extra_heat_kw, extra_kw, hours)

    @override
    def claim(self, context: ControlContext) -> Claim:
        """A reversible unit has one compressor, whose rest holds through a change of mode."""
        if (other := self._other_function(context)) and (stopped_at := other.state.stopped_at):
            self.state.stopped_at = max(self.state.stopped_at or stopped_at, stopped_at)
        return self.runner.claim(self._steering.need(context), context)

    @override
    def act(self, context: ControlContext, held_back: Reason | None) -> list[Command]:
        """Settle the status, which may change what is known of the power."""
        commands, power_kw = super().act(context, held_back), self.runner.known_power_kw(context)
        self.estimator.hold(power_kw, is_measured=self.readings.power_kw is not None)
        self._acted = (context.now, self.backup_kw if self.state.backup_at == context.now else 0.0)
        return commands

    @override
    def faults(self, context: ControlContext) -> list[Fault]:
        return super().faults(context) + thermometer_faults(self, self.thermometer)

    @override
    def insight(self, context: ControlContext) -> Insight:
        return room_insight(self.estimator.model, self.state)

    @override
    def stored_heat(self, context: ControlContext) -> StoredHeat | None:
        twin, building = self.state.twin, self.estimator.model.building
        if self._air_c is None:
            return None
        return StoredHeat(extra_kwh=twin.extra_kwh, extra_loss_kw=twin.extra_loss_kw(building))

    @override
    def prepare_plan(self, outlook: Outlook, context: ControlContext) -> None:
        if (air_c := self._air_c) is not None:
            self._steering.prepare_plan(air_c, outlook, context)

    @override
    def describe(self, outlook: Outlook, context: ControlContext) -> Description | None:
        if (air_c := self._air_c) is None or not self.can_be_planned(context):
            return None
        return self._steering.describe(air_c, outlook, context)
