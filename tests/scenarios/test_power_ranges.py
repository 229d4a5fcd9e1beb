"""A charger or a diverter is given a power, through a number."""

from unittest.mock import patch

import pytest
from homeassistant.helpers import entity_registry as er

from ..devices import Dial, Relay
from ..house import QUARTER, at, load
from .test_breaker import METER
from .test_export import forecast


def car(**data):
    usual = {"device": "switch.charger", "power_number": "number.amps", "number_phases": 3, "power_kw": 11}
    window = {"start_after": "09:00:00", "finish_by": "18:00:00"}
    return load("flexible_load", "Car", **usual | window | {"min_power_kw": 4.1, "energy_per_day_kwh": 14} | data)


class Meter:
    """The grid meter of a home with a car."""

    def __init__(self, house, switch, amps):
        self.house, self.switch, self.amps, self.other_kw, self.highest_kw = house, switch, amps, 0.5, 0
        house.physics.append(self.report)
        self.report()

    def report(self, _=0):
        kw = self.other_kw + 0.69 * self.amps.native_value * self.switch.is_on
        self.highest_kw = max(self.highest_kw, kw)
        self.house.sense("sensor.grid", kw, "kW")


@pytest.fixture
async def charger(house):
    amps = Dial("number.amps", native_value=16, native_min_value=6, native_max_value=16, native_unit_of_measurement="A")
    return await house.add(Relay("switch.charger")), await house.add(amps)


async def test_current_is_set_within_the_limit_before_the_charger_goes_on_and_is_put_back_at_the_end(house, charger):
    switch, amps = charger
    house.prices(("10:00", "12:00"))
    await house.start(car(energy_per_day_kwh=13.8, power_kw=7, min_power_kw=6.9), fuse={"import_limit_kw": 8})

    await house.wait_until("10:00")
    await house.wait(seconds=5)
    assert (amps.writes, switch.writes) == ([10], [True])
    await house.wait_until("12:30")
    assert (switch.writes, house.state("sensor.car_reason")) == ([True, False], "done")
    assert house.state("sensor.car_energy_remaining") == "0.0"
    await house.stop()

    assert amps.writes == [10, 16]


@pytest.mark.parametrize(("unit", "most"), [("W", 3000), ("%", 100)])
async def test_diverter_with_no_switch_follows_the_surplus(house, unit, most):
    house.prices()
    forecast(house, {10: 1, 11: 2})
    number = await house.add(Dial("number.level", native_max_value=most, native_unit_of_measurement=unit))
    diverter = car(device=None, power_number="number.level", power_kw=3, min_power_kw=0.1, energy_per_day_kwh=2.25)
    await house.start(diverter, solar={"entities": ["sensor.forecast"]})

    plan = await house.plan()

    await house.wait_until("13:00")

    for when, level in number.history:
        slot = (when - at("09:00")) // QUARTER
        assert 3 * level / most <= max(plan["solar_kw"][slot] - plan["base_kw"][slot], 0) + 0.01
    assert len(set(number.writes)) > 2
    assert (house.state("sensor.car_reason"), number.native_value) == ("done", 0)


async def test_current_that_a_person_sets_is_left_alone_for_a_while(house, charger):
    switch, amps = charger
    house.prices(("09:00", "11:00"))
    await house.start(car(energy_per_day_kwh=22))
    await house.wait(minutes=1)

    amps.by_itself(native_value=8)
    await house.wait(minutes=60, step=300)

    assert (amps.native_value, switch.is_on, house.state("sensor.car_reason")) == (8, True, "manual")


async def test_car_that_is_plugged_in_late_still_gets_its_energy(house, charger):
    house.prices(("09:00", "10:00"))
    house.sense("sensor.car_power", 0, "kW")
    await house.start(car(energy_per_day_kwh=11, power_sensor="sensor.car_power"))

    await house.wait_until("10:30")

    assert house.state("sensor.car_energy_remaining") == "11.0"
    assert sum((await house.lane("Car"))["power_kw"][:30]) / 4 == pytest.approx(11, abs=0.1)


async def test_overload_stops_the_charger(house, charger):
    switch, _ = charger
    house.prices(("09:00", "11:00"))
    house.sense("sensor.grid", 0.5, "kW")
    await house.start(car(), meters={"grid_power": ["sensor.grid"]}, fuse={"import_limit_kw": 12})
    await house.call("switch.turn_on", "switch.car_run")
    await house.wait(seconds=15, step=5)
    assert switch.is_on

    house.sense("sensor.grid", 15, "kW")
    await house.settle()

    assert (switch.is_on, house.state("sensor.car_reason")) == (False, "overload")


