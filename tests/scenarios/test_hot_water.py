"""Nobody gets a cold shower."""

from datetime import datetime, timedelta
from itertools import pairwise
from statistics import fmean

import pytest
from homeassistant.components.water_heater import WaterHeaterEntityFeature
from homeassistant.exceptions import ServiceValidationError
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util

from ..devices import Boiler, Relay
from ..house import CHEAP, DEAR, Water, at, tank

METERED = {"power_sensor": "sensor.heater_power"}
NO_SENSOR = {"temperature_sensor": None, "min_c": None, "max_c": None}
ONLY_METERED = NO_SENSOR | METERED | {"thermostat_c": 60}
TIMED = NO_SENSOR | {"people": None, "hours_per_day": 4, "longest_pause_hours": 9}


@pytest.fixture
async def heater(house):
    return await house.add(Relay("switch.heater"))


async def test_water_stays_hot_between_cheap_hours_two_days_apart(house, heater):
    house.begin("00:00")
    house.prices(("00:00", "03:00"), ("+1 21:00", "+2 00:00"))
    water = Water(house, heater, 52)
    water.draws = {7: 60, 20: 40}
    await house.start(tank())

    await house.wait_until("+2 00:00", step=1800)

    assert water.coldest_c > 45
    assert house.repairs == []


async def test_tank_is_preheated_before_a_dear_evening(house, heater):
    house.prices(price_at=lambda start: DEAR if 17 <= dt_util.as_local(start).hour < 21 else 0.2)
    water = Water(house, heater, 50)
    water.draws = {19: 80}
    await house.start(tank(people=4, max_c=70))

    await house.wait_until("17:00", step=900)
    preheated_c = water.celsius
    assert not any((await house.lane("Tank"))["power_kw"][:16])
    await house.wait_until("21:00", step=900)

    assert preheated_c > 57
    assert water.coldest_c > 46


async def test_heater_turned_on_by_hand_is_left_on_for_a_stated_time(house, heater):
    house.prices(("13:00", "16:00"))
    water = Water(house, heater, 52, cuts_out_c=65)
    await house.start(tank())
    planned_kwh = float(house.state("sensor.tank_planned_energy"))

    heater.by_itself(is_on=True)
    await house.wait(seconds=5)

    assert house.state("sensor.tank_reason") == "manual"
    assert house.state("sensor.tank_override_until") == at("11:00").isoformat()
    assert (await house.lane("Tank"))["power_kw"][:4] == [3, 3, 3, 3]
    assert float(house.state("sensor.tank_planned_energy")) == pytest.approx(planned_kwh, abs=1.6)
    await house.wait_until("11:05")
    assert heater.history == [(at("11:00"), False)]
    assert (water.celsius > 63, house.state("sensor.tank_override_until")) == (True, "unknown")


async def test_override_can_be_cancelled(house, heater):
    house.prices(("13:00", "16:00"))
    Water(house, heater, 58)
    await house.start(tank())

    await house.call("switch.turn_on", "switch.tank_run")
    await house.wait(minutes=1)
    await house.press("button.tank_resume_automatic")

    assert heater.writes == [True, False]


async def test_heater_turned_off_by_hand_is_not_turned_on_by_a_shutdown(house, heater):
    house.prices(("09:00", "12:00"))
    Water(house, heater, 47)
    await house.start(tank())
    await house.wait(minutes=1)

    heater.by_itself(is_on=False)
    await house.wait(minutes=10)
    await house.stop()

    assert heater.writes == [True]


@pytest.mark.parametrize("spike", [85, -127, 0, "unavailable", "nan", 20])
async def test_one_wrong_sample_changes_nothing(house, heater, spike):
    house.prices(("13:00", "16:00"))
    Water(house, heater, 58)
    await house.start(tank())

    house.sense("sensor.water", spike, "°C")
    await house.call("lowtide.replan")
    assert (await house.lane("Tank"))["temperature_c"][0] == pytest.approx(58, abs=1)
    await house.wait(minutes=30)

    assert (heater.writes, house.repairs) == ([], [])


@pytest.mark.parametrize("reading", [85, -127, 0, "unavailable", "frozen"])
async def test_lasting_sensor_fault_hands_the_tank_to_its_own_thermostat(house, heater, reading):
    house.prices(("22:00", "+1 02:00"))
    water = Water(house, heater, 64.2)
    await house.start(tank())

    water.reports = False
    if reading != "frozen":
        house.sense("sensor.water", reading, "°C")
    await house.wait(minutes=305 if reading == "frozen" else 20, step=300)
    assert (heater.is_on, house.repairs, house.state("sensor.tank_reason")) == (True, ["sensor_fault"], "sensor_fault")
    assert await house.runs("Tank") == []

    water.reports = True
    await house.wait(minutes=10)
    assert (heater.is_on, house.repairs) == (False, [])


