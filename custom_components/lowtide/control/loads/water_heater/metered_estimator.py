"""Tells a tank's water from the power that its relay meters, with no temperature sensor."""

import math
from collections.abc import Callable
from datetime import UTC, timedelta, tzinfo
from typing import override

from ....forecast.past import Past
from ....forecast.slots import Slots
from ...types.clock import Timer
from ...types.reasons import Fault, FaultKind, Reason
from ...types.series import Series
from ..load import ControlContext, LoadController
from ..switcher import STANDBY_SHARE, Switcher, Wish
from ..thermal.sample_interval import known
from ..thermal.thermometer import LOST_AFTER
from .config import TankConfig, TankState
from .estimator import TankEstimator
from .model.hot_water_use import Use
from .model.layers import Layers, mean_c
from .model.metered import OPEN_WITHIN_K, MeteredModel, MeteredRecord
from .model.reserve import Needs, Risk, Space
from .model.sensed import SensedRecord
from .model.vessel import Vessel
from .stall import Stall

# Only a cut-out shows how much was used. After the first of these times a heating goes on until it comes,
# and after the second one is begun for it.
FINISH_AFTER, FILL_AFTER = timedelta(hours=18), timedelta(hours=23)
# Nothing shows frost, so a tank that is left alone is still filled now and then.
FILL_WHILE_AWAY_AFTER = timedelta(days=7)
# Even an unused tank cools enough to close its thermostat in this time.
DEAD_AFTER = timedelta(hours=36)
EARLY_SLOTS = 8


