"""What all timed lists have in common: items become points, and points become a timeline."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from itertools import groupby, pairwise
from statistics import median_low
from typing import Any

from homeassistant.util import dt as dt_util

from ..control.types.wall_clock import instant_of
from ..forecast.timeline import Interval, Timeline
from .tables import holds_numbers, holds_times, keys_of
from .values import instants, to_datetime, to_number

QUARTER = timedelta(minutes=15)
HOUR = timedelta(hours=1)
DAY = timedelta(days=1)
_DAYS_AHEAD = {"tomorrow": 1, "next_day": 1, "yesterday": -1, "today": 0}

_START_KEYS = (
    *("start", "starttime", "startsat", "startdate", "startdatetime", "starttimestamp", "timestart", "periodstart"),
    *("from", "validfrom", "begin", "datetime", "timestamp", "time", "hour", "date", "x"),
)
_END_KEYS = (
    *("end", "endtime", "endsat", "enddate", "endtimestamp", "timeend", "periodend"),
    *("till", "to", "until", "validto"),
)
_LIKE_AN_END = re.compile(r"end|till|until|^to(time|date)")
_LIKE_A_START = re.compile(r"start|from|begin")
_NO_PART_OF_THE_SERIES = re.compile(r"update|created|fetched|published|modified")


@dataclass(frozen=True, slots=True)
class Point:
    """An item of a timed list, in UTC. One with no value still marks where its neighbour ends."""

    start: datetime
    end: datetime | None
    value: float | None


def day_named(today: date, *names: str) -> date:
    """The day that bare times belong to, by the first name that has one: an attribute's, then its entity's."""
    return today + DAY * next((days for name in names for word, days in _DAYS_AHEAD.items() if word in name.lower()), 0)


def _time_keys(items: Sequence[Mapping[str, Any]]) -> tuple[str, str]:
    """Find the keys of the start and of the end: usual ones that can be read, or else any that hold times."""
    present = {key for item in items for key in item}
    usual_start, usual_end = (
        next((key for key in keys if key in present and holds_times(items, key, or_hours=True)), "")
        for keys in (_START_KEYS, _END_KEYS)
    )
    unusual = [key for key in keys_of(items) if key not in _START_KEYS and not _NO_PART_OF_THE_SERIES.search(key)]
    timed = [key for key in unusual if holds_times(items, key)]
    end = usual_end or next(filter(_LIKE_AN_END.search, timed), "")
    others = [] if end else timed
    return usual_start or next(filter(_LIKE_A_START.search, timed), "") or next(iter(others), ""), end


def value_keys(items: Sequence[Mapping[str, Any]]) -> list[str]:
    """List the keys that hold numbers, other than the times."""
    return [key for key in keys_of(items) if key not in (*_START_KEYS, *_END_KEYS) and holds_numbers(items, key)]


def as_ends(points: Iterable[Point]) -> list[Point]:
    """Take each point's time for its end. The first is as long as the second."""
    values = {point.start: point.value for point in points}
    ends = sorted(values)
    # Mirrored in time, ends are starts.
    lengths = _lengths([after - before for before, after in pairwise(ends)][::-1])[::-1]
    return [Point(end - length, end, values[end]) for end, length in zip(ends, lengths, strict=False)]


def read_points(
    items: Sequence[Mapping[str, Any]], value_key: str, zone: tzinfo, day: date | None = None
) -> list[Point]:
    """Read items that have a start, an end or both. Times without an offset are in `zone`."""
    start_key, end_key = _time_keys(items)
    if end_key and not start_key:
        ends = [{"start": item.get(end_key), value_key: item.get(value_key)} for item in items]
        return as_ends(read_points(ends, value_key, zone, day))
    points = []
    seen: set[datetime] = set()
    days = [day if item.get("date") is None or start_key == "date" else _to_date(item["date"], zone) for item in items]
    counted = _counted_hours(items, days, zone) if start_key == "hour" else {}
    for item, item_day in zip(items, days, strict=True):
        if counted and (counted_start := counted.get((item_day, to_number(item.get("hour"))))):
            points.append(Point(counted_start, counted_start + HOUR, to_number(item.get(value_key))))
            continue
        moment = to_datetime(item.get(start_key), item_day)
        if moment is None or not (starts := instants(moment, zone)):
            continue
        # A wall-clock time that comes again in the hour that repeats means its second pass.
        start = starts[-1] if moment in seen else starts[0]
        seen.add(moment)
        until = to_datetime(item.get(end_key), item_day)
        end = _end_after(start, until, zone)
        if until and not end and _is_bare(item[end_key]):
            end = _end_after(start, until + DAY, zone)
        points.append(Point(start, end, to_number(item.get(value_key))))
    if len(points) > 1 and not end_key and _is_bare(items[0].get(start_key)):
        return _until_midnight(points, zone)
    return points