@pytest.mark.parametrize("metered", [True, False])
async def test_tanks_own_thermostat_below_the_maximum_is_noticed(house, heater, metered):
    house.prices(("09:00", "11:00", -0.3), ("11:00", "13:00", -0.1))
    Water(house, heater, 52, cuts_out_c=60, metered=metered)
    await house.start(tank(max_c=70, **(METERED if metered else {})))

    await house.wait_until("12:00")

    assert house.repairs == ["thermostat_low"]
    assert max((await house.lane("Tank"))["temperature_c"]) <= 60.1
    await house.call("number.set_value", "number.tank_maximum_temperature", value=60)
    assert house.repairs == []


async def test_tiny_tank_with_a_huge_heater_does_not_stop_the_homes_planning(house, heater):
    house.prices()
    house.sense("sensor.water", 40, "°C")
    await house.start(tank(volume_l=10, power_kw=20))

    await house.wait(minutes=13)
    await house.press("button.home_replan")

    assert house.state("sensor.home_status") in ("ok", "shortfall")


async def test_dead_element_is_reported(house, heater):
    house.prices()
    house.sense("sensor.water", 40, "°C")
    house.sense("sensor.heater_power", 0, "W")
    await house.start(tank(**METERED))

    await house.wait(minutes=15)

    assert house.repairs == ["not_heating"]


async def test_boost_heats_to_the_maximum_once(house, heater):
    house.prices(("22:00", "+1 02:00"))
    water = Water(house, heater, 56)
    await house.start(tank())

    await house.call("switch.turn_on", "switch.tank_boost")
    assert house.state("sensor.tank_reason") == "boost"
    await house.wait(hours=2)

    assert (heater.writes, house.state("switch.tank_boost")) == ([True, False], "off")
    assert 63 < water.celsius <= 65


async def test_away_lets_the_tank_cool_and_coming_back_heats_it(house, heater):
    house.prices(usual=0.3)
    Water(house, heater, 49)
    await house.start(tank(control=False))
    await house.call("switch.turn_on", "switch.tank_away")
    await house.call("switch.turn_on", "switch.tank_automatic_control")

    await house.wait(hours=12, step=1800)
    assert heater.writes == []
    await house.call("switch.turn_off", "switch.tank_away")

    assert heater.writes == [True]


async def test_minimum_follows_a_schedule_and_is_reached_in_time(house, heater):
    week = {day: [{"from": "18:00:00", "to": "22:00:00"}] for day in ("monday", "tuesday", "wednesday")}
    assert await async_setup_component(house.hass, "schedule", {"schedule": {"showers": {"name": "Showers", **week}}})
    house.prices(usual=0.3)
    water = Water(house, heater, 40)
    await house.start(tank(min_c=55, comfort_schedule="schedule.showers", setback_c=30))

    await house.wait_until("15:00", step=1800)
    assert heater.writes == []
    await house.wait_until("18:00")

    assert water.celsius >= 55


async def test_legionella_cycle_takes_cheap_hours_and_is_confirmed_by_the_sensor(house, heater):
    house.prices(("+1 02:00", "+1 05:00", 0.01), usual=0.3)
    water = Water(house, heater, 50)
    await house.start(tank(max_c=52, min_c=45, legionella=True, legionella_days=1))
    assert house.state("sensor.tank_legionella_cycle_due") == "2026-11-03"
    hot_at = []
    house.physics.append(lambda _: water.celsius >= 60 and hot_at.append(dt_util.utcnow()))

    await house.wait_until("+1 01:00", step=1800)
    await house.wait_until("+1 06:00")

    assert at("+1 02:00") < hot_at[0] <= at("+1 05:15")
    assert (house.state("sensor.tank_legionella_cycle_due"), house.repairs) == ("2026-11-04", [])
    assert house.state("sensor.home_status") == "ok"


async def test_legionella_cycle_that_never_gets_hot_is_reported_and_tried_again(house, heater):
    house.prices(price_at=lambda start: CHEAP if dt_util.as_local(start).hour < 4 else DEAR)
    water = Water(house, heater, 50, cuts_out_c=56)
    await house.start(tank(max_c=55, legionella=True, legionella_days=1))

    await house.wait_until("+1 13:30", step=1800)
    assert house.repairs == ["legionella_overdue"]
    water.cuts_out_c = 70
    await house.wait_until("+2 13:30", step=1800)

    assert house.repairs == []


