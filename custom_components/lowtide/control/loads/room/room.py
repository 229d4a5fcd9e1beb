"""Heating or cooling of a room or a house."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta, tzinfo
from enum import StrEnum

import numpy as np

from ....engine import ThermalLoad
from ....forecast.outlook import Outlook
from ....forecast.past import Past
from ...drivers.link import Link
from ...types.claim import Claim
from ...types.commands import Command
from ...types.readings import DeviceRef, LoadReadings, Setting
from ...types.reasons import OF_THE_PLAN, Reason
from ...types.wall_clock import HOUR
from ..load import ControlContext, Series, StoredHeat
from ..switched import SwitchedState, Wish
from ..thermal.band import HISTORY_WANTED_UNTIL_HOURS, Physics, ThermalConfig, ThermalController
from ..thermal.sample_interval import Sampler, intervals_of, known
from ..thermal.thermometer import Plausible
from .model import physics as room
from .model.heat_balance import Building, RoomModel, RoomRecord

# However wrong the model, most of the band stays open to the plan.
WIDEST_MARGIN_SHARE = 0.3
WALL_STORAGE_LOSS_SHARE = 1.0
STORING_K, STORING_SLOTS = 0.75, 12
SLOW_BELOW_AIR_SHARE, EARLY_SLOTS = 0.5, 40
SWING_K = 0.75
ON_RELAY = Plausible(
    lowest_c=-20, highest_c=55, jump_k=4, still_for=timedelta(hours=24), still_while_running_for=timedelta(hours=4)
)
# A thermostat that shows whole degrees can hold one for days, and is safe whatever we read.
ON_THERMOSTAT = Plausible(
    lowest_c=-20, highest_c=55, jump_k=4, still_for=timedelta(days=4), still_while_running_for=timedelta(days=4)
)


class Function(StrEnum):
    """What the unit is used for. The values are a climate entity's modes."""

    HEAT = "heat"
    COOL = "cool"


@dataclass(frozen=True, slots=True, kw_only=True)
class RoomConfig(ThermalConfig):
    """A room's subentry data."""

    function: Function
    floor_area_m2: float
    insulation: room.Insulation = room.Insulation.AVERAGE

    @property
    def device_ref(self) -> DeviceRef | None:
        """The device whose setting we hold."""
        if self.device is None:
            return None
        return DeviceRef(self.device, self.function.value if self.device.startswith("climate.") else None)

    @property
    def assumed_building(self) -> Building:
        """The physics that its size suggests."""
        return Building(
            capacity_kwh_per_k=self.floor_area_m2 * room.CAPACITY_KWH_PER_K_M2,
            loss_kw_per_k=self.floor_area_m2 * room.LOSS_KW_PER_K_M2[self.insulation],
            gain_kw=self.floor_area_m2 * room.GAIN_KW_PER_M2,
        )

    @property
    def assumed_outdoor_c(self) -> float:
        """What stands in for the weather where nothing tells it."""
        return room.ASSUMED_OUTDOOR_HEATING_C if self.function is Function.HEAT else room.ASSUMED_OUTDOOR_COOLING_C

    def heat_per_kw(self, outdoor_c: Series) -> Series:
        """The heat that a kW of electricity brings in. It is negative for cooling."""
        if self.function is Function.COOL:
            return -room.cooling_cop(outdoor_c)
        return room.heating_cop(outdoor_c) if self.heat_pump else np.ones(len(outdoor_c))


@dataclass(slots=True, kw_only=True)
class RoomState(SwitchedState):
    """What is stored of a room."""

    model: RoomRecord = field(default_factory=RoomRecord)
    learned_for: str = ""
    """The settings that give the learned figures their meaning."""
    has_studied: bool = False
    ahead_k: float = 0.0
    """How much warmer, or cooler, it is than it would be on a thermostat at the limit of comfort."""


