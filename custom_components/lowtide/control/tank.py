"""A water heater: boost, away, the legionella cycle and its own thermostat, on top of the comfort band."""

import math
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

import numpy as np

from ..engine import ThermalLoad
from ..forecast import tank
from ..forecast.outlook import Outlook
from .legionella import Legionella
from .load import Moment
from .readings import LoadReadings
from .reasons import Fault, FaultKind, Reason
from .stall import Stall
from .switched import SwitchedState, Wish
from .thermal import Physics, ThermalConfig, ThermalController
from .thermometer import Plausible
from .thermostat import thermostat_run
from .wall_clock import DAY, HOUR

AWAY_C = 10.0
LONGEST_BOOST = timedelta(hours=4)
# A thermostat set to exactly the legionella temperature might stop just under it.
LEGIONELLA_MARGIN_K = 2.0
IN_USE = Plausible(
    lowest_c=1, highest_c=99, jump_k=10, still_for=timedelta(hours=5), still_while_running_for=timedelta(hours=2)
)
# An unused tank settles at the temperature of its surroundings.
UNUSED = replace(IN_USE, still_for=timedelta.max)


@dataclass(frozen=True, slots=True, kw_only=True)
class TankConfig(ThermalConfig):
    """A water heater's subentry data."""

    volume_l: float
    people: float
    legionella: bool = True
    legionella_c: float = 60.0
    legionella_days: float = 7.0
    normally_on: bool = True


@dataclass(slots=True, kw_only=True)
class TankState(SwitchedState):
    """What is stored of a water heater."""

    away: bool = False
    boost_until: datetime | None = None
    legionella: Legionella = field(default_factory=Legionella)
    stall: Stall = field(default_factory=Stall)


