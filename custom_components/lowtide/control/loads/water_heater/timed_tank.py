"""A tank of which nothing is measured: it gets so many hours of power a day, and no pause longer than a limit.

Both rules are one store of credit. It drains evenly at the daily hours, fills while the relay is on, and holds what
the longest pause drains. So a long pause is earned by a long run, and never by a moment's power.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import override

import numpy as np

from ....engine import ThermalLoad
from ....forecast.outlook import Outlook
from ...drivers.driver import Driver
from ...types.claim import Claim
from ...types.clock import Timer
from ...types.reasons import Fault, FaultKind, Reason
from ...types.wall_clock import HOUR
from ..config import Problems, problem
from ..load import ControlContext, Description, LoadController
from ..switcher import Need, SwitchedConfig, Switcher, Wish
from .hot_water import HotWater, WaterHeaterState
from .model import physics

HOURS_PER_DAY, PAUSE_HOURS = (0.5, 20.0), (1.0, 24.0)
# Plans are made of quarter-hours, and need room for two.
LEAST_CREDIT_HOURS = 0.5
# Enough against frost.
AWAY_HOURS_PER_DAY = 0.5
# From the mains to a thermostat's usual setting.
COLD_TO_HOT_K = 50.0
# The hours allow for a day of heavy use, so its own thermostat takes power for about this share of them.
TAKEN_SHARE = 0.5
LONGEST_SILENCE = timedelta(hours=1)


@dataclass(frozen=True, slots=True, kw_only=True)
class TimedTankConfig(SwitchedConfig):
    """The subentry data of a tank with neither a sensor nor a meter."""

    volume_l: float
    hours_per_day: float
    longest_pause_hours: float
    heat_pump: bool = False
    legionella: bool = True
    legionella_days: float = 7.0
    normally_on: bool = True

    @override
    def problems(self) -> Problems:
        """The runs between the pauses must be long enough for a plan."""
        least_hours = max(LEAST_CREDIT_HOURS, self.min_run_minutes / 60)
        has_rest = self.longest_pause_hours * 60 >= self.min_rest_minutes
        has_run = self.hours_per_day * self.longest_pause_hours / 24 >= least_hours - 1e-9
        return problem("longest_pause_hours", "pause_too_short", when=not (has_rest and has_run))

    @property
    def heat_through_hours(self) -> float:
        """How long it takes from cold until its own thermostat cuts out."""
        heat_kw = self.power_kw * (physics.HEAT_PUMP_COP if self.heat_pump else 1.0)
        return physics.capacity_kwh_per_k(self.volume_l) * COLD_TO_HOT_K / heat_kw


@dataclass(slots=True, kw_only=True)
class TimedTankState(WaterHeaterState):
    """What is stored of it."""

    owed_hours: float | None = None
    """How far the credit is from full."""
    counted_until: Timer | None = None
    powered_hours: float = 0.0
    """Of the present run, without a break."""


class TimedTank(LoadController[TimedTankConfig, TimedTankState]):
    """Counts the time that the relay was really on."""

    runner: Switcher[TimedTankConfig, TimedTankState]

    def __init__(self, load_id: str, config: TimedTankConfig, state: TimedTankState, drivers: Sequence[Driver]) -> None:
        super().__init__(load_id, config, state, drivers)
        self.runner = self.override = Switcher(self)
        legionella_days = config.legionella_days if config.legionella else None
        self._hot_water = HotWater(state, legionella_days, self.revise, on_return=self._owe_a_full_heating)
        self.away = self.boost = self.guests = self._hot_water
        self.disinfection = self._hot_water if config.legionella else None
        self._was_on = False

    @property
    def _drain(self) -> float:
        """Hours of credit in each hour."""
        return (AWAY_HOURS_PER_DAY if self.state.nobody_is_home else self.config.hours_per_day) / 24

    @property
    def _full_hours(self) -> float:
        return self.config.longest_pause_hours * self.config.hours_per_day / 24

    @property
    def _credit_hours(self) -> float:
        """At first there is none, as nothing is known of the water."""
        return 0.0 if self.state.owed_hours is None else max(self._full_hours - self.state.owed_hours, 0.0)

    @property
    @override
    def spread_share(self) -> float:
        return 1.0 if self.readings.power_kw is not None else TAKEN_SHARE

    def _owe_a_full_heating(self) -> None:
        """Heat a tank that has been left to cool, for those who come back."""
        self.state.owed_hours = max(self._full_hours, self.config.heat_through_hours)

    @override
    def _update(self, context: ControlContext) -> None:
        """Count the time since the last reading."""
        self.runner.observe(context)
        state, now, heating = self.state, context.now, self.config.heat_through_hours * HOUR
        is_long_away = context.away_until is not None and now < context.away_until - heating
        self._hot_water.follow_home(context.away_until if is_long_away else None, now)
        passed = now - (state.counted_until or now)
        on_hours = passed / HOUR * (self._was_on and passed <= LONGEST_SILENCE)
        owed_hours = self._full_hours if state.owed_hours is None else state.owed_hours
        # What was missed in an outage is made up, as far as a cold tank needs it.
        most_hours = max(self._full_hours, self.config.heat_through_hours)
        state.owed_hours = min(max(owed_hours + self._drain * (passed / HOUR) - on_hours, 0.0), most_hours)
        state.counted_until, self._was_on = now, self.runner.is_running
        state.powered_hours = state.powered_hours + on_hours if on_hours or not passed else 0.0
        is_hot = state.powered_hours >= self.config.heat_through_hours
        self._hot_water.note_progress(context, is_heated_through=is_hot, is_full=is_hot)

    def _cycle_begins_at(self) -> datetime | None:
        hot_at = self.state.legionella.hot_at
        return hot_at - self.config.heat_through_hours * HOUR if hot_at else None

    @override
    def claim(self, context: ControlContext) -> Claim:
        need = Need(
            wish=self._wish(context),
            urgency=1 - self._credit_hours / self._full_hours,
            runs_unplanned=self._is_out_of_credit,
            power_kw=self.config.power_kw,
        )
        return self.runner.claim(need, context)

    @property
    def _is_out_of_credit(self) -> bool:
        """A run for lack of credit goes on until it has earned a quarter of an hour's pause."""
        return self._credit_hours <= self._drain / 4 * (self.state.run and self.status.reason is Reason.NEEDED_NOW)

    def _wish(self, context: ControlContext) -> Wish:
        state, planned, begins_at = self.state, self.planned(context), self._cycle_begins_at()
        if state.boost_until:
            return Wish(True, Reason.BOOST)
        if state.full_by and context.now >= state.full_by - self.config.heat_through_hours * HOUR:
            return Wish(True, Reason.BOOST)
        if begins_at and context.now >= begins_at:
            return Wish(True, Reason.LEGIONELLA)
        if planned is None:
            waits = context.starting_up
            return Wish(state.run and waits, Reason.NO_PLAN, untouched=waits, as_normal=not waits)
        if not planned.run and self._is_out_of_credit:
            return Wish(True, Reason.NEEDED_NOW)
        return Wish(planned.run, planned.reason)

    @override
    def faults(self, context: ControlContext) -> list[Fault]:
        is_overdue = self._hot_water.is_legionella_overdue(context.now)
        return super().faults(context) + ([Fault(FaultKind.NOT_HEATED_THROUGH, self.id)] if is_overdue else [])

    @override
    def prepare_plan(self, outlook: Outlook, context: ControlContext) -> None:
        """Choose the time of the next legionella cycle."""
        config = self.config
        if (interval := self._hot_water.legionella_every) and self.can_be_planned(context):
            self.state.legionella.plan(outlook, interval, config.heat_through_hours, config.power_kw, context.now)

    @override
    def describe(self, outlook: Outlook, context: ControlContext) -> Description | None:
        """Describe the credit as a store of heat in which a degree is an hour."""
        if not self.can_be_planned(context):
            return None
        config, state, slots = self.config, self.state, outlook.slots
        into_slot = (context.now - slots.start) / HOUR
        credit_hours = self._full_hours - (state.owed_hours or 0.0) - into_slot * (state.run - self._drain)
        # A debt that outlasts the horizon gives the same plan, however large it is.
        credit_hours = max(credit_hours, -slots.count * slots.hours)
        forced = self._forced(outlook, context)
        # Hours that are forced may overfill the credit in the plan.
        most_hours = np.full(slots.count, self._full_hours)
        level = credit_hours
        for slot in range(slots.count):
            is_forced = slot < len(forced) and forced[slot]
            level = max(level, self._full_hours * bool(is_forced)) + slots.hours * (bool(is_forced) - self._drain)
            most_hours[slot] = max(most_hours[slot], level)
        model = ThermalLoad(
            name=self.id,
            power_kw=config.power_kw,
            capacity_kwh_per_k=config.power_kw,
            loss_kw_per_k=0.0,
            initial_c=credit_hours,
            heat_per_kw=np.ones(slots.count),
            ambient_c=np.zeros(slots.count),
            gain_kw=np.full(slots.count, -config.power_kw * self._drain),
            min_c=np.zeros(slots.count),
            max_c=most_hours,
            final_c=min(max(credit_hours, 0.0), self._full_hours / 2),
            switching=self.runner.switching(outlook, forced),
        )
        # The credit is no temperature, and whatever is missed is made up as soon as can be.
        return Description([model], should_report=lambda _: False)

    def _forced(self, outlook: Outlook, context: ControlContext) -> tuple[bool | None, ...]:
        state, slots = self.state, outlook.slots
        forced: list[bool | None] = [None] * slots.count
        for hot_at in filter(None, (state.legionella.hot_at, state.full_by)):
            first = slots.index_at(hot_at - self.config.heat_through_hours * HOUR)
            for slot in range(max(first, 0), min(slots.index_from(hot_at), slots.count)):
                forced[slot] = True
        if state.boost_until:
            left = min((self.config.heat_through_hours - state.powered_hours) * HOUR, state.boost_until - context.now)
            count = slots.index_from(context.now + left)
            forced[:count] = [True] * count
        if state.override:
            count = self.runner.overridden_slots(slots)
            forced[:count] = [state.override.run] * count
        return tuple(forced) if any(on is not None for on in forced) else ()
