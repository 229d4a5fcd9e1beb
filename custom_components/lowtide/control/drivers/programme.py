"""A device's own weekly programme, learned from the changes that it makes."""

from bisect import bisect_right
from datetime import datetime, timedelta

from ..types.readings import Setting
from ..types.wall_clock import DAY, MINUTE
from .link_state import Change

QUARTER = 15 * MINUTE
WEEK = 7 * DAY
# A week to look back on, and a day in which that week's last change still holds.
KEPT_FOR = WEEK + DAY
MOST_KEPT = 150
# The slowest usual poll of a thermostat's cloud.
LATE_BY = 5 * MINUTE
# A relay's timer is punctual, and a person with a routine is not.
TIMER_LATE_BY = MINUTE
SHORTEST_PERIOD = 30 * MINUTE
FIRST_WEEKEND_DAY = 5


def _past_quarter(at: datetime) -> timedelta:
    return timedelta(seconds=at.timestamp() % QUARTER.total_seconds())


class Programme:
    """Tells a programme's changes from people's, and foresees them."""

    def __init__(self, changes: list[Change]) -> None:
        self._changes = changes
        self._own = [change for change in changes if change.is_programme]

    def is_known(self, now: datetime) -> bool:
        """Whether the device has changed its own setting within the last week."""
        return bool(self._own) and now - self._own[-1].at < KEPT_FOR

    def could_explain(self, now: datetime) -> bool:
        """Whether a change comes when programmes make theirs: right on a quarter-hour, and not soon after another."""
        return _past_quarter(now) < MINUTE and not self._is_too_soon(now)

    def explains(self, setting: Setting, now: datetime, *, has_programme: bool) -> bool:
        """Whether a change is the programme's, beyond reasonable doubt."""
        if setting.setpoint_c is None:
            return self._days_seen(setting, now, TIMER_LATE_BY) > 1
        if self._is_too_soon(now):
            return False
        if self._days_seen(setting, now, LATE_BY):
            return True
        is_usual = has_programme or any(setting.is_near(change.setting) for change in self._own)
        if is_usual and _past_quarter(now) < LATE_BY:
            return True
        punctual = (change for change in self._changes if _past_quarter(change.at) < MINUTE)
        return self.could_explain(now) and (self.is_known(now) or any(now - one.at < DAY for one in punctual))

    def _is_too_soon(self, now: datetime) -> bool:
        return bool(self._changes) and now - self._changes[-1].at < SHORTEST_PERIOD - LATE_BY

    def _days_seen(self, setting: Setting, now: datetime, within: timedelta) -> int:
        """On how many earlier days the same change came at the same time."""
        ages = (now - change.at + within for change in self._changes if setting.is_near(change.setting))
        return len({age // DAY for age in ages if age >= DAY and age % DAY <= 2 * within})

    def note(self, setting: Setting, at: datetime, *, is_programme: bool) -> None:
        """Keep a change. One that is the programme's shows that the punctual ones before it were too."""
        if is_programme:
            if self._own and setting.is_near(self._own[-1].setting) and at - self._own[-1].at < DAY:
                return
            at -= late if setting.setpoint_c is not None and (late := _past_quarter(at)) < LATE_BY else timedelta(0)
            for change in self._changes:
                change.is_programme |= _past_quarter(change.at) < MINUTE and at - change.at <= DAY
        kept = [change for change in self._changes if timedelta(0) <= at - change.at < KEPT_FOR]
        self._changes[:] = [*kept[-MOST_KEPT:], Change(at, setting, is_programme)]
        self._own = [change for change in self._changes if change.is_programme]

    def last_change(self, since: datetime, until: datetime, now: datetime) -> Change | None:
        """Foresee the last change between two moments. `until` is in the home's time zone."""
        if not self._own:
            return None
        back = self._days_back(until, now) * DAY
        index = bisect_right(self._own, until - back, key=lambda change: change.at)
        if index == 0:
            return None
        # Days are added on the wall clock, so that the programme keeps its times through a clock change.
        at = self._own[index - 1].at.astimezone(until.tzinfo) + back
        return Change(at, self._own[index - 1].setting, is_programme=True) if at > since else None

    def _days_back(self, local: datetime, now: datetime) -> int:
        """Pick the day to go by: the same weekday, else the last one of its kind, else the last that was seen."""
        is_weekend, first = local.weekday() >= FIRST_WEEKEND_DAY, self._own[0].at
        least = max((local - now) // DAY + 1, 1)
        for days in (7, *range(least, 7)):
            then = local - days * DAY
            if first <= then and (then.weekday() >= FIRST_WEEKEND_DAY) == is_weekend:
                return days
        return least
