"""Wall-clock times as instants. Results are in UTC, because arithmetic within one time zone ignores clock changes."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from itertools import count

DAY = timedelta(days=1)
HOUR = timedelta(hours=1)
MINUTE = timedelta(minutes=1)


@dataclass(frozen=True, slots=True)
class Span:
    """From `start` up to, but not including, `end`."""

    start: datetime
    end: datetime

    def __contains__(self, instant: datetime) -> bool:
        return self.start <= instant < self.end


@dataclass(frozen=True, slots=True)
class WeeklyBlock:
    """A stretch of one day of the week, with Monday as 0."""

    weekday: int
    start: time
    end: time

    def holds(self, local: datetime) -> bool:
        """Whether a local time lies in the block."""
        return local.weekday() == self.weekday and self.start <= local.time() < self.end


def floor_to(instant: datetime, length: timedelta) -> datetime:
    """The start of the quarter-hour, hour or the like that holds `instant`, counted in UTC."""
    return instant - (instant - datetime.fromtimestamp(0, UTC)) % length


def instant_of(day: date, at: time, zone: tzinfo) -> datetime:
    """When the clock shows `at` on `day`. A repeated time is its first pass, and a skipped one is an hour later."""
    return datetime.combine(day, at, zone).astimezone(UTC)


def next_time(after: datetime, at: time, zone: tzinfo) -> datetime:
    """The first time after `after` that the clock shows `at`."""
    today = after.astimezone(zone).date()
    return next(instant for days in count() if (instant := instant_of(today + days * DAY, at, zone)) > after)


def daily_spans(start: time, end: time, since: datetime, zone: tzinfo) -> Iterator[Span]:
    """Each day's stretch from `start` to the next `end`, beginning with the first that is not over at `since`."""
    today = since.astimezone(zone).date()
    for days in count(-1):
        day = today + days * DAY
        span = Span(instant_of(day, start, zone), instant_of(day if end > start else day + DAY, end, zone))
        if span.end > max(since, span.start):
            yield span


def daily_length(start: time, end: time) -> timedelta:
    """How long it is from `start` to the next `end` on an ordinary day."""
    return (datetime.combine(date.min, end) - datetime.combine(date.min, start)) % DAY or DAY
