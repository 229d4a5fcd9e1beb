from datetime import UTC, datetime, timedelta
from itertools import pairwise
from statistics import fmean, pstdev

import pytest
from hypothesis import given
from hypothesis import strategies as st

from simulator.appliance import Appliance, FlexibleLoad
from simulator.battery import Battery
from simulator.room import Room
from simulator.sensors import TANK_THERMOMETER, power_meter
from simulator.tank import WATER_KWH_PER_LITRE_K, Tank

NOON = datetime(2026, 6, 1, 12, tzinfo=UTC)


def tank_at(temperature_c, **settings):
    tank = Tank(**settings)
    tank.fill(temperature_c)
    return tank


def test_tank_heats_from_54_to_60_degrees_and_then_rests():
    assert tank_at(54.5).step(60) == 0
    tank = tank_at(54)
    powers_kw = [tank.step(60) for _ in range(120)]
    # 200 litres by 6 K take 1.4 kWh: 28 minutes at 3 kW, and one more for the losses.
    assert powers_kw == [3] * 29 + [0] * 91


@pytest.mark.parametrize("setting", ["relay_on", "enabled"])
def test_cold_tank_stays_off_when_switched_off(setting):
    assert tank_at(20, **{setting: False}).step(60) == 0


def test_shower_chills_the_bottom_of_the_tank_and_leaves_the_top_hot():
    tank = tank_at(60, relay_on=False)
    for _ in range(10):
        tank.step(60, tap_litres=8)
    assert tank.layers_c[0] < 15
    assert tank.top_c > 59
    assert tank.cold_litres == 0


def test_water_counts_as_cold_once_the_tank_runs_out():
    tank = tank_at(45, relay_on=False)
    tank.step(60, tap_litres=400)
    assert 180 <= tank.cold_litres <= 220


@given(st.lists(st.floats(0, 8), max_size=10))
def test_tank_keeps_its_layers_in_order_and_accounts_for_all_heat(draws_litres):
    tank = tank_at(54, loss_kw_per_k=0)
    heated_kwh = sum(tank.step(60, litres) / 60 for litres in draws_litres)
    drawn_kwh = sum(draws_litres) * (45 - 10) * WATER_KWH_PER_LITRE_K
    assert (tank.mean_c - 54) * 200 * WATER_KWH_PER_LITRE_K == pytest.approx(heated_kwh - drawn_kwh, abs=1e-9)
    assert all(lower <= upper + 1e-9 for lower, upper in pairwise(tank.layers_c))


@pytest.mark.parametrize(("mode", "outdoor_c"), [("cool", 32), ("heat", 8)])
def test_heat_pump_cycles_to_hold_the_room_near_its_target(mode, outdoor_c):
    room = Room(mode=mode)
    minutes = [(room.step(60, outdoor_c), room.air_c) for _ in range(1440)]
    assert all(23.4 < air_c < 24.6 for _, air_c in minutes)
    assert 5 < sum(now > before for (before, _), (now, _) in pairwise(minutes)) < 60


def test_warm_walls_heat_the_air_again_after_the_heat_pump_stops():
    room = Room(mode="off", air_c=20, walls_c=26, occupants_kw=0)
    assert sum(room.step(60, outdoor_c=20) for _ in range(60)) == 0
    assert room.air_c > 22


def test_appliance_pauses_while_its_plug_is_off_and_loses_nothing():
    washer = Appliance(profile_kw=[2, 1], standby_kw=0)
    washer.start()
    assert washer.step(90) == pytest.approx(150 / 90)
    washer.plug_on = False
    assert (washer.step(600), washer.state) == (0, "paused")
    washer.plug_on = True
    assert (washer.step(60), washer.state) == (0.5, "finished")


def test_appliance_without_power_does_not_start():
    washer = Appliance(profile_kw=[2], plug_on=False)
    washer.start()
    washer.plug_on = True
    assert washer.state == "ready"


def test_pool_pump_counts_only_the_time_that_it_is_on():
    pump = FlexibleLoad()
    assert pump.step(60) == 0
    pump.on = True
    assert (pump.step(30), pump.run_s) == (0.9, 30)


@pytest.mark.parametrize(
    ("mode", "stored_kwh", "surplus_kw", "power_kw"),
    [
        ("self_consumption", 5, 2, 2),
        ("self_consumption", 5, -9, -5),
        ("self_consumption", 10, 2, 0),
        ("self_consumption", 0.5, -2, 0),
        ("charge", 5, -2, 3),
        ("discharge", 5, 2, -3),
        ("hold", 5, 2, 0),
    ],
)
def test_battery_follows_its_mode_within_its_limits(mode, stored_kwh, surplus_kw, power_kw):
    assert Battery(mode=mode, stored_kwh=stored_kwh).step(60, surplus_kw) == power_kw


def test_battery_loses_energy_both_ways():
    battery = Battery(stored_kwh=0.5)
    battery.step(3600, 1)
    assert battery.step(3600, -5) == pytest.approx(-(0.95**2))


def test_thermometer_is_rounded_and_noisy_but_unbiased():
    readings = [TANK_THERMOMETER.read(55.2, NOON + timedelta(minutes=minute)) for minute in range(500)]
    assert all(reading % 0.5 == 0 for reading in readings)
    assert pstdev(readings) > 0.1
    assert fmean(readings) == pytest.approx(55.2, abs=0.05)


def test_power_meter_reads_zero_when_nothing_flows():
    assert power_meter("tank").read(0, NOON) == 0
