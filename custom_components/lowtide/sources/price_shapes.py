"""One small reader for each integration whose list of prices the general reader would get wrong.

A reader returns None for a shape that isn't its own. To add a shape, write one and name it in `_READERS`.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from datetime import datetime, time, timedelta
from itertools import pairwise
from zoneinfo import ZoneInfo

from ..control.types.wall_clock import instant_of
from .errors import ListTooLongError
from .points import DAY, HOUR, QUARTER, Point, as_ends, read_points
from .price_lists import Listed, Sheet, general_lists
from .tables import PAIR_VALUE, Item, first_key, items_of, plain_key, with_joined_tables
from .units import PriceUnit, currency_of
from .values import MOST_ITEMS, instants, to_clock, to_datetime, to_number

_WARSAW = ZoneInfo("Europe/Warsaw")
_PVPC_NAME = re.compile(r"price_(next_day_)?([01]\d|2[0-3])h(_d)?")
_DAYS_OF_A_SCHEDULE = 4


def price_lists(sheet: Sheet) -> Iterator[Listed]:
    """Read an entity's attributes in each way that could be meant, the likeliest first."""
    if len(sheet.attributes) > MOST_ITEMS:
        raise ListTooLongError
    for read in _READERS:
        found = read(sheet)
        if ways := [way for way in (found if isinstance(found, list) else [found]) if way and way.points]:
            yield from ways
            return
    yield from general_lists(replace(sheet, attributes=with_joined_tables(sheet.attributes)))
    yield from filter(None, [_octopus_timeslots(sheet)])


def read_prices(sheet: Sheet) -> Listed | None:
    """Read an entity's attributes in the likeliest way, with no regard to its state."""
    return next((listed for listed in price_lists(sheet) if not listed.needs_proof), None)


def amber_points(items: list[Item]) -> list[Point]:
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
    return Listed(amber_points(items), PriceUnit(1.0, "AUD"), predicted_from=sheet.now)


def _amber2mqtt(sheet: Sheet) -> list[Listed]:
    """Amber's items with Amber's own sign, by which a negative feed-in price is paid to the home."""
    items = sheet.items("Forecasts")
    channels = (sheet.attributes.get("channel_type"), *(item.get("channeltype") for item in items[:1]), sheet.name)
    is_feed_in = any("feedin" in plain_key(str(channel)) for channel in channels)
    return [
        Listed(amber_points(items), PriceUnit(sign, "AUD"), predicted_from=sheet.now, way=("Forecasts", f"{sign}"))
        for sign in ((-1, 1) if is_feed_in else (1,))
    ]


def _flow_power(sheet: Sheet) -> list[Listed]:
    """Each key is an interval's end. Templates for EMHASS use the same attribute with starts, which the state shows."""
    points = read_points(sheet.items("forecast_dict"), PAIR_VALUE, sheet.zone)
    ways = {"ends": as_ends(points), "starts": points}
    return [Listed(found, predicted_from=sheet.now, way=("forecast_dict", way)) for way, found in ways.items()]


def _octopus(sheet: Sheet) -> Listed | None:
    """Pounds in Britain, stated nowhere, and euros in Germany. The supplier's own API has pence, and no `start`."""
    items = sheet.items("rates")
    if not (first_key(items, ["valueincvat"]) and first_key(items, ["start"])):
        return None
    unit = PriceUnit(1.0, currency_of(sheet.attributes) or "GBP")
    return Listed(read_points(items, "valueincvat", sheet.zone), unit)


def _octopus_timeslots(sheet: Sheet) -> Listed | None:
    """Octopus Germany's daily schedule, in cents on a sensor in euros. It is expected to hold on the next days too."""
    rules = [
        (start % DAY, (end - start) % DAY or DAY, to_number(slot.get("rate")))
        for slot in sheet.items("timeslots")
        for rule in items_of(slot.get("activationrules"))
        if (start := to_clock(rule.get("fromtime"))) is not None and (end := to_clock(rule.get("totime"))) is not None
    ]
    if not rules:
        return None
    clocks = sorted({timedelta(0), *(edge % DAY for start, length, _ in rules for edge in (start, start + length))})
    rates = [next((rate for start, length, rate in rules if (at - start) % DAY < length), None) for at in clocks]
    today = sheet.now.astimezone(sheet.zone).date() if sheet.now else sheet.today
    edges = [
        instant_of(today + ahead * DAY, (datetime.min + clock).time(), sheet.zone)  # noqa: DTZ901
        for ahead in range(_DAYS_OF_A_SCHEDULE)
        for clock in clocks
    ]
    points = [Point(start, end, rates[index % len(rates)]) for index, (start, end) in enumerate(pairwise(edges))]
    of_today, later = (
        [one for one in part if one.end != one.start] for part in (points[: len(rates)], points[len(rates) :])
    )
    return Listed(of_today, PriceUnit(0.01, currency_of(sheet.attributes) or "EUR"), later, way=("timeslots", "rate"))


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


_READERS: tuple[Callable[[Sheet], list[Listed] | Listed | None], ...] = (
    _amber2mqtt,
    _amber,
    _flow_power,
    _octopus,
    _zonneplan_one,
    _rce_pse,
    _ge_spot_export,
    _ge_spot,
    _pvpc,
    _times_as_names,
)
