"""A tank with a temperature sensor."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import UTC, tzinfo

import numpy as np

from ....forecast.past import Past
from ...drivers.link import Link
from ...types.commands import Command
from ...types.reasons import Fault, FaultKind, Reason
from ...types.wall_clock import HOUR
from ..load import ControlContext
from ..thermal.band import HISTORY_WANTED_UNTIL_HOURS
from ..thermal.sample_interval import Sampler, intervals_of
from ..thermal.thermometer import Plausible
from .model.hot_water_use import Use
from .model.layers import Layers
from .model.physics import SURROUNDINGS_C
from .model.sensed import LATE_DRAWS_WITHIN_HOURS, SensedModel, SensedRecord
from .model.vessel import Vessel
from .stall import Stall
from .tank import IN_USE, SETTLES_BELOW_C, FormerModel, Tank, TankConfig, TankState

# A thermostat that has opened closes again within this.
DEAD_BAND_K = 8.0
# A sensor of whole degrees may stand still for as long as the tank should take to cool by this much.
UNSHOWN_COOLING_K = 3.0


@dataclass(slots=True, kw_only=True)
class SensedTankState(TankState):
    """What is stored of a tank with a sensor."""

    stall: Stall = field(default_factory=Stall)
    sensed: SensedRecord = field(default_factory=SensedRecord)
    metered: FormerModel = field(default_factory=FormerModel)
    learned_for: str = ""
    """The settings that give the learned physics their meaning."""


class SensedTank(Tank[TankConfig, SensedTankState]):
    """Tells the water from one reading, and notices when the tank's own thermostat stops it."""

    config_type = TankConfig
    state_type = SensedTankState

    def __init__(self, load_id: str, config: TankConfig, state: SensedTankState, link: Link | None) -> None:
        super().__init__(load_id, config, state, link)
        if state.metered.use.hours_learned:
            state.sensed, state.metered = SensedRecord(use=state.metered.use), FormerModel()
        basis = f"{config.volume_l} {config.power_kw} {config.heat_pump}"
        if state.learned_for != basis:
            state.sensed, state.learned_for = SensedRecord(use=state.sensed.use), basis
        self._model = self._model_of(state.sensed, UTC)
        self._sampler = Sampler()
        self._water: Layers | None = None

    def _model_of(self, record: SensedRecord, zone: tzinfo) -> SensedModel:
        return SensedModel(record, self.config.assumed_vessel, Use(record.use, self.config.people, zone))

    def use(self, context: ControlContext) -> Use:
        """The household's use."""
        self._model.use.zone = context.zone
        return self._model.use

    @property
    def plausible(self) -> Plausible:
        """A large tank takes hours to lose a whole degree, and to bring its heat up to the sensor."""
        usual, vessel = super().plausible, self.config.assumed_vessel
        if not self._model.may_be_rounded:
            return usual
        above_k = max(self.readings.temperature_c or 0.0, SETTLES_BELOW_C) - SURROUNDINGS_C
        still_for = UNSHOWN_COOLING_K * vessel.capacity_kwh_per_k / (vessel.loss_kw_per_k * above_k) * HOUR
        return replace(usual, still_for=max(usual.still_for, still_for), still_while_running_for=still_for)

    @property
    def water(self) -> Layers | None:
        """The water, while the sensor works."""
        return self._water

    @property
    def vessel(self) -> Vessel:
        """The physics, as far as they are known."""
        return self._model.vessel

    @property
    def unseen_hours(self) -> int:
        """How long a draw may take to show."""
        return self._model.unseen_hours

    @property
    def is_stalled(self) -> bool:
        """Whether it takes no heat although it is asked to."""
        return self.state.stall.is_stalled

    @property
    def is_heated_through(self) -> bool:
        """Whether the sensor shows the legionella temperature."""
        return self.thermometer.celsius is not None and self.thermometer.celsius >= self.config.legionella_c

    @property
    def thermostat_mean_c(self) -> float:
        """The middle of the band."""
        return (self.config.min_c + self.config.max_c) / 2

    @property
    def model_error(self) -> float | None:
        """How far off its recent predictions were, once there are any."""
        return self.state.sensed.use.error_kwh

    @property
    def wants_history(self) -> bool:
        """Whether the recorder's history would help."""
        return not self.state.has_studied and self.state.sensed.use.hours_learned < HISTORY_WANTED_UNTIL_HOURS

    def fit_history(self, past: Past, zone: tzinfo) -> Callable[[], None]:
        """Learn from history. Calling the result adopts it."""
        model = self._model_of(SensedRecord(), zone)
        if self.config.power_sensor is None:
            # A relay that is on says nothing of the thermostat behind it.
            past = replace(past, power_kw=np.where(past.power_kw == 0, 0.0, np.nan))
        for interval in intervals_of(past, IN_USE.lowest_c, IN_USE.highest_c):
            model.learn(interval)

        def adopt() -> None:
            self.state.has_studied = True
            if model.record.use.hours_learned > self.state.sensed.use.hours_learned:
                self.state.sensed, self._model, self._sampler = model.record, model, Sampler()

        return adopt

    def reset_model(self) -> None:
        """Forget what was learned."""
        state = self.state
        state.sensed, state.stall, state.has_studied = SensedRecord(), Stall(), True
        self._model, self._sampler = self._model_of(state.sensed, self._model.use.zone), Sampler()
        self.revise()

    def reachable_c(self) -> float:
        """The ceiling that the plan may count on."""
        return min(super().reachable_c(), self.state.stall.limit_c or math.inf)

    def legionella_peak_c(self) -> float:
        """The temperature that a cycle can be planned to reach."""
        return min(self.config.legionella_c, self.state.stall.limit_c or math.inf)

    def known_power_kw(self, context: ControlContext) -> float | None:
        """With no meter, a tank near its own thermostat's limit may or may not take the power."""
        power_kw, celsius, limit_c = super().known_power_kw(context), self.thermometer.celsius, self.state.stall.limit_c
        is_near_limit = celsius is not None and limit_c is not None and celsius > limit_c - DEAD_BAND_K
        return None if power_kw and is_near_limit and self.readings.power_kw is None else power_kw

    def read_temperature(self, context: ControlContext) -> None:
        """Take in the temperature, learn from it, and see whether the heat comes."""
        super().read_temperature(context)
        celsius, away = self.thermometer.celsius, self.state.away
        self.use(context)
        if interval := self._sampler.add(context.now, celsius, self.known_power_kw(context)):
            self._model.learn(interval, away=away)
        self._water = self._model.water(so_far, away=away) if (so_far := self._sampler.open) else None
        if celsius is not None:
            self._watch_for_stall(celsius, context)

    def act(self, context: ControlContext, held_back: Reason | None) -> Command | None:
        """Settle the status, which may change what is known of the power."""
        command = super().act(context, held_back)
        self._sampler.hold(self.known_power_kw(context))
        return command

    def _watch_for_stall(self, celsius: float, context: ControlContext) -> None:
        stall, link = self.state.stall, self.link
        limit_before, was_stalled = stall.limit_c, stall.is_stalled
        # A thermostat that we steer has the setpoint that we gave it, and waits out its own dead band.
        asked = link is not None and link.reading is not None and not self.is_thermostat and link.reading.setting.on
        asked = asked or self.is_driven_by_others(context)
        drawing = None if self.readings.power_kw is None else self.is_drawing
        # Heat that goes into cold water far below the sensor doesn't show either.
        is_hidden = drawing is None and self._model.is_heat_hidden(self._water)
        asked = asked and self.state.run and not is_hidden
        k_per_hour, below_k = self.vessel.k_per_hour, self._model.most_hidden_k(celsius)
        stall.observe(celsius, context.now, asked=asked, drawing=drawing, k_per_hour=k_per_hour, below_k=below_k)
        if stall.is_stalled and drawing is None:
            # Heat that never came has been taken for draws.
            self._model.use.forget_last(1 if was_stalled else LATE_DRAWS_WITHIN_HOURS)
        peak_c = stall.peak_c or celsius
        if stall.is_stalled and self.config.min_c < peak_c < self.config.max_c - self.tolerance_k:
            stall.note_limit(context.now)
        self.needs_replan |= stall.limit_c != limit_before

    def faults(self, context: ControlContext) -> list[Fault]:
        """What is wrong now."""
        stall, config, faults = self.state.stall, self.config, super().faults(context)
        celsius = self.thermometer.celsius
        if stall.is_stalled and config.device and celsius is not None and celsius < config.min_c:
            faults.append(Fault(FaultKind.NOT_HEATING, self.id, config.device))
        elif stall.limit_c is not None and stall.limit_c < config.max_c - self.tolerance_k:
            faults.append(Fault(FaultKind.THERMOSTAT_LOW, self.id, celsius=stall.limit_c))
        return faults