async def test_heat_pump_tank_is_planned_on_its_output_and_keeps_its_run_time(house, heater):
    house.prices(price_at=lambda start: CHEAP if start.minute == 0 else DEAR)
    house.sense("sensor.water", 50, "°C")
    await house.start(tank(heat_pump=True, power_kw=0.6, min_run_minutes=30, min_rest_minutes=30))

    runs = await house.runs("Tank")

    assert min((end - start).seconds for start, end in runs[:-1]) >= 1800
    assert 3 < float(house.state("sensor.tank_planned_energy")) < 6


async def test_water_heater_entity_is_steered_between_the_bands_ends(house):
    house.prices(("10:00", "12:00"))
    boiler = await house.add(Boiler("water_heater.boiler", current_temperature=52, target_temperature=55))
    await house.start(tank(device="water_heater.boiler", temperature_sensor=None))
    first_start = datetime.fromisoformat(house.state("sensor.tank_next_start"))

    await house.wait(seconds=(first_start - at("09:00")).seconds, step=300)
    await house.stop()

    assert at("10:00") <= first_start < at("12:00")
    assert boiler.writes == [48, 65, 55]


async def test_water_heater_entity_with_no_setpoint_is_switched(house):
    house.prices(("13:00", "16:00"))
    features = WaterHeaterEntityFeature.ON_OFF
    boiler = Boiler("water_heater.boiler", current_temperature=60, current_operation="eco", supported_features=features)
    await house.add(boiler)
    await house.start(tank(device="water_heater.boiler", temperature_sensor=None))

    await house.stop()

    assert boiler.writes == ["off", "electric"]


async def test_choosing_comfort_keeps_more_hot_water(house, heater):
    house.prices(usual=0.3)
    Water(house, heater, 55)
    await house.start(tank(people=3))
    usual_c = fmean((await house.lane("Tank"))["temperature_c"])

    await house.call("select.select_option", "select.tank_comfort_or_saving", option="large")

    assert fmean((await house.lane("Tank"))["temperature_c"]) > usual_c + 3 > 51
    assert house.state("sensor.home_status") == "ok"


async def test_tank_with_only_a_meter_is_filled_first_and_then_waits_for_cheap_hours(house, heater):
    house.prices(("14:00", "17:00"))
    water = Water(house, heater, 50, cuts_out_c=60, metered=True)
    water.draws = {11: 40}
    await house.start(tank(**ONLY_METERED, legionella=True, legionella_days=2, reserve="small"))

    await house.wait_until("10:30")
    assert (water.celsius > 59, house.state("sensor.tank_reason")) == (True, "thermostat_open")
    await house.wait_until("13:50", step=600)
    assert (water.celsius < 56, heater.is_on) == (True, False)
    await house.wait_until("17:00", step=600)

    assert (water.celsius > 56, house.repairs) == (True, [])


async def test_tank_with_only_a_meter_takes_no_risk_after_a_draw_on_its_first_day(house, heater):
    house.prices(("17:00", "20:00"))
    water = Water(house, heater, 58, cuts_out_c=60, metered=True)
    water.draws = {11: 80}
    await house.start(tank(**ONLY_METERED))

    await house.wait_until("15:00", step=600)

    assert water.celsius > 54


async def test_heating_that_outlasts_the_estimate_goes_on_to_the_cut_out(house, heater):
    house.prices(("11:00", "12:00"))
    water = Water(house, heater, 58, cuts_out_c=60, metered=True)
    await house.start(tank(**ONLY_METERED, reserve="small"))
    await house.wait_until("11:00", step=600)

    water.celsius = 20
    await house.wait_until("14:30", step=300)

    assert water.celsius > 58


async def test_lost_meter_hands_the_tank_to_its_own_thermostat(house, heater):
    house.prices(("22:00", "+1 02:00"))
    water = Water(house, heater, 59, cuts_out_c=60, metered=True)
    await house.start(tank(**ONLY_METERED, min_rest_minutes=1))
    await house.wait(minutes=30)
    assert not heater.is_on

    water.metered = False
    house.sense("sensor.heater_power", "unavailable")
    await house.wait(minutes=20)
    assert (heater.is_on, house.repairs) == (True, ["power_sensor_fault"])
    water.metered = True
    await house.wait(minutes=5)

    assert house.repairs == []


