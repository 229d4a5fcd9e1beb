"""The cheapest time for a load that the plan knows nothing of."""

import math
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

from ...engine import PeakCharge, Problem
from ..types.reasons import RefusedError
from ..types.schedule import Schedule
from ..types.series import Series
from ..types.wall_clock import HOUR, MINUTE

# The schedule's powers are rounded to watts.
ROUNDING_KW = 0.001


@dataclass(frozen=True, slots=True, kw_only=True)
class Window:
    """A stretch of constant power, and what it adds to the plan's cost."""

    start: datetime
    end: datetime
    energy_kwh: float
    solar_kwh: float
    """The part that the plan would otherwise export or curtail."""
    cost: float
    peak_cost: float
    """The part of the cost that is a rise of the peak charge."""
    price_estimated: bool


def cheapest_window(
    schedule: Schedule,
    *,
    power_kw: float,
    duration: timedelta,
    start_after: datetime,
    finish_by: datetime,
    limit_kw: float | None,
    peak_charges: tuple[PeakCharge, ...] = (),
) -> Window:
    """Search on top of the plan, whose loads and battery stay as they are. Of equally cheap times, the first wins."""
    slots = schedule.slots
    if finish_by - start_after < duration:
        raise RefusedError("window_too_short")
    first, last = max(start_after, slots.start), min(finish_by, slots.end) - duration
    if last < first:
        raise RefusedError("beyond_the_plan")
    # The cost is linear in the start until one end of the window crosses a slot's edge.
    edges = [*slots.starts(), slots.end]
    corners = {first, last, *edges, *(edge - duration for edge in edges)}
    starts = sorted(start for start in corners if first <= start <= last)
    hours = _hours_in_slots(schedule, starts, duration)

    grid_kw = np.array(schedule.grid_kw)
    free_kw = np.minimum(schedule.curtailed_kw or 0.0, power_kw)
    drawn_kw = grid_kw + power_kw - free_kw
    most_kw = np.array([math.inf if kw is None else kw for kw in schedule.limit_kw] or math.inf)
    is_too_much = drawn_kw > np.minimum(most_kw, limit_kw or math.inf) + ROUNDING_KW
    fits = ~hours[:, is_too_much].any(axis=1)
    if not fits.any():
        raise RefusedError("no_headroom")
    peak_costs = _peak_costs(schedule, peak_charges, hours, drawn_kw, power_kw)
    exported_kw = np.clip(-grid_kw, 0, power_kw - free_kw)
    solar_kw = free_kw + exported_kw
    costs = hours @ (exported_kw * schedule.export_price + (power_kw - solar_kw) * schedule.import_price) + peak_costs
    best = int(np.argmax(fits & np.isclose(costs, costs[fits].min(), rtol=1e-9, atol=1e-9)))
    return Window(
        start=starts[best],
        end=starts[best] + duration,
        energy_kwh=round(power_kw * (duration / HOUR), 3),
        solar_kwh=round(float(hours[best] @ solar_kw), 3),
        cost=round(float(costs[best]), 5),
        peak_cost=round(float(peak_costs[best]), 5),
        price_estimated=bool(hours[best] @ schedule.price_estimated),
    )


def _peak_costs(
    schedule: Schedule, charges: tuple[PeakCharge, ...], hours: Series, drawn_kw: Series, power_kw: float
) -> Series:
    """Count each slot as if the peak were measured over it alone, which errs on the dear side."""
    grid_kw, nothing = np.array(schedule.grid_kw), np.zeros(len(schedule.grid_kw))
    problem = Problem(
        slot_minutes=schedule.slots.length / MINUTE,
        import_price=nothing,
        export_price=nothing,
        base_kw=nothing,
        solar_kw=nothing,
        peak_charges=charges,
    )
    costs = np.zeros(len(hours))
    for meter in problem.meters:
        weight, above_kw = meter.weight[meter.window], nothing.copy()
        free_kw = meter.free_kw(grid_kw)[meter.window]
        above_kw[meter.slots] = np.clip(drawn_kw[meter.slots] * weight - free_kw, 0, power_kw * weight)
        rise_kw = ((hours > 0) * above_kw).max(axis=1)
        step = 0.0 if meter.has_passed(grid_kw) else meter.amount
        costs += meter.price_per_kw * rise_kw + step * (rise_kw > ROUNDING_KW)
    return costs


def _hours_in_slots(schedule: Schedule, starts: list[datetime], duration: timedelta) -> Series:
    """A row for each start. Whole microseconds keep a window that ends on an edge out of the next slot."""
    slots, tick = schedule.slots, timedelta.resolution
    edges = np.arange(slots.count + 1) * (slots.length // tick)
    begins = np.array([[(start - slots.start) // tick] for start in starts])
    hours: Series = np.diff(np.clip(edges, begins, begins + duration // tick)) / (HOUR // tick)
    return hours