class Room(ThermalController[RoomConfig, RoomState]):
    """Stores warmth or coolness in the building."""

    config_type = RoomConfig
    state_type = RoomState
    tolerance_k = 0.3
    settable_c = (5.0, 35.0)

    def __init__(self, load_id: str, config: RoomConfig, state: RoomState, link: Link | None) -> None:
        super().__init__(load_id, config, state, link)
        basis = f"{config.function} {config.heat_pump} {config.power_sensor is not None or config.power_kw}"
        if state.learned_for != basis:
            state.model, state.learned_for, state.has_studied = RoomRecord(), basis, False
        self._model = self._model_of(state.model)
        self._sampler = Sampler()
        self._outdoor_c = config.assumed_outdoor_c
        self._heat_per_kw = self._heat_per_kw_at(self._outdoor_c)
        self._drew: tuple[datetime, float] | None = None
        self._begins_early = False
        self._is_sidelined = False
        """It is one of a reversible unit's two loads, and the unit is not known to be in its mode."""

    def _heat_per_kw_at(self, outdoor_c: float) -> float:
        return float(self.config.heat_per_kw(np.array([outdoor_c]))[0])

    def _model_of(self, record: RoomRecord) -> RoomModel:
        unit_kw = self.config.power_kw * abs(self._heat_per_kw_at(self.config.assumed_outdoor_c))
        return RoomModel(record, self.config.assumed_building, unit_kw)

    @property
    def sign(self) -> int:
        """1 when running warms, and -1 when it cools."""
        return 1 if self.config.function is Function.HEAT else -1

    @property
    def plausible(self) -> Plausible:
        """What a working sensor can do."""
        return ON_THERMOSTAT if self.is_thermostat else ON_RELAY

    @property
    def error_unit(self) -> str:
        """The error is that of the temperature an hour ahead."""
        return "K"

    @property
    def model_error(self) -> float | None:
        """How far off its recent predictions were, once there are any."""
        return self.state.model.error_k

    @property
    def wants_history(self) -> bool:
        """Whether the recorder's history would help."""
        is_new = not self.state.has_studied and self.state.model.hours < HISTORY_WANTED_UNTIL_HOURS
        return is_new and not self._is_sidelined

    def fit_history(self, past: Past, zone: tzinfo) -> Callable[[], None]:
        """Learn from history. Calling the result adopts it."""
        model, has_weather = self._model_of(RoomRecord()), bool(np.isfinite(past.outdoor_c).any())
        for interval in intervals_of(past, ON_RELAY.lowest_c, ON_RELAY.highest_c):
            outdoor_c = known(past.outdoor_c[past.slots.index_at(interval.middle)])
            if outdoor_c is not None or not has_weather:
                outdoor_c = self.config.assumed_outdoor_c if outdoor_c is None else outdoor_c
                model.learn(interval, self._heat_per_kw_at(outdoor_c), outdoor_c)

        def adopt() -> None:
            self.state.has_studied = True
            if model.record.hours > self.state.model.hours:
                self.state.model, self._model = model.record, model

        return adopt

    def reset_model(self) -> None:
        """Forget what was learned."""
        self.state.model, self.state.has_studied = RoomRecord(), True
        self._model = self._model_of(self.state.model)
        self.revise()

    @property
    def mean_c(self) -> float | None:
        """The temperature of the air and the walls together."""
        return None if self.thermometer.celsius is None else self._model.mean_c(self.thermometer.celsius)

    def setting_for(self, context: ControlContext, *, run: bool, shed: bool) -> Setting:
        """A run that the plan needs only to hold the limit is left to a thermostat, which does that with less."""
        only_holds = self.is_thermostat and self.status.reason in OF_THE_PLAN and not self._stores(context)
        return super().setting_for(context, run=run and not only_holds, shed=shed)

    @property
    def slack_k(self) -> float:
        """A thermostat that sees what we see is left its own swing, or each of its cycles would take two writes."""
        return SWING_K if self.is_thermostat and self.config.temperature_sensor is None else self.tolerance_k

    def wish_within_band(self, context: ControlContext) -> Wish:
        """What the plan says, with a head start for the walls."""
        wish = super().wish_within_band(context)
        return Wish(True, Reason.CHEAP_PRICE) if not wish.run and self._begins_early else wish

    def _can_begin_early(self, context: ControlContext) -> bool:
        """The air reaches the setpoint long before the walls do, so storing takes about twice as long as planned."""
        schedule, config = context.schedule, self.config
        limit_c = config.min_c if self.sign > 0 else config.max_c
        has_slow_walls = self.is_thermostat and self._model.building.air_share < SLOW_BELOW_AIR_SHARE
        if not (has_slow_walls and schedule and self.plan_is_current(context)) or self._floor_now_c(context) != limit_c:
            return False
        if (slot := schedule.slot_to_follow(context.now)) is None:
            return False
        lane = schedule.lanes[self.id]
        storing = [
            later
            for later, celsius in enumerate((lane.temperature_c or ())[slot : slot + EARLY_SLOTS], slot)
            if lane.power_kw[later] > 0 and self.sign * (celsius - limit_c) > STORING_K
        ]
        is_due = bool(storing) and storing[0] - slot <= len(storing)
        return is_due and schedule.is_as_cheap(self.id, slot, storing)

    def _stores(self, context: ControlContext) -> bool:
        """Whether the plan takes the room well inside the present limit before long."""
        if self._begins_early:
            return True
        schedule = context.schedule
        lane = schedule.lanes.get(self.id) if schedule else None
        if not (schedule and lane and lane.temperature_c) or (slot := schedule.slot_to_follow(context.now)) is None:
            return True
        floor_c = self._floor_now_c(context)
        ahead_k = max(self.sign * (celsius - floor_c) for celsius in lane.temperature_c[slot : slot + STORING_SLOTS])
        return ahead_k > min(STORING_K, (self.config.max_c - self.config.min_c) / 2)

    def _other_function(self, context: ControlContext) -> Room | None:
        """The second load of a reversible unit."""
        device = self.config.device
        rooms = (load for load in context.loads.values() if isinstance(load, Room) and load is not self)
        return next((other for other in rooms if device and other.config.device == device), None)

    def observe(self, readings: LoadReadings, context: ControlContext) -> None:
        """Take in the sensors. A reversible unit's power belongs to the load whose mode it is in."""
        device = self.link.reading if self.link else None
        self._is_sidelined = not (device and device.in_service) and self._other_function(context) is not None
        super().observe(replace(readings, power_kw=None) if self._is_sidelined else readings, context)

    def claim(self, context: ControlContext) -> Claim:
        """A reversible unit has one compressor, whose rest holds through a change of mode."""
        if (other := self._other_function(context)) and (stopped_at := other.state.stopped_at):
            self.state.stopped_at = max(self.state.stopped_at or stopped_at, stopped_at)
        self._begins_early = self._can_begin_early(context)
        return super().claim(context)

    def read_temperature(self, context: ControlContext) -> None:
        """Take in the temperature, and learn from it unless the unit is off or doing its other job."""
        super().read_temperature(context)
        if context.meters.outdoor_c is not None:
            self._outdoor_c = context.meters.outdoor_c
        celsius = None if self.is_out_of_service else self.thermometer.celsius
        if interval := self._sampler.add(context.now, celsius, self.known_power_kw(context)):
            self._heat_per_kw = self._heat_per_kw_at(self._outdoor_c)
            self._model.learn(interval, self._heat_per_kw, self._outdoor_c)
        self._follow_twin(None if celsius is None else self.mean_c, context)

    def act(self, context: ControlContext, held_back: Reason | None) -> Command | None:
        """Settle the status, which may change what is known of the power."""
        command = super().act(context, held_back)
        self._sampler.hold(self.known_power_kw(context))
        return command

    def _follow_twin(self, celsius: float | None, context: ControlContext) -> None:
        """The twin gets none of our heat, and only as much of its own as keeps it at the limit of comfort."""
        state, building = self.state, self._model.building
        since, power_kw = self._drew or (context.now, 0.0)
        self._drew, hours = (context.now, self.power_kw), min(max((context.now - since) / HOUR, 0.0), 1.0)
        ahead_k = state.ahead_k * math.exp(-hours * building.loss_kw_per_k / building.capacity_kwh_per_k)
        ahead_k += hours * power_kw * abs(self._heat_per_kw) / building.capacity_kwh_per_k
        if celsius is not None:
            ahead_k = min(ahead_k, self.sign * (celsius - self._floor_now_c(context)))
        state.ahead_k = ahead_k

    def stored_heat(self, context: ControlContext) -> StoredHeat | None:
        """How it differs from the same room on a thermostat at the limit of comfort."""
        if self.thermometer.celsius is None or self.is_out_of_service:
            return None
        building, ahead = self._model.building, self.state.ahead_k / abs(self._heat_per_kw)
        return StoredHeat(extra_kwh=ahead * building.capacity_kwh_per_k, extra_loss_kw=ahead * building.loss_kw_per_k)

    def physics(self, outlook: Outlook, context: ControlContext) -> Physics:
        """The model of the room."""
        building, slots, outdoor_c = self._model.building, outlook.slots, outlook.outdoor_c
        if outdoor_c is None:
            outdoor_c = np.full(slots.count, self.config.assumed_outdoor_c)
        # Walls are filled through air that is further from the limit than they are, and they give their heat back
        # when they will, not when it is dear. So storing in them is counted as a further loss, toward the limit.
        limit_c = np.array([self.floor_c(start.astimezone(context.zone)) for start in slots.starts()])
        further = WALL_STORAGE_LOSS_SHARE * (1 - building.air_share)
        return Physics(
            capacity_kwh_per_k=building.capacity_kwh_per_k,
            loss_kw_per_k=building.loss_kw_per_k * (1 + further),
            heat_per_kw=self.config.heat_per_kw(outdoor_c),
            ambient_c=(outdoor_c + further * limit_c) / (1 + further),
            gain_kw=building.gains_kw(slots),
        )

    def planned_floor_c(self, model: ThermalLoad, outlook: Outlook, context: ControlContext) -> Series:
        """The plan stays inside the limit by as much as its error exceeds what nobody would notice."""
        widest_k = WIDEST_MARGIN_SHARE * (self.config.max_c - self.config.min_c)
        margin_k = min(max((self.model_error or 0.0) - self.tolerance_k, 0.0), widest_k)
        return super().planned_floor_c(model, outlook, context) + self.sign * margin_k
