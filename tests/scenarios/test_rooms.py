"""Heating and cooling stay comfortable, and kind to compressors."""

import pytest
from homeassistant.components.climate import HVACMode
from homeassistant.const import UnitOfTemperature
from homeassistant.exceptions import ServiceValidationError
from homeassistant.setup import async_setup_component
from homeassistant.util.unit_system import METRIC_SYSTEM, US_CUSTOMARY_SYSTEM

from ..devices import Relay, Thermostat
from ..house import at, room

OUTDOORS = {"weather": {"outdoor_temperature": "sensor.outdoors"}}
# 71.6 to 76.1 °F.
COOLING = {"function": "cool", "min_c": 22, "max_c": 24.5, "min_run_minutes": 0, "min_rest_minutes": 10}


async def test_cold_room_is_heated_now_with_the_shortfall_named_and_the_rest_planned(house):
    house.prices(("13:00", "16:00"))
    house.sense("sensor.outdoors", 5, "°C")
    thermostat = await house.add(Thermostat("climate.room", current_temperature=19, target_temperature=18))
    await house.start(room(min_c=21, max_c=24), **OUTDOORS)

    plan, runs = await house.plan(), await house.runs("Room")

    assert (thermostat.writes, house.state("sensor.room_reason")) == ([21], "too_cold")
    assert house.state("sensor.home_status") == "shortfall"
    assert [(miss["name"], miss["kind"]) for miss in plan["shortfalls"]] == [("Room", "too_cold")]
    assert runs[0][0] == at("09:00")
    planned_c = (await house.lane("Room"))["temperature_c"]
    assert planned_c[8] == pytest.approx(21, abs=0.3)
    assert planned_c[27] > 22


@pytest.fixture(params=[US_CUSTOMARY_SYSTEM, METRIC_SYSTEM], ids=["imperial home", "metric home"])
async def fahrenheit(house, request):
    house.hass.config.units = request.param
    house.sense("sensor.outdoors", 95, "°F")
    unit = {"temperature_unit": UnitOfTemperature.FAHRENHEIT, "target_temperature_step": 1, "hvac_mode": HVACMode.COOL}
    return await house.add(Thermostat("climate.room", current_temperature=75, target_temperature=75, **unit))


async def test_fahrenheit_thermostat_gets_only_whole_degrees_inside_the_band(house, fahrenheit):
    house.prices(("09:00", "09:30", -0.2))
    await house.start(room(**COOLING), **OUTDOORS)

    await house.call("switch.turn_off", "switch.room_run")
    await house.wait(minutes=5)
    await house.stop()

    assert fahrenheit.writes == pytest.approx([72, 76, 75])


@pytest.mark.parametrize("end", ["stop", "kill"])
async def test_compressors_rest_holds_across_a_restart(house, fahrenheit, end):
    house.prices(usual=0.3)
    fahrenheit.by_itself(current_temperature=76.2, target_temperature=76)
    await house.start(room(**COOLING | {"control": False}), **OUTDOORS)
    await house.call("switch.turn_off", "switch.room_run")
    await house.call("switch.turn_on", "switch.room_automatic_control")
    await house.wait(minutes=1)
    fahrenheit.by_itself(current_temperature=75.5)
    await house.call("switch.turn_on", "switch.room_run")

    await getattr(house, end)()
    await house.boot()
    await house.wait_until("09:10", step=30)
    assert (fahrenheit.writes, house.state("sensor.room_reason")) == ([], "resting")
    await house.wait_until("09:12", step=30)

    assert fahrenheit.history == [(at("09:11"), pytest.approx(72))]


async def test_unit_that_a_person_turned_off_stays_off_and_untouched(house, fahrenheit):
    house.prices(("09:00", "18:00", -0.2))
    await house.start(room(**COOLING), **OUTDOORS)
    await house.wait(minutes=1)
    writes = len(fahrenheit.writes)

    fahrenheit.by_itself(hvac_mode=HVACMode.OFF, current_temperature=79)
    await house.wait(hours=5, step=900)
    assert (house.state("sensor.room_reason"), await house.runs("Room"), house.repairs) == ("device_off", [], [])
    await house.stop()

    assert (len(fahrenheit.writes), fahrenheit.hvac_mode) == (writes, HVACMode.OFF)


