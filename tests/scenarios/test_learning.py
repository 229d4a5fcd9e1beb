"""Appliances and the solar forecast are learned from what is measured."""

from datetime import timedelta

import pytest
from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.components.recorder.common import async_wait_recording_done

from custom_components.lowtide.forecast.slots import Slots

from ..devices import Relay
from ..house import BERLIN, Water, at, tank, washer

# It heats at the end, unlike the programme that Lowtide assumes at first.
DISHES = [(60, 100), (30, 2000)]
METERED = {"device": None, "power_sensor": "sensor.plug_power", "cycle_minutes": 120}


@pytest.fixture
def mock_recorder_before_hass(recorder_db_url):
    """The recorder's database must be set up before Home Assistant is."""


async def run_by_hand(house, programme):
    for minutes, watts in [(45, 0), *programme, (45, 0)]:
        house.sense("sensor.plug_power", watts, "W")
        await house.wait(minutes=minutes, step=900)


async def next_cycle_kw(house):
    await house.press("button.washer_schedule_cycle")
    power_kw = [round(kw, 1) for kw in (await house.lane("Washer"))["power_kw"] if kw > 0]
    await house.press("button.washer_cancel_cycle")
    return power_kw


async def test_appliances_programme_is_learned_kept_over_a_restart_and_forgotten_on_request(house):
    house.prices(("20:00", "23:00"))
    await house.start(washer(**METERED))
    assumed_kw = await next_cycle_kw(house)
    assert house.state("sensor.washer_prediction_error") == "unknown"

    for _ in range(2):
        await run_by_hand(house, DISHES)
    await house.kill()
    await house.boot()

    assert await next_cycle_kw(house) == pytest.approx([0.1, 0.1, 0.1, 0.1, 2.0, 2.0], abs=0.11)
    assert 15 < float(house.state("sensor.washer_prediction_error")) < 30
    await house.press("button.washer_forget_what_was_learned")
    assert await next_cycle_kw(house) == assumed_kw


async def test_one_long_programme_among_short_ones_widens_the_margin_and_not_the_usual_length(house):
    house.prices(("+1 05:00", "+1 07:00"))
    await house.start(washer(**METERED | {"cycle_minutes": 60}))
    for minutes in (60, 105, 60, 3):
        await run_by_hand(house, [(minutes, 1000)])

    await house.press("button.washer_schedule_cycle")
    ((start, end),) = await house.runs("Washer")

    assert end - start == timedelta(hours=1)
    assert at("+1 05:00") <= start <= at("+1 05:15")


async def test_new_appliance_starts_from_its_plugs_history(recorder_mock, house):
    for _ in range(2):
        await run_by_hand(house, DISHES)
    await async_wait_recording_done(house.hass)
    house.prices(("20:00", "23:00"))

    await house.start(washer(**METERED))

    assert await next_cycle_kw(house) == pytest.approx([0.1, 0.1, 0.1, 0.1, 2.0, 2.0], abs=0.11)


async def test_solar_forecast_that_is_always_too_high_is_corrected_until_that_is_forgotten(house):
    def sun_kw(when):
        return 4 * (10 <= dt_util.as_local(when).hour < 14)

    hours = [at("00:00") + timedelta(hours=hour) for hour in range(5 * 24)]
    rows = [{"period_start": hour.isoformat(), "pv_estimate": sun_kw(hour)} for hour in hours]
    house.hass.states.async_set("sensor.forecast", "1", {"unit_of_measurement": "kWh", "detailedForecast": rows})
    house.physics.append(lambda _: house.sense("sensor.solar", sun_kw(dt_util.utcnow()) / 2, "kW"))
    house.prices()
    await house.start(solar={"entities": ["sensor.forecast"]}, meters={"solar_power": ["sensor.solar"]})

    await house.wait_until("+2 01:00", step=900)

    assert 2 < max((await house.plan())["solar_kw"]) < 3.1
    assert float(house.state("sensor.home_solar_forecast_error")) > 5
    await house.press("button.home_forget_solar_correction")
    await house.wait(seconds=5)
    assert max((await house.plan())["solar_kw"]) == 4
    assert house.state("sensor.home_solar_forecast_error") == "unknown"


async def test_metered_tank_that_was_on_a_night_timer_is_not_taken_to_be_used_at_night(recorder_mock, house):
    house.begin("00:00")
    heater = await house.add(Relay("switch.heater"))
    water = Water(house, heater, 55, cuts_out_c=60, metered=True)
    water.draws = {7: 60, 19: 60}
    for day in range(4):
        for until, is_on in (("02:00", True), ("05:00", False)):
            await house.wait_until(f"+{day} {until}", step=900)
            heater.by_itself(is_on=is_on)
            water.move(0)
    await house.wait(minutes=10, step=600)
    await async_wait_recording_done(house.hass)
    house.prices()

    only_metered = {"temperature_sensor": None, "min_c": None, "max_c": None, "thermostat_c": 60}
    await house.start(tank(**only_metered, power_sensor="sensor.heater_power"))
    await house.wait(seconds=10)

    use = house.entry.runtime_data.control.loads[house.load_id("Tank")].estimator.use
    assert house.state("sensor.tank_prediction_error") != "unknown"
    by_slot = use.expected_kwh_in(Slots(at("00:00"), 96), BERLIN)
    assert by_slot[7 * 4] > 3 * by_slot[2 * 4]
