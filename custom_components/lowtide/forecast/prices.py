"""Prices for the slots that no source has published yet."""

from datetime import timedelta, tzinfo

import numpy as np
from numpy.typing import NDArray

from .profile import History, typical
from .slots import Slots
from .tariff import Holidays
from .timeline import Timeline, resample

LOOK_BACK = timedelta(days=14)
_HALF_LIFE_DAYS = 4.0
_OTHER_KIND_WEIGHT = 0.1
# A guessed bargain must lose to a published one, so estimates keep only this share of their usual swing.
_SWING_SHARE = 0.85
# The last known price's distance from its usual level fades by half in this time.
_SURPRISE_HALF_LIFE_HOURS = 12.0
_LOWEST_SHARE_OF_MEAN = 0.1


def complete_prices(
    known: Timeline, slots: Slots, zone: tzinfo, *, never_free: bool = True, holidays: Holidays = frozenset()
) -> tuple[NDArray[np.float64], NDArray[np.bool_]] | None:
    """A price for every slot, and which of them are estimates. None if no recent price is known."""
    back = LOOK_BACK // slots.length
    span = Slots(slots.start - back * slots.length, back + slots.count, slots.length)
    values = resample(known, span)
    missing = np.isnan(values)
    if missing.all():
        return None
    if not missing[back:].any():
        return values[back:], missing[back:]

    usual = typical(
        History(span, values),
        span,
        zone,
        half_life_days=_HALF_LIFE_DAYS,
        other_kind_weight=_OTHER_KIND_WEIGHT,
        holidays=holidays,
    )
    level = float(np.nanmean(usual.mean))
    expected = np.nan_to_num(usual.mean, nan=level)
    guess = level + _SWING_SHARE * (expected - level) + _fading_surprise(values - expected, slots.hours)
    if never_free:
        guess = np.maximum(guess, _LOWEST_SHARE_OF_MEAN * np.nanmean(np.abs(values)))
    guess = np.where(usual.repeats & (expected > 0 if never_free else True), expected, guess)
    return np.where(missing, guess, values)[back:], missing[back:]


def _fading_surprise(surprise: NDArray[np.float64], slot_hours: float) -> NDArray[np.float64]:
    """Carry forward how far the last few known prices lay from the usual; the median keeps a lone spike out."""
    carried = np.zeros(len(surprise))
    known = np.isfinite(surprise)
    recent_slots = max(round(3 / slot_hours), 1)
    for gap in np.flatnonzero(known[:-1] & ~known[1:]) + 1:
        hours = np.arange(len(surprise) - gap) * slot_hours
        last = np.nanmedian(surprise[max(gap - recent_slots, 0) : gap])
        carried[gap:] = last * 0.5 ** (hours / _SURPRISE_HALF_LIFE_HOURS)
    return carried
