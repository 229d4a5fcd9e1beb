"""One small reader for each way in which entities list prices in their attributes.

A reader returns None for a shape that isn't its own. To add a shape, write one and name it in `_READERS`.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date, datetime, time, timedelta, tzinfo
from itertools import islice
from typing import Any
from zoneinfo import ZoneInfo

from .errors import ListTooLongError
from .points import HOUR, PAIR_VALUE, QUARTER, Point, day_groups, day_named, first_key, items_of, read_points
from .units import PriceUnit, currency_of, unit_in_key
from .values import MOST_ITEMS, instants, to_collection, to_datetime, to_number

_WARSAW = ZoneInfo("Europe/Warsaw")

_PRICE_KEYS = (
    *("price", "total", PAIR_VALUE, "priceperkwh", "perkwh", "valueincvat", "rate", "tariff"),
    *("totalprice", "marketprice", "spotprice", "electricityprice", "cost", "amount", "y"),
)
_LIKELY_KEY = re.compile(r"(?!.*(level|rank|ratio|position)).*(price|per[km]wh)")
_UNTAXED_KEY = re.compile(r"(ex|excl|excluding|no|without)(vat|tax|gst)|(vat|tax|gst)excl")
_TAXED_KEY = re.compile(r"(inc|incl|including|with)(vat|tax|gst)|(vat|tax|gst)incl")
_EXPORT_KEY = re.compile(r"export|feedin|sell|injection|return")
_MOST_KEYS = 30
_USUAL_LISTS = (
    *("raw_today", "raw_tomorrow", "prices_today", "prices_tomorrow", "today", "tomorrow"),
    *("prices", "rates", "data", "forecast", "forecasts"),
)
_GUESSED_LISTS = {"forecast", "forecasts"}
EXPORT_NAME = re.compile(r"export|feed_?in|(?<![a-z])sell|injection|return", re.IGNORECASE)
_PVPC_NAME = re.compile(r"price_(next_day_)?([01]\d|2[0-3])h(_d)?")


@dataclass(frozen=True, slots=True)
class Sheet:
    """An entity's attributes, and what is needed to place them in time."""

    attributes: Mapping[str, Any]
    zone: tzinfo
    today: date
    """The local day on which the attributes were written."""
    for_export: bool = False
    name: str = ""
    """The entity's name, which may say that it holds another day than today."""

    def items(self, name: str) -> list[dict[str, Any]]:
        """The items of one attribute."""
        return items_of(self.attributes.get(name))

    def day_of(self, name: str) -> date:
        """The day that bare times of day in an attribute belong to."""
        return day_named(self.today, name, self.name)


@dataclass(frozen=True, slots=True)
class Listed:
    """The prices that one entity lists."""

    points: list[Point]
    unit: PriceUnit | None = None
    """Set if the shape fixes the unit, whatever the entity says."""
    predicted: list[Point] = field(default_factory=list)
    """The source's own guesses beyond the published prices."""


def read_prices(sheet: Sheet) -> Listed | None:
    """The prices in an entity's attributes, by the first reader that knows their shape."""
    if len(sheet.attributes) > MOST_ITEMS:
        raise ListTooLongError
    return next((listed for read in _READERS if (listed := read(sheet)) and (listed.points or listed.predicted)), None)


def amber_points(items: list[dict[str, Any]]) -> list[Point]:
    """Amber's starts are a second late, so count back from the end."""
    return [
        Point(end - timedelta(minutes=minutes), end, to_number(item.get("perkwh")))
        for item in items
        if (end := to_datetime(item.get("endtime"))) and end.tzinfo
        if (minutes := to_number(item.get("duration"))) and 0 < minutes <= 60
    ]


def _amber(sheet: Sheet) -> Listed | None:
    """The price sensor's own attributes are the running interval; the forecast sensor lists the rest."""
    items = [*items_of([sheet.attributes]), *sheet.items("forecasts")]
    if "forecast" in sheet.attributes or not first_key(items, ["nemdate"]):
        return None
    return Listed(amber_points(items), PriceUnit(1.0, "AUD"))


