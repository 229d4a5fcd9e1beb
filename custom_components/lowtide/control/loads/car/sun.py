"""Follows spare sun by the grid meter, more slowly than clouds come and go."""

import math
from datetime import datetime, timedelta

from ...types.clock import Timer
from ...types.schedule import Lane, Schedule
from ..load import ControlContext

# A contactor and a car's charger wear with each start, so a gap in the clouds starts nothing and a cloud stops nothing.
START_AFTER, STOP_AFTER = timedelta(minutes=2), timedelta(minutes=5)
SMOOTHED_OVER = timedelta(seconds=45)
ADJUST_EVERY = timedelta(minutes=1)
# A charge that is under way goes on with this share of its lowest power from the sun.
GOES_ON_WITH_SHARE = 0.85
NEGLIGIBLE_KW = 0.3


class SunFollower:
    """Tells how much sun the car could have, and whether that is enough for a charge."""

    _read_at: Timer | None = None
    _adjusted_at: Timer | None = None
    _differs_since: Timer | None = None

    def __init__(self) -> None:
        self._mean_kw = self._latest_kw = 0.0
        self.spare_kw: float | None = None
        """None with no grid meter."""
        self.is_enough = False

    def observe(self, spare_kw: float | None, lowest_kw: float, now: datetime) -> None:
        """Take in the power that would go to the grid if the car took nothing."""
        if spare_kw is None:
            self.spare_kw = self._read_at = self._differs_since = None
            self.is_enough = False
            return
        if self._read_at is None:
            self._mean_kw = spare_kw
        else:
            # It was the previous reading that held since then.
            weight = 1 - math.exp(-(now - self._read_at) / SMOOTHED_OVER)
            self._mean_kw += weight * (self._latest_kw - self._mean_kw)
        self._latest_kw, self._read_at = spare_kw, now
        if self.spare_kw is None or now - (self._adjusted_at or now) >= ADJUST_EVERY:
            self.spare_kw, self._adjusted_at = self._mean_kw, now
        is_enough = self._mean_kw >= lowest_kw * (GOES_ON_WITH_SHARE if self.is_enough else 1.0)
        self._differs_since = (self._differs_since or now) if is_enough != self.is_enough else None
        if self._differs_since and now - self._differs_since >= (START_AFTER if is_enough else STOP_AFTER):
            self.is_enough, self._differs_since = is_enough, None


def spare_sun_kw(car_kw: float, load_id: str, context: ControlContext) -> float | None:
    """What would be exported without the car. A home battery's discharge is no sun, and its charge comes first.

    Where the plan shares the sun between the two, the battery comes first only with its planned part.
    """
    meters, schedule = context.meters, context.schedule
    slot = schedule.slot_to_follow(context.now) if schedule else None
    if meters.grid_kw is None or schedule is None or slot is None:
        return None
    if schedule.battery and meters.battery_kw is None:
        return None
    battery_kw, lane = meters.battery_kw or 0.0, schedule.lanes.get(load_id)
    kept_kw = max(battery_kw, 0.0)
    if schedule.battery and lane and lane.power_kw[slot] > 0:
        kept_kw = min(kept_kw, max(schedule.battery.power_kw[slot], 0.0))
    return car_kw - meters.grid_kw + battery_kw - kept_kw


def counts_on_sun(schedule: Schedule, slot: int) -> bool:
    """Whether the plan takes nothing from the grid or the battery in a slot."""
    battery_kw = schedule.battery.power_kw[slot] if schedule.battery else 0.0
    return schedule.grid_kw[slot] <= NEGLIGIBLE_KW and battery_kw >= -NEGLIGIBLE_KW


def beats_the_plan(schedule: Schedule, lane: Lane, slot: int) -> bool:
    """Whether sun that would be exported now earns no more than the dearest planned kWh costs."""
    hours = schedule.slots.hours
    prices = (cost / (kw * hours) for kw, cost in zip(lane.power_kw[slot:], lane.cost[slot:], strict=True) if kw > 0)
    # The lane's figures are rounded.
    return any(schedule.export_price[slot] <= price + 0.01 * abs(price) for price in prices)
