"""One small reader for each way in which entities list prices in their attributes.

A reader returns None for a shape that isn't its own. To add a shape, write one and name it in `_READERS`.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date, datetime, time, timedelta, tzinfo
from typing import Any
from zoneinfo import ZoneInfo

from .points import HOUR, PAIR_VALUE, Point, day_groups, first_key, items_of, read_points
from .units import PriceUnit
from .values import instants, to_datetime, to_number

_QUARTER = timedelta(minutes=15)
_WARSAW = ZoneInfo("Europe/Warsaw")

# Where a key names the unit, it overrules the entity's.
_PRICE_KEYS: dict[str, PriceUnit | None] = {
    "pricectperkwh": PriceUnit(0.01, "EUR"),
    "pricepenceperkwh": PriceUnit(0.01, "GBP"),
    "priceeurpermwh": PriceUnit(0.001, "EUR"),
    "pricegbppermwh": PriceUnit(0.001, "GBP"),
    **dict.fromkeys(("price", "total", PAIR_VALUE, "priceperkwh", "perkwh", "valueincvat", "rate", "tariff")),
    **dict.fromkeys(("marketprice", "spotprice", "totalprice", "electricityprice", "cost", "amount", "y")),
}
_USUAL_LISTS = (
    *("raw_today", "raw_tomorrow", "prices_today", "prices_tomorrow", "today", "tomorrow"),
    *("prices", "rates", "data", "forecast", "forecasts"),
)
EXPORT_NAME = re.compile(r"export|feed_?in|sell|injection|return", re.IGNORECASE)
_PVPC_NAME = re.compile(r"price_(next_day_)?([01]\d|2[0-3])h(_d)?")


@dataclass(frozen=True, slots=True)
class Sheet:
    """An entity's attributes, and what is needed to place them in time."""

    attributes: Mapping[str, Any]
    zone: tzinfo
    today: date
    """The local day on which the attributes were written."""
    for_export: bool = False

    def items(self, name: str) -> list[dict[str, Any]]:
        """The items of one attribute."""
        return items_of(self.attributes.get(name))

    def day_of(self, name: str) -> date:
        """The day that bare times of day in an attribute belong to."""
        return self.today + timedelta(days=("tomorrow" in name or "next_day" in name) - ("yesterday" in name))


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
    for item in items:
        if isinstance(nested := item.get(key), Mapping):
            item[key] = nested.get("amount")
    points = read_points(items, key, sheet.zone)
    # A template may use the flat key for plain prices.
    if key == "electricityprice" and all(abs(point.value or 0) < 10_000 for point in points):
        return None
    return Listed(points, PriceUnit(1e-7, "EUR"))


def _rce_pse(sheet: Sheet) -> Listed | None:
    """Each quarter is named by its end in Polish wall-clock time, which has several spellings at a clock change."""
    ends: dict[datetime, float | None] = {}
    for item in sheet.items("prices"):
        text, second_pass = re.subn(r"(?<= \d\d)a", "", str(item.get("dtime")))
        if "rcepln" not in item or not (end := to_datetime(text)):
            continue
        options = sorted({*instants(end, _WARSAW), *(start + _QUARTER for start in instants(end - _QUARTER, _WARSAW))})
        options = instants(end, _WARSAW)[-1:] if second_pass else options
        if free := [option for option in options if option not in ends]:
            ends[free[0]] = to_number(item["rcepln"])
    return Listed([Point(end - _QUARTER, end, value) for end, value in ends.items()])


def _ge_spot_export(sheet: Sheet) -> Listed | None:
    """Bare times of day, with `_1` and `_2` in the hour that repeats. The sensor inherits the import lists too."""
    if not sheet.for_export:
        return None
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
    points: list[Point] = []
    for name in ("today_interval_prices", "tomorrow_interval_prices"):
        for point in read_points(sheet.items(name), "value", sheet.zone, sheet.day_of(name)):
            wall_clock = point.start.astimezone(sheet.zone).replace(tzinfo=None)
            twice = points and points[-1].start == point.start and len(instants(wall_clock, sheet.zone)) > 1
            points.append(replace(point, start=point.start + HOUR) if twice else point)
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
    points = read_points(items_of(timed), PAIR_VALUE, sheet.zone, sheet.today)
    return Listed(points) if len(points) > 1 else None


def _timed_lists(sheet: Sheet) -> Listed | None:
    """Lists of items with a start and a price under their usual names: most integrations, and any template."""
    if sheet.for_export and "export_today_prices" in sheet.attributes:
        return None
    for names in _lists_by_preference(sheet):
        found = {name: listed for name in names if (listed := _timed_list(sheet, name))}
        if not found:
            continue
        # Energi Data Service keeps a prediction beside its prices; Strømligning flags one that stands in for them.
        guessed = {"forecast"} if "raw_today" in sheet.attributes else set()
        guessed = set(found) if sheet.attributes.get("forecast_data") is True else guessed
        return Listed(
            [point for name, listed in found.items() if name not in guessed for point in listed.points],
            next(iter(found.values())).unit,
            [point for name, listed in found.items() if name in guessed for point in listed.points],
        )
    return None


def _lists_by_preference(sheet: Sheet) -> Iterator[list[str]]:
    names = [name for name in sheet.attributes if isinstance(name, str)]
    if sheet.for_export:
        yield from day_groups(name for name in names if EXPORT_NAME.search(name))
    yield [name for name in _USUAL_LISTS if name in names]
    yield from day_groups(name for name in names if name not in _USUAL_LISTS and not EXPORT_NAME.search(name))


def _timed_list(sheet: Sheet, name: str) -> Listed | None:
    items = sheet.items(name)
    # Keys such as `SEK_per_kWh` or `price_incl_tax` count when no usual one is there.
    likely = (key for item in items[:1] for key in item if "price" in key or key.endswith("perkwh"))
    if not (key := first_key(items, [*_PRICE_KEYS, *likely])):
        return None
    points = read_points(items, key, sheet.zone, sheet.day_of(name.lower()))
    return Listed(points, _PRICE_KEYS.get(key)) if any(point.value is not None for point in points) else None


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