async def test_setpoint_changed_by_hand_holds_and_becomes_the_one_handed_back(house):
    house.prices(("15:00", "18:00"))
    thermostat = await house.add(Thermostat("climate.room", current_temperature=22, target_temperature=21))
    await house.start(room())
    await house.wait(minutes=1)

    thermostat.by_itself(target_temperature=24.5)
    await house.wait_until("11:00")
    assert (thermostat.writes, house.state("sensor.room_reason")) == ([20], "manual")
    await house.wait_until("11:10")
    await house.stop()

    assert thermostat.writes == [20, 20, 24.5]


async def test_band_follows_a_schedule_helper(house):
    week = {day: [{"from": "17:00:00", "to": "23:00:00"}] for day in ("monday", "tuesday")}
    assert await async_setup_component(house.hass, "schedule", {"schedule": {"home": {"name": "Home", **week}}})
    house.prices(usual=0.3)
    thermostat = await house.add(Thermostat("climate.room", current_temperature=18, target_temperature=21))
    await house.start(room(comfort_schedule="schedule.home", setback_c=16))

    lane = await house.lane("Room")

    assert thermostat.writes == [16]
    assert lane["min_c"][:58] == [16] * 31 + [20] * 25 + [16] * 2
    assert lane["temperature_c"][31] >= 20


async def test_heat_pump_needs_more_power_for_each_degree_in_frost(house):
    house.prices(usual=0.3)
    await house.add(Thermostat("climate.room", current_temperature=20.2, target_temperature=21))
    house.sense("sensor.outdoors", 7, "°C")
    await house.start(room(power_kw=1.5), **OUTDOORS)
    mild_kwh = float(house.state("sensor.room_planned_energy"))

    house.sense("sensor.outdoors", -7, "°C")
    await house.call("lowtide.replan")

    # The heat that is needed grows by 2.4 times.
    assert float(house.state("sensor.room_planned_energy")) / mild_kwh > 3


async def test_reversible_unit_is_steered_by_the_load_whose_mode_it_is_in(house):
    house.prices(("15:00", "18:00"))
    thermostat = await house.add(Thermostat("climate.room", current_temperature=22.5, target_temperature=21))
    await house.start(room("Heating"), room("Cooling", function="cool", min_c=22, max_c=26))
    await house.wait(minutes=1)

    thermostat.by_itself(hvac_mode=HVACMode.COOL, target_temperature=24, current_temperature=25)
    await house.wait(minutes=1)

    assert (thermostat.writes, house.state("sensor.heating_reason")) == ([20, 26], "device_off")


async def test_reversible_units_power_and_rest_count_once_for_both_of_its_loads(house):
    house.prices(usual=0.3)
    house.sense("sensor.unit", 1500, "W")
    thermostat = await house.add(Thermostat("climate.room", current_temperature=19, target_temperature=21))
    unit = {"power_sensor": "sensor.unit", "min_rest_minutes": 10}
    await house.start(room("Cooling", function="cool", min_c=15, max_c=17, **unit), room("Heating", **unit))
    cooling, heating = house.entry.runtime_data.control.loads.values()
    assert (cooling.power_kw, heating.power_kw) == (0, 1.5)
    assert (cooling.wants_history, heating.wants_history) == (False, True)

    thermostat.by_itself(hvac_mode=HVACMode.COOL)
    await house.wait(seconds=5)
    assert (cooling.power_kw, heating.power_kw, house.state("sensor.cooling_reason")) == (1.5, 0, "resting")

    for change in ({"hvac_mode": HVACMode.OFF}, {"available": False}):
        thermostat.by_itself(**change)
        await house.settle()
        assert (cooling.power_kw, heating.power_kw) == (0, 0)


