"""A car: charged to its target by its next departure, when power is cheap or the sun is spare."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from typing import override

from ....forecast.outlook import Outlook
from ...drivers.driver import Driver
from ...types.claim import Claim
from ...types.clock import Timer
from ...types.reasons import Fault, FaultKind, Reason
from ...types.schedule import Run
from ...types.wall_clock import HOUR
from ..load import BaselineRun, ControlContext, Description, LoadController
from ..switcher import Need, Wish
from .config import CarConfig, CarState, Trip
from .connection import Connection
from .departures import LEAVES_WITHIN, Departures
from .gauge import NEAR_ENOUGH_SHARE, Gauge
from .planning import Charge, energy_loads
from .runner import CarSwitcher
from .sun import SunFollower, beats_the_plan, counts_on_sun, spare_sun_kw

# Less than this at full power is not worth a start. A charge that has no more left carries on instead.
REMNANT = timedelta(minutes=2)
# With this little time to spare it charges whatever the plan says, until it has the longer time in hand again.
LAST_START, CAUGHT_UP = timedelta(minutes=5), timedelta(minutes=20)
# A level or a power that moves the end of the charge by this much calls for a new plan.
STRAYS_BY = timedelta(minutes=10)
# A car that stops this near its target has a limit there, or rounds differently.
NEARLY_PERCENT = 3.0
# Longer than a charger's least time between writes, and a slow poll.
PAUSES_WITHIN = timedelta(minutes=30)


class Car(LoadController[CarConfig, CarState]):
    """Its minimum level, a boost and a departure that is near come before the plan, and live sun refines it."""

    runner: CarSwitcher
    trips: Departures
    _unasked_since: Timer | None = None

    def __init__(self, load_id: str, config: CarConfig, state: CarState, drivers: Sequence[Driver]) -> None:
        super().__init__(load_id, config, state, drivers)
        self._connection = Connection(state, is_tracked=config.location is not None)
        self._gauge, self._sun = Gauge(self), SunFollower()
        self.runner = self.override = CarSwitcher(self, self._connection)
        self.trips = Departures(self)
        self.quota = self.boost = self.car = self
        self._departure: Trip | None = None
        self._is_late = False
        self._planned_for: tuple[float, float] | None = None

    @property
    def percent(self) -> float | None:
        """The charge level, if it is known."""
        return self._gauge.percent

    @property
    def target(self) -> float:
        """The next departure's target."""
        return self.trips.target_of(self._departure)

    @property
    def is_plugged_in(self) -> bool:
        """Whether the car is plugged in at home."""
        return self._connection.is_there

    @property
    def is_energy(self) -> bool:
        """A car's quota is always an energy."""
        return True

    @property
    def remaining_kwh(self) -> float:
        """What the charger has yet to give for the next departure."""
        return self._kwh_for(self._departure) if self.is_plugged_in else 0.0

    @property
    def remaining(self) -> timedelta:
        """The same, as time at full power."""
        return self.remaining_kwh / self._gauge.top_kw * HOUR

    @property
    def is_boosting(self) -> bool:
        """Whether it is to charge to its target now."""
        return self.state.boost

    def set_boost(self, context: ControlContext, *, boost: bool) -> None:
        """Begin or end a boost, which takes the place of an override."""
        self.state.boost = boost
        self.runner.resume()

    @property
    @override
    def deadline(self) -> datetime | None:
        return self._departure.at if self._departure else None

    def _kwh_for(self, departure: Trip | None) -> float:
        target, gauge = self.trips.target_of(departure), self._gauge
        if not self.config.has_level:
            return max(target - gauge.given_kwh, 0.0)
        kwh = gauge.kwh_to(max(target, self.config.min_percent or 0.0))
        return max(self.config.energy_kwh - gauge.given_kwh, 0.0) if kwh is None else kwh

    def _is_worth_a_run(self, kwh: float) -> bool:
        return kwh / self._gauge.top_kw * HOUR > (timedelta(0) if self.state.run else REMNANT)

    @property
    def _at_once_kwh(self) -> float:
        kwh = self.remaining_kwh if self.state.boost else self._gauge.kwh_to(self.config.min_percent or 0.0) or 0.0
        return kwh if self._is_worth_a_run(kwh) else 0.0

    @property
    def _share_taken(self) -> float:
        """The share of the set power that the car takes."""
        return self._gauge.top_kw / self.config.power_kw

    @override
    def _update(self, context: ControlContext) -> None:
        now, gauge, driver = context.now, self._gauge, self.driver
        before = self._outline
        self._follow_plug(context)
        self.runner.observe(context)
        gauge.count(self.power_kw, now)
        gauge.read(self.readings.car.percent, now)
        is_on = bool(driver.is_on if driver.can_steer else self.state.run)
        self._connection.note_offer(now, is_refused=is_on and not self.runner.is_running)
        set_kw = (self.config.power_kw if driver.set_kw is None else driver.set_kw) * is_on
        gauge.learn_top(self.readings.power_kw if set_kw >= NEAR_ENOUGH_SHARE * self.config.power_kw else None, now)
        # A charger's own meter lags behind the grid's, which would make the current swing.
        car_kw = 0.0 if self._connection.declines else min(set_kw, self.config.power_kw) * self._share_taken
        self._sun.observe(spare_sun_kw(car_kw, self.id, context), self.config.powers.lowest_kw * self._share_taken, now)
        self._follow_departure(context)
        is_unasked = self.runner.is_running and not self.status.run and self.controls(context)
        self._unasked_since = (self._unasked_since or now) if is_unasked else None
        if self._outline != before:
            self.revise()
        elif self._planned_for:
            kwh, top_kw = self._planned_for
            planned = max(kwh - gauge.given_kwh, 0.0) / top_kw * HOUR
            self.has_strayed |= abs(self.remaining - planned) >= STRAYS_BY

    @property
    def _outline(self) -> object:
        """What a plan takes for granted."""
        connection = self._connection
        return connection.obstacle, connection.declines, self._departure, self.state.boost

    def _follow_plug(self, context: ControlContext) -> None:
        state, connection = self.state, self._connection
        was_there, plug_in, left_at = connection.is_there, state.plug_in, state.left_at
        connection.observe(self.readings.car, context.now)
        if state.plug_in is not plug_in and left_at:
            self._gauge.note_return(left_at, context.now)
        if was_there and not connection.is_there:
            state.boost, state.override = False, None
        if connection.draws_nothing:
            self.readings = replace(self.readings, power_kw=0.0)

    def _follow_departure(self, context: ControlContext) -> None:
        now, state = context.now, self.state
        self.trips.forget_past_trip(context)
        since = max(now - LEAVES_WITHIN, min(state.plug_in.at, now)) if state.plug_in and self.is_plugged_in else now
        departure = self.trips.first_after(since, context.zone)
        if departure and departure.at <= now and not self._is_worth_a_run(self._kwh_for(departure)):
            departure = self.trips.first_after(now, context.zone)
        self._departure = departure
        is_needed = self._is_worth_a_run(self.remaining_kwh)
        to_spare = departure.at - now - self.remaining if departure and is_needed else timedelta.max
        self._is_late = to_spare <= (CAUGHT_UP if self._is_late else LAST_START)
        state.boost &= is_needed or not self.is_plugged_in

    @override
    def claim(self, context: ControlContext) -> Claim:
        wish, power_kw = self._wish(context)
        powers, remaining, deadline = self.config.powers, self.remaining, self.deadline
        if self.state.override or power_kw is None:
            power_kw = powers.highest_kw
        urgency = remaining / max(deadline - context.now, remaining, REMNANT) if deadline else 0.0
        need = Need(
            wish=wish,
            urgency=1.0 if self._at_once_kwh else urgency,
            runs_unplanned=self._is_worth_a_run(self.remaining_kwh),
            # Only a value that it obeys can show that it works again.
            power_kw=self.driver.ignored_kw or min(max(power_kw, powers.lowest_kw), powers.highest_kw),
        )
        return self.runner.claim(need, context)

    def _wish(self, context: ControlContext) -> tuple[Wish, float | None]:
        """What to do, and at which setting if not at the highest."""
        if not self._is_worth_a_run(self.remaining_kwh):
            return Wish(False, Reason.CHARGED, ends_minimum_run=True), None
        if self._connection.declines:
            # The offer stands, for a car that is asleep or waits for a timer of its own.
            is_full = self.percent is None or self.percent >= self.target - NEARLY_PERCENT
            reason = Reason.CHARGED if is_full else Reason.CAR_NOT_CHARGING
            return Wish(False, reason, ends_minimum_run=True, untouched=True), None
        if self._at_once_kwh:
            return Wish(True, Reason.BOOST if self.state.boost else Reason.BELOW_MINIMUM), None
        if self._is_late:
            return Wish(True, Reason.NEEDED_NOW), None
        if self.state.run and self.remaining <= REMNANT and self.status.run:
            return Wish(True, self.status.reason), self.driver.set_kw
        return self._planned_wish(context)

    def _planned_wish(self, context: ControlContext) -> tuple[Wish, float | None]:
        schedule, planned, sun = context.schedule, self.planned(context), self._sun
        if schedule is None or (slot := schedule.slot_to_follow(context.now)) is None:
            is_waiting = context.starting_up
            return Wish(self.state.run or not is_waiting, Reason.NO_PLAN, untouched=is_waiting), None
        if planned is None:
            return Wish(False, Reason.WAITING_FOR_BETTER_TIME), None
        lane, share = schedule.lanes[self.id], self._share_taken
        planned_kw = lane.power_kw[slot]
        if sun.spare_kw is None:
            return Wish(planned.run, planned.reason), planned_kw / share
        takes_sun = sun.is_enough and beats_the_plan(schedule, lane, slot)
        if planned.run and not counts_on_sun(schedule, slot):
            return Wish(True, planned.reason), max(planned_kw, sun.spare_kw * takes_sun) / share
        if takes_sun or (planned.run and sun.is_enough):
            return Wish(True, Reason.SOLAR_SURPLUS), sun.spare_kw / share
        return Wish(False, Reason.WAITING_FOR_BETTER_TIME), self.config.powers.lowest_kw

    @override
    def is_out_of_order(self, context: ControlContext) -> bool:
        """A charger with no car, or a full one, refuses commands and may hide its switch."""
        is_needed = not (self._connection.obstacle or self._connection.declines)
        return is_needed and super().is_out_of_order(context)

    @property
    @override
    def is_waiting_for_input(self) -> bool:
        if self.readings.car.plug is None:
            return True
        lacks_level = self.config.has_level and self.state.percent is None
        return not self._connection.obstacle and (lacks_level or super().is_waiting_for_input)

    @override
    def faults(self, context: ControlContext) -> list[Fault]:
        config, now = self.config, context.now
        if self._connection.is_blind(now):
            return [Fault(FaultKind.CAR_SENSOR, self.id, config.status_sensor)]
        if self._connection.obstacle is Reason.WAITING_FOR_SENSOR and not context.starting_up:
            return [Fault(FaultKind.CAR_SENSOR, self.id, config.location)]
        if self._unasked_since and now - self._unasked_since >= PAUSES_WITHIN:
            return [Fault(FaultKind.DEVICE_FAULT, self.id, config.device or config.power_number)]
        return super().faults(context) if self.is_out_of_order(context) else []

    @override
    def fingerprint(self) -> object:
        return super().fingerprint(), self.state.percent, int(self._gauge.given_kwh)

    @override
    def baseline_run(self, context: ControlContext) -> BaselineRun | None:
        """A plain charger gives all that is needed from the moment of plugging in."""
        plug_in, top_kw = self.state.plug_in, self._gauge.top_kw
        if plug_in is None or not self.remaining_kwh or self._connection.declines:
            return None
        total_kwh = plug_in.kwh + self.remaining_kwh
        return BaselineRun(start=plug_in.at, used_kwh=lambda hours: min(top_kw * hours, total_kwh))

    @override
    def runs(self, context: ControlContext) -> list[Run]:
        return super().runs(context) if self.is_plugged_in and self.status.reason is not Reason.CHARGED else []

    @override
    def prepare_plan(self, outlook: Outlook, context: ControlContext) -> None:
        self._planned_for = (self._gauge.given_kwh + self.remaining_kwh, self._gauge.top_kw)

    @override
    def describe(self, outlook: Outlook, context: ControlContext) -> Description | None:
        connection, by_person, slots, top_kw = self._connection, self.state.override, outlook.slots, self._gauge.top_kw
        if connection.obstacle or connection.declines or not self.can_be_planned(context):
            return None
        needed_kwh = self.remaining_kwh if self._is_worth_a_run(self.remaining_kwh) else 0.0
        overridden = self.runner.overridden_slots(slots)
        # The planner counts whole slots, so what this one has given is needed again.
        hours_gone = (context.now - slots.start) / HOUR
        at_once_kwh = self._at_once_kwh
        if by_person:
            room_kwh = self._gauge.kwh_to(100.0)
            at_once_kwh = top_kw * (overridden * slots.hours - hours_gone) * by_person.run
            at_once_kwh = at_once_kwh if room_kwh is None else min(at_once_kwh, room_kwh)
        if not (needed_kwh or at_once_kwh):
            return None
        later_kwh = max(needed_kwh - at_once_kwh, 0.0)
        # A car that has started by itself is paused unless the plan wants the rest of this slot.
        is_asked = self.state.run and self.state.started_at is not None
        charge = Charge(
            at_once_kwh=at_once_kwh and at_once_kwh + top_kw * hours_gone,
            later_kwh=later_kwh + (0.0 if at_once_kwh else self.power_kw * is_asked * hours_gone),
            departure=self.deadline,
            lowest_kw=self.config.powers.lowest_kw * self._share_taken,
            highest_kw=top_kw,
        )
        forced = (False,) * overridden if by_person and not by_person.run else ()
        models = energy_loads(self.id, charge, slots, self.runner.switching(outlook, forced))
        # What a fuse keeps from the first part is made up by later plans.
        return Description(models, lambda shortfall: shortfall.load == models[-1].name)
