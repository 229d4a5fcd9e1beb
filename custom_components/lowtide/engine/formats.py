"""Problems and plans as JSON. The dataclasses' fields are the format."""

import math
from collections.abc import Callable, Mapping
from dataclasses import MISSING, fields, is_dataclass
from difflib import get_close_matches
from enum import StrEnum
from reprlib import repr as brief
from typing import Any

import numpy as np

from .battery import Battery, Mode
from .checks import MAX_SLOTS, ProblemError, inside
from .group_limit import GroupLimit
from .loads import KINDS, Load, Switching
from .own_meter import OwnMeter
from .peaks import PeakCharge, PeakStep
from .plan import Plan
from .problem import Problem
from .series import Series

VERSION = 1

type Reader[T] = Callable[[str, Any], T]
"""Takes a field's path and its JSON value."""


def parse_problem(document: Mapping[str, Any]) -> Problem:
    """Read a problem from parsed JSON, or raise ProblemError. An optional field that is null counts as absent."""
    content = _object("problem", document)
    if (version := _whole("version", _take(content, "version"))) != VERSION:
        raise ProblemError("version", f"must be {VERSION}, not {brief(version)}")
    return _build(Problem, content)


def problem_to_json(problem: Problem) -> dict[str, Any]:
    """Write a problem so that `parse_problem` reads it back."""
    return {"version": VERSION, **_to_json(problem)}


def plan_to_json(plan: Plan) -> dict[str, Any]:
    """Write a plan with plain numbers, lists and strings."""
    return dict(_to_json(plan))


def _to_json(value: Any) -> Any:
    if is_dataclass(value):
        kind = {"kind": value.kind} if hasattr(value, "kind") else {}
        return kind | {field.name: _to_json(getattr(value, field.name)) for field in fields(value)}
    match value:
        case dict():
            return {key: _to_json(item) for key, item in value.items()}
        case tuple() | list():
            return [_to_json(item) for item in value]
        case StrEnum():
            return value.value
        case float() if value == math.inf:
            return None
        case np.ndarray() | np.generic():
            return value.tolist()
    return value


def _build[T](model: type[T], content: dict[str, Any]) -> T:
    known = {field.name: field for field in fields(model)}  # type: ignore[arg-type]
    for name in content:
        if name not in known:
            hint = "".join(f"; did you mean {match}?" for match in get_close_matches(str(name), known, n=1))
            raise ProblemError(name if str(name).isidentifier() else brief(name), f"is not a known field{hint}")
    given = [name for name, field in known.items() if field.default is MISSING or content.get(name) is not None]
    return model(**{name: _READERS[known[name].type](name, _take(content, name)) for name in given})


def _take(content: dict[str, Any], name: str) -> Any:
    if name not in content:
        raise ProblemError(name, "is missing")
    return content.pop(name)


def _object(path: str, value: Any) -> dict[str, Any]:
    if not isinstance(value, Mapping):
        raise ProblemError(path, f"must be an object, not {brief(value)}")
    return dict(value)


def _number(path: str, value: Any) -> float:
    try:
        number = math.nan if isinstance(value, bool) else float(value)
    except TypeError, ValueError, OverflowError:
        number = math.nan
    if not math.isfinite(number):
        raise ProblemError(path, f"must be a finite number such as 1.5, not {brief(value)}")
    return number


def _whole(path: str, value: Any) -> int:
    if not (number := _number(path, value)).is_integer():
        raise ProblemError(path, f"must be a whole number, not {brief(value)}")
    return int(number)


def _flag(path: str, value: Any) -> bool:
    if (word := str(value).strip().lower()) not in {"true", "false", "1", "0"}:
        raise ProblemError(path, f"must be true or false, not {brief(value)}")
    return word in {"true", "1"}


def _text(path: str, value: Any) -> str:
    if not isinstance(value, str):
        raise ProblemError(path, f"must be text, not {brief(value)}")
    return value


def _mode(path: str, value: Any) -> Mode:
    if _text(path, value) not in Mode:
        raise ProblemError(path, f"must be one of {', '.join(Mode)}, not {brief(value)}")
    return Mode(value)


def _load(path: str, value: Any) -> Load:
    content = _object(path, value)
    with inside(path):
        if (kind := _text("kind", _take(content, "kind"))) not in KINDS:
            raise ProblemError("kind", f"must be one of {', '.join(KINDS)}, not {brief(kind)}")
        return _build(KINDS[kind], content)


def _nested[T](model: type[T]) -> Reader[T]:
    def read(path: str, value: Any) -> T:
        content = _object(path, value)
        with inside(path):
            return _build(model, content)

    return read


def _list_of[T](read_item: Reader[T]) -> Reader[tuple[T, ...]]:
    def read(path: str, value: Any) -> tuple[T, ...]:
        if not isinstance(value, list | tuple):
            raise ProblemError(path, f"must be a list, not {brief(value)}")
        if len(value) > MAX_SLOTS:
            raise ProblemError(path, f"is too long: no list may have more than {MAX_SLOTS} items, not {len(value)}")
        return tuple(read_item(f"{path}[{index}]", item) for index, item in enumerate(value))

    return read


def _series(path: str, value: Any) -> Series:
    return np.array(_list_of(_number)(path, value), dtype=float)


_READERS: dict[object, Reader[Any]] = {
    float: _number,
    float | None: _number,
    int: _whole,
    bool: _flag,
    str: _text,
    str | None: _text,
    tuple[int, ...]: _list_of(_whole),
    tuple[float, ...]: _list_of(_number),
    tuple[float | None, ...]: _list_of(lambda path, value: None if value is None else _number(path, value)),
    tuple[str, ...]: _list_of(_text),
    tuple[PeakStep, ...]: _list_of(_nested(PeakStep)),
    tuple[GroupLimit, ...]: _list_of(_nested(GroupLimit)),
    tuple[OwnMeter, ...]: _list_of(_nested(OwnMeter)),
    tuple[tuple[str, ...], ...]: _list_of(_list_of(_text)),
    tuple[PeakCharge, ...]: _list_of(_nested(PeakCharge)),
    Series: _series,
    Series | None: _series,
    tuple[bool, ...]: _list_of(_flag),
    tuple[bool | None, ...]: _list_of(lambda path, value: None if value is None else _flag(path, value)),
    tuple[Load, ...]: _list_of(_load),
    Battery | None: _nested(Battery),
    Mode: _mode,
    tuple[Mode, ...]: _list_of(_mode),
    Switching: _nested(Switching),
}
