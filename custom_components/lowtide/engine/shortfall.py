"""What a plan fails to meet, and how much that weighs against money."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from .series import TOLERANCE, Flags, Series

BATTERY = "battery"
GRID = "grid"


class ShortfallKind(StrEnum):
    """What is missed."""

    TOO_COLD = "too_cold"
    TOO_WARM = "too_warm"
    ENERGY_MISSING = "energy_missing"
    LATE = "late"
    QUIET_HOURS = "quiet_hours"
    OVER_LIMIT = "over_limit"
    BATTERY_LOW = "battery_low"
    OVERLAP = "overlap"
    """It runs together with a load of its exclusive group, because neither has a choice."""
    BROKEN_RULE = "broken_rule"
    """The load can't run this way. No plan has this, but a schedule given to `assess` can."""


@dataclass(frozen=True, kw_only=True)
class Shortfall:
    """One thing that a plan misses."""

    load: str
    """A load's name, "battery" or "grid"."""
    kind: ShortfallKind
    amount: float
    """At its worst."""
    unit: str
    slot: int
    """The first that is affected."""


def worst_of(load: str, kind: ShortfallKind, missed: Series, unit: str) -> tuple[Shortfall, ...]:
    """The shortfall of a series that should not be positive, if it has one."""
    slots = np.flatnonzero(missed > TOLERANCE)
    if not slots.size:
        return ()
    return (Shortfall(load=load, kind=kind, amount=float(missed.max()), unit=unit, slot=int(slots[0])),)


def count_of(load: str, kind: ShortfallKind, affected: Flags) -> tuple[Shortfall, ...]:
    """The shortfall of a rule that each slot keeps or breaks, if any breaks it."""
    slots = np.flatnonzero(affected)
    if not slots.size:
        return ()
    return (Shortfall(load=load, kind=kind, amount=float(slots.size), unit="slots", slot=int(slots[0])),)


class Rank:
    """The weight of a missed kWh, kelvin-hour or hour, in multiples of all the money that a problem has at stake."""

    HORIZON_END = 0.1
    RESERVE = 1.0
    NUISANCE = 30.0
    COMFORT = 1e3
    BREAKER = 1e8
    OVERLAP = 1e8
    RULE = 1e12


LEAST_MISS = 0.01
"""Added to every miss, so that no saving pays for a very small one."""


def severity(missed: Series, scale: float = 1.0) -> Series:
    """How bad each value is, where positive values are misses and `scale` turns them into a rank's unit."""
    return (missed * scale + LEAST_MISS) * (missed > TOLERANCE)
