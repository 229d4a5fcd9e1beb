"""Follows a room's air and walls, and learns its building."""

import math
from collections.abc import Callable
from datetime import datetime, timedelta, tzinfo

import numpy as np

from ....forecast.past import Past
from ...types.clock import Timer
from ...types.wall_clock import HOUR
from ..capabilities import ErrorUnit
from ..load import ControlContext, StoredHeat
from ..thermal.config import HISTORY_WANTED_UNTIL_HOURS
from ..thermal.sample_interval import Sampler, intervals_of, known
from ..thermal.thermometer import Plausible, Thermometer
from .config import RoomConfig, RoomState
from .model.heat_balance import Building, RoomModel, RoomRecord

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
    _drew: tuple[Timer, float] | None = None

    def __init__(self, config: RoomConfig, state: RoomState) -> None:
        self._config = config
        self._state = state
        basis = f"{config.function} {config.heat_pump} {config.power_sensor is not None or config.power_kw}"
        if state.learned_for != basis:
            state.model, state.learned_for, state.has_studied = RoomRecord(), basis, False
        self.thermometer = Thermometer()
        self.sampler = Sampler()
        self.is_sidelined = False
        """It is one of a reversible unit's two loads, and the unit is not known to be in its mode."""
        self._model = self._model_of(state.model)
        self._outdoor_c = config.assumed_outdoor_c
        self._heat_per_kw = self._heat_per_kw_at(self._outdoor_c)

    def _heat_per_kw_at(self, outdoor_c: float) -> float:
        return float(self._config.heat_per_kw(np.array([outdoor_c]))[0])

    def _model_of(self, record: RoomRecord) -> RoomModel:
        unit_kw = self._config.power_kw * abs(self._heat_per_kw_at(self._config.assumed_outdoor_c))
        return RoomModel(record, self._config.assumed_building, unit_kw)

    @property
    def building(self) -> Building:
        """The physics, as far as they are known."""
        return self._model.building

    @property
    def mean_c(self) -> float | None:
        """The temperature of the air and the walls together."""
        return None if self.thermometer.celsius is None else self._model.mean_c(self.thermometer.celsius)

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
        model, has_weather = self._model_of(RoomRecord()), bool(np.isfinite(past.outdoor_c).any())
        for interval in intervals_of(past, ON_RELAY.lowest_c, ON_RELAY.highest_c):
            outdoor_c = known(past.outdoor_c[past.slots.index_at(interval.middle)])
            if outdoor_c is not None or not has_weather:
                outdoor_c = self._config.assumed_outdoor_c if outdoor_c is None else outdoor_c
                model.learn(interval, self._heat_per_kw_at(outdoor_c), outdoor_c)

        def adopt() -> None:
            self._state.has_studied = True
            if model.record.hours > self._state.model.hours:
                self._state.model, self._model = model.record, model

        return adopt

    def reset(self) -> None:
        """Forget what was learned."""
        self._state.model, self._state.has_studied = RoomRecord(), True
        self._model = self._model_of(self._state.model)

    def learn(self, celsius: float | None, power_kw: float | None, context: ControlContext) -> None:
        """Take in a temperature and the unit's power, as far as they can be learned from."""
        if context.meters.outdoor_c is not None:
            self._outdoor_c = context.meters.outdoor_c
        if interval := self.sampler.add(context.now, celsius, power_kw):
            self._heat_per_kw = self._heat_per_kw_at(self._outdoor_c)
            self._model.learn(interval, self._heat_per_kw, self._outdoor_c)

    def follow_twin(self, power_kw: float, most_ahead_k: float, now: datetime) -> None:
        """Track the same room on a thermostat, which gets only as much heat as keeps it at the limit of comfort."""
        state, building = self._state, self.building
        since, drawn_kw = self._drew or (now, 0.0)
        self._drew, hours = (now, power_kw), min((now - since) / HOUR, 1.0)
        ahead_k = state.ahead_k * math.exp(-hours * building.loss_kw_per_k / building.capacity_kwh_per_k)
        ahead_k += hours * drawn_kw * abs(self._heat_per_kw) / building.capacity_kwh_per_k
        state.ahead_k = min(ahead_k, most_ahead_k)

    @property
    def stored_heat(self) -> StoredHeat:
        """How the room differs from that twin."""
        building, ahead = self.building, self._state.ahead_k / abs(self._heat_per_kw)
        return StoredHeat(extra_kwh=ahead * building.capacity_kwh_per_k, extra_loss_kw=ahead * building.loss_kw_per_k)
