"""Numbers, times and lists, however an integration, a template or a person wrote them."""

import ast
import json
import math
import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from typing import Any
from zoneinfo import ZoneInfo

from homeassistant.util import dt as dt_util

from .errors import ListTooLongError

MOST_ITEMS = 10_000
# A parser keeps every other thread waiting, the event loop too, so it gets only what it reads in about 10 ms.
_LONGEST_TEXT = 100 * MOST_ITEMS
_MOST_JSON_VALUES = 5 * MOST_ITEMS
_LONGEST_PYTHON_TEXT = 100_000
_MOST_PYTHON_VALUES = 3_000
# A template prints a list as text if there is a datetime in it.
_PRINTED_DATETIME = re.compile(
    r"datetime\.datetime\((?P<fields>\d+(?:, \d+){4,6})(?P<fold>, fold=1)?"
    r"(?:, tzinfo=(?:zoneinfo\.ZoneInfo\(key='(?P<zone>[\w/+-]+)'\)|(?P<fixed>datetime\.timezone)"
    r"(?:\.utc|\(datetime\.timedelta\((?P<west>days=-1, )?seconds=(?P<seconds>\d+)\)(?:, '[^']*')?\))))?\)"
)
# Beyond this a value is a device's code for "no reading", and its square would no longer be safe to work with.
_LARGEST_NUMBER = 1e15
_CLOCK = re.compile(r"(\d{1,2})[:.](\d\d)(?::(\d\d))?\s*([ap]m)?", re.IGNORECASE)
_END_OF_DAY = re.compile(r"(?<=\d[T ])24(?=:00)")
_EARLIEST_EPOCH_SECONDS = 1e9
_EARLIEST_EPOCH_MILLISECONDS = 1e11


def to_number(raw: object) -> float | None:
    """A finite number, or None. Of a comma and a point, the later is the decimal mark."""
    if isinstance(raw, str):
        raw = re.sub(r"[\s']", "", raw).replace("−", "-")
        comma_is_decimal = raw.count(",") == 1 and raw.rfind(",") > raw.rfind(".")
        raw = raw.replace(".", "").replace(",", ".") if comma_is_decimal else re.sub(r",(?=\d{3}(?!\d))", "", raw)
    if isinstance(raw, bool):
        return None
    try:
        number = float(raw)  # type: ignore[arg-type]
    except TypeError, ValueError, OverflowError:
        return None
    return number if math.isfinite(number) and abs(number) < _LARGEST_NUMBER else None


def to_clock(raw: object) -> timedelta | None:
    """The time since midnight on the wall clock, from `7:00`, `07:00:00`, `7:00 pm` or `24:00`."""
    if not (match := _CLOCK.fullmatch(str(raw).strip())) or not isinstance(raw, str | time):
        return None
    hour, minute, second = (int(part or 0) for part in match.groups()[:3])
    if match[4]:
        hour = hour % 12 + (12 if match[4].lower() == "pm" else 0)
    clock = timedelta(hours=hour, minutes=minute, seconds=second)
    return clock if minute < 60 and second < 60 and clock <= timedelta(days=1) else None


def to_datetime(raw: object, day: date | None = None) -> datetime | None:
    """A time in UTC if `raw` names an instant, else a naive wall-clock time. A bare time of day falls on `day`."""
    try:
        moment = raw if isinstance(raw, datetime) else _parse_datetime(raw, day)
        if moment is None or not 2000 <= moment.year < 2200:
            return None
        return moment.astimezone(UTC) if moment.tzinfo else moment
    except ValueError, OverflowError, OSError:
        return None


def _parse_datetime(raw: object, day: date | None) -> datetime | None:
    clock = to_clock(raw)
    if clock is None and (number := to_number(raw)) is not None:
        if number >= _EARLIEST_EPOCH_SECONDS:
            return datetime.fromtimestamp(number / (1000 if number >= _EARLIEST_EPOCH_MILLISECONDS else 1), UTC)
        if not (0 <= number <= 24 and number.is_integer()):
            return None
        clock = timedelta(hours=number)
    if clock is not None:
        return None if day is None else datetime.combine(day, time.min) + clock
    if not isinstance(raw, str) or len(raw) > 50:
        return None
    text, days = _END_OF_DAY.subn("00", raw.strip())
    moment = dt_util.parse_datetime(text)
    return moment and moment + timedelta(days=days)


def instants(moment: datetime, zone: tzinfo) -> list[datetime]:
    """The UTC instants that a time can mean: two in the hour that repeats, none in the hour that is skipped."""
    if moment.tzinfo:
        return [moment]
    first, second = (moment.replace(tzinfo=zone, fold=fold).astimezone(UTC) for fold in (0, 1))
    return [first] if first == second else [first, second] if first < second else []


def to_collection(raw: object) -> list[Any] | Mapping[Any, Any] | None:
    """A list or a mapping, which a template may have turned into JSON or Python text."""
    if isinstance(raw, str) and raw.lstrip()[:1] in ("[", "{"):
        if len(raw) > _LONGEST_TEXT or raw.count(",") > _MOST_JSON_VALUES:
            raise ListTooLongError
        raw = _parse_text(raw.strip())
    if not isinstance(raw, list | tuple | Mapping):
        return None
    if len(raw) > MOST_ITEMS:
        raise ListTooLongError
    return raw if isinstance(raw, Mapping) else list(raw)


def _parse_text(text: str) -> object:
    with suppress(ValueError, RecursionError):
        return json.loads(text)
    with suppress(ValueError, SyntaxError, TypeError, LookupError, OverflowError, OSError, RecursionError, MemoryError):
        text = _PRINTED_DATETIME.sub(_quoted_iso, text)
        if len(text) > _LONGEST_PYTHON_TEXT or text.count(",") > _MOST_PYTHON_VALUES:
            raise ListTooLongError
        return ast.literal_eval(re.sub(r"\b(nan|inf)\b", "None", text))
    return None


def _quoted_iso(printed: re.Match[str]) -> str:
    zone: tzinfo | None = None
    if printed["zone"]:
        zone = ZoneInfo(printed["zone"])
    elif printed["fixed"]:
        zone = timezone(timedelta(days=-bool(printed["west"]), seconds=int(printed["seconds"] or 0)))
    year, month, day, hour, minute, second, *_ = *map(int, printed["fields"].split(",")), 0
    fold = 1 if printed["fold"] else 0
    return repr(datetime(year, month, day, hour, minute, second, tzinfo=zone, fold=fold).isoformat())
