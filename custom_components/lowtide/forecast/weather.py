"""The outdoor temperature over the whole horizon."""

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta

import numpy as np
from numpy.typing import NDArray

from .profile import History, typical
from .slots import Slots

_HALF_LIFE_DAYS = 2.0
# The thermometer's distance from the forecast fades by half in this time.
_OFFSET_HALF_LIFE_HOURS = 6.0
_HOUR = timedelta(hours=1)


def outdoor_c(
    slots: Slots, forecast: Sequence[tuple[datetime, float]], history: History | None, now_c: float | None
) -> NDArray[np.float64] | None:
    """Follow the forecast's points, else recent days, else the reading now; and begin at the reading."""
    hours = (np.arange(slots.count) + 0.5) * slots.hours
    if forecast and forecast[-1][0] > slots.start:
        expected = _along(hours, [((when - slots.start) / _HOUR, celsius) for when, celsius in forecast])
    elif history is not None and (usual := _usual(history, slots)) is not None:
        expected = usual
    else:
        return None if now_c is None else np.full(slots.count, now_c)
    if now_c is None:
        return expected
    offset_k: float = now_c - expected[0]
    return np.asarray(expected + offset_k * 0.5 ** ((hours - hours[0]) / _OFFSET_HALF_LIFE_HOURS))


def _along(hours: NDArray[np.float64], points: list[tuple[float, float]]) -> NDArray[np.float64]:
    """Interpolate between points. Past the last one, repeat the last day if there is a whole one."""
    known_hours, celsius = np.transpose(points)
    if known_hours[-1] - known_hours[0] >= 23:
        hours = hours - 24 * np.ceil((hours - known_hours[-1]) / 24).clip(min=0)
    return np.asarray(np.interp(hours, known_hours, celsius))


def _usual(history: History, slots: Slots) -> NDArray[np.float64] | None:
    usual = typical(history, slots, UTC, half_life_days=_HALF_LIFE_DAYS).mean
    known = np.flatnonzero(np.isfinite(usual))
    return np.asarray(np.interp(np.arange(slots.count), known, usual[known])) if len(known) else None
