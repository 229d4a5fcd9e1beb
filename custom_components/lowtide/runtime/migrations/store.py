"""Migrations of the run state."""

from collections.abc import Callable
from copy import deepcopy
from typing import Any

from ...const import LOGGER
from .room import seed_rooms
from .water_heater import carry_tanks_over

type Step = Callable[[dict[str, Any]], None]
"""Changes a home's stored state in place."""

VERSION = 2


def _name_baseline_starts(home: dict[str, Any]) -> None:
    for ledger in home.get("account", {}).get("ledgers", {}).values():
        ledger["baseline_start"] = ledger.pop("errand", None)


def _date_the_state(home: dict[str, Any]) -> None:
    """Tell from the last plan whether the clock has been set back since."""
    home["stepped_at"] = (home.get("schedule") or {}).get("made_at")


_STEPS_TO: dict[int, tuple[Step, ...]] = {2: (_name_baseline_starts, _date_the_state, carry_tanks_over, seed_rooms)}


def migrated(home: Any, version: int) -> Any:
    """A state of an earlier version, in today's. A damaged part is left as it is, for the reader to report."""
    for later in range(version + 1, VERSION + 1):
        for step in _STEPS_TO[later]:
            changed = deepcopy(home)
            try:
                step(changed)
            except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
                LOGGER.debug("The step %s to version %d was left out: %r", step.__name__, later, error)
            else:
                home = changed
    return home
