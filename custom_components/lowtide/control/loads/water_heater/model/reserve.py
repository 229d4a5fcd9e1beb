"""How much hot water a tank keeps for draws that come early or large."""

import math
from dataclasses import dataclass, replace
from datetime import timedelta
from enum import StrEnum
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .....forecast.slots import Slots
from .hot_water_use import Series, Use

_HOUR = timedelta(hours=1)
_ERROR_SHARE = 0.25
_UNSEEN_SHARE = 2.0
# A reserve is there to be used. For this long, what was drawn from it is not bought back, down to a short shower.
_SPENT_FOR_HOURS, _NEVER_SPENT_KWH = 3, 2.0
# At first draws may come at any time, so this share of the tank is kept at the minimum.
_FIRST_SHARE = 0.9
# Waiting is worth a risk only if power gets cheaper soon, by this share of the mean price.
_WAITS_FOR_HOURS, _WORTH_WAITING_SHARE = 6, 0.15
_LARGEST_LOW_SHARE = 0.6


class Reserve(StrEnum):
    """The choice between saving and comfort."""

    SMALL = "small"
    NORMAL = "normal"
    LARGE = "large"


@dataclass(frozen=True, slots=True, kw_only=True)
class _Caution:
    """What counts as an hour of heavy use, and what share of a day's use is kept at any hour."""

    times_usual: float
    standard_deviations: float
    early_hours: int = 0
    day_share: float
    day_share_if_free: float


_CAUTIONS = {
    Reserve.SMALL: _Caution(times_usual=1.5, standard_deviations=0.5, day_share=0.1, day_share_if_free=0.25),
    Reserve.NORMAL: _Caution(times_usual=3.0, standard_deviations=1.0, day_share=0.2, day_share_if_free=0.4),
    Reserve.LARGE: _Caution(
        times_usual=3.0, standard_deviations=3.0, early_hours=1, day_share=0.45, day_share_if_free=0.6
    ),
}


class Space(NamedTuple):
    """Heat that the taps can take from a tank."""

    at_minimum_kwh: float
    """With all of its water at the minimum."""
    most_kwh: float
    """The most that a reserve may be."""
    ordinary_kwh: float = math.inf
    """The same, if its maximum were no higher than is usual."""


class Needs(NamedTuple):
    """Heat that the taps can take, at each slot's end."""

    kept_kwh: Series
    """What the plan holds ready."""
    low_kwh: Series
    """With less hot water than this, the cold water below it is heated."""


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class Risk:
    """What a reserve depends on, beside the household's use."""

    slots: Slots
    price: Series
    reserve: Reserve
    unseen_hours: int
    """How long a draw may take to show."""


def needs_of(use: Use, risk: Risk, space: Space) -> Needs:
    """Enough for an hour of heavy use, and more while little is known, or while more costs nothing."""
    heavy_kwh = _heavy_kwh(use, risk, space.most_kwh)
    if risk.reserve is Reserve.NORMAL and space.ordinary_kwh < space.most_kwh:
        # A high maximum is there to store cheap heat. Dear heat goes up there only for use that is likely.
        likely_kwh = _heavy_kwh(use, replace(risk, reserve=Reserve.SMALL), space.most_kwh)
        heavy_kwh = np.maximum(np.minimum(heavy_kwh, space.ordinary_kwh), likely_kwh)
    lately_kwh = use.drawn_kwh(risk.slots, _SPENT_FOR_HOURS)
    first_kwh = min(space.at_minimum_kwh, space.most_kwh) * _FIRST_SHARE * use.record.newness
    kept_kwh = np.maximum(heavy_kwh - lately_kwh, np.minimum(heavy_kwh, _NEVER_SPENT_KWH)).clip(min=first_kwh)
    caution, day_kwh = _CAUTIONS[risk.reserve], 24 * use.expected_kw(risk.slots).mean()
    shares = [caution.day_share_if_free, caution.day_share]
    any_hour_kwh = day_kwh * np.interp(_gain_of_waiting(risk), [0, _WORTH_WAITING_SHARE], shares)
    return Needs(kept_kwh, np.maximum(kept_kwh, np.minimum(any_hour_kwh, _LARGEST_LOW_SHARE * space.most_kwh)))


def _heavy_kwh(use: Use, risk: Risk, most_kwh: float) -> Series:
    """Heavy use in the hour that follows, and what may have gone unseen in those before."""
    slots, unseen, caution = risk.slots, risk.unseen_hours, _CAUTIONS[risk.reserve]
    first, early = use.hour_of(slots.start), caution.early_hours
    count = (slots.end - first) // _HOUR + 2
    mean_kwh, own_kwh = use.hourly_kwh(first - unseen * _HOUR, unseen + count + early)
    # What is found late is shared out over the hours, so their spreads go together, and add up in full.
    spread_kwh = np.hypot(own_kwh[unseen:], np.convolve(own_kwh, [0] + [_UNSEEN_SHARE] * unseen, "valid"))
    margin_kwh = caution.standard_deviations * spread_kwh + _ERROR_SHARE * (use.record.error_kwh or 0.0)
    hourly_kwh = np.minimum(caution.times_usual * mean_kwh[unseen:] + margin_kwh, most_kwh)
    ends = (slots.start - first) / _HOUR + slots.hours * np.arange(1, slots.count + 1)
    return np.asarray(np.interp(ends, np.arange(count), np.maximum(hourly_kwh[:count], hourly_kwh[early:])))


def _gain_of_waiting(risk: Risk) -> Series:
    """How much cheaper than the hour from each slot the next hours get, as a share of the mean price."""
    per_hour = max(round(1 / risk.slots.hours), 1)
    ahead = _WAITS_FOR_HOURS * per_hour
    soon = sliding_window_view(np.pad(risk.price, (0, ahead), mode="edge"), ahead + 1)
    return np.asarray((soon[:, :per_hour].mean(axis=1) - soon.min(axis=1)) / (np.abs(risk.price).mean() or 1.0))
