"""The general reader of prices: any table whose items have a time and a number."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, tzinfo
from typing import Any

from .points import HOUR, Point, day_named, read_points, value_keys
from .tables import PAIR_VALUE, Item, day_groups, first_key, holds_numbers, items_of, keys_of, plain_key
from .units import PriceUnit, currency_of, unit_in_key
from .values import instants, to_collection, to_datetime

ALWAYS = datetime.min.replace(tzinfo=UTC)
EXPORT_NAME = re.compile(r"export|feed_?in|(?<![a-z])sell|injection|return", re.IGNORECASE)

_PRICE_KEYS = (
    *("price", "total", PAIR_VALUE, "priceperkwh", "perkwh", "valueincvat", "rate", "tariff"),
    *("totalprice", "marketprice", "spotprice", "electricityprice", "cost", "amount", "y"),
)
# Keys whose unit is fixed, whatever their sensor's: Agile Predict's, and Localvolts' for one more kWh.
_KEY_UNITS = {
    "agilepred": PriceUnit(0.01, "GBP"),
    **dict.fromkeys(("costsflexup", "earningsflexup"), PriceUnit(0.01, "AUD")),
}
_LIKELY_KEY = re.compile(r"price|per[km]wh")
_OTHER_QUANTITY = re.compile(
    r"level|rank|(?<!gene)ratio|position|quantile|percent|score|index|count$|code$|minutes|slot$|^id$"
    r"|temperature|co2|carbon|intensity|renewable|consumption|power|soc$|^k?wh?$"
)
_UNTAXED_KEY = re.compile(r"(ex|excl|excluding|no|without)(vat|tax|gst)|(vat|tax|gst)excl")
_TAXED_KEY = re.compile(r"(inc|incl|including|with)(vat|tax|gst)|(vat|tax|gst)incl")
_ALL_IN_KEY = re.compile(r"total.*price|price.*total|allin")
_EXPORT_KEY = re.compile(r"export|feedin|sell|injection|return|earning")
_USUAL_LISTS = (
    *("raw_today", "raw_tomorrow", "prices_today", "prices_tomorrow", "today", "tomorrow"),
    *("prices", "rates", "data", "forecast", "forecasts"),
)
_GUESSED_LISTS = {"forecast", "forecasts"}
_PAST_NAME = re.compile(r"histor|(?<![a-z])past", re.IGNORECASE)
_PREDICTION_STARTS = ("forecaststart", "predictionstart", "knownuntil")
_PREDICTION_FLAGS = ("estimate", "estimated", "isestimate", "forecast", "isforecast", "predicted", "ispredicted")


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
    now: datetime | None = None

    def items(self, name: str) -> list[Item]:
        """Read the items of one attribute."""
        return items_of(self.attributes.get(name))

    def day_of(self, name: str) -> date:
        """Find the day that bare times of day in an attribute belong to."""
        return day_named(self.today, name, self.name)


@dataclass(frozen=True, slots=True)
class Listed:
    """One way to read the prices that an entity lists."""

    points: list[Point]
    unit: PriceUnit | None = None
    """Set if the shape fixes the unit, whatever the entity says."""
    predicted: list[Point] = field(default_factory=list)
    """A second list, of the source's own guesses beyond the first."""
    predicted_from: datetime | None = None
    """Those of `points` that begin at or after this are guesses too."""
    way: tuple[str, str] = ("", "")
    """The table and the key, which tell it from the other ways to read the same entity."""
    needs_proof: bool = False
    """Nothing but the entity's state could show that these numbers are its prices."""


def general_lists(sheet: Sheet) -> Iterator[Listed]:
    """Read each table by each key that could hold its prices, the likeliest first."""
    for group, names in _tables_by_preference(sheet):
        tables = {name: items for name in names if (items := sheet.items(name))}
        keys = {name: found for name, items in tables.items() if (found := _price_keys(items, sheet))}
        for key, needs_proof in {key: flag for found in keys.values() for key, flag in found.items()}.items():
            # The days of one series may come from different templates.
            own_keys = {name: key if key in found else next(iter(found)) for name, found in keys.items()}
            read = {name: _read(sheet, name, tables[name], own_keys[name]) for name in keys}
            filled = {name: listed for name, listed in read.items() if listed}
            if key in map(own_keys.get, filled):
                listed = _joined(sheet, filled, (group, key), needs_proof=needs_proof)
                # An unusual table of only the past is a log beside the price now, and not a list that has run out.
                is_usual = "#" not in group and (key in _PRICE_KEYS or _LIKELY_KEY.search(key))
                if is_usual or not _is_over(listed, sheet.now):
                    yield listed


def _is_over(listed: Listed, now: datetime | None) -> bool:
    ends = (point.end or point.start + HOUR for point in (*listed.points, *listed.predicted))
    return now is not None and all(end <= now for end in ends)


