"""The ways in which attributes hold a table, each turned into a list of items with plain keys."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import date, datetime, timedelta
from functools import lru_cache
from itertools import accumulate, islice
from typing import Any

from .errors import ListTooLongError
from .values import to_clock, to_collection, to_datetime, to_number

type Item = dict[str, Any]

PAIR_VALUE = "value"
_DAY_WORD = re.compile("today|tomorrow|yesterday")
_NUMBERED = re.compile(r"(\D+)\d+")
_STEP_KEY = re.compile("delta|step|interval|duration|resolution")
_MOST_KEYS = 30
# Enough to tell what a column holds.
_SAMPLE = 50
# A longer step in a packed list may be a night that is left out.
_LONGEST_PACKED_STEP = timedelta(hours=2)


@lru_cache(maxsize=1024)
def plain_key(key: object) -> str:
    """Drop a key's case and separators, so that `startsAt` and `starts_at` are one."""
    return "".join(letter for letter in str(key).lower() if letter.isalnum())


def items_of(raw: object) -> list[Item]:
    """Read a list of mappings or of rows, a mapping from times to values, or a mapping of packed or parallel lists."""
    collection = to_collection(raw) or []
    if isinstance(collection, Mapping) and (unpacked := _packed(collection) or _parallel(_columns(collection))):
        return unpacked
    items = []
    for item in collection.items() if isinstance(collection, Mapping) else collection:
        if isinstance(item, Mapping):
            items.append({plain_key(key): value for key, value in item.items()})
        elif isinstance(item, list | tuple) and len(item) == 2:
            fields = item[1] if isinstance(item[1], Mapping) else {PAIR_VALUE: item[1]}
            items.append({"start": item[0]} | {plain_key(key): value for key, value in fields.items()})
        elif isinstance(item, list | tuple) and len(item) == 3 and is_time(item[1]):
            items.append({"start": item[0], "end": item[1], PAIR_VALUE: item[2]})
    return items


def with_joined_tables(attributes: Mapping[str, Any]) -> dict[str, Any]:
    """Add the tables that are spread over several attributes: numbered items, and packed or parallel lists."""
    joined: dict[str, list[Any]] = defaultdict(list)
    by_day: dict[str, dict[str, list[Any]]] = defaultdict(dict)
    for name, raw in attributes.items():
        if isinstance(raw, Mapping) and (numbered := _NUMBERED.fullmatch(str(name))):
            joined[f"{numbered[1]}#"].append(raw)
    for name, column in _columns(attributes).items():
        by_day["".join(_DAY_WORD.findall(name))][_DAY_WORD.sub("", name) or PAIR_VALUE] = column
    joined |= {f"{day}#columns": _parallel(columns) for day, columns in by_day.items()}
    joined["#packed"] = _packed(attributes)
    return {name: items for name, items in joined.items() if items} | dict(attributes)


def is_time(raw: object) -> bool:
    """Tell a time from a value. A small number is a value, though it could be an hour."""
    return to_datetime(raw) is not None or (to_number(raw) is None and to_clock(raw) is not None)


def _columns(fields: Mapping[Any, Any]) -> dict[str, list[Any]]:
    """Find the lists of single values."""
    lists = ((name, to_collection(raw)) for name, raw in fields.items() if isinstance(raw, list | tuple | str))
    return {
        plain_key(name): found
        for name, found in lists
        if isinstance(found, list) and found and not isinstance(found[0], Mapping | list | tuple)
    }


def _parallel(columns: Mapping[str, list[Any]]) -> list[Item]:
    """Join a list of times with the other lists of its length."""
    times = next((column for column in columns.values() if all(map(is_time, column[:_SAMPLE]))), [])
    alike = {name: column for name, column in columns.items() if len(column) == len(times)}
    return [dict(zip(alike, row, strict=True)) for row in zip(*alike.values(), strict=True)] if len(alike) > 1 else []


