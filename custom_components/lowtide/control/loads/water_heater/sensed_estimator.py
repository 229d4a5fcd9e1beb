"""Tells a tank's water from a temperature sensor."""

import math
from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, timedelta, tzinfo
from typing import override

import numpy as np

from ....forecast.past import Past
from ...types.reasons import Fault, FaultKind
from ...types.wall_clock import HOUR
from ..load import ControlContext, LoadController
from ..switcher import Switcher
from ..thermal.band import thermometer_faults
from ..thermal.sample_interval import Sampler, intervals_of
from ..thermal.thermometer import Plausible
from .config import TankConfig, TankState
from .estimator import TankEstimator
from .model.hot_water_use import Use
from .model.layers import Layers
from .model.metered import MeteredRecord
from .model.physics import SURROUNDINGS_C
from .model.sensed import LATE_DRAWS_WITHIN_HOURS, SensedModel, SensedRecord
from .model.vessel import Vessel
from .stall import Stall

IN_USE = Plausible(
    lowest_c=1, highest_c=99, jump_k=10, still_for=timedelta(hours=5), still_while_running_for=timedelta(hours=2)
)
# An unused tank settles at the temperature of its surroundings, and so does cold water that waits under the hot.
SETTLES_BELOW_C = 35.0
SETTLED = replace(IN_USE, still_for=timedelta.max)
# A thermostat that has opened closes again within this.
DEAD_BAND_K = 8.0
# A sensor of whole degrees may stand still for as long as the tank should take to cool by this much.
UNSHOWN_COOLING_K = 3.0