def _octopus(sheet: Sheet) -> Listed | None:
    """Pounds, stated nowhere. The supplier's own API has the same value key in pence, but no `start`."""
    items = sheet.items("rates")
    if not (first_key(items, ["valueincvat"]) and first_key(items, ["start"])):
        return None
    return Listed(read_points(items, "valueincvat", sheet.zone), PriceUnit(1.0, "GBP"))


def _zonneplan_one(sheet: Sheet) -> Listed | None:
    """Whole numbers of 1e-7 euros, nested in the present sensors and flat in the deprecated one."""
    items = sheet.items("forecast")
    if not (key := first_key(items, ["pricetaxincluded", "electricityprice"])):
        return None
    nested = [item for item in items if isinstance(item.get(key), Mapping)]
    for item in nested:
        item[key] = item[key].get("amount")
    points = read_points(items, key, sheet.zone)
    # A template may use the same keys for plain prices.
    if not nested and all(abs(point.value or 0) < 10_000 for point in points):
        return None
    return Listed(points, PriceUnit(1e-7, "EUR"))


def _rce_pse(sheet: Sheet) -> Listed | None:
    """Each quarter is named by its end in Polish wall-clock time, which has several spellings at a clock change."""
    items = [item for item in sheet.items("prices") if "rcepln" in item]
    # The hour that repeats is 02 and 02a, or 02a and 02b.
    second_pass = "02b" if any("02b" in str(item.get("dtime")) for item in items) else "02a"
    ends: dict[datetime, float | None] = {}
    for item in items:
        text = str(item.get("dtime"))
        if not (end := to_datetime(re.sub(r"(?<=[ T]\d\d)[ab]", "", text))):
            continue
        options = sorted({*instants(end, _WARSAW), *(start + QUARTER for start in instants(end - QUARTER, _WARSAW))})
        options = instants(end, _WARSAW)[-1:] if second_pass in text else options
        if free := [option for option in options if option not in ends]:
            ends[free[0]] = to_number(item["rcepln"])
    return Listed([Point(end - QUARTER, end, value) for end, value in ends.items()])


def _in_ge_spots_zone(sheet: Sheet) -> Sheet:
    """The integration has a time zone of its own, which may not be the home's."""
    first = next((item.get("time") for item in sheet.items("today_interval_prices")), None)
    if isinstance(first, datetime) and isinstance(first.tzinfo, ZoneInfo):
        return replace(sheet, zone=first.tzinfo, today=first.date())
    return sheet


def _ge_spot_export(sheet: Sheet) -> Listed | None:
    """Bare times of day, with `_1` and `_2` in the hour that repeats. The sensor inherits the import lists too."""
    if not sheet.for_export:
        return None
    sheet = _in_ge_spots_zone(sheet)
    points = []
    for name in ("export_today_prices", "export_tomorrow_prices"):
        for item in sheet.items(name):
            label, _, turn = str(item.get("time")).partition("_")
            if (moment := to_datetime(label, sheet.day_of(name))) and (starts := instants(moment, sheet.zone)):
                start = starts[-1] if turn == "2" else starts[0]
                points.append(Point(start, None, to_number(item.get("value"))))
    return Listed(points)


def _ge_spot(sheet: Sheet) -> Listed | None:
    """In the hour that repeats, each quarter comes twice in a row with the same offset."""
    if sheet.for_export and "export_today_prices" in sheet.attributes:
        return None
    sheet = _in_ge_spots_zone(sheet)
    points: list[Point] = []
    for name in ("today_interval_prices", "tomorrow_interval_prices"):
        for point in read_points(sheet.items(name), "value", sheet.zone, sheet.day_of(name)):
            passes = instants(point.start.astimezone(sheet.zone).replace(tzinfo=None), sheet.zone)
            twice = points and points[-1].start == passes[0]
            points.append(replace(point, start=passes[-1] if twice else point.start))
    return Listed(points)


def _pvpc(sheet: Sheet) -> Listed | None:
    """One attribute per local hour, with `_d` for the second pass of the hour that repeats."""
    points = []
    for name, raw in sheet.attributes.items():
        if match := _PVPC_NAME.fullmatch(str(name)):
            starts = instants(datetime.combine(sheet.day_of(name), time(int(match[2]))), sheet.zone)
            points += [Point(start, start + HOUR, to_number(raw)) for start in (starts[1:] if match[3] else starts[:1])]
    return Listed(points)


