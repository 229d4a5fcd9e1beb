"""Finds the part of a stored state that can be used, so that damage costs no more than it must."""

from collections.abc import Callable
from datetime import datetime
from typing import Any

from .home import HomeControl
from .home_spec import HomeSpec, HomeState
from .types.codec import unread_fields
from .types.readings import Readings

DAMAGE = (ValueError, TypeError, LookupError, ArithmeticError)
_NOTHING = object()


def dry_run(spec: HomeSpec, stored: Any, now: datetime) -> None:
    """Raise one of `DAMAGE` for values that have the right type and are still impossible."""
    control = HomeControl(spec, stored, now)
    control.step(Readings(), now)
    control.faults(now)


def recover(spec: HomeSpec, stored: Any, now: datetime) -> tuple[Any, bool]:
    """Return the sound part of a stored state, and whether all of it is sound and is read."""

    def is_sound(candidate: Any) -> bool:
        try:
            dry_run(spec, candidate, now)
        except DAMAGE:
            return False
        return True

    if is_sound(stored):
        return stored, not _has_unread_fields(spec, stored)
    part = _sound_part(stored, is_sound)
    return {} if part is _NOTHING else part, False


def _has_unread_fields(spec: HomeSpec, stored: Any) -> bool:
    """Notice a field that was renamed without a migration. A load of another variant is expected to have others."""
    states = [(spec.loads[key].variant, state) for key, state in stored.get("loads", {}).items() if key in spec.loads]
    return bool(unread_fields(HomeState, stored)) or any(
        unread_fields(variant.state_type, state)
        for variant, state in states
        if state.get("variant", variant.name) == variant.name
    )


def _sound_part(value: Any, is_sound: Callable[[Any], bool]) -> Any:
    """Keep each field or record that is sound. A record with required fields, such as a job, goes or stays whole."""
    if is_sound(value):
        return value
    if isinstance(value, dict) and is_sound({}):
        kept: dict[str, Any] = {}
        for key, item in value.items():
            part = _sound_part(item, lambda candidate, key=key: is_sound(kept | {key: candidate}))  # type: ignore[misc]
            if part is not _NOTHING:
                kept[key] = part
        return kept
    if isinstance(value, list) and all(isinstance(item, dict) for item in value) and is_sound([]):
        items: list[Any] = []
        for item in value:
            items += [item] if is_sound([*items, item]) else []
        return items
    return _NOTHING
