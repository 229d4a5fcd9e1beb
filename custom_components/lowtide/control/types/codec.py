"""Dataclasses to and from JSON values, by their annotations.

A field that is absent takes its default and an unknown key is ignored, so adding a field needs no migration.
"""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from datetime import datetime, time
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Any, cast, get_args, get_origin, get_type_hints

# Within these, sums of times and numbers can't overflow.
LARGEST_NUMBER = 1e15
YEARS = range(1900, 3000)
_PLAIN = frozenset({float, int, bool, str, NoneType})


def encode(value: Any) -> Any:
    """Return `value` as plain JSON values."""
    if type(value) in _PLAIN:
        return value
    match value:
        case Enum():
            return value.value
        case float() | int() | str():
            return value
        case datetime() | time():
            return value.isoformat()
        case list() | tuple():
            # Most of a state is series of numbers, and this runs on the event loop.
            return list(value) if _PLAIN.issuperset(map(type, value)) else [encode(item) for item in value]
        case Mapping():
            return {key: encode(item) for key, item in value.items()}
    kind: Any = type(value)
    return {name: encode(getattr(value, name)) for name in _field_names(kind)}


@cache
def _field_names(kind: Any) -> tuple[str, ...]:
    return tuple(field.name for field in fields(kind))


def decode[T](kind: type[T], value: Any) -> T:
    """Rebuild a `kind` from JSON values. Raises ValueError or TypeError when they don't fit."""
    return cast("T", _decode(kind, value))


def _decode(kind: Any, value: Any) -> Any:
    origin, arguments = get_origin(kind), get_args(kind)
    if kind is Any:
        return value
    if origin is UnionType:
        (present,) = (argument for argument in arguments if argument is not NoneType)
        return None if value is None else _decode(present, value)
    if origin in (list, tuple):
        return origin(_decode(arguments[0], item) for item in _expect(value, list | tuple))
    if origin is dict:
        return {key: _decode(arguments[1], item) for key, item in _expect(value, Mapping).items()}
    if isinstance(kind, type) and is_dataclass(kind):
        hints, given = _hints(kind), _expect(value, Mapping)
        return kind(**{name: _decode(hint, given[name]) for name, hint in hints.items() if name in given})
    return _decode_scalar(kind, value)


@cache
def _hints(kind: Any) -> dict[str, Any]:
    return get_type_hints(kind)


def _decode_scalar(kind: Any, value: Any) -> Any:
    if kind is float or kind is int:
        if not abs(value) < LARGEST_NUMBER:
            raise ValueError(f"{value} is out of range")
        return kind(value)
    if issubclass(kind, datetime):
        instant = datetime.fromisoformat(value)
        if instant.tzinfo is None or instant.year not in YEARS:
            raise ValueError(f"{value} has no time zone, or is out of range")
        return instant
    if kind is time:
        return time.fromisoformat(value)
    if issubclass(kind, Enum):
        return kind(value)
    return _expect(value, kind)


def _expect(value: Any, kind: Any) -> Any:
    if not isinstance(value, kind):
        raise TypeError(f"expected {kind}, found {type(value).__name__}")
    return value