def _times_as_names(sheet: Sheet) -> Listed | None:
    """The attributes' names are the starts, as in Czech Energy Spot Prices."""
    timed = {
        name: raw for name, raw in sheet.attributes.items() if isinstance(name, datetime) or str(name)[:1].isdigit()
    }
    points = read_points(items_of(timed), PAIR_VALUE, sheet.zone, sheet.day_of(""))
    return Listed(points) if len(points) > 1 else None


def _timed_lists(sheet: Sheet) -> Listed | None:
    """Lists of items with a start and a price under their usual names: most integrations, and any template."""
    for names in _lists_by_preference(sheet):
        found = {name: listed for name in names if (listed := _timed_list(sheet, name))}
        if not found:
            continue
        unit = next(iter(found.values())).unit
        found = {name: listed for name, listed in found.items() if listed.unit == unit}
        # Energi Data Service keeps a prediction beside its prices; Strømligning flags one that stands in for them.
        has_published = "raw_today" in sheet.attributes or found.keys() - _GUESSED_LISTS
        guessed = _GUESSED_LISTS if has_published else set()
        guessed = set(found) if sheet.attributes.get("forecast_data") is True else guessed
        return Listed(
            [point for name, listed in found.items() if name not in guessed for point in listed.points],
            unit,
            [point for name, listed in found.items() if name in guessed for point in listed.points],
        )
    return None


def _lists_by_preference(sheet: Sheet) -> Iterator[list[str]]:
    names = [name for name in sheet.attributes if isinstance(name, str)]
    if sheet.for_export:
        for_export = [name for name in names if EXPORT_NAME.search(name)]
        yield from day_groups(for_export)
        # While its export lists are empty, an entity's other lists are still those for import.
        if any(_is_price_list(name, sheet.attributes[name]) for name in for_export):
            return
    yield [name for name in _USUAL_LISTS if name in names]
    yield from day_groups(name for name in names if name not in _USUAL_LISTS and not EXPORT_NAME.search(name))


def _is_price_list(name: str, raw: object) -> bool:
    return bool(re.search("prices|rates", name.lower())) and (raw is None or to_collection(raw) is not None)


def _timed_list(sheet: Sheet, name: str) -> Listed | None:
    items = sheet.items(name)
    if not (key := _price_key(items, sheet)):
        return None
    points = read_points(items, key, sheet.zone, sheet.day_of(name))
    return Listed(points, unit_in_key(key)) if any(point.value is not None for point in points) else None


def _price_key(items: list[dict[str, Any]], sheet: Sheet) -> str | None:
    """A usual key, or one such as `SEK_per_kWh`: best for this direction, in the entity's currency, and with tax."""
    usual, currency = first_key(items, _PRICE_KEYS), currency_of(sheet.attributes)

    def has_numbers(key: str) -> bool:
        return any(to_number(item.get(key)) is not None for item in items)

    def drawbacks(key: str) -> tuple[bool, ...]:
        unit = unit_in_key(key)
        return (
            bool(_EXPORT_KEY.search(key)) != sheet.for_export,
            bool(unit and unit.currency not in (None, currency)),
            not _TAXED_KEY.search(key),
            bool(_UNTAXED_KEY.search(key)),
            key != usual,
            not has_numbers(key),
        )

    likely = [key for item in items[:1] for key in islice(item, _MOST_KEYS) if _LIKELY_KEY.match(key)]
    # A key that has no values yet stays in, so that another series doesn't stand in for it.
    keys = [key for key in likely if items[0][key] is None or has_numbers(key)]
    return min([usual, *keys] if usual else keys, key=drawbacks, default=None)


_READERS: tuple[Callable[[Sheet], Listed | None], ...] = (
    _amber,
    _octopus,
    _zonneplan_one,
    _rce_pse,
    _ge_spot_export,
    _ge_spot,
    _pvpc,
    _times_as_names,
    _timed_lists,
)
