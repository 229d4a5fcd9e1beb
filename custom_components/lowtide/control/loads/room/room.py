"""Heating or cooling of a room or a house."""

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from typing import override

import numpy as np

from ....engine import ThermalLoad
from ....forecast.outlook import Outlook
from ...drivers.driver import Driver
from ...types.claim import Claim
from ...types.commands import Command
from ...types.reasons import Fault, Reason
from ...types.series import Series
from ..load import ControlContext, Description, LoadController, StoredHeat
from ..switcher import Switcher, Wish
from ..thermal.band import Band, thermometer_faults
from ..thermal.course import Course, FirstOrderModel, HeatStore
from .config import RoomConfig, RoomState
from .estimator import ON_RELAY, ON_THERMOSTAT, RoomEstimator

# However wrong the model, most of the band stays open to the plan.
WIDEST_MARGIN_SHARE = 0.3
WALL_STORAGE_LOSS_SHARE = 1.0
STORING_K, STORING_SLOTS = 0.75, 12
SLOW_BELOW_AIR_SHARE, EARLY_SLOTS = 0.5, 40
SWING_K = 0.75


class Room(LoadController[RoomConfig, RoomState]):
    """Stores warmth or coolness in the building."""

    estimator: RoomEstimator
    runner: Switcher[RoomConfig, RoomState]

    def __init__(self, load_id: str, config: RoomConfig, state: RoomState, drivers: Sequence[Driver]) -> None:
        super().__init__(load_id, config, state, drivers)
        self.runner = self.override = Switcher(self)
        self.estimator = RoomEstimator(config, state)
        self.thermometer = self.estimator.thermometer
        self._course = Course(self, self.runner)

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
    def _is_measurable(self) -> bool:
        return self.thermometer.celsius is not None and not self.driver.is_out_of_service

    @override
    def can_be_planned(self, context: ControlContext) -> bool:
        return super().can_be_planned(context) and self._is_measurable

    def _floor_c(self, local: datetime) -> float:
        return self.config.floor_c(local, self.readings.comfort_times)

    def _other_function(self, context: ControlContext) -> Room | None:
        """The second load of a reversible unit."""
        device = self.config.device
        rooms = (load for load in context.loads.values() if isinstance(load, Room) and load is not self)
        return next((other for other in rooms if device and other.config.device == device), None)

    @override
    def _update(self, context: ControlContext) -> None:
        """Learn only while the unit does this load's job. A reversible unit's power belongs to the mode it is in."""
        estimator, runner, driver = self.estimator, self.runner, self.driver
        is_elsewhere = driver.reading is None or driver.is_out_of_service
        estimator.is_sidelined = is_elsewhere and self._other_function(context) is not None
        if estimator.is_sidelined:
            self.readings = replace(self.readings, power_kw=None)
        runner.observe(context)
        plausible, running = ON_THERMOSTAT if driver.self_regulating else ON_RELAY, runner.is_surely_running(context)
        self.thermometer.read(self.readings.temperature_c, plausible, context.now, running=running)
        runner.measured_c = self.thermometer.celsius
        estimator.learn(runner.measured_c if self._is_measurable else None, runner.known_power_kw(context), context)
        mean_c, most_ahead_k = estimator.mean_c, math.inf
        if mean_c is not None and self._is_measurable:
            most_ahead_k = self.config.sign * (mean_c - self._floor_c(context.local))
        estimator.follow_twin(self.power_kw, most_ahead_k, context.now)
        self._course.watch(mean_c, context)

    @override
    def claim(self, context: ControlContext) -> Claim:
        """A reversible unit has one compressor, whose rest holds through a change of mode."""
        config, has_thermostat = self.config, self.driver.self_regulating
        if (other := self._other_function(context)) and (stopped_at := other.state.stopped_at):
            self.state.stopped_at = max(self.state.stopped_at or stopped_at, stopped_at)
        band = Band(
            self,
            self.thermometer,
            floor_c=self._floor_c(context.local),
            ceiling_c=config.storing_c,
            felt_c=self.thermometer.celsius,
            mean_c=self.estimator.mean_c,
            # A thermostat with the same reading is left its own swing, or each of its cycles would take two writes.
            slack_k=SWING_K if has_thermostat and config.temperature_sensor is None else config.tolerance_k,
        )
        wish, begins_early = band.planned_wish(context), has_thermostat and self._can_begin_early(context)
        need = band.need(Wish(True, Reason.CHEAP_PRICE) if begins_early and not wish.run else wish, context)
        only_holds = has_thermostat and not (begins_early or self._stores(context))
        return self.runner.claim(replace(need, only_holds=only_holds), context)

    def _can_begin_early(self, context: ControlContext) -> bool:
        """The air reaches the setpoint long before the walls do, so storing takes about twice as long as planned."""
        schedule, sign, limit_c = context.schedule, self.config.sign, self.config.comfort_c
        has_slow_walls = self.estimator.building.air_share < SLOW_BELOW_AIR_SHARE
        if not (has_slow_walls and schedule and self.plan_is_current(context)):
            return False
        if self._floor_c(context.local) != limit_c or (slot := schedule.slot_to_follow(context.now)) is None:
            return False
        lane = schedule.lanes[self.id]
        storing = [
            later
            for later, celsius in enumerate((lane.temperature_c or ())[slot : slot + EARLY_SLOTS], slot)
            if lane.power_kw[later] > 0 and sign * (celsius - limit_c) > STORING_K
        ]
        is_due = bool(storing) and storing[0] - slot <= len(storing)
        return is_due and schedule.is_as_cheap(self.id, slot, storing)

    def _stores(self, context: ControlContext) -> bool:
        """Whether the plan takes the room well inside the present limit before long."""
        schedule, config = context.schedule, self.config
        lane = schedule.lanes.get(self.id) if schedule else None
        if not (schedule and lane and lane.temperature_c) or (slot := schedule.slot_to_follow(context.now)) is None:
            return True
        floor_c, soon_c = self._floor_c(context.local), lane.temperature_c[slot : slot + STORING_SLOTS]
        ahead_k = max(config.sign * (celsius - floor_c) for celsius in soon_c)
        return ahead_k > min(STORING_K, (config.max_c - config.min_c) / 2)

    @override
    def act(self, context: ControlContext, held_back: Reason | None) -> list[Command]:
        """Settle the status, which may change what is known of the power."""
        commands = super().act(context, held_back)
        self.estimator.sampler.hold(self.runner.known_power_kw(context))
        return commands

    @override
    def faults(self, context: ControlContext) -> list[Fault]:
        return super().faults(context) + thermometer_faults(self, self.thermometer)

    @override
    def stored_heat(self, context: ControlContext) -> StoredHeat | None:
        return self.estimator.stored_heat if self._is_measurable else None

    @override
    def prepare_plan(self, outlook: Outlook, context: ControlContext) -> None:
        self._course.planned_from_c = self.estimator.mean_c

    @override
    def describe(self, outlook: Outlook, context: ControlContext) -> Description | None:
        if (mean_c := self.estimator.mean_c) is None or not self.can_be_planned(context):
            return None
        store = HeatStore(
            physics=self._physics(outlook, context),
            mean_c=mean_c,
            floor_c=self._floor_c,
            reachable_c=self.config.reachable_c(self.driver.dial),
            planned_floor_c=self._planned_floor_c,
        )
        return self._course.describe(store, outlook, context)

    def _physics(self, outlook: Outlook, context: ControlContext) -> FirstOrderModel:
        building, slots, outdoor_c = self.estimator.building, outlook.slots, outlook.outdoor_c
        if outdoor_c is None:
            outdoor_c = np.full(slots.count, self.config.assumed_outdoor_c)
        # Walls are filled through air that is further from the limit than they are, and they give their heat back
        # when they will, not when it is dear. So storing in them is counted as a further loss, toward the limit.
        limit_c = np.array([self._floor_c(start.astimezone(context.zone)) for start in slots.starts()])
        further = WALL_STORAGE_LOSS_SHARE * (1 - building.air_share)
        return FirstOrderModel(
            capacity_kwh_per_k=building.capacity_kwh_per_k,
            loss_kw_per_k=building.loss_kw_per_k * (1 + further),
            heat_per_kw=self.config.heat_per_kw(outdoor_c),
            ambient_c=(outdoor_c + further * limit_c) / (1 + further),
            gain_kw=building.gains_kw(slots),
        )

    def _planned_floor_c(self, model: ThermalLoad) -> Series:
        """Stay inside the limit by as much as the model's error exceeds what nobody would notice."""
        config = self.config
        widest_k = WIDEST_MARGIN_SHARE * (config.max_c - config.min_c)
        margin_k = min(max((self.estimator.model_error or 0.0) - config.tolerance_k, 0.0), widest_k)
        return model.min_c + margin_k if config.sign > 0 else model.max_c - margin_k
