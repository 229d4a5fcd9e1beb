"""Reads the fields of actions and triggers, however a person or a template wrote them."""

from collections.abc import Callable
from datetime import datetime, time, timedelta
from typing import Any

import probatio
from homeassistant.helpers import config_validation as cv

from ..control.types.wall_clock import DAY
from ..sources.values import to_clock, to_datetime, to_number

# YAML reads 7:00 without quotes as 420, and 7:00:00 as 25200. The two forms' ranges don't overlap.
_YAML_MINUTES = range(60, 24 * 60 + 1)
_YAML_SECONDS = range(60 * 60, 24 * 60 * 60 + 1)


def when(value: Any) -> datetime | time:
    """A time of day, or a date and time, which is on Home Assistant's clock unless it has an offset."""
    if isinstance(value, time):
        return value.replace(tzinfo=None)
    if (clock := _time_since_midnight(value)) is not None:
        return (datetime.min + clock % DAY).time()  # noqa: DTZ901
    if (moment := to_datetime(value)) is None:
        raise probatio.Invalid("expected a time such as 07:00, or a date and time such as 2030-01-31 07:00")
    return moment


def _time_since_midnight(value: Any) -> timedelta | None:
    if type(value) is int and value in _YAML_MINUTES:
        return timedelta(minutes=value)
    if type(value) is int and value in _YAML_SECONDS:
        return timedelta(seconds=value)
    clock = to_clock(value)
    if clock is None and (hour := to_number(value)) in range(25):
        return timedelta(hours=hour or 0)
    return clock


def duration(shortest: timedelta, longest: timedelta) -> Callable[[Any], Any]:
    """A length of time."""
    return probatio.All(_duration, probatio.Range(shortest, longest))


def _duration(value: Any) -> timedelta:
    # Home Assistant takes a bare number as seconds, but 90 may be meant as minutes, or be YAML's reading of 1:30.
    if (bare := to_number(value)) is not None and bare < _YAML_MINUTES.stop:
        raise probatio.Invalid('expected a length with its unit, such as "01:30" in quotes, or {minutes: 90}')
    try:
        length: timedelta = cv.time_period(value.strip() if isinstance(value, str) else value)
    except OverflowError, ValueError:
        raise probatio.Invalid("expected a finite length of time") from None
    return length


def number(least: float, most: float) -> Callable[[Any], Any]:
    """A finite number."""
    return probatio.All(_number, probatio.Range(least, most))


def _number(value: Any) -> float:
    if (found := to_number(value)) is None:
        raise probatio.Invalid("expected a number such as 1.5")
    return found