@pytest.mark.parametrize("asked", ["run switch", "own switch", "plan"])
async def test_charger_is_turned_up_only_as_far_as_there_is_room(house, charger, asked):
    switch, amps = charger
    house.prices(("09:00", "09:15", 0.1), ("09:15", "09:30"))
    meter = Meter(house, *charger)
    await house.start(car(energy_per_day_kwh=3.2), **METER)
    await house.wait(minutes=2, step=20)
    assert (switch.is_on, amps.native_value) == (True, 6)

    meter.other_kw = 2.5
    with patch("custom_components.lowtide.runtime.planner.Planner.poll"):
        await house.wait(seconds=5)
        if asked == "run switch":
            await house.call("switch.turn_on", "switch.car_run")
        elif asked == "own switch":
            for is_on in (False, True):
                switch.by_itself(is_on=is_on)
                await house.wait(seconds=20, step=10)
        await house.wait_until("09:18", step=20)

    assert (switch.writes, amps.native_value) == ([True], 8)
    assert meter.highest_kw <= 9


async def test_shed_charger_comes_back_on_the_power_that_is_left_and_rises_once_the_oven_is_off(house, charger):
    switch, amps = charger
    house.prices()
    meter = Meter(house, *charger)
    await house.start(car(energy_per_day_kwh=50), **METER)
    await house.call("switch.turn_on", "switch.car_run")
    await house.wait(minutes=2, step=20)

    meter.other_kw = 4
    await house.wait(minutes=4, step=20)
    assert (switch.writes, amps.native_value) == ([True, False, True], 6)
    meter.other_kw = 0.5
    await house.wait(minutes=4, step=20)

    assert (switch.writes, amps.native_value) == ([True, False, True], 11)


async def test_charger_waits_for_a_number_that_is_slow_to_come_down(house, charger):
    switch, amps = charger
    house.prices(("09:00", "11:00"))
    meter = Meter(house, *charger)
    amps.ignores = True
    await house.start(car(energy_per_day_kwh=17), **METER)

    await house.wait(seconds=40, step=10)
    amps.ignores = False
    await house.wait(seconds=40, step=10)

    assert switch.writes == [True]
    assert meter.highest_kw <= 9


async def test_number_that_was_deaf_for_a_while_is_tried_until_its_repair_clears(house, charger):
    _, amps = charger
    house.prices(("09:00", "12:00"))
    amps.ignores = True
    await house.start(car(energy_per_day_kwh=24), fuse={"import_limit_kw": 9})

    await house.wait(minutes=10)
    assert house.repairs == ["device_fault"]
    amps.ignores = False
    await house.wait(minutes=20)

    assert house.repairs == []


async def test_charger_that_resets_its_current_while_off_still_charges(house, charger):
    switch, amps = charger
    house.prices(("09:30", "11:00"))
    await house.start(car())

    amps.by_itself(native_value=10)
    await house.wait_until("10:05")

    assert switch.is_on


async def test_number_that_rounds_what_it_is_given_is_not_taken_for_a_person(house):
    house.prices(("09:00", "11:00"))
    number = await house.add(Dial("number.level", native_max_value=3000, native_unit_of_measurement="W"))
    number.ignores = True
    await house.start(car(device=None, power_number="number.level", power_kw=2.99, min_power_kw=1))

    number.by_itself(native_value=3000)
    await house.wait(minutes=5)

    assert (number.writes, house.state("sensor.car_override_until")) == ([2990], "unknown")


async def test_car_that_took_nothing_through_a_crash_is_credited_with_nothing(house, charger):
    house.prices(("09:00", "11:00"))
    house.sense("sensor.car_power", 0, "kW")
    await house.start(car(energy_per_day_kwh=22, power_sensor="sensor.car_power"))
    await house.call("switch.turn_on", "switch.car_run")
    await house.wait(minutes=1)
    assert charger[0].is_on

    await house.kill()
    await house.wait(minutes=30, step=900)
    await house.boot()

    assert house.state("sensor.car_energy_remaining") == "22.0"


async def test_equal_replans_write_once_and_a_renamed_number_is_still_put_back(house, charger):
    switch, amps = charger
    house.prices(("09:00", "11:00"))
    await house.start(car(energy_per_day_kwh=13.8, power_kw=7, min_power_kw=6.9))

    for _ in range(10):
        await house.call("lowtide.replan")
    er.async_get(house.hass).async_update_entity("number.amps", new_entity_id="number.current")
    await house.wait(minutes=5)
    assert (switch.writes, amps.writes, house.repairs) == ([True], [10], [])
    await house.stop()

    assert amps.writes == [10, 16]


async def test_single_phase_charger_is_given_no_more_than_one_phase_can_carry(house):
    house.prices(("09:00", "11:00"))
    amps = Dial("number.amps", native_value=6, native_min_value=6, native_max_value=32, native_unit_of_measurement="A")
    switch, currents = await house.add(Relay("switch.charger")), [f"sensor.l{number}" for number in (1, 2, 3)]
    await house.add(amps)
    for current in currents:
        house.sense(current, 2, "A")

    fuse = {"fuse_amps": 25, "phases": "3", "phase_currents": currents}
    await house.start(car(number_phases=1, power_kw=7.36, min_power_kw=1.38), fuse=fuse)

    assert (switch.is_on, 6 < amps.native_value <= 23) == (True, True)
