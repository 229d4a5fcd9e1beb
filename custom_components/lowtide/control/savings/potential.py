"""What steering would save a load that is only shown. It is an estimate from its plan."""

from statistics import fmean

from ..loads.appliance.config import ApplianceConfig
from ..loads.load import AnyLoad, ControlContext
from ..types.schedule import Schedule
from ..types.wall_clock import next_time

SLOTS_OF_A_DAY = 96


def would_save_per_hour(load: AnyLoad, price: float, schedule: Schedule, slot: int, context: ControlContext) -> float:
    """Price the energy that it uses now at what its plan pays. `price` is what it pays now.

    Where nothing tells what it uses, the plan's energy is taken to be spread over the day.
    """
    lane, ahead, prices = schedule.lanes.get(load.id), slice(slot, slot + SLOTS_OF_A_DAY), schedule.prices_for(load.id)
    if isinstance(config := load.config, ApplianceConfig):
        # A machine that people start themselves has no plan before it runs.
        last = schedule.slots.index_at(next_time(context.now, config.finish_by, context.zone))
        length = max(round(config.cycle_minutes / 60 / schedule.slots.hours), 1)
        firsts = range(slot, max(min(last, len(prices)) - length, slot) + 1)
        cheapest = min(fmean(prices[first : first + length]) for first in firsts)
        return load.power_kw * max(price - cheapest, 0.0) if load.runner.is_running else 0.0
    if not (lane and (planned_kwh := sum(lane.power_kw[ahead]) * schedule.slots.hours)):
        return 0.0
    planned_price = sum(lane.cost[ahead]) / planned_kwh
    if load.readings.power_kw is not None:
        return load.power_kw * (price - planned_price)
    return planned_kwh / 24 * (fmean(prices[ahead]) - planned_price)
