"""The main fuse never trips because of us."""

from datetime import timedelta
from itertools import pairwise
from unittest.mock import patch

import pytest
from homeassistant.util import dt as dt_util

from ..devices import Relay, Thermostat
from ..house import Water, at, pump, room, tank

METER = {"meters": {"grid_power": ["sensor.grid"]}, "fuse": {"import_limit_kw": 9}}


class Meter:
    def __init__(self, house, relays_kw):
        self.house, self.relays_kw, self.other_kw = house, relays_kw, 0.5
        house.physics.append(self.report)
        self.report()

    def report(self, _=0):
        ours_kw = sum(kw for relay, kw in self.relays_kw.items() if relay.is_on)
        self.house.sense("sensor.grid", 1000 * (self.other_kw + ours_kw), "W")

    async def other(self, kw):
        self.other_kw = kw
        self.report()
        await self.house.settle()


@pytest.fixture
async def two(house):
    """A car that needs all of its time, and a pump that can wait, both on."""
    house.prices(("09:00", "12:00"))
    car, water = await house.add(Relay("switch.car")), await house.add(Relay("switch.pump"))
    meter = Meter(house, {car: 3, water: 2})
    urgent = pump("Car", device="switch.car", power_kw=3, hours_per_day=3, finish_by="12:00:00")
    await house.start(urgent, pump(power_kw=2, hours_per_day=3), **METER)
    await house.wait(seconds=90, step=5)
    assert (car.writes, water.writes) == ([True], [True])
    return car, water, meter


async def test_starts_are_staggered_most_urgent_first(two):
    car, water, _ = two

    assert water.history[0][0] - car.history[0][0] >= timedelta(seconds=10)


async def test_overload_sheds_at_once_with_no_solve_and_all_comes_back_unaided(house, two):
    car, water, meter = two
    overloaded_at = dt_util.utcnow()

    with patch("custom_components.lowtide.runtime.planner.Planner.poll"):
        await meter.other(8.5)
    assert car.history[-1] == water.history[-1] == (overloaded_at, False)
    assert house.state("sensor.car_reason") == "overload"
    await house.wait(minutes=10, step=5)
    await meter.other(0.5)
    await house.wait(minutes=12, step=5)

    assert car.writes == water.writes == [True, False, True]


async def test_small_overload_sheds_only_the_least_urgent(house, two):
    car, water, meter = two

    await meter.other(5)
    await house.wait(minutes=2, step=1)

    assert (car.writes, water.writes) == ([True], [True, False])


async def test_next_load_is_shed_within_five_seconds_when_the_first_ignores_it(house, two):
    car, water, meter = two
    water.ignores = True

    await meter.other(5)
    await house.wait(seconds=4, step=1)

    assert not car.is_on


async def test_cycling_oven_does_not_make_a_load_flap(house, two):
    _, water, meter = two

    for _ in range(12):
        await meter.other(5)
        await house.wait(seconds=60, step=10)
        await meter.other(0.5)
        await house.wait(seconds=90, step=10)

    assert water.writes.count(True) <= 3


async def test_load_that_a_person_turned_on_is_shed_last_and_given_back(house, two):
    car, water, meter = two
    await house.call("switch.turn_on", "switch.pump_run")

    await meter.other(5)
    assert (car.is_on, water.is_on) == (False, True)
    await house.wait(seconds=5)
    await meter.other(8.5)
    assert not water.is_on
    await meter.other(0.5)
    await house.wait(minutes=5, step=5)

    assert water.is_on


async def test_only_loads_that_may_be_on_the_overloaded_phase_are_shed(house):
    house.prices(("09:00", "12:00"))
    phases = ("l1", "l2", "unknown")
    relays = [await house.add(Relay(f"switch.{phase}")) for phase in phases]
    currents = [f"sensor.l{number}" for number in (1, 2, 3)]
    for current in currents:
        house.sense(current, 5, "A")
    loads = (pump(phase, device=f"switch.{phase}", phase=phase, hours_per_day=3) for phase in phases)
    await house.start(*loads, fuse={"fuse_amps": 25, "phases": "3", "phase_currents": currents})
    await house.wait(seconds=90, step=5)

    house.sense("sensor.l2", 31, "A")
    await house.settle()

    assert [relay.writes for relay in relays] == [[True], [True, False], [True, False]]


async def test_silent_meter_keeps_us_to_half_the_limit_and_raises_a_repair(house, two):
    car, water, meter = two
    house.physics.clear()

    house.sense("sensor.grid", "unavailable")
    await house.wait(minutes=11, step=10)
    assert (car.is_on, water.is_on, house.repairs) == (True, False, ["meter_silent"])

    house.physics.append(meter.report)
    await house.wait(minutes=2, step=10)
    assert (water.is_on, house.repairs) == (True, [])


async def test_guard_needs_no_plan_and_stops_a_thermostat_that_runs_by_itself(house):
    house.sense("sensor.price", "unavailable")
    house.sense("sensor.grid", 3000, "W")
    thermostat = await house.add(Thermostat("climate.room", current_temperature=19.5, target_temperature=21))
    await house.start(room(), **METER)
    await house.wait(minutes=4)

    house.sense("sensor.grid", 10000, "W")
    await house.settle()
    assert thermostat.hvac_action == "idle"
    house.sense("sensor.grid", 1000, "W")
    await house.wait(minutes=2, step=5)

    assert thermostat.writes == [17.5, 21]


