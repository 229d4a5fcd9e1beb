"""A tank of which nothing is measured: it gets so many hours of power a day, and no pause longer than a limit.

Both rules are one store of credit. It drains evenly at the daily hours, fills while the relay is on, and holds what
the longest pause drains. So a long pause is earned by a long run, and never by a moment's power.
"""

from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

from ....engine import Load, Shortfall, ThermalLoad
from ....forecast.outlook import Outlook
from ...types.readings import LoadReadings
from ...types.reasons import Fault, FaultKind, Reason
from ...types.wall_clock import DAY, HOUR
from ..load import ControlContext
from ..switched import SwitchedConfig, Wish
from .hot_water import WaterHeater, WaterHeaterState
from .model import physics as tank

HOURS_PER_DAY, PAUSE_HOURS = (0.5, 20.0), (1.0, 24.0)
# Plans are made of quarter-hours, and need room for two.
LEAST_CREDIT_HOURS = 0.5
# Enough against frost.
AWAY_HOURS_PER_DAY = 0.5
# From the mains to a thermostat's usual setting.
COLD_TO_HOT_K = 50.0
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

    @property
    def can_be_planned(self) -> bool:
        """Whether the runs between the pauses are long enough for a plan."""
        least_hours = max(LEAST_CREDIT_HOURS, self.min_run_minutes / 60)
        has_rest = self.longest_pause_hours * 60 >= self.min_rest_minutes
        return has_rest and self.hours_per_day * self.longest_pause_hours / 24 >= least_hours - 1e-9

    @property
    def heat_through_hours(self) -> float:
        """How long it takes from cold until its own thermostat cuts out."""
        heat_kw = self.power_kw * (tank.HEAT_PUMP_COP if self.heat_pump else 1.0)
        return tank.capacity_kwh_per_k(self.volume_l) * COLD_TO_HOT_K / heat_kw


@dataclass(slots=True, kw_only=True)
class TimedTankState(WaterHeaterState):
    """What is stored of it."""

    owed_hours: float | None = None
    """How far the credit is from full."""
    counted_until: datetime | None = None
    powered_hours: float = 0.0
    """Of the present run, without a break."""


class TimedTank(WaterHeater[TimedTankConfig, TimedTankState]):
    """Counts the time that the relay was really on."""

    config_type = TimedTankConfig
    state_type = TimedTankState
    _was_on = False

    @property
    def legionella_every(self) -> timedelta | None:
        """The longest time between cycles, if there are any."""
        return self.config.legionella_days * DAY if self.config.legionella else None

    @property
    def _drain(self) -> float:
        """Hours of credit in each hour."""
        return (AWAY_HOURS_PER_DAY if self.state.away else self.config.hours_per_day) / 24

    @property
    def _full_hours(self) -> float:
        return self.config.longest_pause_hours * self.config.hours_per_day / 24

    @property
    def _credit_hours(self) -> float:
        """At first there is none, as nothing is known of the water."""
        return 0.0 if self.state.owed_hours is None else max(self._full_hours - self.state.owed_hours, 0.0)

    def set_away(self, *, away: bool) -> None:
        """A tank that has been left to cool is heated up for those who come back."""
        if self.state.away and not away:
            self.state.owed_hours = max(self._full_hours, self.config.heat_through_hours)
        super().set_away(away=away)

    def observe(self, readings: LoadReadings, context: ControlContext) -> None:
        """Take in the relay's state, and count the time since the last reading."""
        super().observe(readings, context)
        state, now = self.state, context.now
        passed = max(now - (state.counted_until or now), timedelta(0))
        on_hours = passed / HOUR * (self._was_on and passed <= LONGEST_SILENCE)
        owed_hours = self._full_hours if state.owed_hours is None else state.owed_hours
        # What was missed in an outage is made up, as far as a cold tank needs it.
        most_hours = max(self._full_hours, self.config.heat_through_hours)
        state.owed_hours = min(max(owed_hours + self._drain * (passed / HOUR) - on_hours, 0.0), most_hours)
        state.counted_until, self._was_on = now, self.is_drawing
        state.powered_hours = state.powered_hours + on_hours if on_hours or not passed else 0.0
        is_hot = state.powered_hours >= self.config.heat_through_hours
        self.note_progress(context, is_heated_through=is_hot, is_full=is_hot)

    def _cycle_begins_at(self) -> datetime | None:
        hot_at = self.state.legionella.hot_at
        return hot_at - self.config.heat_through_hours * HOUR if hot_at else None

    def own_wish(self, context: ControlContext) -> Wish:
        """What the two rules and the plan ask for."""
        state, planned, begins_at = self.state, self.planned(context), self._cycle_begins_at()
        if state.boost_until:
            return Wish(True, Reason.BOOST)
        if begins_at and context.now >= begins_at:
            return Wish(True, Reason.LEGIONELLA)
        if planned is None:
            waits = context.starting_up
            return Wish(state.run and waits, Reason.NO_PLAN, untouched=waits, as_normal=not waits)
        if not planned.run and self.needs_run_unplanned(context):
            return Wish(True, Reason.NEEDED_NOW)
        return Wish(planned.run, planned.reason)

    def needs_run_unplanned(self, context: ControlContext) -> bool:
        """Whether the credit is used up. A run for that goes on until it has earned a quarter of an hour's pause."""
        return self._credit_hours <= self._drain / 4 * (self.state.run and self.status.reason is Reason.NEEDED_NOW)

    def urgency(self, context: ControlContext) -> float:
        """0 with full credit, and 1 with none."""
        return 1 - self._credit_hours / self._full_hours

    def faults(self, context: ControlContext) -> list[Fault]:
        """What is wrong now."""
        overdue = [Fault(FaultKind.NOT_HEATED_THROUGH, self.id)] if self.is_legionella_overdue(context.now) else []
        return super().faults(context) + overdue

    def should_report(self, shortfall: Shortfall) -> bool:
        """Its credit is no temperature, and whatever is missed is made up as soon as can be."""
        return False

    def models(self, outlook: Outlook, context: ControlContext) -> list[Load]:
        """The credit, as a store of heat in which a degree is an hour."""
        if not self.can_be_planned(context):
            return []
        config, state, slots = self.config, self.state, outlook.slots
        if interval := self.legionella_every:
            state.legionella.plan(outlook, interval, config.heat_through_hours, config.power_kw, context.now)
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
        return [
            ThermalLoad(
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
                switching=self.switching(outlook, forced),
            )
        ]

    def _forced(self, outlook: Outlook, context: ControlContext) -> tuple[bool | None, ...]:
        state, slots = self.state, outlook.slots
        forced: list[bool | None] = [None] * slots.count
        if (begins_at := self._cycle_begins_at()) and (hot_at := state.legionella.hot_at):
            for slot in range(max(slots.index_at(begins_at), 0), min(slots.index_from(hot_at), slots.count)):
                forced[slot] = True
        if state.boost_until:
            left = min((self.config.heat_through_hours - state.powered_hours) * HOUR, state.boost_until - context.now)
            count = slots.index_from(context.now + left)
            forced[:count] = [True] * count
        if state.override:
            count = self.overridden_slots(slots)
            forced[:count] = [state.override.run] * count
        return tuple(forced) if any(on is not None for on in forced) else ()
