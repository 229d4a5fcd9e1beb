"""What tanks and rooms share: a comfort band, a thermometer, and steering by relay or setpoint."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import ClassVar

import numpy as np

from ....engine import Load, Plan, Shortfall, ShortfallKind, ThermalLoad
from ....forecast.outlook import Outlook
from ...drivers.link import Link
from ...types.readings import Dial, LoadReadings, Setting
from ...types.reasons import Fault, FaultKind, Reason
from ...types.schedule import Lane
from ..load import ControlContext, Series, rounded
from ..switched import SwitchedConfig, SwitchedLoad, SwitchedState, Wish
from .thermometer import Plausible, Thermometer
from .thermostat import thermostat_run

# How far past the present temperature a setpoint must go for a thermostat to stop at once.
STOPPING_K = 2.0
SLOTS_TO_RECOVER = 4
# A tiny tank with a large heater can't have run for most of a slot, or it would have boiled.
MOST_RISEN_K = 100.0
# With this much learned, the recorder has nothing to add.
HISTORY_WANTED_UNTIL_HOURS = 24


@dataclass(frozen=True, slots=True, kw_only=True)
class ThermalConfig(SwitchedConfig):
    """A tank's or room's subentry data."""

    min_c: float
    max_c: float
    temperature_sensor: str | None = None
    heat_pump: bool = False
    comfort_schedule: str | None = None
    setback_c: float | None = None
    """The limit that comfort needs while the schedule is off: a lower minimum, or a higher maximum when cooling."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Physics:
    """A first-order model over the horizon."""

    capacity_kwh_per_k: float
    loss_kw_per_k: float
    heat_per_kw: Series
    ambient_c: Series
    gain_kw: Series


