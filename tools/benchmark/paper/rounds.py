"""The random days of the paper's two simulations, as problems and as the paper's households."""

from dataclasses import replace

import numpy as np

from custom_components.lowtide.engine import Battery, CycleLoad, Problem, ThermalLoad
from custom_components.lowtide.engine.paper.formulation import (
    Appliance,
    Household,
    Interruptible,
    RealTime,
    RenewableSystem,
    Uninterruptible,
)
from custom_components.lowtide.engine.paper.thermal_model import WATER_KWH_PER_L_K, ThermalModel

from . import parameters as p
from .data import HOURS, Data
from .solar import panel_kw

SIMULATIONS = {1: "stove, washer, water heater", 2: "water heater, AC, washer, real-time loads"}
BAND_MARGIN_K = 0.25
UNLIMITED_KW = 100.0


def random_day(data: Data, simulation: int, seed: int, index: int) -> Problem:
    """One round, in hours. It doesn't depend on how many rounds there are."""
    random = np.random.default_rng([seed, simulation, index])
    day = int(random.integers(len(data.outdoor_c)))
    loads: list[CycleLoad | ThermalLoad] = [_washer(data, random), _tank(data, random)]
    if simulation == 1:
        base_kw = np.zeros(HOURS)
        base_kw[[random.integers(11, 14), random.integers(17, 20)]] = p.STOVE_KW
    else:
        base_kw = random.choice(data.house_kw)
        loads.append(_air_conditioner(data, day))
    floor_kwh = p.BATTERY_FLOOR_SHARE * p.BATTERY_KWH
    return Problem(
        slot_minutes=60,
        import_price=random.choice(data.price),
        export_price=np.zeros(HOURS),
        base_kw=base_kw,
        solar_kw=panel_kw(data, day),
        # The battery of (6): it takes only the sun's energy, at any rate and without loss.
        battery=Battery(
            min_kwh=floor_kwh,
            max_kwh=p.BATTERY_KWH,
            initial_kwh=floor_kwh,
            final_kwh=floor_kwh,
            charge_kw=UNLIMITED_KW,
            discharge_kw=UNLIMITED_KW,
            charge_efficiency=1,
            discharge_efficiency=1,
            wear_per_kwh=0,
            grid_charging=False,
        ),
        loads=tuple(loads),
    )


def household_of(problem: Problem) -> Household:
    """The same round in the paper's formulation."""
    appliances: list[Appliance] = [RealTime(name="real-time", power_kw=problem.base_kw)]
    for load in problem.loads:
        if isinstance(load, CycleLoad):
            window = range(load.earliest, load.deadline)
            appliances.append(Uninterruptible(name=load.name, profile_kw=load.profile_kw, window=window))
        elif isinstance(load, ThermalLoad):
            appliances.append(Interruptible(name=load.name, model=_model(load, problem.slot_hours), whole_slots=True))
    renewable = None
    if battery := problem.battery:
        renewable = RenewableSystem(
            generation_kw=problem.solar_kw,
            capacity_kwh=battery.max_kwh,
            floor_share=battery.min_kwh / battery.max_kwh,
            initial_kwh=battery.initial_kwh,
        )
    return Household(
        slot_hours=problem.slot_hours, price=problem.import_price, appliances=tuple(appliances), renewable=renewable
    )


def _model(load: ThermalLoad, slot_hours: float) -> ThermalModel:
    model = ThermalModel.room(
        slot_hours=slot_hours,
        power_kw=load.power_kw,
        heat_per_kw=load.heat_per_kw,
        capacity_kwh_per_k=load.capacity_kwh_per_k,
        loss_kw_per_k=load.loss_kw_per_k,
        ambient_c=load.ambient_c,
        gain_kw=load.gain_kw,
        band_c=(load.min_c, load.max_c),
        initial_c=load.initial_c,
    )
    # Each load starts at the cheap edge of its band, so it has nothing stored that it would have to give back.
    return replace(model, ends_as_it_began=False)


def _washer(data: Data, random: np.random.Generator) -> CycleLoad:
    profile_kw = data.washers_kw[random.integers(len(data.washers_kw))]
    first, last = sorted(random.integers(HOURS - len(profile_kw) + 1, size=2).tolist())
    return CycleLoad(name="washer", profile_kw=profile_kw, earliest=first, deadline=last + len(profile_kw))


def _tank(data: Data, random: np.random.Generator) -> ThermalLoad:
    """A mixing valve delivers each draw at the band's floor, so a draw takes a fixed amount of heat."""
    low_c, high_c = p.TANK_BAND_C
    draws_l = p.DAILY_HOT_WATER_L * data.hot_water_share * random.uniform(1 - p.DRAW_NOISE, 1 + p.DRAW_NOISE, HOURS)
    return ThermalLoad(
        name="water heater",
        power_kw=p.TANK_KW,
        capacity_kwh_per_k=p.TANK_L * WATER_KWH_PER_L_K,
        loss_kw_per_k=p.TANK_LOSS_KW_PER_K,
        initial_c=low_c,
        heat_per_kw=np.ones(HOURS),
        ambient_c=np.full(HOURS, p.TANK_ROOM_C),
        gain_kw=-draws_l * WATER_KWH_PER_L_K * (low_c - p.INLET_C),
        min_c=np.full(HOURS, low_c),
        max_c=np.full(HOURS, high_c),
    )


def _air_conditioner(data: Data, day: int) -> ThermalLoad:
    """It heats on a cold day and cools on a warm one. The band gives way where a thermostat couldn't keep it."""
    low_c, high_c = p.HOUSE_BAND_C
    gain_kw = p.HOUSE_GAIN_KW + p.WINDOW_M2 * data.global_w_per_m2[day] / 1000
    heats = np.mean(data.outdoor_c[day] + gain_kw / p.HOUSE_LOSS_KW_PER_K) < (low_c + high_c) / 2
    load = ThermalLoad(
        name="AC",
        power_kw=p.AC_KW,
        capacity_kwh_per_k=p.HOUSE_KWH_PER_K,
        loss_kw_per_k=p.HOUSE_LOSS_KW_PER_K,
        initial_c=low_c if heats else high_c,
        heat_per_kw=np.full(HOURS, p.AC_COP if heats else -p.AC_COP),
        ambient_c=data.outdoor_c[day],
        gain_kw=gain_kw,
        min_c=np.full(HOURS, low_c),
        max_c=np.full(HOURS, high_c),
    )
    model, path_c = _model(load, 1.0), [load.initial_c]
    for hour in range(HOURS):
        idle_c = float(model.after(hour, path_c[-1], on=False))
        path_c.append(float(model.after(hour, path_c[-1], on=idle_c < low_c if heats else idle_c > high_c)))
    kept_c = np.array(path_c[1:])
    return replace(
        load,
        min_c=np.where(kept_c < low_c, kept_c - BAND_MARGIN_K, low_c),
        max_c=np.where(kept_c > high_c, kept_c + BAND_MARGIN_K, high_c),
    )