async def test_shed_compressor_rests_before_it_comes_back(house):
    house.prices(("09:00", "12:00"))
    relay = await house.add(Relay("switch.pump"))
    meter = Meter(house, {relay: 2})
    await house.start(pump(power_kw=2, hours_per_day=3, min_run_minutes=30, min_rest_minutes=10), **METER)
    await house.wait(minutes=1)

    await meter.other(8)
    await meter.other(0.5)
    await house.wait(minutes=30, step=15)

    (_, stopped), (_, restarted) = pairwise(when for when, _ in relay.history)
    assert restarted - stopped >= timedelta(minutes=10)


async def test_load_that_only_just_fits_comes_back_too(house, two):
    _, water, meter = two

    await meter.other(5)
    await meter.other(3.8)
    await house.wait(minutes=35)

    assert water.writes == [True, False, True]


@pytest.mark.parametrize("watts", [0, -2000], ids=["frozen", "reversed"])
async def test_load_is_shed_though_its_own_meter_is_wrong(house, watts):
    house.prices(("09:00", "12:00"))
    relay = await house.add(Relay("switch.pump"))
    meter = Meter(house, {relay: 2})
    house.sense("sensor.pump_power", watts, "W")
    await house.start(pump(power_kw=2, hours_per_day=3, power_sensor="sensor.pump_power"), **METER)

    await meter.other(8)

    assert relay.writes == [True, False]


@pytest.mark.parametrize("meter_works", [True, False])
async def test_load_that_can_wait_makes_way_for_a_cold_tank_with_no_plan(house, meter_works):
    house.sense("sensor.price", "unavailable")
    heater, car = await house.add(Relay("switch.heater")), await house.add(Relay("switch.pump"))
    water = Water(house, heater, 62)
    if meter_works:
        Meter(house, {heater: 3, car: 7})
    else:
        house.sense("sensor.grid", "unavailable")
    await house.start(tank(), pump(power_kw=7, hours_per_day=6), **METER)
    await house.wait(minutes=5)
    assert car.is_on

    water.draws = {9: 300}
    await house.wait_until("09:40", step=60)

    assert (heater.writes, car.writes) == ([True], [True, False])


async def test_load_too_large_for_one_phase_is_taken_to_be_on_all(house):
    house.prices(("09:00", "12:00"))
    relay, currents = await house.add(Relay("switch.pump")), [f"sensor.l{number}" for number in (1, 2, 3)]
    for current in currents:
        house.sense(current, 2, "A")

    await house.start(
        pump(power_kw=9, hours_per_day=3), fuse={"fuse_amps": 25, "phases": "3", "phase_currents": currents}
    )

    assert relay.is_on


async def test_stated_limit_holds_beside_a_larger_fuse(house):
    house.prices(("09:00", "12:00"))
    relay = await house.add(Relay("switch.pump"))
    meter = Meter(house, {relay: 2})
    house.sense("sensor.amps", 10, "A")
    fuse = {"import_limit_kw": 6, "fuse_amps": 63, "phase_currents": ["sensor.amps"]}
    await house.start(pump(power_kw=2, hours_per_day=3), **METER | {"fuse": fuse})

    house.sense("sensor.amps", 30, "A")
    await meter.other(5)

    assert relay.writes == [True, False]


async def start_on_phases(house, amps, grid_kw):
    """A 3 kW pump on the first phase of a 25 A fuse, whose currents have no sign."""
    house.prices(("09:00", "12:00"))
    currents = [f"sensor.l{number}" for number, _ in enumerate(amps, 1)]
    for current, value in zip(currents, amps, strict=True):
        house.sense(current, value, "A")
    house.sense("sensor.grid", grid_kw, "kW")
    fuse = {"fuse_amps": 25, "phases": str(len(amps)), "phase_currents": currents}
    await house.start(pump(power_kw=3, phase="l1"), **METER | {"fuse": fuse})


@pytest.mark.parametrize(
    ("amps", "grid_kw", "starts"), [((17,), -3.9, True), ((14, 14, 14), -9.7, True), ((14, 14, 14), -3.2, False)]
)
async def test_export_takes_no_room_on_a_phase(house, amps, grid_kw, starts):
    relay = await house.add(Relay("switch.pump"))

    await start_on_phases(house, amps, grid_kw)

    assert relay.is_on is starts


async def test_overloaded_phase_is_relieved_while_the_others_export_more(house):
    relay = await house.add(Relay("switch.pump"))
    await start_on_phases(house, (2, 18, 18), -7.8)

    house.sense("sensor.l1", 31, "A")
    house.sense("sensor.grid", -1.15, "kW")
    await house.settle()

    assert relay.writes == [True, False]


async def test_clock_that_is_set_back_does_not_put_off_the_care_for_a_silent_meter(house, two):
    car, water, _ = two
    house.physics.clear()
    house.sense("sensor.grid", "unavailable")
    await house.settle()

    house.freezer.move_to(at("09:00"))
    house.sense("sensor.grid", "unknown")
    await house.wait(seconds=40, step=10)

    assert (car.is_on, water.is_on) == (True, False)


async def test_load_that_is_on_and_draws_nothing_makes_way_too_while_the_meter_is_silent(house):
    house.sense("sensor.price", "unavailable")
    house.sense("sensor.grid", "unavailable")
    house.sense("sensor.pump_power", 0, "W")
    heater, car = await house.add(Relay("switch.heater")), await house.add(Relay("switch.pump"))
    water = Water(house, heater, 62)
    await house.start(tank(), pump(power_kw=7, hours_per_day=6, power_sensor="sensor.pump_power"), **METER)
    await house.wait(minutes=5, step=300)
    assert car.is_on

    water.draws = {9: 300}
    await house.wait_until("09:40", step=120)

    assert (heater.writes, car.writes) == ([True], [True, False])
