"""When a car leaves, and with how much: the usual week, and a one-off trip."""

from dataclasses import replace
from datetime import datetime, timedelta, tzinfo

from ...types.reasons import RefusedError
from ...types.wall_clock import DAY, instant_of
from ..load import ControlContext, LoadController
from .config import WEEKDAYS, CarConfig, CarState, Trip

# People leave late. A car that is short of its target goes on charging this long.
LEAVES_WITHIN = timedelta(hours=1)
FURTHEST_TRIP = timedelta(days=366)


class Departures:
    """A target is a charge level in percent, or for a car with no level sensor the kWh of a plug-in."""

    def __init__(self, load: LoadController[CarConfig, CarState]) -> None:
        self._load = load
        self._state = load.state

    @property
    def in_percent(self) -> bool:
        """Whether targets are levels."""
        return self._load.config.has_level

    @property
    def trip_at(self) -> datetime | None:
        """When the one-off trip begins, if there is one."""
        return self._state.trip.at if self._state.trip else None

    @property
    def trip_target(self) -> float:
        """The one-off trip's target, which is the usual one until it is changed."""
        return self.target_of(self._state.trip)

    def target_of(self, departure: Trip | None) -> float:
        """The target that holds for a departure."""
        config = self._load.config
        if departure and departure.target is not None:
            return departure.target
        return (config.target_percent or 0.0) if self.in_percent else config.energy_kwh

    def first_after(self, since: datetime, zone: tzinfo) -> Trip | None:
        """The next departure. A trip takes the place of its own day's usual one."""
        trip, today = self._state.trip, since.astimezone(zone).date()
        trip_day = trip.at.astimezone(zone).date() if trip else None
        days = (day for ahead in range(2 * len(WEEKDAYS) + 1) if (day := today + ahead * DAY) != trip_day)
        usual = (
            Trip(instant_of(day, at, zone)) for day in days if (at := self._load.config.departure_on(day.weekday()))
        )
        coming = (one for one in (*usual, trip) if one and one.at > since)
        return min(coming, key=lambda one: one.at, default=None)

    def forget_past_trip(self, context: ControlContext) -> None:
        """Drop a trip once its time has come and the car has left, or is long overdue."""
        trip, state = self._state.trip, self._state
        if trip and context.now >= trip.at + (timedelta(0) if state.left_at else LEAVES_WITHIN):
            state.trip = None
            self._load.revise()

    def plan_trip(self, context: ControlContext, *, at: datetime | None = None, target: float | None = None) -> None:
        """Set the one-off trip's time, its target or both. A target alone is for the next departure."""
        trip = self._state.trip
        if trip is None or trip.at <= context.now:
            trip = Trip(at) if at else self.first_after(context.now, context.zone)
        if trip is None:
            raise RefusedError("no_departure")
        if at and not context.now < at < context.now + FURTHEST_TRIP:
            raise RefusedError("trip_not_ahead")
        self._state.trip = replace(trip, at=at or trip.at, target=trip.target if target is None else target)
        self._load.revise()

    def cancel_trip(self) -> None:
        """Go back to the usual week."""
        self._state.trip = None
        self._load.revise()
