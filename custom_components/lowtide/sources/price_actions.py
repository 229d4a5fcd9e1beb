"""The integrations that give their prices through an action: how to ask each, and how to read its answer."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta, tzinfo
from typing import Any
from zoneinfo import ZoneInfo

from homeassistant.util import dt as dt_util
from homeassistant.util import slugify

from .points import QUARTER, Point, read_points
from .price_shapes import amber_points
from .tables import items_of

_CENTRAL_EUROPE = ZoneInfo("Europe/Berlin")

type Response = Mapping[str, Any]


@dataclass(frozen=True, slots=True)
class Target:
    """The entity that the user picked, which says whose prices are meant."""

    entity_id: str
    unique_id: str
    entry_id: str
    device_id: str | None
    names: tuple[str, ...]
    """What the integration calls the entity's home."""
    options: Mapping[str, Any]
    for_export: bool

    def mentions(self, word: str) -> bool:
        """Whether the entity's unique id holds a word."""
        return _has_word(self.unique_id, word)


@dataclass(frozen=True, slots=True)
class Action:
    """An action that answers with prices."""

    name: str
    request: Callable[[Target, date], dict[str, Any]]
    read: Callable[[Response, Target], list[Point]]
    """Raises LookupError if the answer doesn't hold the target's prices."""
    factor: float | None = 1.0
    """To the main currency per kWh. None if the answer is in the entity's unit."""
    currency: str | None = None
    keep_for: timedelta | None = None
    """How long a rolling answer is used. None if each call asks for one day, which is then kept for good."""
    market_zone: tzinfo | None = None
    """Where the day that is asked for begins and ends, if not at home."""
    predicts: bool = False
    """All but the running interval is a forecast."""


def _has_word(text: str, word: object) -> bool:
    return f"_{slugify(str(word))}_" in f"_{slugify(text)}_"


def _own_list(lists: Response, target: Target) -> Any:
    """Of the lists of several areas or homes, the target's."""
    for is_own in (
        lambda key: key in target.names,
        target.mentions,
        lambda key: _has_word(target.entity_id, key),
        # Tibber's key for a home with no nickname is None.
        lambda key: key is None or len(lists) == 1,
    ):
        if own := [key for key in lists if is_own(key)]:
            return lists[max(own, key=lambda key: len(str(key)))]
    raise LookupError(", ".join(map(str, lists)))


def _points(raw: object, key: str = "price") -> list[Point]:
    return read_points(items_of(raw), key, dt_util.get_default_time_zone())


def _prices(response: Response, _: Target) -> list[Point]:
    return _points(response["prices"])


def _by_area(response: Response, target: Target) -> list[Point]:
    return _points(_own_list(response, target))


def _tibber_prices(response: Response, _: Target) -> list[Point]:
    if response.get("success") is False:
        raise LookupError("success: false")
    return _points(response["price_info"], "total")


def _green_planet(response: Response, target: Target) -> list[Point]:
    """Its ends are counted by the wall clock, which stretches one quarter over the hour that repeats."""
    return [replace(point, end=point.start + QUARTER) for point in _prices(response, target)]


def _midnight(day: date, days_later: int = 0) -> str:
    return datetime.combine(day + timedelta(days=days_later), time.min, dt_util.get_default_time_zone()).isoformat()


def _one_date(target: Target, day: date) -> dict[str, Any]:
    return {"config_entry": target.entry_id, "start": day.isoformat(), "end": day.isoformat()}


def _energyzero_request(target: Target, day: date) -> dict[str, Any]:
    quarterly = target.options.get("electricity_price_interval") == "quarter_hourly"
    return _one_date(target, day) | {
        "incl_vat": True,
        "interval": "quarter" if quarterly else "hour",
        "price_type": "all_in" if target.mentions("all_in") else "market",
    }


def _amber_request(target: Target, _: date) -> dict[str, Any]:
    named = [channel for channel in ("general", "controlled_load", "feed_in") if target.mentions(channel)]
    channel = named[0] if named else "feed_in" if target.for_export else "general"
    return {"config_entry_id": target.entry_id, "channel_type": channel}


_FROM_MEMORY = timedelta(minutes=1)

ACTIONS: Mapping[str, Action] = {
    "nordpool": Action(
        "get_prices_for_date",
        # From Home Assistant 2026.11, naming no area lets it answer from memory. Before, each call goes to the cloud.
        lambda target, day: {"config_entry": target.entry_id, "date": day.isoformat()},
        _by_area,
        factor=0.001,
        market_zone=_CENTRAL_EUROPE,
    ),
    "tibber": Action(
        "get_prices",
        lambda _, day: {"start": _midnight(day), "end": _midnight(day, 1)},
        lambda response, target: _points(_own_list(response["prices"], target)),
    ),
    "tibber_prices": Action(
        "get_price",
        lambda target, day: {"entry_id": target.entry_id, "start_time": _midnight(day), "end_time": _midnight(day, 1)},
        _tibber_prices,
    ),
    "energyzero": Action("get_energy_prices", _energyzero_request, _prices, currency="EUR"),
    "easyenergy": Action(
        "get_energy_usage_prices",
        # Its sensors are hourly, and the list is the picked sensor's.
        lambda target, day: _one_date(target, day) | {"incl_vat": True, "granularity": "hour"},
        _prices,
        currency="EUR",
    ),
    "omie": Action(
        "get_prices_for_date",
        lambda target, day: {"date": day.isoformat(), "countries": ["pt" if target.mentions("pt") else "es"]},
        _by_area,
        currency="EUR",
        market_zone=_CENTRAL_EUROPE,
    ),
    "entsoe": Action(
        "get_energy_prices",
        lambda target, day: {"config_entry": target.entry_id, "start": _midnight(day), "end": f"{day} 23:59:59"},
        _prices,
        factor=None,
    ),
    "amberelectric": Action(
        "get_forecasts",
        _amber_request,
        lambda response, _: amber_points(items_of(response["forecasts"])),
        currency="AUD",
        predicts=True,
        keep_for=_FROM_MEMORY,
    ),
    "zonneplan": Action(
        "get_electricity_prices",
        lambda target, _: {
            "config_entry": target.entry_id,
            "interval": "quarter" if target.mentions("quarter") else "hour",
        },
        _prices,
        currency="EUR",
        keep_for=_FROM_MEMORY,
    ),
    "green_planet_energy": Action(
        "get_prices",
        lambda target, _: {"config_entry_id": target.entry_id, "hours": 24},
        _green_planet,
        currency="EUR",
        keep_for=_FROM_MEMORY,
    ),
    "ecosmart": Action(
        "get_forecasts",
        lambda target, _: {"device_id": target.device_id},
        lambda response, _: _points(response["forecasts"]),
        factor=0.01,
        currency="NZD",
        predicts=True,
        keep_for=timedelta(minutes=29),
    ),
}

_EXPORT_ACTIONS: Mapping[str, Action] = {
    "easyenergy": Action(
        "get_energy_return_prices",
        lambda target, day: _one_date(target, day) | {"granularity": "hour"},
        _prices,
        currency="EUR",
    ),
}


def action_of(domain: str, *, for_export: bool) -> Action | None:
    """The action that gives an integration's prices."""
    return (_EXPORT_ACTIONS.get(domain) if for_export else None) or ACTIONS.get(domain)
