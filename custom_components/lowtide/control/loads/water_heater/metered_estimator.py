"""A tank with no temperature sensor, behind a relay that meters its power."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta, tzinfo

from ....engine import Shortfall
from ....forecast.outlook import Outlook
from ....forecast.past import Past
from ...drivers.link import Link
from ...types.reasons import Fault, FaultKind, Reason
from ..load import ControlContext
from ..switched import STANDBY_SHARE, Wish
from ..thermal.band import HISTORY_WANTED_UNTIL_HOURS, Physics
from ..thermal.sample_interval import known
from ..thermal.thermometer import LOST_AFTER
from .model.hot_water_use import Use
from .model.layers import Layers, mean_c
from .model.metered import OPEN_WITHIN_K, MeteredModel, MeteredRecord
from .model.reserve import Needs, Space
from .model.vessel import Vessel
from .tank import FormerModel, Tank, TankConfig, TankState

# Only a cut-out shows how much was used. After the first of these times a heating goes on until it comes,
# and after the second one is begun for it.
FINISH_AFTER, FILL_AFTER = timedelta(hours=18), timedelta(hours=23)
# Nothing shows frost, so a tank that is left alone is still filled now and then.
FILL_WHILE_AWAY_AFTER = timedelta(days=7)
# Even an unused tank cools enough to close its thermostat in this time.
DEAD_AFTER = timedelta(hours=36)
EARLY_SLOTS = 8
LOWEST_C, NARROWEST_BAND_K = 45.0, 8.0


@dataclass(frozen=True, slots=True, kw_only=True)
class MeteredTankConfig(TankConfig):
    """Its band follows from the setting of the tank's own thermostat."""

    thermostat_c: float
    min_c: float = 0.0
    max_c: float = 0.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "min_c", min(LOWEST_C, self.thermostat_c - NARROWEST_BAND_K))
        object.__setattr__(self, "max_c", self.thermostat_c)


@dataclass(slots=True, kw_only=True)
class MeteredTankState(TankState):
    """What is stored of a tank with only a meter."""

    metered: MeteredRecord = field(default_factory=MeteredRecord)
    sensed: FormerModel = field(default_factory=FormerModel)


