"""What a temperature sensor shows of a tank."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from typing import override

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ....forecast.past import Past
from ...types.reasons import Fault, FaultKind, Reason
from ...types.wall_clock import HOUR
from ..load import ControlContext
from ..thermal.band import thermometer_faults
from ..thermal.thermometer import Plausible
from .estimator import SURELY, TankEstimator
from .model.physics import INLET_C, SURROUNDINGS_C
from .model.tracker import Sample, known

IN_USE = Plausible(
    lowest_c=1, highest_c=99, jump_k=10, still_for=timedelta(hours=5), still_while_running_for=timedelta(hours=2)
)
# An unused tank settles at the temperature of its surroundings, and so does cold water that waits under the hot.
SETTLES_BELOW_C = 35.0
SETTLED = replace(IN_USE, still_for=timedelta.max)
# A sensor with steps this coarse may stand still for as long as the tank should take to cool by so much.
COARSE_K, UNSHOWN_COOLING_K = 0.5, 3.0
# People set the tank's own thermostat a little above the maximum.
THERMOSTAT_ABOVE_K = 2.0
DEAD_BAND_K = 5.0
# A high sensor may pass the maximum by this much while the heat goes into water that is so much colder.
HIGH_SENSOR_ALLOWANCE_K, COLD_BELOW_K = 2.0, 10.0


class SensedEstimator(TankEstimator):
    """Checks the reading, and notices when the tank's own thermostat stops the heating."""

    has_sensor = True

    @property
    @override
    def is_stalled(self) -> bool:
        return self._state.stall.is_stalled

    @property
    @override
    def is_heated_through(self) -> bool:
        """A cycle goes on while it can until the reading is past the temperature, as readings are rounded."""
        above_k = (self.thermometer.celsius or 0.0) - self._tank.config.legionella_c
        may_rise = self._tank.status.reason is Reason.LEGIONELLA and self._switcher.is_running and not self.is_stalled
        return (above_k > 0 if may_rise else above_k >= 0) and self._is_all_hot()

    @property
    @override
    def thermostat_mean_c(self) -> float:
        return (self._tank.config.min_c + self._tank.config.max_c) / 2

    @override
    def stopping_c(self, ceiling_c: float) -> float:
        water = self.water
        is_cold_below = water is not None and water.chance_all_above(ceiling_c - COLD_BELOW_K) < SURELY
        return ceiling_c + HIGH_SENSOR_ALLOWANCE_K * (is_cold_below and not self._tank.driver.self_regulating)

    @override
    def _samples_of(self, past: Past) -> Iterator[tuple[datetime, Sample]]:
        steady_c = np.median(sliding_window_view(np.pad(past.temperature_c, 2, mode="edge"), 5), axis=1)
        is_sound = (IN_USE.lowest_c <= steady_c) & (steady_c <= IN_USE.highest_c)
        if not is_sound.any():
            return
        opens_c, is_metered = float(np.quantile(steady_c[is_sound], 0.99)), self._tank.config.power_sensor is not None
        readings = np.where(is_sound, steady_c, np.nan).tolist()
        for at, celsius, kw in zip(past.slots.starts(), readings, past.power_kw.tolist(), strict=True):
            # A relay that is on says nothing of the thermostat behind it, and a meter nothing of the relay.
            power_kw = self._heating_kw(known(kw)) if is_metered else None
            is_powered = kw != 0 if power_kw is None else power_kw > 0
            yield at, Sample(is_powered=is_powered, opens_c=opens_c, power_kw=power_kw, celsius=known(celsius))

    def _plausible(self) -> Plausible:
        """A large tank takes hours to lose a whole degree, and to bring its heat up to the sensor."""
        celsius, vessel = self.thermometer.celsius, self._tank.config.assumed_vessel
        usual = SETTLED if self._state.nobody_is_home or (celsius is not None and celsius < SETTLES_BELOW_C) else IN_USE
        if self._tracker.resolution_k < COARSE_K:
            return usual
        above_k = max(self._tank.readings.temperature_c or 0.0, SETTLES_BELOW_C) - SURROUNDINGS_C
        still_for = UNSHOWN_COOLING_K * vessel.capacity_kwh_per_k / (vessel.loss_kw_per_k * above_k) * HOUR
        return replace(usual, still_for=max(usual.still_for, still_for), still_while_running_for=still_for)

    @override
    def observe(self, context: ControlContext) -> None:
        tank, config, before_c = self._tank, self._tank.config, self.thermometer.celsius
        running = self._switcher.is_surely_running(context)
        self.thermometer.read(tank.readings.temperature_c, self._plausible(), context.now, running=running)
        celsius = self._switcher.measured_c = self.thermometer.celsius
        opens_c = min(config.max_c + THERMOSTAT_ABOVE_K, self.limit_c)
        if self._state.legionella.hot_at:
            opens_c = min(max(opens_c, config.legionella_c + THERMOSTAT_ABOVE_K), self.limit_c)
        self._follow(context, opens_c, celsius)
        if celsius is None:
            return
        if before_c is not None and any(before_c < mark_c <= celsius for mark_c in (config.max_c, config.legionella_c)):
            # What follows from these readings depends on the water below, which must not be a quarter-hour old.
            self._tracker.glance(context.now, context.zone)
        self._watch_for_stall(celsius, context)

    def _watch_for_stall(self, celsius: float, context: ControlContext) -> None:
        tank, config, stall, belief = self._tank, self._tank.config, self._state.stall, self._tracker.belief
        limit_before = stall.limit_c
        # A thermostat that is steered has the setpoint that it was given, and waits out its own dead band.
        asked = self._state.run and (bool(tank.driver.is_on) or self._switcher.is_driven_by_others(context))
        drawing = None if tank.readings.power_kw is None else self._switcher.is_running
        below_k = max(celsius - INLET_C, 0) * belief.highest_sensor if asked else 0.0
        k_per_hour = belief.vessel.k_per_hour
        stall.observe(celsius, context.now, asked=asked, drawing=drawing, k_per_hour=k_per_hour, below_k=below_k)
        if stall.is_stalled and config.min_c < (stall.peak_c or celsius) < config.max_c - config.tolerance_k:
            stall.note_limit(context.now)
        if stall.limit_c != limit_before:
            tank.needs_replan = True
            belief.forget_recent_use()

    @override
    def faults(self, context: ControlContext) -> list[Fault]:
        tank, config, celsius = self._tank, self._tank.config, self.thermometer.celsius
        if faults := thermometer_faults(tank, self.thermometer):
            return faults
        if self.is_stalled and config.device and celsius is not None and celsius < config.min_c:
            return [Fault(FaultKind.NOT_HEATING, tank.id, config.device)]
        # A thermostat that has not been seen to open may only be waiting out its dead band.
        if self.limit_c < config.max_c - (config.tolerance_k if self._state.stall.was_heated_to_peak else DEAD_BAND_K):
            faults.append(Fault(FaultKind.THERMOSTAT_LOW, tank.id, celsius=self.limit_c))
        return faults + super().faults(context)
