"""Section 5.1: a month of one water heater."""

import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from custom_components.lowtide.engine.paper.pddp import schedule_interruptible
from custom_components.lowtide.engine.paper.renewable import Supply
from custom_components.lowtide.engine.paper.thermal_model import ThermalModel
from custom_components.lowtide.engine.series import Series

from . import parameters as p
from .baselines import sorted_price, thermostat
from .data import HOURS, Data

PDDP, SORTED_PRICE, THERMOSTAT = "PDDP", "Sorted-price heuristic", "Thermostat"
PDDP_SLOTS_PER_HOUR, PDDP_STEPS = 4, 300
MINUTES = 60


@dataclass(frozen=True, eq=False)
class Heating:
    """What one method does on one day."""

    celsius: Series
    """From midnight to midnight, evenly spaced."""
    kwh: float
    cost: float


@dataclass(frozen=True, eq=False)
class Day:
    """A day's hourly prices, and each method's heating."""

    date: str
    price: Series
    heating: dict[str, Heating]


def simulate_days(data: Data, days: Iterable[int]) -> Iterator[Day]:
    """PDDP and the heuristic start and end each day at the band's floor. The thermostat carries on from the last."""
    floor_c = p.TANK_BAND_C[0]
    carried_c, running = floor_c, False
    for day in days:
        price = data.price[day]
        quarters = _tank(data, PDDP_SLOTS_PER_HOUR, floor_c)
        celsius, usage = schedule_interruptible(
            quarters, Supply.of(price.repeat(PDDP_SLOTS_PER_HOUR)), steps=PDDP_STEPS
        )
        heating = {PDDP: Heating(np.append(floor_c, celsius), float(usage.demand_kwh.sum()), usage.cost)}

        minute_price = price.repeat(MINUTES)
        fresh, carried = _tank(data, MINUTES, floor_c), _tank(data, MINUTES, carried_c)
        by_thermostat = thermostat(carried, p.THERMOSTAT_OFF_C, running)
        for name, model, on in (
            (SORTED_PRICE, fresh, sorted_price(fresh, minute_price)),
            (THERMOSTAT, carried, by_thermostat),
        ):
            kwh = on * model.power_kw * model.slot_hours
            path_c = np.append(model.initial_c, model.temperatures(on))
            heating[name] = Heating(path_c, float(kwh.sum()), float(kwh @ minute_price))
        carried_c, running = float(heating[THERMOSTAT].celsius[-1]), bool(by_thermostat[-1])
        yield Day(data.dates[day], price, heating)


def daily_costs(days: Iterable[Day], method: str) -> Series:
    """What a method pays on each day."""
    return np.array([day.heating[method].cost for day in days])


def seconds_for_one_day(data: Data) -> float:
    """The processor time of PDDP on 96 slots × 40 temperatures × 20 portions, any number of which a slot can use."""
    model = _tank(data, 4, p.TANK_BAND_C[0])
    supply = Supply.of(data.price[0].repeat(4), np.full(4 * HOURS, model.power_kw * model.slot_hours))
    began = time.process_time()
    schedule_interruptible(model, supply, steps=40, portions=20)
    return time.process_time() - began


def _tank(data: Data, slots_per_hour: int, initial_c: float) -> ThermalModel:
    return ThermalModel.water_heater(
        slot_hours=1 / slots_per_hour,
        power_kw=p.TANK_KW,
        volume_l=p.TANK_L,
        loss_kw_per_k=p.TANK_LOSS_KW_PER_K,
        room_c=p.TANK_ROOM_C,
        inlet_c=p.INLET_C,
        draws_l=data.hot_water_share.repeat(slots_per_hour) * (p.DAILY_HOT_WATER_L / slots_per_hour),
        band_c=p.TANK_BAND_C,
        initial_c=initial_c,
    )