async def test_heater_on_a_bare_relay_is_kept_in_the_band_with_no_prices_and_left_off_at_the_end(house):
    house.sense("sensor.price", "unavailable")
    relay = await house.add(Relay("switch.radiator"))
    house.sense("sensor.indoors", 20.2, "°C")
    await house.start(room(device="switch.radiator", temperature_sensor="sensor.indoors"))
    await house.wait(minutes=4)

    for celsius in (22.5, 20.5):
        house.sense("sensor.indoors", celsius, "°C")
        await house.wait(minutes=1)
    await house.stop()

    assert relay.writes == [True, False, True, False]


@pytest.mark.parametrize(
    ("lowest_c", "sensor", "writes", "is_too_cold"),
    [(20.5, None, [], False), (20.1, None, [], True), (20.5, "sensor.room", [21.5], True)],
    ids=["its own swing", "too cold", "too cold where it can't see"],
)
async def test_thermostat_that_swings_round_the_limit_is_left_to_it(house, lowest_c, sensor, writes, is_too_cold):
    house.prices(usual=0.3)
    house.sense("sensor.outdoors", 15, "°C")
    house.sense("sensor.room", 21.4, "°C")
    thermostat = await house.add(Thermostat("climate.room", current_temperature=21.4, target_temperature=21))
    await house.start(room(min_c=21, max_c=24, temperature_sensor=sensor), **OUTDOORS)

    thermostat.by_itself(current_temperature=lowest_c)
    house.sense("sensor.room", lowest_c, "°C")
    await house.wait(minutes=5)

    assert (thermostat.writes, house.state("sensor.room_reason") == "too_cold") == (writes, is_too_cold)


async def test_band_that_the_thermostat_cannot_be_steered_in_is_refused(house):
    house.prices()
    await house.add(Thermostat("climate.room", current_temperature=21, target_temperature=21, max_temp=22))
    await house.start(room(min_c=20, max_c=24))

    await house.call("number.set_value", "number.room_minimum_temperature", value=21)
    with pytest.raises(ServiceValidationError, match="fewer than two settings"):
        await house.call("number.set_value", "number.room_minimum_temperature", value=22)

    assert house.state("number.room_minimum_temperature") == "21.0"


@pytest.mark.parametrize(("no_backup_heat", "highest_c"), [(False, 21), (True, 23)])
async def test_heat_pump_is_raised_in_small_steps_unless_it_has_no_backup_heat(house, no_backup_heat, highest_c):
    house.prices(("09:00", "11:00", -0.1))
    house.sense("sensor.outdoors", 0, "°C")
    thermostat = await house.add(Thermostat("climate.room", current_temperature=20, target_temperature=20))
    await house.start(room(no_backup_heat=no_backup_heat), **OUTDOORS)

    await house.wait(minutes=20, step=300)

    assert max(thermostat.writes) == pytest.approx(highest_c, abs=no_backup_heat)


async def test_backup_heat_on_the_power_sensor_takes_the_raise_back_and_makes_later_steps_smaller(house):
    house.prices(("09:00", "13:00", -0.1))
    house.sense("sensor.outdoors", 0, "°C")
    house.sense("sensor.unit", 2, "kW")
    thermostat = await house.add(Thermostat("climate.room", current_temperature=20, target_temperature=20))
    await house.start(room(power_sensor="sensor.unit"), **OUTDOORS)

    for power_kw, minutes in ((7, 1), (2, 75)):
        house.sense("sensor.unit", power_kw, "kW")
        await house.wait(minutes=minutes, step=300)

    assert thermostat.writes == [21, 20, 20.5]


async def test_flat_price_leaves_the_thermostat_where_its_owner_has_it(house):
    house.prices(usual=0.3)
    house.sense("sensor.outdoors", 0, "°C")
    thermostat = await house.add(Thermostat("climate.room", current_temperature=20, target_temperature=20))
    await house.start(room(), **OUTDOORS)

    await house.wait(hours=3, step=900)

    assert thermostat.writes == []
