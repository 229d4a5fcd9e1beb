"""Solar and wind power over the whole horizon."""

from datetime import UTC, timedelta

import numpy as np
from numpy.typing import NDArray

from .profile import History, typical
from .slots import Slots
from .timeline import Timeline, resample

_DAY = timedelta(days=1)
_DAYS_REPEATED = 3
_HALF_LIFE_DAYS = 3.0


def forecast_kw(forecast: Timeline, slots: Slots) -> NDArray[np.float64]:
    """One array's power in each slot. A gap in the forecast is night; after its end, its last day repeats."""
    if not forecast:
        return np.zeros(slots.count)
    day = _DAY // slots.length
    back = _DAYS_REPEATED * day
    span = Slots(slots.start - back * slots.length, back + slots.count, slots.length)
    power_kw = resample(forecast, span, gaps_are_zero=True).clip(min=0)
    for slot in range(max(span.index_from(forecast[-1].end), day), span.count):
        power_kw[slot] = power_kw[slot - day]
    return power_kw[back:]


def from_history_kw(production: History, slots: Slots) -> NDArray[np.float64]:
    """Expect the mean of recent days. The sun ignores clock changes, so days are compared in UTC."""
    usual = typical(production, slots, UTC, half_life_days=_HALF_LIFE_DAYS).mean
    # Many inverters report nothing at night.
    return np.nan_to_num(usual).clip(min=0)
