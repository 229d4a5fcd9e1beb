"""When a tank is next heated through against legionella."""

from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

from ....forecast.outlook import Outlook
from ...types.clock import Timer
from ...types.wall_clock import DAY, HOUR

LOOK_AHEAD = timedelta(hours=36)
GIVE_UP_AFTER = timedelta(hours=3)
OVERDUE_AFTER = timedelta(hours=4)
# A tank that can't get there is not kept at its hottest all day.
RETRY_AFTER = timedelta(hours=12)


@dataclass(slots=True, kw_only=True)
class Legionella:
    """The state of a tank's cycle. It is done only when the sensor says so."""

    watched_since: Timer | None = None
    done_at: Timer | None = None
    failed_at: Timer | None = None
    hot_at: Timer | None = None
    """When the plan has the tank at temperature."""

    def observe(self, now: datetime, *, is_hot: bool) -> bool:
        """Take in a reading. Returns whether a planned cycle has ended, done or not."""
        self.watched_since = self.watched_since or now
        was_planned = self.hot_at is not None
        if is_hot:
            self.done_at, self.failed_at, self.hot_at = now, None, None
        elif self.hot_at and now >= self.hot_at + GIVE_UP_AFTER:
            self.failed_at, self.hot_at = now, None
        return was_planned and self.hot_at is None

    def due_at(self, interval: timedelta, now: datetime) -> datetime:
        """When the interval runs out."""
        return (self.done_at or self.watched_since or now) + interval

    def is_overdue(self, interval: timedelta, now: datetime) -> bool:
        """Whether the household should be told."""
        return now >= self.due_at(interval, now) + OVERDUE_AFTER

    def plan(self, outlook: Outlook, interval: timedelta, heating_hours: float, power_kw: float, now: datetime) -> None:
        """Choose the cheapest time that is left. Once the heating for it has begun, the time stays."""
        slots, due_at = outlook.slots, self.due_at(interval, now)
        if self.hot_at and now >= self.hot_at - heating_hours * HOUR:
            return
        if due_at - now > min(LOOK_AHEAD, interval / 2):
            self.hot_at = None
            return
        length = min(max(round(heating_hours / slots.hours), 1), slots.count // 4)
        not_before = self.failed_at + RETRY_AFTER if self.failed_at else now
        first = max(slots.index_at(not_before), 0)
        until = due_at if self.failed_at is None else not_before + DAY / 2
        last = min(max(slots.index_at(until), first + length), slots.count)
        costs = np.convolve(outlook.price_of(power_kw)[first:last], np.ones(length), "valid").round(9)
        # Of equal times the latest is best, as it puts the next cycle off.
        self.hot_at = slots.start_of(last - int(np.argmin(costs[::-1])))