class MeteredTank(Tank[MeteredTankConfig, MeteredTankState]):
    """Its thermometer is an estimate. The tank's own thermostat is what ends a heating."""

    config_type = MeteredTankConfig
    state_type = MeteredTankState
    # So that the largest reserve takes a heating all the way to the cut-out, and doesn't rest on the estimate.
    spare_runs = 1
    usual_max_c = math.inf

    def __init__(self, load_id: str, config: MeteredTankConfig, state: MeteredTankState, link: Link | None) -> None:
        super().__init__(load_id, config, state, link)
        if state.sensed.use.hours_learned:
            state.metered, state.sensed = MeteredRecord(use=state.sensed.use), FormerModel()
        self._vessel = config.assumed_vessel
        self._model = self._model_of(state.metered, UTC)
        self._unread_since: datetime | None = None
        self._is_read = False

    def _model_of(self, record: MeteredRecord, zone: tzinfo) -> MeteredModel:
        return MeteredModel(record, self._vessel, Use(record.use, self.config.people, zone), self.config.thermostat_c)

    def use(self, context: ControlContext) -> Use:
        """The household's use."""
        self._model.use.zone = context.zone
        return self._model.use

    @property
    def water(self) -> Layers | None:
        """The water if the draws were heavy, while the meter works."""
        return self.state.metered.least_water if self._is_read else None

    @property
    def vessel(self) -> Vessel:
        """The physics that its label suggests. An error in them is learned as use."""
        return self._vessel

    @property
    def likely_mean_c(self) -> float | None:
        """The mean temperature if the draws were as usual."""
        return mean_c(self.state.metered.water) if self._is_read else None

    @property
    def is_stalled(self) -> bool:
        """Whether its thermostat is open."""
        return self._model.is_open

    @property
    def is_heated_through(self) -> bool:
        """Whether a heating has just been ended by a thermostat that is set high enough."""
        return self._model.has_cut_out and self.config.thermostat_c >= self.config.legionella_c

    @property
    def thermostat_mean_c(self) -> float:
        """The mean temperature that its own thermostat keeps."""
        return self.config.thermostat_c - OPEN_WITHIN_K

    @property
    def model_error(self) -> float | None:
        """How far off its recent predictions were, once there are any."""
        return self.state.metered.use.error_kwh

    @property
    def wants_history(self) -> bool:
        """Whether the recorder's history would help."""
        return not self.state.has_studied and self.state.metered.use.hours_learned < HISTORY_WANTED_UNTIL_HOURS

    def _heating_kw(self, power_kw: float | None) -> float | None:
        return None if power_kw is None else power_kw * (power_kw > STANDBY_SHARE * self.config.power_kw)

    def fit_history(self, past: Past, zone: tzinfo) -> Callable[[], None]:
        """Learn from history. Unless that says otherwise, the relay was on. Calling the result adopts it."""
        model = self._model_of(MeteredRecord(), zone)
        was_off = [False] * past.slots.count if past.was_off is None else past.was_off.tolist()
        for start, power_kw, is_off in zip(past.slots.starts(), past.power_kw.tolist(), was_off, strict=True):
            model.follow(start, self._heating_kw(known(power_kw)), relay_on=not is_off)

        def adopt() -> None:
            state = self.state
            state.has_studied = True
            if model.record.use.hours_learned > state.metered.use.hours_learned:
                # That the relay was on may be only a guess, which must not make the tank count as full.
                state.metered.use = model.record.use
                self._model.use = model.use

        return adopt

    def reset_model(self) -> None:
        """Forget what was learned, and begin with a full heating."""
        self.state.metered, self.state.has_studied = MeteredRecord(), True
        self._model = self._model_of(self.state.metered, self._model.use.zone)
        self.revise()

    def read_temperature(self, context: ControlContext) -> None:
        """Estimate the temperature from the power."""
        link, now, power_kw = self.link, context.now, self._heating_kw(self.readings.power_kw)
        relay_on = self.state.run if link is None else link.reading is not None and link.reading.setting.on
        self.use(context)
        self._model.reserve = self.config.reserve
        self._model.follow(now, power_kw, relay_on=relay_on, away=self.state.away)
        self.needs_replan |= self._model.has_cut_out
        self._unread_since = None if power_kw is not None else self._unread_since or now
        self.thermometer.is_faulty = self._unread_since is not None and now - self._unread_since >= LOST_AFTER
        self._is_read = (self._is_read or power_kw is not None) and not self.thermometer.is_faulty
        self.thermometer.celsius = self.mean_c

    def ceiling_c(self, context: ControlContext) -> float:
        """Its own thermostat stops it, so the relay may stay on for as long as the plan likes."""
        return self.config.thermostat_c + 2 * self.tolerance_k

    def physics(self, outlook: Outlook, context: ControlContext) -> Physics:
        """Heavy use that is not believed yet is planned for, so that it is made up now if now is cheap."""
        physics = super().physics(outlook, context)
        return replace(physics, gain_kw=physics.gain_kw - self._model.pending_kw(outlook.slots))

    def needs(self, outlook: Outlook, context: ControlContext, space: Space) -> Needs:
        """Its water already allows for heavy use at any hour."""
        kept_kwh = super().needs(outlook, context, space).kept_kwh
        return Needs(kept_kwh, kept_kwh)

    def wish_within_band(self, context: ControlContext) -> Wish:
        """What the plan says, unless there is more to find out about the water."""
        wish = super().wish_within_band(context)
        if wish.run:
            return wish
        if self.state.away:
            return self._filling() if self._is_unfilled_for(FILL_WHILE_AWAY_AFTER, context) else wish
        if self.is_stalled and not (self.config.min_run_minutes or self.config.min_rest_minutes):
            # This costs nothing, and the thermostat's closing shows when the next large draw comes.
            return Wish(True, Reason.THERMOSTAT_OPEN)
        if self._can_begin_early(context):
            return Wish(True, Reason.CHEAP_PRICE)
        longest = FINISH_AFTER if self.state.run and not self.is_stalled else FILL_AFTER
        return self._filling() if self.state.metered.is_overdrawn or self._is_unfilled_for(longest, context) else wish

    def _is_unfilled_for(self, longest: timedelta, context: ControlContext) -> bool:
        full_at = self.state.metered.full_at
        return full_at is None or context.now - full_at >= longest

    def _filling(self) -> Wish:
        return Wish(True, Reason.THERMOSTAT_OPEN if self.is_stalled else Reason.NEEDED_NOW)

    def _can_begin_early(self, context: ControlContext) -> bool:
        """A heating may take longer than planned, so it begins before its time if that is no dearer."""
        schedule = context.schedule
        if self.is_stalled or schedule is None or not self.plan_is_current(context):
            return False
        if (slot := schedule.slot_at(context.now)) is None:
            return False
        soon = schedule.lanes[self.id].power_kw[slot : slot + EARLY_SLOTS]
        start = next((slot + ahead for ahead, power_kw in enumerate(soon) if power_kw > 0), None)
        return start is not None and schedule.is_as_cheap(self.id, slot, [start])

    def should_report(self, shortfall: Shortfall) -> bool:
        """Until it has first been full, that the water is lukewarm is only a cautious guess."""
        return self.state.metered.full_at is not None and super().should_report(shortfall)

    def faults(self, context: ControlContext) -> list[Fault]:
        """What is wrong now."""
        config, heated_at = self.config, self.state.metered.heated_at
        faults = [fault for fault in super().faults(context) if fault.kind is not FaultKind.SENSOR_FAULT]
        if self.thermometer.is_faulty:
            faults.append(Fault(FaultKind.POWER_SENSOR_FAULT, self.id, config.power_sensor))
        elif self.is_stalled and heated_at and context.now - heated_at >= DEAD_AFTER:
            faults.append(Fault(FaultKind.NO_POWER, self.id, config.power_sensor))
        return faults
