"""Timers, which follow the clock when it is set back, so that no wait is drawn out."""

from annotationlib import Format, get_annotations
from collections.abc import Iterator, Mapping
from datetime import datetime, timedelta
from typing import Any, get_args

type Timer = datetime
"""An instant from which or until which a duration is counted, unlike an appointment on the wall clock.

Annotate it in the body of its class, where `shift_timers` can see it. It may be inside a list, a tuple or a dict.
"""

_CONTROL_PACKAGE = __name__.rsplit(".", 2)[0]


def shift_timers(by: timedelta, *owners: object, deep: bool = True) -> None:
    """Move the timers of some objects, and if `deep` those of all the control objects that they hold."""
    seen: set[int] = set()
    waiting = list(owners)
    while waiting:
        if id(owner := waiting.pop()) not in seen:
            seen.add(id(owner))
            for name in _timer_names(type(owner)):
                setattr(owner, name, _shifted(getattr(owner, name), by))
            waiting += _control_objects(object.__getstate__(owner)) if deep else ()


def _timer_names(kind: type) -> frozenset[str]:
    annotations = (get_annotations(base, format=Format.FORWARDREF) for base in kind.__mro__)
    return frozenset(name for hints in annotations for name, hint in hints.items() if _holds_timer(hint))


def _holds_timer(hint: Any) -> bool:
    return hint is Timer or any(map(_holds_timer, get_args(hint)))


def _shifted(value: Any, by: timedelta) -> Any:
    match value:
        case datetime():
            return value + by
        case dict():
            return {key: _shifted(item, by) for key, item in value.items()}
        case list() | tuple():
            return type(value)(_shifted(item, by) for item in value)
    return value


def _control_objects(value: object) -> Iterator[object]:
    if isinstance(value, Mapping | list | tuple):
        for item in value.values() if isinstance(value, Mapping) else value:
            yield from _control_objects(item)
    elif type(value).__module__.startswith(_CONTROL_PACKAGE):
        yield value