class MeteredEstimator(TankEstimator):
    """Estimates the temperature. The tank's own thermostat, which is set to the maximum, ends each heating."""

    # So that the largest reserve takes a heating all the way to the cut-out, and doesn't rest on the estimate.
    spare_runs = 1
    usual_max_c = math.inf
    _unread_since: Timer | None = None

    def __init__(self, tank: LoadController[TankConfig, TankState], switcher: Switcher[TankConfig, TankState]) -> None:
        super().__init__(tank, switcher)
        state = tank.state
        if state.sensed.use.hours_learned:
            state.metered, state.sensed, state.stall = MeteredRecord(use=state.sensed.use), SensedRecord(), Stall()
        self._vessel = tank.config.assumed_vessel
        self._model = self._model_of(state.metered, UTC)
        self._is_read = False

    def _model_of(self, record: MeteredRecord, zone: tzinfo) -> MeteredModel:
        config = self._tank.config
        return MeteredModel(record, self._vessel, Use(record.use, config.people, zone), config.max_c)

    @property
    @override
    def use(self) -> Use:
        return self._model.use

    @property
    @override
    def water(self) -> Layers | None:
        """The water if the draws were heavy, while the meter works."""
        return self._state.metered.least_water if self._is_read else None

    @property
    @override
    def vessel(self) -> Vessel:
        """The physics that its label suggests. An error in them is learned as use."""
        return self._vessel

    @property
    @override
    def likely_mean_c(self) -> float | None:
        return mean_c(self._state.metered.water) if self._is_read else None

    @property
    @override
    def is_stalled(self) -> bool:
        return self._model.is_open

    @property
    @override
    def is_heated_through(self) -> bool:
        """Whether a heating has just been ended by a thermostat that is set high enough."""
        return self._model.has_cut_out and self._tank.config.max_c >= self._tank.config.legionella_c

    @property
    @override
    def thermostat_mean_c(self) -> float:
        return self._tank.config.max_c - OPEN_WITHIN_K

    @property
    @override
    def has_belief(self) -> bool:
        """Until the tank has first been full, that the water is lukewarm is only a cautious guess."""
        return self._state.metered.full_at is not None

    def _heating_kw(self, power_kw: float | None) -> float | None:
        return None if power_kw is None else power_kw * (power_kw > STANDBY_SHARE * self._tank.config.power_kw)

    @override
    def fit_history(self, past: Past, zone: tzinfo) -> Callable[[], None]:
        """Learn from history. Unless that says otherwise, the relay was on."""
        model, state = self._model_of(MeteredRecord(), zone), self._state
        was_off = [False] * past.slots.count if past.was_off is None else past.was_off.tolist()
        for start, power_kw, is_off in zip(past.slots.starts(), past.power_kw.tolist(), was_off, strict=True):
            model.follow(start, self._heating_kw(known(power_kw)), relay_on=not is_off)

        def adopt() -> None:
            state.has_studied = True
            if model.record.use.hours_learned > state.metered.use.hours_learned:
                # That the relay was on may be only a guess, which must not make the tank count as full.
                state.metered.use = model.record.use
                self._model.use = model.use

        return adopt

    @override
    def reset(self) -> None:
        """Forget what was learned, and begin with a full heating."""
        self._state.metered, self._state.has_studied = MeteredRecord(), True
        self._model = self._model_of(self._state.metered, self._model.use.zone)

    @override
    def observe(self, context: ControlContext) -> None:
        tank, model, now = self._tank, self._model, context.now
        power_kw = self._heating_kw(tank.readings.power_kw)
        relay_on = bool(tank.driver.is_on)
        model.use.zone, model.reserve = context.zone, tank.config.reserve
        model.follow(
            now, power_kw, relay_on=relay_on if tank.driver.can_steer else tank.state.run, away=tank.state.away
        )
        tank.needs_replan |= model.has_cut_out
        self._unread_since = None if power_kw is not None else self._unread_since or now
        self.thermometer.is_faulty = self._unread_since is not None and now - self._unread_since >= LOST_AFTER
        self._is_read = (self._is_read or power_kw is not None) and not self.thermometer.is_faulty
        self.thermometer.celsius = self._switcher.measured_c = self.mean_c

    @override
    def stopping_c(self, ceiling_c: float) -> float:
        """Leave the relay on for as long as the plan likes, since the tank's own thermostat stops it."""
        return self._tank.config.max_c + 2 * self._tank.config.tolerance_k

    @override
    def draws_kw(self, slots: Slots) -> Series:
        """Plan for heavy use that is not believed yet, so that it is made up now if now is cheap."""
        return super().draws_kw(slots) + self._model.pending_kw(slots)

    @override
    def needs(self, risk: Risk, space: Space) -> Needs:
        """Add no all-day reserve: the estimate already assumes heavy draws."""
        kept_kwh = super().needs(risk, space).kept_kwh
        return Needs(kept_kwh, kept_kwh)

    @override
    def probing_wish(self, context: ControlContext) -> Wish | None:
        state, config = self._state, self._tank.config
        filling = Wish(True, Reason.THERMOSTAT_OPEN if self.is_stalled else Reason.NEEDED_NOW)
        if state.away:
            return filling if self._is_unfilled_for(FILL_WHILE_AWAY_AFTER, context) else None
        if self.is_stalled and not (config.min_run_minutes or config.min_rest_minutes):
            # This costs nothing, and the thermostat's closing shows when the next large draw comes.
            return filling
        if self._can_begin_early(context):
            return Wish(True, Reason.CHEAP_PRICE)
        longest = FINISH_AFTER if state.run and not self.is_stalled else FILL_AFTER
        return filling if state.metered.is_overdrawn or self._is_unfilled_for(longest, context) else None

    def _is_unfilled_for(self, longest: timedelta, context: ControlContext) -> bool:
        full_at = self._state.metered.full_at
        return full_at is None or context.now - full_at >= longest

    def _can_begin_early(self, context: ControlContext) -> bool:
        """A heating may take longer than planned, so it begins before its time if that is no dearer."""
        schedule, tank = context.schedule, self._tank
        if self.is_stalled or schedule is None or not tank.plan_is_current(context):
            return False
        if (slot := schedule.slot_at(context.now)) is None:
            return False
        soon = schedule.lanes[tank.id].power_kw[slot : slot + EARLY_SLOTS]
        start = next((slot + ahead for ahead, power_kw in enumerate(soon) if power_kw > 0), None)
        return start is not None and schedule.is_as_cheap(tank.id, slot, [start])

    @override
    def faults(self, context: ControlContext) -> list[Fault]:
        tank, heated_at = self._tank, self._state.metered.heated_at
        if self.thermometer.is_faulty:
            return [Fault(FaultKind.POWER_SENSOR_FAULT, tank.id, tank.config.power_sensor)]
        if self.is_stalled and heated_at and context.now - heated_at >= DEAD_AFTER:
            return [Fault(FaultKind.NO_POWER, tank.id, tank.config.power_sensor)]
        return []
