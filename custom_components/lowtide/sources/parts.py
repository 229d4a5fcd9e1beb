"""Values out of a config entry's data, which holds each form's input under the name of its part."""

from collections.abc import Mapping
from datetime import datetime, time
from typing import Any, Final

from ..forecast.tariff import EVERY_MONTH, EVERY_WEEKDAY, WEEKDAYS, Period, Tariff
from .values import to_clock, to_number

MONTHS: Final = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")

type Part = Mapping[str, Any]


def number(part: Part, key: str, default: float = 0.0) -> float:
    """Read a number that may have been left empty."""
    found = to_number(part.get(key))
    return default if found is None else found


def ids(part: Part, key: str) -> tuple[str, ...]:
    """Read one id or several, without repeats."""
    found = part.get(key) or ()
    return (found,) if isinstance(found, str) else tuple(dict.fromkeys(found))


def time_of_day(raw: object) -> time:
    """Read a time of day, or raise ValueError."""
    if (clock := to_clock(raw)) is None:
        raise ValueError(f"{raw!r} is not a time of day")
    return (datetime.min + clock).time()  # noqa: DTZ901


def months(row: Part) -> frozenset[int]:
    """Read a row's months, counted from 1. None means all."""
    return frozenset(MONTHS.index(month) + 1 for month in row.get("months") or ()) or EVERY_MONTH


def period(row: Part, value: float) -> Period:
    """Read the times of a row in a list of periods."""
    weekdays = frozenset(map(WEEKDAYS.index, row.get("weekdays") or ())) or EVERY_WEEKDAY
    return Period(time_of_day(row["start"]), time_of_day(row["end"]), value, weekdays, months(row))


def tariff(part: Part, price_key: str = "price") -> Tariff:
    """Read a form's price and its periods."""
    return Tariff(
        number(part, price_key), tuple(period(row, number(row, "price")) for row in part.get("periods") or ())
    )
