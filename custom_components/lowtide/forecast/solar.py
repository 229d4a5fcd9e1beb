"""Solar and wind power over the whole horizon."""

from datetime import UTC, timedelta

import numpy as np
from numpy.typing import NDArray

from .profile import History, typical
from .slots import Slots
from .timeline import Timeline, resample

_DAY = timedelta(days=1)
_DAYS_REPEATED = 3
_LONGEST_BRIDGE = timedelta(hours=3)
_HALF_LIFE_DAYS = 3.0


def forecast_kw(forecast: Timeline, slots: Slots) -> NDArray[np.float64]:
    """One array's power in each slot. A gap is night, unless it is a short one in daylight or a whole day.

    A missing day, and the time before and after the forecast, are like the nearest day that it has.
    """
    if not forecast:
        return np.zeros(slots.count)
    day = _DAY // slots.length
    back = _DAYS_REPEATED * day
    span = Slots(slots.start - back * slots.length, back + slots.count, slots.length)
    power_kw = resample(forecast, span, gaps_are_zero=True).clip(min=0)
    missing = np.isnan(resample(forecast, span))
    for start, end in np.flatnonzero(np.diff(missing, prepend=False, append=False)).reshape(-1, 2):
        if start == 0:
            for slot in reversed(range(min(end, span.count - day))):
                power_kw[slot] = power_kw[slot + day]
        elif end == span.count or end - start >= day:
            for slot in range(max(start, day), end):
                power_kw[slot] = power_kw[slot - day]
        elif end - start <= _LONGEST_BRIDGE // slots.length and power_kw[start - 1] and power_kw[end]:
            power_kw[start - 1 : end + 1] = np.linspace(power_kw[start - 1], power_kw[end], end - start + 2)
    return power_kw[back:]


def from_history_kw(production: History, slots: Slots) -> NDArray[np.float64]:
    """Expect the mean of recent days. The sun ignores clock changes, so days are compared in UTC."""
    usual = typical(production, slots, UTC, half_life_days=_HALF_LIFE_DAYS).mean
    # Many inverters report nothing at night.
    return np.nan_to_num(usual).clip(min=0)
