"""What a meter shows of a tank that has no temperature sensor."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import override

from ....forecast.past import Past
from ...types.clock import Timer
from ...types.reasons import Fault, FaultKind, Reason
from ...types.wall_clock import HOUR
from ..load import ControlContext
from ..switcher import Wish
from ..thermal.thermometer import LOST_AFTER
from .estimator import TankEstimator
from .model.reserve import Reserve
from .model.tracker import Sample, known

# Nothing shows frost, so a tank that is left alone is still filled now and then.
FILL_WHILE_AWAY_AFTER = timedelta(days=7)
# Even an unused tank cools enough to close its thermostat in this time.
DEAD_AFTER = timedelta(hours=36)
# Half of a usual thermostat's dead band.
BELOW_THERMOSTAT_K = 3.0
# A heating that should have come this close to the cut-out goes on to it. That costs little, unless the tank was far
# emptier than believed, and then it is needed.
NEARLY_FULL_K = 3.0
# While the household is not known, nearly every heating that the thermostat begins is finished, as it would be anyway.
FURTHER_WHILE_NEW_K = 10.0


class MeteredEstimator(TankEstimator):
    """Its thermometer is the belief. The tank's own thermostat, which is set to the maximum, ends each heating."""

    has_sensor = False
    _unread_since: Timer | None = None
    _nearly_full_at: Timer | None = None

    @property
    @override
    def is_stalled(self) -> bool:
        return self._tracker.is_open

    @property
    @override
    def is_heated_through(self) -> bool:
        config = self._tank.config
        return self._tracker.has_cut_out and config.max_c >= config.legionella_c and self._is_all_hot()

    @property
    @override
    def thermostat_mean_c(self) -> float:
        return self._tank.config.max_c - BELOW_THERMOSTAT_K

    @override
    def stopping_c(self, ceiling_c: float) -> float:
        """Its own thermostat stops it, so the relay may stay on for as long as the plan likes."""
        return ceiling_c + BELOW_THERMOSTAT_K + self._tank.config.tolerance_k

    @override
    def _samples_of(self, past: Past) -> Iterator[tuple[datetime, Sample]]:
        """Unless the history says otherwise, the relay was on."""
        opens_c = self._tank.config.max_c
        was_off = [False] * past.slots.count if past.was_off is None else past.was_off.tolist()
        for at, kw, is_off in zip(past.slots.starts(), past.power_kw.tolist(), was_off, strict=True):
            yield at, Sample(is_powered=not is_off, opens_c=opens_c, power_kw=self._heating_kw(known(kw)))

    @override
    def observe(self, context: ControlContext) -> None:
        now, thermometer = context.now, self.thermometer
        self._follow(context, self._tank.config.max_c, None)
        self._tank.needs_replan |= self._tracker.has_cut_out
        self._unread_since = None if self._tank.readings.power_kw is not None else self._unread_since or now
        thermometer.is_faulty = self._unread_since is not None and now - self._unread_since >= LOST_AFTER
        water = None if thermometer.is_faulty else self._tracker.water
        thermometer.celsius = self._switcher.measured_c = water.mean_c if water else None
        if water is None or not self._switcher.is_running:
            self._nearly_full_at = None
        elif self._nearly_full_at is None:
            self._nearly_full_at = now + (self._nearly_full_c - water.mean_c) / self.vessel.k_per_hour * HOUR

    @property
    def _nearly_full_c(self) -> float:
        config = self._tank.config
        newness = self.use.record.newness * (config.reserve is not Reserve.SMALL)
        return config.max_c - NEARLY_FULL_K - newness * FURTHER_WHILE_NEW_K

    @override
    def probing_wish(self, context: ControlContext) -> Wish | None:
        config, state, full_at = self._tank.config, self._state, self._state.model.full_at
        if full_at is None or (state.nobody_is_home and context.now - full_at >= FILL_WHILE_AWAY_AFTER):
            return Wish(True, Reason.NEEDED_NOW)
        if not state.run or state.nobody_is_home:
            return None
        if self._switcher.is_running:
            is_overdue = self._nearly_full_at is not None and context.now >= self._nearly_full_at
            return Wish(True, Reason.NEEDED_NOW) if is_overdue else None
        # Power costs nothing while the thermostat is open, and its closing shows when the next large draw comes.
        may_listen = self._tank.readings.power_kw is not None and not (
            config.min_run_minutes or config.min_rest_minutes
        )
        return Wish(True, Reason.THERMOSTAT_OPEN) if may_listen else None

    @override
    def faults(self, context: ControlContext) -> list[Fault]:
        tank, heated_at = self._tank, self._state.model.heated_at
        if self.thermometer.is_faulty:
            return [Fault(FaultKind.POWER_SENSOR_FAULT, tank.id, tank.config.power_sensor)]
        if self.is_stalled and heated_at and context.now - heated_at >= DEAD_AFTER:
            return [Fault(FaultKind.NO_POWER, tank.id, tank.config.power_sensor)]
        return super().faults(context)