class SensedEstimator(TankEstimator):
    """Follows the water from one reading, and notices when the tank's own thermostat stops it."""

    def __init__(self, tank: LoadController[TankConfig, TankState], switcher: Switcher[TankConfig, TankState]) -> None:
        super().__init__(tank, switcher)
        state, config = tank.state, tank.config
        if state.metered.use.hours_learned:
            state.sensed, state.metered = SensedRecord(use=state.metered.use), MeteredRecord()
        basis = f"{config.volume_l} {config.power_kw} {config.heat_pump}"
        if state.learned_for != basis:
            state.sensed, state.learned_for = SensedRecord(use=state.sensed.use), basis
        self._model = self._model_of(state.sensed, UTC)
        self._sampler = Sampler()
        self._water: Layers | None = None

    def _model_of(self, record: SensedRecord, zone: tzinfo) -> SensedModel:
        config = self._tank.config
        return SensedModel(record, config.assumed_vessel, Use(record.use, config.people, zone))

    @property
    @override
    def use(self) -> Use:
        return self._model.use

    @property
    @override
    def water(self) -> Layers | None:
        return self._water

    @property
    @override
    def vessel(self) -> Vessel:
        return self._model.vessel

    @property
    @override
    def unseen_hours(self) -> int:
        return self._model.unseen_hours

    @property
    @override
    def is_stalled(self) -> bool:
        return self._state.stall.is_stalled

    @property
    @override
    def limit_c(self) -> float:
        return self._state.stall.limit_c or math.inf

    @property
    @override
    def is_heated_through(self) -> bool:
        return self.thermometer.celsius is not None and self.thermometer.celsius >= self._tank.config.legionella_c

    @property
    @override
    def thermostat_mean_c(self) -> float:
        return (self._tank.config.min_c + self._tank.config.max_c) / 2

    @override
    def fit_history(self, past: Past, zone: tzinfo) -> Callable[[], None]:
        model, state = self._model_of(SensedRecord(), zone), self._state
        if self._tank.config.power_sensor is None:
            # A relay that is on says nothing of the thermostat behind it.
            past = replace(past, power_kw=np.where(past.power_kw == 0, 0.0, np.nan))
        for interval in intervals_of(past, IN_USE.lowest_c, IN_USE.highest_c):
            model.learn(interval)

        def adopt() -> None:
            state.has_studied = True
            if model.record.use.hours_learned > state.sensed.use.hours_learned:
                state.sensed, self._model, self._sampler = model.record, model, Sampler()

        return adopt

    @override
    def reset(self) -> None:
        state = self._state
        state.sensed, state.stall, state.has_studied = SensedRecord(), Stall(), True
        self._model, self._sampler = self._model_of(state.sensed, self._model.use.zone), Sampler()

    def _plausible(self) -> Plausible:
        """A large tank takes hours to lose a whole degree, and to bring its heat up to the sensor."""
        celsius, vessel = self.thermometer.celsius, self._tank.config.assumed_vessel
        usual = SETTLED if self._state.away or (celsius is not None and celsius < SETTLES_BELOW_C) else IN_USE
        if not self._model.may_be_rounded:
            return usual
        above_k = max(self._tank.readings.temperature_c or 0.0, SETTLES_BELOW_C) - SURROUNDINGS_C
        still_for = UNSHOWN_COOLING_K * vessel.capacity_kwh_per_k / (vessel.loss_kw_per_k * above_k) * HOUR
        return replace(usual, still_for=max(usual.still_for, still_for), still_while_running_for=still_for)

    def _known_power_kw(self, context: ControlContext) -> float | None:
        """With no meter, a tank near its own thermostat's limit may or may not take the power."""
        power_kw, celsius = self._switcher.known_power_kw(context), self.thermometer.celsius
        is_near_limit = celsius is not None and celsius > self.limit_c - DEAD_BAND_K
        return None if power_kw and is_near_limit and self._tank.readings.power_kw is None else power_kw

    @override
    def observe(self, context: ControlContext) -> None:
        away, running = self._state.away, self._switcher.is_surely_running(context)
        self.thermometer.read(self._tank.readings.temperature_c, self._plausible(), context.now, running=running)
        celsius = self._switcher.measured_c = self.thermometer.celsius
        self._model.use.zone = context.zone
        if interval := self._sampler.add(context.now, celsius, self._known_power_kw(context)):
            self._model.learn(interval, away=away)
        self._water = self._model.water(so_far, away=away) if (so_far := self._sampler.open) else None
        if celsius is not None:
            self._watch_for_stall(celsius, context)

    @override
    def note_decision(self, context: ControlContext) -> None:
        self._sampler.hold(self._known_power_kw(context))

    def _watch_for_stall(self, celsius: float, context: ControlContext) -> None:
        tank, config, stall = self._tank, self._tank.config, self._state.stall
        limit_before, was_stalled = stall.limit_c, stall.is_stalled
        # A thermostat that is steered has the setpoint that it was given, and waits out its own dead band.
        asked = bool(tank.driver.is_on) or self._switcher.is_driven_by_others(context)
        drawing = None if tank.readings.power_kw is None else self._switcher.is_running
        # Heat that goes into cold water far below the sensor doesn't show either.
        is_hidden = drawing is None and self._model.is_heat_hidden(self._water)
        asked = asked and self._state.run and not is_hidden
        k_per_hour, below_k = self.vessel.k_per_hour, self._model.most_hidden_k(celsius)
        stall.observe(celsius, context.now, asked=asked, drawing=drawing, k_per_hour=k_per_hour, below_k=below_k)
        if stall.is_stalled and drawing is None:
            # Heat that never came has been taken for draws.
            self._model.use.forget_last(1 if was_stalled else LATE_DRAWS_WITHIN_HOURS)
        if stall.is_stalled and config.min_c < (stall.peak_c or celsius) < config.max_c - config.tolerance_k:
            stall.note_limit(context.now)
        tank.needs_replan |= stall.limit_c != limit_before

    @override
    def faults(self, context: ControlContext) -> list[Fault]:
        tank, config, celsius = self._tank, self._tank.config, self.thermometer.celsius
        faults = thermometer_faults(tank, self.thermometer)
        if self.is_stalled and config.device and celsius is not None and celsius < config.min_c:
            faults.append(Fault(FaultKind.NOT_HEATING, tank.id, config.device))
        elif self.limit_c < config.max_c - config.tolerance_k:
            faults.append(Fault(FaultKind.THERMOSTAT_LOW, tank.id, celsius=self.limit_c))
        return faults
