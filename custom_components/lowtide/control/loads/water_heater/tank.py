"""A tank whose heat is known: its reserve, boost, away and the legionella cycle, on top of the comfort band."""

import math
from abc import abstractmethod
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from functools import partial
from typing import ClassVar

import numpy as np

from ....engine import ThermalLoad
from ....forecast.outlook import Outlook
from ...types.readings import LoadReadings
from ...types.reasons import Fault, FaultKind, Reason
from ...types.wall_clock import DAY, HOUR
from ..load import ControlContext, Series, StoredHeat
from ..switched import Wish
from ..thermal.band import MOST_RISEN_K, Physics, ThermalConfig, ThermalController
from ..thermal.thermometer import Plausible
from ..thermal.thermostat import thermostat_run
from .hot_water import WaterHeater, WaterHeaterState
from .model import layers
from .model import physics as tank
from .model.hot_water_use import Use, UseRecord
from .model.reserve import Needs, Reserve, Risk, Space, needs_of
from .model.vessel import Demand, Vessel, least_mean_c

AWAY_C = 10.0
# A thermostat set to exactly the legionella temperature might stop just under it.
LEGIONELLA_MARGIN_K = 2.0
IN_USE = Plausible(
    lowest_c=1, highest_c=99, jump_k=10, still_for=timedelta(hours=5), still_while_running_for=timedelta(hours=2)
)
# An unused tank settles at the temperature of its surroundings, and so does cold water that waits under the hot.
SETTLES_BELOW_C = 35.0
SETTLED = replace(IN_USE, still_for=timedelta.max)


@dataclass(frozen=True, slots=True, kw_only=True)
class TankConfig(ThermalConfig):
    """A tank's subentry data."""

    volume_l: float
    people: float
    reserve: Reserve = Reserve.NORMAL
    legionella: bool = True
    legionella_c: float = 60.0
    legionella_days: float = 7.0
    normally_on: bool = True

    @property
    def assumed_vessel(self) -> Vessel:
        """The physics that its label suggests."""
        return Vessel(
            capacity_kwh_per_k=tank.capacity_kwh_per_k(self.volume_l),
            loss_kw_per_k=tank.loss_kw_per_k(self.volume_l),
            heat_per_kw=tank.HEAT_PUMP_COP if self.heat_pump else 1.0,
            power_kw=self.power_kw,
        )


@dataclass(slots=True, kw_only=True)
class FormerModel:
    """What still holds of the model that was stored before a temperature sensor was added or removed."""

    use: UseRecord = field(default_factory=UseRecord)


@dataclass(slots=True, kw_only=True)
class TankState(WaterHeaterState):
    """What is stored of a tank."""

    has_studied: bool = False