class ThermalController[ConfigT: ThermalConfig, StateT: SwitchedState](SwitchedLoad[ConfigT, StateT]):
    """Keeps a temperature between the `floor` that comfort needs and the `ceiling` to which energy may be stored.

    When cooling, the floor is the band's top and the ceiling its bottom. `sign` turns one case into the other.
    """

    tolerance_k: ClassVar[float]
    """A difference that nobody would notice."""
    settable_c: ClassVar[tuple[float, float]]
    """The range from which people choose the band."""

    def __init__(self, load_id: str, config: ConfigT, state: StateT, link: Link | None) -> None:
        super().__init__(load_id, config, state, link)
        self.thermometer = Thermometer()
        self._stopping_c: float | None = None
        self._planned_from_c: float | None = None
        self._margin_k: Series = np.zeros(0)

    @property
    def sign(self) -> int:
        """1 when running warms, and -1 when it cools."""
        return 1

    @property
    def slack_k(self) -> float:
        """How far it may get past its floor before it runs whatever the plan says."""
        return self.tolerance_k

    @property
    @abstractmethod
    def plausible(self) -> Plausible:
        """What a working sensor can do."""

    @abstractmethod
    def physics(self, outlook: Outlook, context: ControlContext) -> Physics:
        """The model of the tank or room."""

    def floor_c(self, local: datetime) -> float:
        """The limit that comfort needs at a local time."""
        config, blocks = self.config, self.readings.comfort_times
        if config.setback_c is not None and blocks is not None and not any(block.holds(local) for block in blocks):
            return config.setback_c
        return config.min_c if self.sign > 0 else config.max_c

    def ceiling_c(self, context: ControlContext) -> float:
        """The limit at which it stops now."""
        return self.config.max_c if self.sign > 0 else self.config.min_c

    def _floor_now_c(self, context: ControlContext) -> float:
        return self.floor_c(context.now.astimezone(context.zone))

    @property
    def felt_c(self) -> float | None:
        """The temperature that people get."""
        return self.thermometer.celsius

    @property
    def mean_c(self) -> float | None:
        """The temperature that stands for all the stored heat, which is the one that is planned."""
        return self.thermometer.celsius

    def planned_floor_c(self, model: ThermalLoad, outlook: Outlook, context: ControlContext) -> Series:
        """What the plan keeps to at each slot's end, given a model with the band as people set it."""
        return model.min_c if self.sign > 0 else model.max_c

    def is_driven_by_others(self, context: ControlContext) -> bool:
        """Whether it has no device, and an automation is trusted to follow its runs."""
        return self.link is None and context.automatic and self.config.control

    def known_power_kw(self, context: ControlContext) -> float | None:
        """What it draws, if that is sure enough to learn from."""
        device = self.link.reading if self.link else None
        if self.readings.power_kw is not None or (device and device.working is not None):
            return self.power_kw
        if self.is_thermostat or (device is None and not self.is_driven_by_others(context)):
            return None
        # A relay that we did not switch on for a need may well feed a thermostat that is open.
        is_ours = self.state.run and not self.state.override and (self.controls(context) or self.link is None)
        is_plain = is_ours and self.status.reason not in (Reason.NO_PLAN, Reason.THERMOSTAT_OPEN)
        return self.power_kw if is_plain or not self.is_drawing else None

    def read_temperature(self, context: ControlContext) -> None:
        """Bring the thermometer, and all that is learned from it, up to date."""
        # A relay that a person has left on may well feed a thermostat that is open.
        for_a_need = self.state.run and self.controls(context) and not self.state.override
        running = self.is_drawing and (self.readings.power_kw is not None or for_a_need)
        self.thermometer.read(self.readings.temperature_c, self.plausible, context.now, running=running)

    @property
    def is_waiting_for_input(self) -> bool:
        """Whether a plan made now would lack something that may yet come up."""
        return super().is_waiting_for_input or self.thermometer.celsius is None

    def observe(self, readings: LoadReadings, context: ControlContext) -> None:
        """Take in the sensors, and ask for a plan when the temperature strays from the last one."""
        super().observe(readings, context)
        self.read_temperature(context)
        schedule, celsius = context.schedule, self.mean_c
        if schedule is None or (slot := schedule.slot_at(context.now)) is None or celsius is None:
            return
        if (lane := schedule.lanes.get(self.id)) and (expected := lane.temperature_c):
            ends = (expected[slot - 1] if slot else self._planned_from_c or expected[0], expected[slot])
            self.has_strayed = max(min(ends) - celsius, celsius - max(ends)) > 3 * self.tolerance_k

    def can_be_planned(self, context: ControlContext) -> bool:
        """Whether the plan may count on it."""
        return super().can_be_planned(context) and self.thermometer.celsius is not None and not self.is_out_of_service

    def own_wish(self, context: ControlContext) -> Wish:
        """What comfort and the plan ask for. The band holds whatever the plan says."""
        celsius, felt_c, running = self.thermometer.celsius, self.felt_c, self.state.run
        if celsius is None or felt_c is None:
            if self.thermometer.is_faulty:
                return Wish(False, Reason.SENSOR_FAULT, ends_minimum_run=True, as_normal=True)
            return Wish(running, Reason.WAITING_FOR_SENSOR, untouched=True)
        planned = self.planned(context)
        if planned is None and context.starting_up:
            return Wish(running, Reason.NO_PLAN, untouched=True)
        if planned is None and (self.is_thermostat or self.config.normally_on):
            return Wish(False, Reason.NO_PLAN, as_normal=True)
        uncomfortable = Reason.TOO_COLD if self.sign > 0 else Reason.TOO_WARM
        margin_k = self.sign * (felt_c - self._floor_now_c(context))
        if margin_k < (self.tolerance_k if self.status.reason is uncomfortable else -self.slack_k):
            return Wish(True, uncomfortable)
        wish = self.wish_within_band(context)
        room_k = self.sign * (self.ceiling_c(context) - celsius)
        is_full = room_k <= (self.tolerance_k if self.status.reason is Reason.AT_LIMIT else 0)
        # A thermostat stops by itself at its setpoint, which saves a write.
        return Wish(False, Reason.AT_LIMIT) if wish.run and is_full and not self.is_thermostat else wish

    def wish_within_band(self, context: ControlContext) -> Wish:
        """What to do while comfort is safe."""
        if planned := self.planned(context):
            return Wish(planned.run, planned.reason)
        return Wish(self.needs_run_unplanned(context), Reason.NO_PLAN)

    def needs_run_unplanned(self, context: ControlContext) -> bool:
        """Whether a plain thermostat, set to the middle of the band, would run it now."""
        return self.urgency(context) > (0.35 if self.state.run else 0.65)

    def urgency(self, context: ControlContext) -> float:
        """0 at the ceiling, and 1 at the floor."""
        if (celsius := self.mean_c) is None:
            return 1.0
        ceiling_c = self.ceiling_c(context)
        return min(max((ceiling_c - celsius) / (ceiling_c - self._floor_now_c(context) or self.sign), 0.0), 1.0)

    def run_of(self, setting: Setting) -> bool:
        """Whether a setting makes the load run."""
        if setting.setpoint_c is None:
            return setting.on
        celsius = self.thermometer.celsius
        return celsius is not None and self.sign * (setting.setpoint_c - celsius) > self.tolerance_k

    def setting_for(self, context: ControlContext, *, run: bool, shed: bool) -> Setting:
        """A thermostat is moved between the band's ends, so it stays comfortable if Home Assistant dies."""
        if (dial := self.dial) is None:
            return super().setting_for(context, run=run, shed=shed)
        floor_c = self._inward(dial, self._floor_now_c(context), self.sign)
        if not shed:
            self._stopping_c = None
            return Setting(setpoint_c=self._inward(dial, self.ceiling_c(context), -self.sign) if run else floor_c)
        celsius = floor_c if self.thermometer.celsius is None else self.thermometer.celsius
        if self._stopping_c is None or self.sign * (celsius - self._stopping_c) < STOPPING_K / 2:
            # The breaker outranks comfort: near the floor, only a setpoint beyond it stops the device.
            beyond_c = self._inward(dial, celsius - self.sign * STOPPING_K, -self.sign)
            self._stopping_c = min(floor_c, beyond_c, key=lambda setpoint: self.sign * setpoint)
        return Setting(setpoint_c=self._stopping_c)

    @staticmethod
    def _inward(dial: Dial, celsius: float, direction: int) -> float:
        return dial.at_least(celsius) if direction > 0 else dial.at_most(celsius)

    def faults(self, context: ControlContext) -> list[Fault]:
        """What is wrong now."""
        faults = super().faults(context)
        if self.thermometer.is_faulty and not self.is_out_of_service:
            faults.append(Fault(FaultKind.SENSOR_FAULT, self.id, self.config.temperature_sensor or self.config.device))
        return faults

    def models(self, outlook: Outlook, context: ControlContext) -> list[Load]:
        """The tank or room as the planner sees it."""
        if (celsius := self.mean_c) is None or not self.can_be_planned(context):
            return []
        self._planned_from_c = celsius
        slots, physics = outlook.slots, self.physics(outlook, context)
        edges = [self.floor_c(slots.start_of(slot).astimezone(context.zone)) for slot in range(slots.count + 1)]
        # The band is checked at each slot's end, which is also the next one's start.
        floor_c = self.sign * np.maximum(self.sign * np.array(edges[:-1]), self.sign * np.array(edges[1:]))
        ceiling_c = np.full(slots.count, self.reachable_c())
        middle_c = float(floor_c[-1] + ceiling_c[-1]) / 2
        model = ThermalLoad(
            name=self.id,
            power_kw=self.config.power_kw,
            capacity_kwh_per_k=physics.capacity_kwh_per_k,
            loss_kw_per_k=physics.loss_kw_per_k,
            heat_per_kw=physics.heat_per_kw,
            ambient_c=physics.ambient_c,
            gain_kw=physics.gain_kw,
            initial_c=celsius,
            min_c=np.minimum(floor_c, ceiling_c),
            max_c=np.maximum(floor_c, ceiling_c),
            final_c=min(celsius, middle_c, key=lambda end: self.sign * end),
        )
        # The planner counts whole slots, so it starts from where the temperature must have been when this one began.
        slot_rise_k = (
            model.temperatures(np.full(slots.count, model.power_kw * self.state.run), slots.hours)[0] - celsius
        )
        risen_k = np.clip(slot_rise_k * ((context.now - slots.start) / slots.length), -MOST_RISEN_K, MOST_RISEN_K)
        model = replace(model, initial_c=float(celsius - risen_k))
        return [self.with_demands(self._with_margins(model, outlook, context), outlook, context)]

    def _with_margins(self, model: ThermalLoad, outlook: Outlook, context: ControlContext) -> ThermalLoad:
        """A margin is asked for only as far as running flat out can give it, so that it is never a shortfall."""
        sign, slots = self.sign, outlook.slots
        floor_c, ceiling_c = (model.min_c, model.max_c) if sign > 0 else (model.max_c, model.min_c)
        rules = self.switching(outlook)
        may_run = np.arange(slots.count) >= (0 if rules.running else rules.locked_slots)
        utmost_c = model.temperatures(np.where(may_run, model.power_kw, 0.0), slots.hours) - sign * 1e-3
        wanted_c = self.planned_floor_c(model, outlook, context)
        self._margin_k = sign * (wanted_c - floor_c)
        within_reach = np.maximum(np.minimum(sign * utmost_c, sign * ceiling_c), sign * floor_c)
        least_c = sign * np.minimum(sign * wanted_c, within_reach)
        return replace(model, min_c=least_c) if sign > 0 else replace(model, max_c=least_c)

    def reachable_c(self) -> float:
        """The ceiling that the plan may count on."""
        ceiling_c = self.config.max_c if self.sign > 0 else self.config.min_c
        return self._inward(self.dial, ceiling_c, -self.sign) if self.dial else ceiling_c

    def with_demands(self, model: ThermalLoad, outlook: Outlook, context: ControlContext) -> ThermalLoad:
        """Add the run state, and what a person has asked for."""
        slots, forced = outlook.slots, []
        if override := self.state.override:
            count = self.overridden_slots(slots)
            setpoint_c = override.setting.setpoint_c if override.setting else None
            if setpoint_c is not None or override.run:
                forced = thermostat_run(model, [setpoint_c or self.reachable_c()] * count, slots.hours)
            else:
                forced = [False] * count
        return replace(model, switching=self.switching(outlook, tuple(forced)))

    def lane(self, models: Sequence[Load], plan: Plan) -> Lane:
        """The load's part of a plan, with its temperatures."""
        (model,) = models
        assert isinstance(model, ThermalLoad)
        return replace(
            super().lane(models, plan),
            temperature_c=rounded(plan.temperature_c[self.id], 2),
            min_c=rounded(model.min_c, 2),
            max_c=rounded(model.max_c, 2),
        )

    def should_report(self, shortfall: Shortfall) -> bool:
        """A heater is not to blame for a warm day, nor a cooler for a cold one. A missed margin is no miss."""
        uncomfortable = ShortfallKind.TOO_COLD if self.sign > 0 else ShortfallKind.TOO_WARM
        margin_k = float(self._margin_k[shortfall.slot :][:SLOTS_TO_RECOVER].max(initial=0.0))
        return shortfall.kind is uncomfortable and shortfall.amount > self.tolerance_k + margin_k