def _counted_hours(
    items: Sequence[Mapping[str, Any]], days: Sequence[date | None], zone: tzinfo
) -> dict[tuple[date | None, float | None], datetime]:
    """The starts of hours that are counted from 1, as some markets do: up to 24, or 23 or 25 at a clock change."""
    numbers: defaultdict[date, set[float | None]] = defaultdict(set)
    for item, day in zip(items, days, strict=True):
        if day and to_datetime(time.min, day):  # Which leaves out absurd years.
            numbers[day].add(to_number(item.get("hour")))
    midnights = {day: instant_of(day, time.min, zone) for day in numbers}
    hours = {day: range(1, (instant_of(day + DAY, time.min, zone) - midnights[day]) // HOUR + 1) for day in numbers}
    if not any(found == set(hours[day]) for day, found in numbers.items()):
        return {}
    return {(day, hour): midnights[day] + (hour - 1) * HOUR for day in hours for hour in hours[day]}


def _is_bare(raw: object) -> bool:
    """Whether a time lacks a date."""
    return to_datetime(raw) is None and to_datetime(raw, date(2001, 1, 1)) is not None


def _to_date(raw: object, zone: tzinfo) -> date | None:
    """A date as it is written, whatever offset follows it; or that of an epoch timestamp."""
    if written := dt_util.parse_date(str(raw).strip()[:10]):
        return written
    moment = to_datetime(raw)
    return moment.astimezone(zone).date() if moment and moment.tzinfo else None


def _until_midnight(points: list[Point], zone: tzinfo) -> list[Point]:
    """A day's list that names only the changes says nothing of the next day, and all of its own."""
    starts = sorted({point.start for point in points})
    if median_low([after - before for before, after in pairwise(starts)] or [HOUR]) <= HOUR:
        return points
    midnight = instant_of(starts[-1].astimezone(zone).date() + DAY, time.min, zone)
    return [replace(point, end=midnight) if point.start == starts[-1] else point for point in points]


def _end_after(start: datetime, moment: datetime | None, zone: tzinfo) -> datetime | None:
    if moment is None:
        return None
    # An end may name the skipped hour: 02:00 is then the instant at which the clock jumps.
    ends = instants(moment, zone) or [moment.replace(tzinfo=zone).astimezone(UTC)]
    end = next((end for end in ends if end > start), None)
    # Some lists end each item a moment before the next, as 00:59:59.
    return (
        end.replace(second=0, microsecond=0) + timedelta(minutes=1)
        if end and end.second == 59 and not start.second
        else end
    )


def to_timeline(points: Iterable[Point]) -> Timeline:
    """Sort points, keep the first of any that repeat, and give each an end."""
    by_start: dict[datetime, Point] = {}
    for point in points:
        if point.start not in by_start or by_start[point.start].value is None:
            by_start[point.start] = point
    ordered = [by_start[start] for start in sorted(by_start)]
    gaps = [after.start - before.start for before, after in pairwise(ordered)]
    timeline = []
    for index, (point, length) in enumerate(zip(ordered, _lengths(gaps), strict=False)):
        end = point.end or point.start + length
        if point.value is not None:
            timeline.append(
                Interval(point.start, min(end, point.start + gaps[index]) if index < len(gaps) else end, point.value)
            )
    return timeline


def _lengths(gaps: Sequence[timedelta]) -> list[timedelta]:
    """How long each point lasts, given the time from each to the next. The last is as long as the one before it.

    In a list with steps of up to an hour, a step longer than the list's resolution there is a hole: items are missing.
    A list with longer steps names only the times at which the value changes.
    """
    if not gaps:
        return [HOUR]
    if (usual := median_low(gaps)) > HOUR:
        return [*gaps, gaps[-1]]
    steady = _steady_steps(gaps)
    lengths = []
    for gap, earlier, later in zip(gaps, _carried(steady), _carried(steady[::-1])[::-1], strict=True):
        before, after = earlier or later or usual, later or earlier or usual
        # Between two resolutions, the earlier holds unless the step fits the later one better.
        has_changed = gap < before or (after > before and not gap % after)
        lengths.append(min(gap, after if has_changed else before))
    return [*lengths, lengths[-1]]


def _steady_steps(gaps: Sequence[timedelta]) -> list[timedelta | None]:
    """The steps that show a resolution: three alike in a row, or two at an end of the list. None for the others."""
    steps: list[timedelta | None] = []
    for gap, run in groupby(gaps):
        count = len(list(run))
        at_an_end = not steps or len(steps) + count == len(gaps)
        steps += [gap if gap <= HOUR and count >= (2 if at_an_end else 3) else None] * count
    return steps


def _carried(steps: Sequence[timedelta | None]) -> list[timedelta | None]:
    last: timedelta | None = None
    return [last := step or last for step in steps]