def _tables_by_preference(sheet: Sheet) -> Iterator[tuple[str, list[str]]]:
    names = [name for name in sheet.attributes if isinstance(name, str) and not _PAST_NAME.search(name)]
    # Tables that were joined from several attributes are the last resort.
    names.sort(key=lambda name: "#" in name)
    if sheet.for_export:
        for_export = [name for name in names if EXPORT_NAME.search(name)]
        yield from day_groups(for_export).items()
        # While its export lists are empty, an entity's other lists are still those for import.
        if any(_is_price_list(name, sheet.attributes[name]) for name in for_export):
            return
    yield "", [name for name in _USUAL_LISTS if name in names]
    yield from day_groups(name for name in names if name not in _USUAL_LISTS and not EXPORT_NAME.search(name)).items()


def _is_price_list(name: str, raw: object) -> bool:
    return bool(re.search("prices|rates", name.lower())) and (raw is None or to_collection(raw) is not None)


def _price_keys(items: list[Item], sheet: Sheet) -> dict[str, bool]:
    """Rank the keys that could hold prices, and say of each whether it needs proof."""
    usual, currency = first_key(items, _PRICE_KEYS), currency_of(sheet.attributes)
    numeric = [key for key in value_keys(items) if not _OTHER_QUANTITY.search(key) or unit_in_key(key)]
    named = {*_KEY_UNITS, *_PRICE_KEYS, plain_key(sheet.name)}
    # A key that has no values yet stays in, so that another series doesn't stand in for it.
    empty = [key for key in keys_of(items[:1]) if items[0][key] is None and not _OTHER_QUANTITY.search(key)]
    likely = [key for key in (*filter(None, [usual]), *numeric, *empty) if key in named or _LIKELY_KEY.search(key)]

    def drawbacks(key: str) -> tuple[bool, ...]:
        unit = unit_in_key(key)
        return (
            bool(_EXPORT_KEY.search(key)) != sheet.for_export,
            key not in _KEY_UNITS,
            bool(unit and currency and unit.currency not in (None, currency)),
            bool(_UNTAXED_KEY.search(key)),
            not _ALL_IN_KEY.search(key),
            not _TAXED_KEY.search(key),
            key != usual,
            not holds_numbers(items, key),
        )

    likely = sorted(likely or (numeric if len(numeric) == 1 else []), key=drawbacks)
    if likely and not holds_numbers(items, likely[0]):
        return {}
    if likely and likely[0] in _KEY_UNITS:
        return {likely[0]: False}
    # The state is often the import price, and must not pull an export list over to that.
    is_export = bool(likely and _EXPORT_KEY.search(likely[0]))
    return {key: key not in likely for key in (*likely, *numeric) if bool(_EXPORT_KEY.search(key)) == is_export}


def _read(sheet: Sheet, name: str, items: list[Item], key: str) -> Listed | None:
    points = read_points(items, key, sheet.zone, sheet.day_of(name))
    if all(point.value is None for point in points):
        return None
    flagged = [item for item in items if any(item.get(flag) is True for flag in _PREDICTION_FLAGS)]
    starts = [point.start for point in read_points(flagged, key, sheet.zone, sheet.day_of(name))]
    if key in _KEY_UNITS:
        starts.append(ALWAYS if key == "agilepred" else sheet.now or ALWAYS)
    return Listed(points, _KEY_UNITS.get(key) or unit_in_key(key), predicted_from=min(starts, default=None))


def _joined(sheet: Sheet, found: dict[str, Listed], way: tuple[str, str], *, needs_proof: bool) -> Listed:
    unit = next(iter(found.values())).unit
    found = {name: listed for name, listed in found.items() if listed.unit == unit}
    # Energi Data Service keeps a prediction beside its prices; Strømligning flags one that stands in for them.
    has_published = "raw_today" in sheet.attributes or found.keys() - _GUESSED_LISTS
    guessed = _GUESSED_LISTS if has_published else set()
    guessed = set(found) if sheet.attributes.get("forecast_data") is True else guessed
    main = [listed for name, listed in found.items() if name not in guessed]
    flagged_from = min((listed.predicted_from for listed in main if listed.predicted_from), default=None)
    return Listed(
        [point for listed in main for point in listed.points],
        unit,
        [point for name, listed in found.items() if name in guessed for point in listed.points],
        _stated_prediction_start(sheet) or flagged_from or _implied_prediction_start(sheet, way),
        way,
        needs_proof,
    )


def _stated_prediction_start(sheet: Sheet) -> datetime | None:
    stated = (to_datetime(raw) for name, raw in sheet.attributes.items() if plain_key(name) in _PREDICTION_STARTS)
    return next((start for moment in stated if moment for start in instants(moment, sheet.zone)), None)


def _implied_prediction_start(sheet: Sheet, way: tuple[str, str]) -> datetime | None:
    """Go by the names. Australia's market fixes no price before its time."""
    if "predict" in " ".join((sheet.name, *way)):
        return ALWAYS
    return sheet.now if re.match("aemo|amber", sheet.name) else None