class Tank(ThermalController[TankConfig, TankState]):
    """Stores energy as hot water."""

    config_type = TankConfig
    state_type = TankState
    tolerance_k = 1.0
    settable_c = (10.0, 85.0)

    @property
    def plausible(self) -> Plausible:
        """What a working sensor can do."""
        return UNUSED if self.state.away else IN_USE

    @property
    def _heat_per_kw(self) -> float:
        return tank.HEAT_PUMP_COP if self.config.heat_pump else 1.0

    @property
    def _k_per_hour(self) -> float:
        return self.config.power_kw * self._heat_per_kw / tank.capacity_kwh_per_k(self.config.volume_l)

    def _hours_to(self, celsius: float, local: datetime) -> float:
        return max(celsius - self.floor_c(local), 1.0) / self._k_per_hour

    def legionella_due_at(self, now: datetime) -> datetime:
        """When the tank must next have been heated through."""
        return self.state.legionella.due_at(self.config.legionella_days * DAY, now)

    def set_away(self, *, away: bool) -> None:
        """While nobody is home, the tank is only kept from freezing."""
        self.state.away = away
        self.revise()

    def set_boost(self, moment: Moment, *, boost: bool) -> None:
        """Heat to the maximum once, whatever the price."""
        self.state.boost_until = moment.now + LONGEST_BOOST if boost else None
        if boost:
            self.state.override = None
        self.revise()

    def floor_c(self, local: datetime) -> float:
        """The limit that comfort needs at a local time."""
        return AWAY_C if self.state.away else super().floor_c(local)

    def _is_disinfecting(self, moment: Moment) -> bool:
        hot_at = self.state.legionella.hot_at
        hours = self._hours_to(self.config.legionella_c, moment.now.astimezone(moment.zone))
        return hot_at is not None and moment.now >= hot_at - hours * HOUR

    def ceiling_c(self, moment: Moment) -> float:
        """The limit at which it stops now."""
        if self._is_disinfecting(moment):
            return max(self.config.max_c, self.config.legionella_c + LEGIONELLA_MARGIN_K)
        return self.config.max_c

    def reachable_c(self) -> float:
        """The ceiling that the plan may count on."""
        return min(super().reachable_c(), self.state.stall.limit_c or math.inf)

    def observe(self, readings: LoadReadings, moment: Moment) -> None:
        """Take in the sensors, and see whether a boost or a legionella cycle is done, or the heat doesn't come."""
        super().observe(readings, moment)
        state, config, celsius, now = self.state, self.config, self.thermometer.celsius, moment.now
        if not config.legionella:
            state.legionella.hot_at = None
        elif state.legionella.observe(now, is_hot=celsius is not None and celsius >= config.legionella_c):
            self.revise()
        if celsius is not None:
            self._watch_for_stall(celsius, moment)
        is_full = celsius is not None and (
            celsius >= self.reachable_c() - self.tolerance_k / 2 or state.stall.is_stalled
        )
        if state.boost_until and (is_full or now >= state.boost_until):
            self.set_boost(moment, boost=False)

    def _watch_for_stall(self, celsius: float, moment: Moment) -> None:
        stall, link = self.state.stall, self.link
        limit_before = stall.limit_c
        # A thermostat that we steer has the setpoint that we gave it, and waits out its own dead band.
        asked = link is not None and link.reading is not None and not self.is_thermostat and link.reading.setting.on
        drawing = None if self.readings.power_kw is None else self.is_drawing
        stall.observe(celsius, moment.now, asked=asked and self.state.run, drawing=drawing, k_per_hour=self._k_per_hour)
        peak_c = stall.peak_c or celsius
        if stall.is_stalled and self.config.min_c < peak_c < self.config.max_c - self.tolerance_k:
            stall.note_limit(moment.now)
        self.needs_replan |= stall.limit_c != limit_before

    def wish_within_band(self, moment: Moment) -> Wish:
        """What to do while comfort is safe."""
        state, wish = self.state, super().wish_within_band(moment)
        hot_at = state.legionella.hot_at
        if state.boost_until:
            wish = Wish(True, Reason.BOOST)
        elif hot_at and self._is_disinfecting(moment) and (wish.run or moment.now >= hot_at):
            wish = Wish(True, Reason.LEGIONELLA)
        return replace(wish, reason=Reason.THERMOSTAT_OPEN) if wish.run and state.stall.is_stalled else wish

    def own_wish(self, moment: Moment) -> Wish:
        """As for any thermal load, but a boost needs no plan, and no minimum run goes past the maximum."""
        wish = super().own_wish(moment)
        if self.state.boost_until and wish.reason is Reason.NO_PLAN:
            return Wish(True, Reason.BOOST)
        return replace(wish, ends_minimum_run=True) if wish.reason is Reason.AT_LIMIT else wish

    def faults(self, moment: Moment) -> list[Fault]:
        """What is wrong now."""
        state, config, faults = self.state, self.config, super().faults(moment)
        celsius = self.thermometer.celsius
        if state.stall.is_stalled and celsius is not None and celsius < config.min_c:
            faults.append(Fault(FaultKind.NOT_HEATING, self.id, config.device))
        elif (limit_c := state.stall.limit_c) is not None and limit_c < config.max_c - self.tolerance_k:
            faults.append(Fault(FaultKind.THERMOSTAT_LOW, self.id, celsius=limit_c))
        if config.legionella and state.legionella.is_overdue(config.legionella_days * DAY, moment.now):
            faults.append(Fault(FaultKind.LEGIONELLA_OVERDUE, self.id, celsius=config.legionella_c))
        return faults

    def physics(self, outlook: Outlook, moment: Moment) -> Physics:
        """The model of the tank."""
        config, slots = self.config, outlook.slots
        local_starts = [start.astimezone(moment.zone) for start in slots.starts()]
        return Physics(
            capacity_kwh_per_k=tank.capacity_kwh_per_k(config.volume_l),
            loss_kw_per_k=tank.loss_kw_per_k(config.volume_l),
            heat_per_kw=np.full(slots.count, self._heat_per_kw),
            ambient_c=np.full(slots.count, tank.SURROUNDINGS_C),
            gain_kw=-tank.draws_kw(0 if self.state.away else config.people, local_starts),
        )

    def with_demands(self, model: ThermalLoad, outlook: Outlook, moment: Moment) -> ThermalLoad:
        """Add a boost and the legionella cycle."""
        state, config, slots = self.state, self.config, outlook.slots
        if state.away:
            model = replace(model, final_c=None)
        if config.legionella:
            hours = self._hours_to(config.legionella_c, moment.now.astimezone(moment.zone))
            state.legionella.plan(outlook, config.legionella_days * DAY, hours, config.power_kw, moment.now)
            if hot_at := state.legionella.hot_at:
                model = self._with_peak(model, slots.index_at(hot_at) - 1, math.ceil(hours / slots.hours), slots.hours)
        if state.boost_until and not state.override:
            count = slots.index_from(state.boost_until)
            boost = thermostat_run(model, [self.reachable_c()] * count, slots.hours, once=True)
            return replace(model, switching=self.switching(outlook, tuple(boost)))
        return super().with_demands(model, outlook, moment)

    def _with_peak(self, model: ThermalLoad, slot: int, heating_slots: int, hours: float) -> ThermalLoad:
        """Require the legionella temperature at a slot's end, with room to get there and to cool off."""
        target_c = min(self.config.legionella_c, self.state.stall.limit_c or math.inf)
        while slot < len(model.min_c) - 1 and model.initial_c + (slot + 1) * hours * self._k_per_hour < target_c + 1:
            slot += 1
        slot = min(max(slot, 0), len(model.min_c) - 1)
        min_c, max_c = model.min_c.copy(), model.max_c.copy()
        min_c[slot] = max(min_c[slot], target_c)
        peak_c, cooling = target_c + self._k_per_hour * hours, model.physics(hours)
        for t in range(max(slot - heating_slots, 0), len(max_c)):
            peak_c = cooling.keep * peak_c + cooling.drift_k[t] if t > slot else peak_c
            max_c[t] = max(max_c[t], peak_c)
        return replace(model, min_c=min_c, max_c=max_c)
