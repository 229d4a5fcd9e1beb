"""A tank whose heat is known: its rule, boost, away and the legionella cycle, on top of the comfort band."""

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from typing import override

import numpy as np

from ....forecast.outlook import Outlook
from ....forecast.slots import Slots
from ...drivers.driver import Driver
from ...types.claim import Claim
from ...types.insight import Insight
from ...types.reasons import OF_THE_PLAN, Fault, FaultKind, Reason
from ...types.schedule import FRESH_PLAN_WITHIN
from ...types.series import Series
from ...types.wall_clock import HOUR
from ..load import ControlContext, Description, LoadController, StoredHeat
from ..switcher import Need, Switcher, Wish
from ..thermal.band import Band, floor_c
from .config import TankConfig, TankState
from .estimator import TankEstimator
from .hot_water import HotWater
from .insight import tank_insight
from .lift import Lift
from .model.reserve import COLD_KWH_IN_MEAN_PRICES
from .steering import Bounds, Goal, Steering

AWAY_C = 10.0
# A little less than a usual thermostat's dead band.
REFILLS_AFTER_K = 4.0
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
        self.estimator = self.hot_water = estimator(self, self.runner)
        self.thermometer = self.estimator.thermometer
        self.steering = Steering(load_id)
        self._lift = Lift()
        self._insisted = False
        self._filled_c: float | None = None
        """The water's mean when a heating last reached the maximum, until it has cooled again."""
        self._requests = HotWater(state, config.legionella_days if config.legionella else None, self.revise)
        self.away = self.boost = self.guests = self._requests
        self.disinfection = self._requests if config.legionella else None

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
        is_known = self.estimator.water is not None and not self.driver.is_out_of_service
        return super().can_be_planned(context) and is_known

    def _floor_c(self, local: datetime) -> float:
        return AWAY_C if self.state.is_away_at(local) else floor_c(self, local)

    def _hours_to_disinfect(self, context: ControlContext) -> float:
        return max(self.config.legionella_c - self._floor_c(context.local), 1.0) / self.estimator.vessel.k_per_hour

    def _disinfects_from(self, context: ControlContext) -> datetime | None:
        hot_at = self.state.legionella.hot_at
        return hot_at and Slots.ahead_of(hot_at - (self._hours_to_disinfect(context) - 0.125) * HOUR).start

    def _is_disinfecting(self, context: ControlContext) -> bool:
        return (start := self._disinfects_from(context)) is not None and context.now >= start

    @override
    def _update(self, context: ControlContext) -> None:
        estimator = self.estimator
        self._requests.follow_home(context.away_until, context.now)
        self.runner.observe(context)
        estimator.observe(context)
        celsius, full_c = self.thermometer.celsius, self.reachable_c - self.config.tolerance_k / 2
        is_full = celsius is not None and (celsius >= estimator.stopping_c(full_c) or estimator.is_stalled)
        self._requests.note_progress(context, is_heated_through=estimator.is_heated_through, is_full=is_full)
        self.needs_replan |= self.steering.prices.take_up(context)

    @override
    def claim(self, context: ControlContext) -> Claim:
        """A boost needs no plan, and no minimum run goes past the maximum."""
        band = self._band(context)
        need = band.need(self._wish_within(band, context), context)
        need = replace(need, wish=self._unless_just_filled(need.wish))
        if self.estimator.is_lost:
            need = replace(need, wish=Wish(False, Reason.SENSOR_FAULT, ends_minimum_run=True, as_normal=True))
        elif self.state.boost_until and need.wish.reason is Reason.NO_PLAN:
            need = replace(need, wish=Wish(True, Reason.BOOST))
        elif need.wish.reason is Reason.AT_LIMIT:
            need = replace(need, wish=replace(need.wish, ends_minimum_run=True))
        return self.runner.claim(self._sparing_element(need), context)

    def _unless_just_filled(self, wish: Wish) -> Wish:
        """Wait until there is room for a run. A sensor beside the element falls as soon as that stops."""
        water, filled_c = self.estimator.water, self._filled_c
        if water is None or wish.reason not in (*OF_THE_PLAN, Reason.AT_LIMIT):
            self._filled_c = None
        elif wish.reason is Reason.AT_LIMIT and self.state.run:
            self._filled_c = water.mean_c
        elif filled_c is not None and water.mean_c > filled_c - REFILLS_AFTER_K:
            return Wish(False, Reason.AT_LIMIT) if wish.run else wish
        else:
            self._filled_c = None
        return wish

    def _sparing_element(self, need: Need) -> Need:
        """Raise a heat pump's setpoint in steps. A boost is wanted fast, whatever it costs."""
        is_gentle = self.config.heat_pump and self.driver.dial is not None and need.wish.reason is not Reason.BOOST
        if not (is_gentle and need.setpoints and (need.wish.run or self.state.run)):
            self._lift.release()
            return need
        return replace(need, setpoints=self._lift.limited(need.setpoints))

    def _band(self, context: ControlContext) -> Band[TankConfig, TankState]:
        config, water, ceiling_c = self.config, self.estimator.water, self.config.max_c
        if self._is_disinfecting(context):
            ceiling_c = max(ceiling_c, config.legionella_c + LEGIONELLA_MARGIN_K)
        return Band(
            self,
            self.thermometer,
            floor_c=self._floor_c(context.local),
            ceiling_c=self.estimator.stopping_c(ceiling_c),
            # While nobody is home only frost matters, which only the reading can show.
            felt_c=self.thermometer.celsius if self.state.nobody_is_home else self.estimator.top_c,
            mean_c=water.mean_c if water else None,
            slack_k=config.tolerance_k,
        )

    def _wish_within(self, band: Band[TankConfig, TankState], context: ControlContext) -> Wish:
        wish = band.planned_wish(context)
        insisted, self._insisted = self._insisted, not wish.run and self._rule_insists(context)
        if self.state.boost_until:
            wish = Wish(True, Reason.BOOST)
        elif self._is_disinfecting(context):
            wish = Wish(True, Reason.LEGIONELLA)
        elif self._insisted:
            wish, self.needs_replan = Wish(True, Reason.NEEDED_NOW), self.needs_replan or not insisted
        if not wish.run:
            return self.estimator.probing_wish(context) or wish
        return replace(wish, reason=Reason.THERMOSTAT_OPEN) if self.estimator.is_stalled else wish

    def _rule_insists(self, context: ControlContext) -> bool:
        """At a slot's start a plan is on its way, which will say the same and give the reason."""
        water, now = self.estimator.water, context.now
        if water is None or not self.plan_is_current(context):
            return False
        is_early = now - Slots.ahead_of(now).start < FRESH_PLAN_WITHIN
        return self._insisted if is_early else self.steering.insists(water, now)

    @override
    def faults(self, context: ControlContext) -> list[Fault]:
        faults = super().faults(context) + self.estimator.faults(context)
        if self._requests.is_legionella_overdue(context.now):
            faults.append(Fault(FaultKind.LEGIONELLA_OVERDUE, self.id, celsius=self.config.legionella_c))
        return faults

    @override
    def insight(self, context: ControlContext) -> Insight:
        return tank_insight(self.estimator, context)

    @override
    def stored_heat(self, context: ControlContext) -> StoredHeat | None:
        """Compare it with the same tank on a plain thermostat. While nobody is home there is no comparing."""
        if (water := self.estimator.water) is None or self.state.nobody_is_home:
            return None
        vessel, extra_k = self.estimator.vessel, water.mean_c - self.estimator.thermostat_mean_c
        return StoredHeat(
            extra_kwh=extra_k * vessel.capacity_kwh_per_k / vessel.heat_per_kw,
            extra_loss_kw=extra_k * vessel.loss_kw_per_k / vessel.heat_per_kw,
        )

    @override
    def prepare_plan(self, outlook: Outlook, context: ControlContext) -> None:
        """Choose the time of the next legionella cycle, and bring the rule up to date."""
        if not self.can_be_planned(context):
            return
        config, estimator = self.config, self.estimator
        if interval := self._requests.legionella_every:
            hours = self._hours_to_disinfect(context)
            self.state.legionella.plan(outlook, interval, hours, config.power_kw, context.now)
        goal = Goal(
            tank=estimator.zoned(self.reachable_c),
            use=estimator.use,
            cold_in_mean_prices=COLD_KWH_IN_MEAN_PRICES[config.reserve] * estimator.caution,
            comfort_c=min(config.min_c, self.reachable_c),
            is_away=self.state.away,
            away_until=self.state.away_until,
            full_by=self.state.full_by,
        )
        self.steering.prepare(goal, self._bounds(outlook, context), outlook, context)

    @override
    def describe(self, outlook: Outlook, context: ControlContext) -> Description | None:
        if (water := self.estimator.water) is None or not self.can_be_planned(context):
            return None
        return self.steering.describe(water, self._bounds(outlook, context), outlook.slots, context)

    def _minimums_c(self, slots: Slots, context: ControlContext) -> Series:
        """The minimum at each slot's end, which is also the next one's start."""
        if not (self.readings.comfort_times or self.driver.asked_c(context.local) or self.state.away_until):
            return np.full(slots.count, self._floor_c(context.local))
        edges = [self._floor_c(slots.start_of(slot).astimezone(context.zone)) for slot in range(slots.count + 1)]
        return np.maximum(edges[:-1], edges[1:])

    def _bounds(self, outlook: Outlook, context: ControlContext) -> Bounds:
        """The band, and the slots that the legionella cycle, a boost or a person's choice decide."""
        state, slots, reachable_c = self.state, outlook.slots, self.reachable_c
        max_c = np.full(slots.count, reachable_c)
        forced: list[bool | None] = [None] * slots.count
        if (start := self._disinfects_from(context)) and state.legionella.hot_at:
            first = min(max(slots.index_at(start), 0), slots.count - 1)
            last = min(max(slots.index_from(state.legionella.hot_at), first + 1), slots.count)
            forced[first:last] = [True] * (last - first)
            max_c[first:last] = max(reachable_c, min(self.config.legionella_c, self.estimator.limit_c))
        if state.override:
            count, setting = self.runner.overridden_slots(slots), state.override.setting
            setpoint_c = setting.setpoint_c if setting else None
            forced[:count] = [state.override.run or setpoint_c is not None] * count
            max_c[:count] = setpoint_c or reachable_c
        elif state.boost_until and (water := self.estimator.water):
            needed = math.ceil((reachable_c - water.mean_c) / self.estimator.vessel.k_per_hour / slots.hours)
            count = min(max(needed, 1), slots.index_from(state.boost_until), slots.count)
            forced[:count] = [True] * count
        while forced and forced[-1] is None:
            forced.pop()
        min_c = np.minimum(self._minimums_c(slots, context), reachable_c)
        return Bounds(min_c=min_c, max_c=max_c, switching=self.runner.switching(outlook, tuple(forced)))
