"""A tank whose heat is known: its reserve, boost, away and the legionella cycle, on top of the comfort band."""

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial
from typing import override

import numpy as np

from ....engine import ThermalLoad
from ....forecast.outlook import Outlook
from ...drivers.driver import Driver
from ...types.claim import Claim
from ...types.commands import Command
from ...types.reasons import Fault, FaultKind, Reason
from ...types.series import Series
from ...types.wall_clock import HOUR
from ..load import ControlContext, Description, LoadController, StoredHeat
from ..switcher import Switcher, Wish
from ..thermal.band import Band
from ..thermal.course import MOST_RISEN_K, Course, FirstOrderModel, HeatStore
from .config import TankConfig, TankState
from .estimator import TankEstimator
from .hot_water import HotWater
from .model.physics import SURROUNDINGS_C
from .model.reserve import Risk
from .model.vessel import Requirement, least_mean_c

AWAY_C = 10.0
# A thermostat set to exactly the legionella temperature might stop just under it.
LEGIONELLA_MARGIN_K = 2.0


class Tank(LoadController[TankConfig, TankState]):
    """Stores energy as hot water. Tanks with a sensor or a meter differ only in their estimator."""

    estimator: TankEstimator
    runner: Switcher[TankConfig, TankState]

    def __init__(
        self,
        load_id: str,
        config: TankConfig,
        state: TankState,
        drivers: Sequence[Driver],
        estimator: type[TankEstimator],
    ) -> None:
        super().__init__(load_id, config, state, drivers)
        self.runner = self.override = Switcher(self)
        self.estimator = estimator(self, self.runner)
        self.thermometer = self.estimator.thermometer
        self._course = Course(self, self.runner)
        self._hot_water = HotWater(state, config.legionella_days if config.legionella else None, self.revise)
        self.away = self.boost = self._hot_water
        self.disinfection = self._hot_water if config.legionella else None

    @property
    @override
    def measured_c(self) -> float | None:
        return None if self.readings.temperature_c is None else self.thermometer.celsius

    @property
    @override
    def is_waiting_for_input(self) -> bool:
        return super().is_waiting_for_input or self.thermometer.celsius is None

    @property
    def reachable_c(self) -> float:
        """The ceiling that the plan may count on."""
        return min(self.config.reachable_c(self.driver.dial), self.estimator.limit_c)

    @override
    def can_be_planned(self, context: ControlContext) -> bool:
        is_measurable = self.thermometer.celsius is not None and not self.driver.is_out_of_service
        return super().can_be_planned(context) and is_measurable

    def _floor_c(self, local: datetime) -> float:
        return AWAY_C if self.state.away else self.config.floor_c(local, self.readings.comfort_times)

    def _hours_to_disinfect(self, context: ControlContext) -> float:
        return max(self.config.legionella_c - self._floor_c(context.local), 1.0) / self.estimator.vessel.k_per_hour

    def _is_disinfecting(self, context: ControlContext) -> bool:
        hot_at = self.state.legionella.hot_at
        return hot_at is not None and context.now >= hot_at - self._hours_to_disinfect(context) * HOUR

    @override
    def _update(self, context: ControlContext) -> None:
        estimator = self.estimator
        self.runner.observe(context)
        estimator.observe(context)
        self._course.watch(estimator.mean_c, context)
        celsius, full_c = self.thermometer.celsius, self.reachable_c - self.config.tolerance_k / 2
        is_full = celsius is not None and (celsius >= full_c or estimator.is_stalled)
        self._hot_water.note_progress(context, is_heated_through=estimator.is_heated_through, is_full=is_full)

    @override
    def claim(self, context: ControlContext) -> Claim:
        """A boost needs no plan, and no minimum run goes past the maximum."""
        band = self._band(context)
        need = band.need(self._wish_within(band, context), context)
        if self.state.boost_until and need.wish.reason is Reason.NO_PLAN:
            need = replace(need, wish=Wish(True, Reason.BOOST))
        elif need.wish.reason is Reason.AT_LIMIT:
            need = replace(need, wish=replace(need.wish, ends_minimum_run=True))
        return self.runner.claim(need, context)

    def _band(self, context: ControlContext) -> Band[TankConfig, TankState]:
        config, water, ceiling_c = self.config, self.estimator.water, self.config.max_c
        if self._is_disinfecting(context):
            ceiling_c = max(ceiling_c, config.legionella_c + LEGIONELLA_MARGIN_K)
        leaving_c = water[-1] if water else None
        return Band(
            self,
            self.thermometer,
            floor_c=self._floor_c(context.local),
            ceiling_c=self.estimator.stopping_c(ceiling_c),
            # While nobody is home only frost matters, which only the reading can show.
            felt_c=self.thermometer.celsius if self.state.away else leaving_c,
            mean_c=self.estimator.mean_c,
            slack_k=config.tolerance_k,
        )

    def _wish_within(self, band: Band[TankConfig, TankState], context: ControlContext) -> Wish:
        wish, hot_at = band.planned_wish(context), self.state.legionella.hot_at
        if self.state.boost_until:
            wish = Wish(True, Reason.BOOST)
        elif hot_at and self._is_disinfecting(context) and (wish.run or context.now >= hot_at):
            wish = Wish(True, Reason.LEGIONELLA)
        if not wish.run:
            return self.estimator.probing_wish(context) or wish
        return replace(wish, reason=Reason.THERMOSTAT_OPEN) if self.estimator.is_stalled else wish

    @override
    def act(self, context: ControlContext, held_back: Reason | None) -> list[Command]:
        commands = super().act(context, held_back)
        self.estimator.note_decision(context)
        return commands

    @override
    def faults(self, context: ControlContext) -> list[Fault]:
        faults = super().faults(context) + self.estimator.faults(context)
        if self._hot_water.is_legionella_overdue(context.now):
            faults.append(Fault(FaultKind.LEGIONELLA_OVERDUE, self.id, celsius=self.config.legionella_c))
        return faults

    @override
    def stored_heat(self, context: ControlContext) -> StoredHeat | None:
        """Compare it with the same tank on a plain thermostat. While nobody is home there is no comparing."""
        if (mean_c := self.estimator.likely_mean_c) is None or self.state.away:
            return None
        vessel, extra_k = self.estimator.vessel, mean_c - self.estimator.thermostat_mean_c
        return StoredHeat(
            extra_kwh=extra_k * vessel.capacity_kwh_per_k / vessel.heat_per_kw,
            extra_loss_kw=extra_k * vessel.loss_kw_per_k / vessel.heat_per_kw,
        )

    @override
    def prepare_plan(self, outlook: Outlook, context: ControlContext) -> None:
        """Choose the time of the next legionella cycle."""
        self._course.planned_from_c = self.estimator.mean_c
        if (interval := self._hot_water.legionella_every) and self.can_be_planned(context):
            hours = self._hours_to_disinfect(context)
            self.state.legionella.plan(outlook, interval, hours, self.config.power_kw, context.now)

    @override
    def describe(self, outlook: Outlook, context: ControlContext) -> Description | None:
        estimator, vessel, slots = self.estimator, self.estimator.vessel, outlook.slots
        if (mean_c := estimator.mean_c) is None or not self.can_be_planned(context):
            return None
        physics = FirstOrderModel(
            capacity_kwh_per_k=vessel.capacity_kwh_per_k,
            loss_kw_per_k=vessel.loss_kw_per_k,
            heat_per_kw=np.full(slots.count, vessel.heat_per_kw),
            ambient_c=np.full(slots.count, SURROUNDINGS_C),
            gain_kw=-estimator.draws_kw(slots),
        )
        store = HeatStore(
            physics=physics,
            mean_c=mean_c,
            floor_c=self._floor_c,
            reachable_c=self.reachable_c,
            planned_floor_c=partial(self._planned_floor_c, outlook),
            with_demands=partial(self._with_demands, outlook, context),
        )
        description = self._course.describe(store, outlook, context)
        return description if estimator.has_belief else replace(description, should_report=lambda _: False)

    def _planned_floor_c(self, outlook: Outlook, model: ThermalLoad) -> Series:
        """The mean temperature that holds the reserve. Outside the schedule there is none."""
        estimator, config, slots = self.estimator, self.config, outlook.slots
        if self.state.away or not estimator.water:
            return model.min_c
        run_k = self.runner.switching(outlook).min_run_slots * slots.hours * estimator.vessel.k_per_hour
        price = outlook.price_of(config.power_kw)
        risk = Risk(slots=slots, price=price, reserve=config.reserve, unseen_hours=estimator.unseen_hours)
        requirement = Requirement(
            slots=slots,
            min_c=model.min_c,
            highest_c=self.reachable_c - estimator.spare_runs * run_k,
            ordinary_c=estimator.usual_max_c - estimator.spare_runs * run_k,
            wants_reserve=model.min_c >= min(config.min_c, self.reachable_c),
            needs=partial(estimator.needs, risk),
        )
        return least_mean_c(estimator.water, estimator.vessel, estimator.use, requirement)

    def _with_demands(self, outlook: Outlook, context: ControlContext, model: ThermalLoad) -> ThermalLoad:
        """Add a boost and the legionella cycle."""
        state, slots = self.state, outlook.slots
        if state.away:
            model = replace(model, final_c=None)
        if self.config.legionella and (hot_at := state.legionella.hot_at):
            heating_slots = math.ceil(self._hours_to_disinfect(context) / slots.hours)
            model = self._with_peak(model, slots.index_at(hot_at) - 1, heating_slots, slots.hours)
        if state.boost_until and not state.override:
            boost = model.thermostat_run(
                [self.reachable_c] * slots.index_from(state.boost_until), slots.hours, once=True
            )
            return replace(model, switching=self.runner.switching(outlook, tuple(boost)))
        return model

    def _with_peak(self, model: ThermalLoad, slot: int, heating_slots: int, hours: float) -> ThermalLoad:
        """Require the legionella temperature at a slot's end, with room to get there and to cool off."""
        target_c = min(self.config.legionella_c, self.estimator.limit_c)
        slot_rise_k = self.estimator.vessel.k_per_hour * hours
        while slot < len(model.min_c) - 1 and model.initial_c + (slot + 1) * slot_rise_k < target_c + 1:
            slot += 1
        slot = min(max(slot, 0), len(model.min_c) - 1)
        min_c, max_c = model.min_c.copy(), model.max_c.copy()
        min_c[slot] = max(min_c[slot], target_c)
        peak_c, cooling = target_c + min(slot_rise_k, MOST_RISEN_K), model.physics(hours)
        for t in range(max(slot - heating_slots, 0), len(max_c)):
            peak_c = cooling.keep * peak_c + cooling.drift_k[t] if t > slot else peak_c
            max_c[t] = max(max_c[t], peak_c)
        return replace(model, min_c=min_c, max_c=max_c)
