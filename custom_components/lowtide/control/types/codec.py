"""Dataclasses to and from JSON values, by their annotations.

A field that is absent takes its default and an unknown key is ignored, so adding a field needs no migration.
Any other change does.
"""

from collections.abc import Mapping
from dataclasses import MISSING, fields, is_dataclass
from datetime import datetime, time
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Any, TypeAliasType, cast, get_args, get_origin, get_type_hints

# Within these, sums of times and numbers can't overflow.
LARGEST_NUMBER = 1e15
YEARS = range(1900, 3000)
_PLAIN = frozenset({float, int, bool, str, NoneType})
_NAMES = {int | float: "a number", str: "text", bool: "true or false", list | tuple: "a list", Mapping: "an object"}


class FormatError(ValueError):
    """A value that doesn't fit its field."""

    def __init__(self, message: str, *path: str | int) -> None:
        super().__init__(message, *path)
        self.message, self.path = message, path

    def __str__(self) -> str:
        field = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in self.path).lstrip(".")
        return f"{field}: {self.message}" if field else self.message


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


def decode[T](kind: type[T], value: Any, *path: str | int) -> T:
    """Rebuild a `kind` from JSON values. Raises FormatError, which names the field, beginning with `path`."""
    try:
        return cast("T", _decode(kind, value))
    except FormatError as error:
        raise FormatError(error.message, *path, *error.path) from error
    except (ValueError, TypeError, ArithmeticError) as error:
        raise FormatError(str(error), *path) from error


def unread_fields(kind: type, value: Any) -> list[str]:
    """The keys, at any depth, that decoding would ignore."""
    return _keys_beyond(value, encode(decode(kind, value)))


def _keys_beyond(given: Any, read: Any) -> list[str]:
    if isinstance(given, Mapping):
        return [name for key in given for name in (_keys_beyond(given[key], read[key]) if key in read else [key])]
    if isinstance(given, list):
        return [name for pair in zip(given, read, strict=False) for name in _keys_beyond(*pair)]
    return []


def _decode(kind: Any, value: Any) -> Any:
    origin, arguments = get_origin(kind), get_args(kind)
    if kind is Any:
        return value
    if isinstance(kind, TypeAliasType):
        return _decode(kind.__value__, value)
    if origin is UnionType:
        (present,) = (argument for argument in arguments if argument is not NoneType)
        return None if value is None else _decode(present, value)
    if origin in (list, tuple):
        return origin(_decode_items(arguments, _expect(value, list | tuple), has_fixed_length=origin is tuple))
    if origin is dict:
        return {key: decode(arguments[1], item, key) for key, item in _expect(value, Mapping).items()}
    if isinstance(kind, type) and is_dataclass(kind):
        return _decode_record(kind, _expect(value, Mapping))
    return _decode_scalar(kind, value)


def _decode_items(kinds: tuple[Any, ...], items: Any, *, has_fixed_length: bool) -> list[Any]:
    if not has_fixed_length or kinds[-1] is Ellipsis:
        kinds = kinds[:1] * len(items)
    if len(kinds) != len(items):
        raise ValueError(f"expected {len(kinds)} items, found {len(items)}")
    return [decode(kind, item, index) for index, (kind, item) in enumerate(zip(kinds, items, strict=True))]


def _decode_record(kind: Any, given: Mapping[str, Any]) -> Any:
    values, hints = {}, _hints(kind)
    for field in fields(kind):
        if field.name in given:
            values[field.name] = decode(hints[field.name], given[field.name], field.name)
        elif field.default is MISSING and field.default_factory is MISSING:
            raise FormatError("is missing", field.name)
    return kind(**values)


@cache
def _hints(kind: Any) -> dict[str, Any]:
    return get_type_hints(kind)


def _decode_scalar(kind: Any, value: Any) -> Any:
    if kind is float or kind is int:
        if not abs(_expect(value, int | float)) < LARGEST_NUMBER:
            raise ValueError(f"{value} is out of range")
        return kind(value)
    if issubclass(kind, datetime):
        instant = datetime.fromisoformat(_expect(value, str))
        if instant.tzinfo is None or instant.year not in YEARS:
            raise ValueError(f"{value} has no time zone, or is out of range")
        return instant
    if kind is time:
        return time.fromisoformat(_expect(value, str))
    if issubclass(kind, Enum):
        return kind(value)
    return _expect(value, kind)


def _expect(value: Any, kind: Any) -> Any:
    if not isinstance(value, kind) or (isinstance(value, bool) and kind is not bool):
        raise TypeError(f"expected {_NAMES.get(kind, kind)}, found {value!r:.40}")
    return value
