"""Algorithm 1: the best start for one appliance in `A_1`, such as a washer."""

import numpy as np

from ..series import Indices, Series
from .formulation import NoScheduleError
from .renewable import Supply, Usage, reserve_dearest_first, serve_real_time


def start_costs(profile_kwh: Series, starts: Indices, supply: Supply) -> Series:
    """Lines 3 to 11: what the cycle costs from each start. The loop over `j` runs as the rows of arrays."""
    slots, demand_kwh = spread(profile_kwh, starts, len(supply.price))
    renewable_kwh = reserve_dearest_first(
        supply.coverable_kwh(demand_kwh, slots), supply.price[slots], supply.available_kwh[slots]
    )
    cost: Series = supply.cost(demand_kwh, renewable_kwh, slots).sum(axis=1)
    # Rounded, so that the order of a sum doesn't choose between starts that cost the same.
    return cost.round(12)


def schedule_uninterruptible(profile_kwh: Series, window: range, supply: Supply) -> Usage:
    """Run the cycle from its cheapest start in the window, the first among equals."""
    starts = np.arange(window.start, min(window.stop, len(supply.price)) - len(profile_kwh) + 1)
    if not starts.size:
        raise NoScheduleError("The cycle is longer than its window")
    start = starts[np.argmin(start_costs(profile_kwh, starts, supply))]  # Lines 12 to 14.
    demand_kwh = np.zeros(len(supply.price))
    demand_kwh[start : start + len(profile_kwh)] = profile_kwh
    return serve_real_time(demand_kwh, supply)


def spread(profile: Series, starts: Indices, horizon: int) -> tuple[Indices, Series]:
    """For each start, a row of the cycle's slots and a row of its profile, which is zero past the horizon."""
    slots = starts[:, np.newaxis] + np.arange(len(profile))
    return np.minimum(slots, horizon - 1), np.where(slots < horizon, profile, 0.0)