async def test_metered_tank_that_never_takes_power_is_left_on_and_reported(house, heater):
    house.prices(usual=0.3)
    house.sense("sensor.heater_power", 0, "W")
    await house.start(tank(**ONLY_METERED))

    await house.wait(hours=37, step=4 * 3600)

    assert (heater.is_on, house.repairs) == (True, ["no_power"])


async def test_hot_water_left_falls_with_a_bath_and_is_unknown_while_the_sensor_is_lost(house, heater):
    house.prices(("22:00", "+1 02:00"))
    water = Water(house, heater, 62)
    water.draws = {9: 60}
    await house.start(tank())
    before = house.hass.states.get("sensor.tank_hot_water_left")
    assert float(before.state) == pytest.approx(200 * (62 - 10) / (40 - 10), rel=0.1)
    assert (before.attributes["unit_of_measurement"], before.attributes["showers"]) == ("L", 6)

    await house.wait_until("10:00", step=900)
    # Until it has learned that this tank is stirred, it allows for cold water under the sensor.
    assert float(house.state("sensor.tank_hot_water_left")) < float(before.state) - 40
    await house.wait_until("+2 10:00", step=900)
    left_l = 200 * (water.celsius - 10) / (40 - 10)
    assert float(house.state("sensor.tank_hot_water_left")) == pytest.approx(left_l, abs=30)
    water.reports = False
    house.sense("sensor.water", "unavailable")
    await house.wait(minutes=20, step=300)

    assert house.state("sensor.tank_hot_water_left") == "unknown"


def times_on(relay):
    changes = [*relay.history, (dt_util.utcnow(), False)]
    return [(start, end) for (start, is_on), (end, _) in pairwise(changes) if is_on]


async def test_tank_with_no_sensors_gets_its_hours_at_cheap_times_and_no_longer_pause(house, heater):
    house.prices(("12:00", "15:00"), ("+1 02:00", "+1 05:00"))
    await house.start(tank(**TIMED))

    await house.wait(hours=24, step=900)

    runs = times_on(heater)
    cheap = [(at("12:00"), at("15:00")), (at("+1 02:00"), at("+1 05:00"))]
    overlaps = [min(end, until) - max(start, since) for start, end in runs for since, until in cheap]
    assert timedelta(hours=4) <= sum((end - start for start, end in runs), timedelta()) <= timedelta(hours=5.5)
    assert sum((overlap for overlap in overlaps if overlap > timedelta()), timedelta()) >= timedelta(hours=3)
    assert max(start - end for (_, end), (start, _) in pairwise(runs)) <= timedelta(hours=9)
    assert "temperature_c" not in {key for key, value in (await house.lane("Tank")).items() if value}


async def test_tank_with_no_sensors_is_heated_through_by_one_long_run(house, heater):
    house.begin("18:00")
    house.prices(("+1 10:00", "+1 15:00"))
    await house.start(tank(**TIMED, legionella=True, legionella_days=1))
    assert house.state("sensor.tank_legionella_cycle_due") == "2026-11-03"

    await house.wait_until("+1 16:00", step=1800)

    start, end = max(times_on(heater), key=lambda run: run[1] - run[0])
    assert (start >= at("+1 10:00"), end - start >= timedelta(hours=3.8)) == (True, True)
    assert (house.state("sensor.tank_legionella_cycle_due"), house.repairs) == ("2026-11-04", [])


async def test_pause_too_short_to_plan_is_refused(house, heater):
    house.prices()
    await house.start(tank(**TIMED))

    with pytest.raises(ServiceValidationError, match="longer pause"):
        await house.call("number.set_value", "number.tank_longest_pause", value=1)


async def test_own_thermostat_is_noticed_in_a_tank_that_an_automation_drives(house, heater):
    house.prices(("09:00", "11:00", -0.3), ("11:00", "13:00", -0.1))
    house.physics.append(lambda _: heater.by_itself(is_on=house.state("switch.tank_run") == "on"))
    Water(house, heater, 52, cuts_out_c=60)
    await house.start(tank(device=None, max_c=75))

    await house.wait_until("13:00")

    assert house.repairs == ["thermostat_low"]


async def test_new_tank_with_only_a_meter_reports_no_shortfall_from_its_first_guess(house, heater):
    house.prices()
    Water(house, heater, 55, cuts_out_c=60, metered=True)

    await house.start(tank(**ONLY_METERED))

    assert (heater.is_on, house.state("sensor.home_status")) == (True, "ok")