class Tank[ConfigT: TankConfig, StateT: TankState](ThermalController[ConfigT, StateT], WaterHeater[ConfigT, StateT]):
    """Stores energy as hot water."""

    tolerance_k = 1.0
    settable_c = (10.0, 85.0)
    spare_runs: ClassVar[int] = 2
    """How many of its shortest runs fit between the largest reserve and the maximum, which leaves the plan a choice."""
    usual_max_c: ClassVar[float] = 60.0

    @property
    def plausible(self) -> Plausible:
        """What a working sensor can do."""
        celsius = self.thermometer.celsius
        return SETTLED if self.state.away or (celsius is not None and celsius < SETTLES_BELOW_C) else IN_USE

    @property
    @abstractmethod
    def water(self) -> layers.Layers | None:
        """The water, as far as it is known."""

    @property
    @abstractmethod
    def vessel(self) -> Vessel:
        """The physics, as far as they are known."""

    @property
    def unseen_hours(self) -> int:
        """How long a draw may take to show in `water`."""
        return 0

    @property
    def likely_mean_c(self) -> float | None:
        """The mean temperature, with no margin in it."""
        return self.mean_c

    @property
    @abstractmethod
    def is_stalled(self) -> bool:
        """Whether it takes no heat although it is asked to."""

    @property
    @abstractmethod
    def is_heated_through(self) -> bool:
        """Whether it is seen to be hot enough against legionella."""

    @property
    @abstractmethod
    def thermostat_mean_c(self) -> float:
        """The mean temperature that a plain thermostat would keep."""

    @abstractmethod
    def use(self, context: ControlContext) -> Use:
        """The household's use."""

    @property
    def felt_c(self) -> float | None:
        """The water that leaves next. While nobody is home only frost matters, which only the reading can show."""
        if self.state.away:
            return self.thermometer.celsius
        return self.water[-1] if self.water else None

    @property
    def mean_c(self) -> float | None:
        """The temperature that the water would have if stirred."""
        return layers.mean_c(self.water) if self.water else None

    @property
    def error_unit(self) -> str:
        """The error is that of the heat used in six hours."""
        return "kWh"

    @property
    def legionella_every(self) -> timedelta | None:
        """The longest time between cycles, if there are any."""
        return self.config.legionella_days * DAY if self.config.legionella else None

    def stored_heat(self, context: ControlContext) -> StoredHeat | None:
        """How it differs from the same tank on a plain thermostat. While nobody is home there is no comparing."""
        if (mean_c := self.likely_mean_c) is None or self.state.away:
            return None
        vessel, extra_k = self.vessel, mean_c - self.thermostat_mean_c
        return StoredHeat(
            extra_kwh=extra_k * vessel.capacity_kwh_per_k / vessel.heat_per_kw,
            extra_loss_kw=extra_k * vessel.loss_kw_per_k / vessel.heat_per_kw,
        )

    def _hours_to(self, celsius: float, local: datetime) -> float:
        return max(celsius - self.floor_c(local), 1.0) / self.vessel.k_per_hour

    def floor_c(self, local: datetime) -> float:
        """The limit that comfort needs at a local time."""
        return AWAY_C if self.state.away else super().floor_c(local)

    def _is_disinfecting(self, context: ControlContext) -> bool:
        hot_at = self.state.legionella.hot_at
        hours = self._hours_to(self.config.legionella_c, context.now.astimezone(context.zone))
        return hot_at is not None and context.now >= hot_at - hours * HOUR

    def ceiling_c(self, context: ControlContext) -> float:
        """The limit at which it stops now."""
        if self._is_disinfecting(context):
            return max(self.config.max_c, self.config.legionella_c + LEGIONELLA_MARGIN_K)
        return self.config.max_c

    def observe(self, readings: LoadReadings, context: ControlContext) -> None:
        """Take in the sensors, and see whether a boost or a legionella cycle is done."""
        super().observe(readings, context)
        celsius = self.thermometer.celsius
        is_full = celsius is not None and (celsius >= self.reachable_c() - self.tolerance_k / 2 or self.is_stalled)
        self.note_progress(context, is_heated_through=self.is_heated_through, is_full=is_full)

    def wish_within_band(self, context: ControlContext) -> Wish:
        """What to do while comfort is safe."""
        state, wish = self.state, super().wish_within_band(context)
        hot_at = state.legionella.hot_at
        if state.boost_until:
            wish = Wish(True, Reason.BOOST)
        elif hot_at and self._is_disinfecting(context) and (wish.run or context.now >= hot_at):
            wish = Wish(True, Reason.LEGIONELLA)
        return replace(wish, reason=Reason.THERMOSTAT_OPEN) if wish.run and self.is_stalled else wish

    def own_wish(self, context: ControlContext) -> Wish:
        """As for any thermal load, but a boost needs no plan, and no minimum run goes past the maximum."""
        wish = super().own_wish(context)
        if self.state.boost_until and wish.reason is Reason.NO_PLAN:
            return Wish(True, Reason.BOOST)
        return replace(wish, ends_minimum_run=True) if wish.reason is Reason.AT_LIMIT else wish

    def faults(self, context: ControlContext) -> list[Fault]:
        """What is wrong now."""
        config, faults = self.config, super().faults(context)
        if self.is_legionella_overdue(context.now):
            faults.append(Fault(FaultKind.LEGIONELLA_OVERDUE, self.id, celsius=config.legionella_c))
        return faults

    def physics(self, outlook: Outlook, context: ControlContext) -> Physics:
        """The model of the tank."""
        vessel, slots = self.vessel, outlook.slots
        return Physics(
            capacity_kwh_per_k=vessel.capacity_kwh_per_k,
            loss_kw_per_k=vessel.loss_kw_per_k,
            heat_per_kw=np.full(slots.count, vessel.heat_per_kw),
            ambient_c=np.full(slots.count, tank.SURROUNDINGS_C),
            gain_kw=np.zeros(slots.count) if self.state.away else -self.use(context).expected_kw(slots),
        )

    def planned_floor_c(self, model: ThermalLoad, outlook: Outlook, context: ControlContext) -> Series:
        """The mean temperature that holds the reserve. Outside the schedule there is none."""
        if self.state.away or not self.water:
            return model.min_c
        run_k = self.switching(outlook).min_run_slots * outlook.slots.hours * self.vessel.k_per_hour
        demand = Demand(
            slots=outlook.slots,
            min_c=model.min_c,
            highest_c=self.reachable_c() - self.spare_runs * run_k,
            ordinary_c=self.usual_max_c - self.spare_runs * run_k,
            wants_reserve=model.min_c >= min(self.config.min_c, self.reachable_c()),
            needs=partial(self.needs, outlook, context),
        )
        return least_mean_c(self.water, self.vessel, self.use(context), demand)

    def needs(self, outlook: Outlook, context: ControlContext, space: Space) -> Needs:
        """The hot water that is to be there in each slot."""
        config, price = self.config, outlook.price_of(self.config.power_kw)
        risk = Risk(slots=outlook.slots, price=price, reserve=config.reserve, unseen_hours=self.unseen_hours)
        return needs_of(self.use(context), risk, space)

    def legionella_peak_c(self) -> float:
        """The temperature that a cycle can be planned to reach."""
        return self.config.legionella_c

    def with_demands(self, model: ThermalLoad, outlook: Outlook, context: ControlContext) -> ThermalLoad:
        """Add a boost and the legionella cycle."""
        state, config, slots = self.state, self.config, outlook.slots
        if state.away:
            model = replace(model, final_c=None)
        if config.legionella:
            hours = self._hours_to(config.legionella_c, context.now.astimezone(context.zone))
            state.legionella.plan(outlook, config.legionella_days * DAY, hours, config.power_kw, context.now)
            if hot_at := state.legionella.hot_at:
                model = self._with_peak(model, slots.index_at(hot_at) - 1, math.ceil(hours / slots.hours), slots.hours)
        if state.boost_until and not state.override:
            count = slots.index_from(state.boost_until)
            boost = thermostat_run(model, [self.reachable_c()] * count, slots.hours, once=True)
            return replace(model, switching=self.switching(outlook, tuple(boost)))
        return super().with_demands(model, outlook, context)

    def _with_peak(self, model: ThermalLoad, slot: int, heating_slots: int, hours: float) -> ThermalLoad:
        """Require the legionella temperature at a slot's end, with room to get there and to cool off."""
        target_c = self.legionella_peak_c()
        while (
            slot < len(model.min_c) - 1 and model.initial_c + (slot + 1) * hours * self.vessel.k_per_hour < target_c + 1
        ):
            slot += 1
        slot = min(max(slot, 0), len(model.min_c) - 1)
        min_c, max_c = model.min_c.copy(), model.max_c.copy()
        min_c[slot] = max(min_c[slot], target_c)
        peak_c, cooling = target_c + min(self.vessel.k_per_hour * hours, MOST_RISEN_K), model.physics(hours)
        for t in range(max(slot - heating_slots, 0), len(max_c)):
            peak_c = cooling.keep * peak_c + cooling.drift_k[t] if t > slot else peak_c
            max_c[t] = max(max_c[t], peak_c)
        return replace(model, min_c=min_c, max_c=max_c)
