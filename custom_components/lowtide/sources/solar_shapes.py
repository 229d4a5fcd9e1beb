"""Readers for forecasts of solar and wind power. All give average kW."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta, tzinfo
from itertools import pairwise
from statistics import median_high
from typing import Any

from ..forecast.timeline import Interval, Timeline, scaled
from .points import HOUR, PAIR_VALUE, Point, day_groups, first_key, items_of, read_points, to_timeline
from .units import kw_per, kwh_per, unit_of

# The finest series comes first, and only one is read: Solcast and Open-Meteo list the same power several times.
_USUAL_LISTS = {
    "detailedForecast": None,
    "detailedHourly": None,
    "wh_period_15m": "Wh",
    "wh_period": "Wh",
    "wh_hours": "Wh",
    "watts": "W",
}
_KEY_UNITS = {
    **dict.fromkeys(("pvestimate", "kw", "powerkw"), "kW"),
    **dict.fromkeys(("watts", "watt", "w", "powerw"), "W"),
    **dict.fromkeys(("wh", "energywh", "watthours"), "Wh"),
    **dict.fromkeys(("kwh", "energykwh"), "kWh"),
}
_PLAIN_KEYS = (PAIR_VALUE, "power", "energy", "production", "forecast", "estimate", "y")


class UnknownUnitError(Exception):
    """A list was found, but nothing says whether it holds power or energy, and how much."""


def read_forecast(attributes: Mapping[str, Any], zone: tzinfo, today: date, asked_unit: str | None) -> Timeline:
    """The forecast in an entity's attributes; empty if there is none."""
    for names in _lists_by_preference(attributes):
        points: list[Point] = []
        key = None
        for name in names:
            items = items_of(attributes[name])
            if found := first_key(items, [*_KEY_UNITS, *_PLAIN_KEYS]):
                key = found
                points += read_points(items, key, zone, today + timedelta(days="tomorrow" in name))
        if key and any(point.value is not None for point in points):
            unit = _KEY_UNITS.get(key) or _USUAL_LISTS.get(names[0]) or _entity_unit(attributes, key) or asked_unit
            if unit is None:
                raise UnknownUnitError
            if names[0] == "wh_period" and _begins_at_sunrise(points):
                return between_keys(points, keys_are_ends=points[0].value == 0)
            return to_kw(to_timeline(points), unit)
    return ()


def _lists_by_preference(attributes: Mapping[str, Any]) -> Iterable[list[str]]:
    yield from ([name] for name in _USUAL_LISTS if name in attributes)
    yield from day_groups(name for name in attributes if name not in _USUAL_LISTS)


def _entity_unit(attributes: Mapping[str, Any], key: str) -> str | None:
    """The entity's unit, unless the key contradicts it, as `power` does on a sensor of the day's kWh."""
    unit = unit_of(attributes)
    fits = (kw_per(unit) and key != "energy") or (kwh_per(unit) and key != "power")
    return unit if fits else None


def _begins_at_sunrise(points: Sequence[Point]) -> bool:
    """Tells Forecast.Solar's answer, kept in a template sensor, from Open-Meteo's attribute of the same name."""
    return bool(points[0].start.second or points[0].start.minute % 15)


def to_kw(timeline: Timeline, unit: str) -> Timeline:
    """Average power, from power or from each interval's energy."""
    if kwh := kwh_per(unit):
        return [replace(part, value=part.value * kwh / ((part.end - part.start) / HOUR)) for part in timeline]
    return scaled(timeline, kw_per(unit) or 1.0)


def between_keys(points: Iterable[Point], *, keys_are_ends: bool) -> Timeline:
    """Forecast.Solar's Wh, whose periods run between neighbouring keys: sunrise, whole hours, sunset."""
    wh = {point.start: point.value or 0.0 for point in points}
    keys = sorted(wh)
    if not keys:
        return ()
    step = min(median_high([after - before for before, after in pairwise(keys)] or [HOUR]), HOUR)
    periods = []
    for start, end in pairwise([keys[0] - step, *keys] if keys_are_ends else [*keys, keys[-1] + step]):
        # A longer period spans the night, and any energy in it belongs next to its key.
        length = end - start if end - start <= 2 * HOUR else step
        periods.append(
            Interval(end - length, end, wh[end]) if keys_are_ends else Interval(start, start + length, wh[start])
        )
    return to_kw(periods, "Wh")
