"""The home's use of power apart from the loads that are steered."""

from collections.abc import Iterable
from datetime import tzinfo

import numpy as np
from numpy.typing import NDArray

from .profile import History, typical, wall_clock
from .slots import Slots

_HALF_LIFE_DAYS = 10.0
_OTHER_KIND_WEIGHT = 0.05
# A household of about 9 kWh a day, as (hour, kW), for the hours that have no history yet.
_DEFAULT_DAY = ((0, 0.25), (5, 0.2), (7.5, 0.45), (10, 0.35), (16, 0.35), (19, 0.7), (22, 0.45), (24, 0.25))


def _evened_out(house_kw: NDArray[np.float64]) -> NDArray[np.float64]:
    """Take the mean of a meter that is read once a day. No house draws nothing in most hours."""
    known = house_kw[house_kw >= 0]
    is_read_daily = len(known) >= 24 and (known == 0).mean() > 0.9
    return np.where(house_kw >= 0, known.mean(), np.nan) if is_read_daily else house_kw


def base_load_kw(
    house: History | None, steered_kw: Iterable[NDArray[np.float64]], slots: Slots, zone: tzinfo
) -> NDArray[np.float64]:
    """Expect what the house drew at the same time on days of the same kind, less the steered loads.

    Each of `steered_kw` has the slots of `house`.
    """
    default = np.interp(wall_clock(slots, zone)[0], *np.transpose(_DEFAULT_DAY))
    if house is None or not (house.values >= 0).any():
        return np.asarray(default)
    house = History(house.slots, _evened_out(house.values))
    # A meter that is reset or replaced shows as one hour below zero, or far above any other.
    ceiling_kw = 20 + 10 * np.median(house.values[house.values >= 0])
    rest_kw = np.where((house.values >= 0) & (house.values <= ceiling_kw), house.values, np.nan)
    for load_kw in steered_kw:
        rest_kw = rest_kw - np.nan_to_num(load_kw).clip(min=0)
    usual = typical(
        History(house.slots, rest_kw.clip(min=0)),
        slots,
        zone,
        half_life_days=_HALF_LIFE_DAYS,
        other_kind_weight=_OTHER_KIND_WEIGHT,
    ).mean
    return np.where(np.isnan(usual), default, usual)
