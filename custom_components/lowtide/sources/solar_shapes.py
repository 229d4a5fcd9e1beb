"""Readers for forecasts of solar and wind power. All give average kW."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime, tzinfo
from itertools import pairwise
from statistics import median_high
from typing import Any

from homeassistant import const as ha_const
from homeassistant.core import State

from ..forecast.timeline import Interval, Timeline, scaled
from .points import HOUR, Point, day_named, read_points, to_timeline, value_keys
from .tables import PAIR_VALUE, Item, day_groups, first_key, items_of, plain_key, with_joined_tables
from .units import kw_per, kwh_per, unit_of
from .values import to_collection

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
_OTHER_QUANTITY = re.compile(r"price|cost|rate$|rank|level|temp|cloud|percent|irradia|elevation|minutes|duration")
_KEYS_ARE_STARTS_FROM = (2026, 11)
_LONGEST_PERIOD = 2 * HOUR


class UnknownUnitError(Exception):
    """A list was found, but nothing says whether it holds power or energy, and how much."""


def read_forecast(state: State, zone: tzinfo, asked_unit: str | None) -> Timeline:
    """The forecast in an entity's attributes; empty if there is none."""
    attributes, today = with_joined_tables(state.attributes), state.last_updated.astimezone(zone).date()
    for names in _lists_by_preference(attributes):
        points: list[Point] = []
        key = None
        for name in names:
            items = items_of(attributes[name])
            if found := _value_key(items, state):
                key = found
                points += read_points(items, key, zone, day_named(today, name, state.object_id))
        if key and any(point.value is not None for point in points):
            unit = _key_unit(key) or _list_unit(names[0], attributes) or _entity_unit(attributes, key) or asked_unit
            if unit is None:
                raise UnknownUnitError
            if names[0] == "wh_period" and _is_forecast_solars(points, attributes):
                return read_forecast_solar(points)
            return to_kw(to_timeline(points), unit)
    return ()


def _lists_by_preference(attributes: Mapping[str, Any]) -> Iterable[list[str]]:
    yield from ([name] for name in _USUAL_LISTS if name in attributes)
    # Tables that were joined from several attributes are the last resort.
    others = sorted((name for name in attributes if name not in _USUAL_LISTS), key=lambda name: "#" in str(name))
    yield from day_groups(others).values()


def _value_key(items: list[Item], state: State) -> str | None:
    """Find a usual key, the entity's own name, a key that ends in a unit, or the only one with numbers."""
    if usual := first_key(items, [*_KEY_UNITS, *_PLAIN_KEYS, plain_key(state.object_id)]):
        return usual
    numeric = [key for key in value_keys(items) if not _OTHER_QUANTITY.search(key)]
    return next(filter(_key_unit, numeric), numeric[0] if len(numeric) == 1 else None)


def _key_unit(key: str) -> str | None:
    ending = re.search(r"(?:power|energy|pv|solar|forecast|production)(k?wh?)$", key)
    return _KEY_UNITS.get(ending[1] if ending else key)


def _list_unit(name: str, attributes: Mapping[str, Any]) -> str | None:
    """The unit that a list has by its name. evcc's packed series is in W, also on its sensors of a day's energy."""
    is_evccs = name == "timeseries" and "deltas_in_minutes" in (to_collection(attributes[name]) or ())
    return "W" if is_evccs and not kw_per(unit_of(attributes)) else _USUAL_LISTS.get(name)


def _entity_unit(attributes: Mapping[str, Any], key: str) -> str | None:
    """The entity's unit, unless the key contradicts it, as `power` does on a sensor of the day's kWh."""
    unit = unit_of(attributes)
    fits = (kw_per(unit) and "energy" not in key) or (kwh_per(unit) and "power" not in key)
    return unit if fits else None


def _is_forecast_solars(points: Sequence[Point], attributes: Mapping[str, Any]) -> bool:
    """Tells its answer, kept in a template sensor, from Open-Meteo's, which has whole hours and finer `watts`."""
    watts = items_of(attributes.get("watts"))
    return len(watts) == len(points) or any(_is_off_the_clock(point.start) for point in points)


def _is_off_the_clock(key: datetime) -> bool:
    return bool(key.second or key.minute % 15)


def to_kw(timeline: Timeline, unit: str) -> Timeline:
    """Average power, from power or from each interval's energy."""
    if kwh := kwh_per(unit):
        return [replace(part, value=part.value * kwh / ((part.end - part.start) / HOUR)) for part in timeline]
    return scaled(timeline, kw_per(unit) or 1.0)


def read_forecast_solar(points: Iterable[Point]) -> Timeline:
    """Forecast.Solar's Wh, whose periods run between neighbouring keys: sunrise, whole hours, sunset."""
    wh = {point.start: point.value for point in points}
    keys = sorted(wh)
    if not keys:
        return ()
    sunrises = [after for before, after in pairwise(keys) if after - before > _LONGEST_PERIOD]
    sunrises += filter(_is_off_the_clock, keys[:1])
    # The meaning came with Home Assistant's version of the library. But no period that ends at sunrise has energy.
    is_old = (ha_const.MAJOR_VERSION, ha_const.MINOR_VERSION) < _KEYS_ARE_STARTS_FROM
    keys_are_ends = is_old and not (sunrises and all(wh[key] for key in sunrises))
    step = min(median_high([after - before for before, after in pairwise(keys)] or [HOUR]), HOUR)
    periods = []
    for start, end in pairwise([keys[0] - step, *keys] if keys_are_ends else [*keys, keys[-1] + step]):
        # A longer period spans the night, and any energy in it belongs next to its key.
        length = end - start if end - start <= _LONGEST_PERIOD else step
        if (energy_wh := wh[end if keys_are_ends else start]) is not None:
            begin = end - length if keys_are_ends else start
            periods.append(Interval(begin, begin + length, energy_wh))
    return to_kw(periods, "Wh")
