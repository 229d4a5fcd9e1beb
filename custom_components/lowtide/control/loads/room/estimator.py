"""Follows a room's air and mass, and learns its building."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, timedelta, tzinfo

import numpy as np

from ....forecast.past import Past
from ..capabilities import ErrorUnit
from ..load import ControlContext
from ..thermal.config import HISTORY_WANTED_UNTIL_HOURS
from ..thermal.sample_interval import SampleInterval, Sampler, intervals_of, known
from ..thermal.thermometer import Plausible, Thermometer
from .config import RoomConfig, RoomState
from .model.heating_curve import CurveRecord
from .model.log import Circumstances
from .model.room_model import RoomModel, RoomRecord

ON_RELAY = Plausible(
    lowest_c=-20, highest_c=55, jump_k=4, still_for=timedelta(hours=24), still_while_running_for=timedelta(hours=4)
)
# A thermostat that shows whole degrees can hold one for days, and is safe whatever it is thought to read.
ON_THERMOSTAT = Plausible(
    lowest_c=-20, highest_c=55, jump_k=4, still_for=timedelta(days=4), still_while_running_for=timedelta(days=4)
)


class RoomEstimator:
    """Learns from the thermometer and the unit's power. It reads only settings that take a reload to change."""

    error_unit: ErrorUnit = "K"
    """The error is that of the temperature an hour ahead."""

    def __init__(self, config: RoomConfig, state: RoomState) -> None:
        self._config = config
        self._state = state
        basis = f"{config.function} {config.heat_pump} {config.power_sensor is not None or config.power_kw}"
        if state.learned_for != basis:
            state.model, state.learned_for, state.has_studied = RoomRecord(), basis, False
        self.thermometer = Thermometer()
        self.is_sidelined = False
        """It is one of a reversible unit's two loads, and the unit is not known to be in its mode."""
        self.model = RoomModel(state.model, config.assumed_building)
        self.outdoor_c = config.assumed_outdoor_c
        self.moved_kw: float | None = None
        """The heat that the unit brings in or takes out now, if that is known."""
        self._sampler = Sampler()

    @property
    def cop(self) -> float:
        """The heat that a kW of electricity moves now."""
        return abs(float(self._config.heat_per_kw(np.array([self.outdoor_c]))[0]))

    def mass_c(self, air_c: float, now: datetime) -> float:
        """The temperature of the walls and floors."""
        return self.model.mass_c(air_c, self.outdoor_c, now)

    @property
    def model_error(self) -> float | None:
        """How far off its recent predictions were, once there are any."""
        return self._state.model.error_k

    @property
    def wants_history(self) -> bool:
        """Whether the recorder's history would help."""
        is_new = not self._state.has_studied and self._state.model.hours < HISTORY_WANTED_UNTIL_HOURS
        return is_new and not self.is_sidelined

    def fit_history(self, past: Past, zone: tzinfo) -> Callable[[], None]:
        """Learn from history. Calling the result adopts it."""
        config, model = self._config, RoomModel(RoomRecord(), self._config.assumed_building)
        has_weather = bool(np.isfinite(past.outdoor_c).any())
        outdoor_c = past.outdoor_c if has_weather else np.full(past.slots.count, config.assumed_outdoor_c)
        moved_kw = config.moved_kw(past.power_kw, outdoor_c, is_measured=config.power_sensor is not None)
        for interval in intervals_of(replace(past, power_kw=moved_kw), ON_RELAY.lowest_c, ON_RELAY.highest_c):
            if (celsius := known(outdoor_c[past.slots.index_at(interval.middle)])) is not None:
                model.note(interval, self._heat_kw(interval), Circumstances(float(celsius)))
        model.learn_history()

        def adopt() -> None:
            self._state.has_studied = True
            if model.record.hours > self._state.model.hours:
                self._state.model, self.model = model.record, model

        return adopt

    def reset(self) -> None:
        """Forget what was learned."""
        self._state.model, self._state.has_studied, self._state.backup_from_k = RoomRecord(), True, None
        self._state.curve = CurveRecord()
        self.model = RoomModel(self._state.model, self._config.assumed_building)

    def learn(self, celsius: float | None, context: ControlContext) -> None:
        """Take in a temperature, if it can be learned from, with the heat that was moved since the last."""
        if context.meters.outdoor_c is not None:
            self.outdoor_c = context.meters.outdoor_c
        if interval := self._sampler.add(context.now, celsius, self.moved_kw):
            around = Circumstances(self.outdoor_c, _solar_kw(interval.middle, context))
            self.model.note(interval, self._heat_kw(interval), around)
            self.model.learn()

    def hold(self, power_kw: float | None, *, is_measured: bool) -> None:
        """Take in the electric power that holds from now on."""
        self.moved_kw = None
        if power_kw is not None:
            power, outdoors = np.array([[max(power_kw, 0.0)], [self.outdoor_c]])
            self.moved_kw = float(self._config.moved_kw(power, outdoors, is_measured=is_measured)[0])
        self._sampler.hold(self.moved_kw)

    def _heat_kw(self, interval: SampleInterval) -> float | None:
        return None if interval.energy_kwh is None else self._config.sign * interval.energy_kwh / interval.hours


def _solar_kw(at: datetime, context: ControlContext) -> float | None:
    """The solar panels tell how sunny it is. The plan has their forecast, put right by their meter."""
    schedule = context.schedule
    slot = schedule.slot_at(max(at, schedule.start)) if schedule else None
    return schedule.solar_kw[slot] if schedule and slot is not None else context.meters.solar_kw