def _packed(fields: Mapping[Any, Any]) -> list[Item]:
    """Unpack a first start, the steps from each start to the next or one step for all, and lists of values."""
    if not (columns := _columns(fields)):
        return []
    named = {plain_key(name): raw for name, raw in fields.items()}
    start = next((at for name, raw in named.items() if "start" in name and (at := to_datetime(raw))), None)
    step_key = next((name for name in named if _STEP_KEY.search(name) and _step_unit(name)), None)
    columns = {name: column for name, column in columns.items() if name != step_key}
    if start is None or step_key is None or len(counts := set(map(len, columns.values()))) != 1:
        return []
    count, raw_steps = counts.pop(), to_collection(named[step_key])
    numbers = [to_number(raw) for raw in ([named[step_key]] * count if raw_steps is None else raw_steps)]
    steps = [number * _step_unit(step_key) for number in numbers if number and 0 < number < 1e5]
    if len(steps) != len(numbers) or len(steps) not in (count - 1, count):
        return []
    items: list[Item] = []
    with suppress(OverflowError):
        starts: list[datetime] = list(accumulate(steps, initial=start))  # type: ignore[arg-type]
        items = [{"start": at} for at in starts[:count]]
    for index, item in enumerate(items):
        if steps and (step := steps[min(index, len(steps) - 1)]) <= _LONGEST_PACKED_STEP:
            item["end"] = item["start"] + step
        item.update({PAIR_VALUE if name == "values" else name: column[index] for name, column in columns.items()})
    return items


def _step_unit(key: str) -> timedelta:
    """Read the unit of time that a key names. Zero if it names none."""
    seconds = next((size for word, size in (("min", 60), ("sec", 1), ("hour", 3600)) if word in key), 0)
    return timedelta(seconds=seconds)


def first_key(items: Sequence[Mapping[str, Any]], keys: Iterable[str]) -> str | None:
    """Find the first of `keys` that any item has."""
    present = {key for item in items for key in item}
    return next((key for key in keys if key in present), None)


def keys_of(items: Sequence[Mapping[str, Any]]) -> list[str]:
    """List the keys of the first items, in their order."""
    return list(islice(dict.fromkeys(key for item in items[:_SAMPLE] for key in item), _MOST_KEYS))


def holds_times(items: Sequence[Mapping[str, Any]], key: str, *, or_hours: bool = False) -> bool:
    """Tell whether a key holds times, or with `or_hours` also whole hours of a day."""
    sample = islice((item[key] for item in items if item.get(key) is not None), _SAMPLE)
    return any(to_datetime(raw, date(2001, 1, 1)) if or_hours else is_time(raw) for raw in sample)


def holds_numbers(items: Sequence[Mapping[str, Any]], key: str) -> bool:
    """Tell whether a key holds numbers that are not times."""
    return any(to_number(item.get(key)) is not None for item in items) and not holds_times(items, key)


def day_groups(names: Iterable[object]) -> dict[str, list[str]]:
    """Group attributes' names with those that differ only by the day. Other lists may be other series."""
    groups: dict[str, list[str]] = {}
    for name in names:
        if isinstance(name, str):
            groups.setdefault(_DAY_WORD.sub("", name.lower()), []).append(name)
    return groups


def describe(attributes: Mapping[str, Any]) -> str:
    """Name the lists among attributes and the keys of their items, or else the attributes, for a message."""
    lists = []
    for name, raw in attributes.items():
        with suppress(ListTooLongError):
            if collection := to_collection(raw):
                first = next(iter(collection))
                sample = ", ".join(map(str, first)) if isinstance(first, Mapping) else f"{str(first)[:30]}, …"
                lists.append(f"{name} [{sample}]")
            elif collection is None and isinstance(raw, str) and re.match(r"\s*(\[\s*[\[{(]|\{)", raw):
                lists.append(f'{name} "{raw[:60]}…"')
    return "; ".join(lists) or ", ".join(map(str, attributes)) or "–"
