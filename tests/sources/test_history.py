"""Forecasts from a real recorder."""

from itertools import accumulate
from unittest.mock import patch

import pytest
from homeassistant.components.recorder import statistics
from homeassistant.components.recorder.models import StatisticMeanType
from pytest_homeassistant_custom_component.components.recorder.common import async_wait_recording_done

from .helpers import BERLIN, DAY, FIXED, HOUR, MIDNIGHT, NOW, QUARTER, at, home, listed, outlook_of, set_sensor

pytestmark = pytest.mark.usefixtures("recorder_mock", "berlin")
HOURS = [MIDNIGHT - 9 * DAY + hour * HOUR for hour in range(9 * 24 + 9)]
UNIT_CLASSES = {"W": "power", "kW": "power", "Wh": "energy", "°F": "temperature"}


async def record(hass, statistic_id, unit, value_at, *, has_class=True):
    """`value_at` takes the local time, and gives None for an hour with no row."""
    values = [value_at(start.astimezone(BERLIN)) for start in HOURS]
    is_sum = unit == "Wh"
    totals = accumulate(value or 0 for value in values)
    rows = [
        {"start": start} | ({"sum": total} if is_sum else {"mean": value})
        for start, value, total in zip(HOURS, values, totals, strict=True)
        if value is not None
    ]
    metadata = {
        "statistic_id": statistic_id,
        "source": "recorder",
        "name": None,
        "unit_of_measurement": unit,
        "unit_class": UNIT_CLASSES.get(unit) if has_class else None,
        "has_sum": is_sum,
        "mean_type": StatisticMeanType.NONE if is_sum else StatisticMeanType.ARITHMETIC,
    }
    statistics.async_import_statistics(hass, metadata, rows)
    await async_wait_recording_done(hass)


def house_w(local):
    return 2000 if local.hour == 18 else 400


def sun_w(local):
    return 3000 if 10 <= local.hour < 15 else None


@pytest.mark.parametrize("heater_kw", [3, -3], ids=["clamp on right", "clamp on backwards"])
async def test_base_load_is_the_houses_history_less_the_steered_loads(hass, heater_kw):
    await record(hass, "sensor.house", "W", lambda local: house_w(local) + (3000 if local.hour == 3 else 0))
    await record(hass, "sensor.heater", "kw", lambda local: heater_kw if local.hour == 3 else 0)
    # A change of unit doesn't change the past.
    set_sensor(hass, "sensor.house", "0.4", "kW")
    sources = home(hass, price=FIXED, meters={"house_power": ["sensor.house"]})
    outlook = await outlook_of(sources, ["sensor.heater", "sensor.new_plug"])
    assert outlook.base_kw[[at(outlook, hour) for hour in (17.75, 18, 18.75, 27)]] == pytest.approx([0.4, 2, 2, 0.4])


@pytest.mark.parametrize("unit", ["W", "Wh"])
async def test_base_load_and_solar_come_from_the_flows_with_an_inverter_that_sleeps(hass, unit):
    def grid_w(local):
        return house_w(local) - (sun_w(local) or 0) + (1000 if local.hour == 12 else 0)

    await record(hass, "sensor.solar", unit, sun_w)
    await record(hass, "sensor.charge", unit, lambda local: 1000 if local.hour == 12 else 0)
    if unit == "W":
        await record(hass, "sensor.grid", unit, lambda local: -grid_w(local))
        meters = {"grid_power": ["sensor.grid"], "grid_sign": "export", "solar_power": ["sensor.solar"]}
        data = {"meters": meters | {"battery_power": ["sensor.charge"], "battery_sign": "charging"}}
    else:
        await record(hass, "sensor.bought", unit, lambda local: max(grid_w(local), 0))
        await record(hass, "sensor.sold", unit, lambda local: max(-grid_w(local), 0))
        history = {"energy_in": ["sensor.bought", "sensor.solar"], "energy_out": ["sensor.sold", "sensor.charge"]}
        data = {"meters": {"history": history}, "solar": {"production": ["sensor.solar"]}}
    outlook = await outlook_of(home(hass, price=FIXED, **data))
    slots = [at(outlook, hour) for hour in (10, 12, 18, 26)]
    assert outlook.base_kw[slots] == pytest.approx([0.4, 0.4, 2, 0.4])
    assert outlook.solar_kw[slots] == pytest.approx([3, 3, 0, 0])


async def test_a_thermometer_alone_is_expected_to_repeat_its_days(hass):
    await record(hass, "sensor.outside", "°F", lambda local: 50 if 12 <= local.hour < 18 else 32)
    set_sensor(hass, "sensor.outside", "32", "°F")
    outlook = await outlook_of(home(hass, price=FIXED, weather={"outdoor_temperature": "sensor.outside"}))
    assert outlook.outdoor_c[[at(outlook, 14), at(outlook, 22)]] == pytest.approx([10, 0], abs=1e-6)


async def test_statistics_are_read_once_an_hour(hass, freezer):
    sources = home(hass, price=FIXED, meters={"house_power": ["sensor.house"]})
    with patch.object(statistics, "statistics_during_period", wraps=statistics.statistics_during_period) as query:
        for _ in range(8):
            await outlook_of(sources)
            freezer.tick(QUARTER)
    assert query.call_count == 2


async def live_through_three_days(hass, freezer):
    for hour in range(-72, 10):
        freezer.move_to(MIDNIGHT + hour * HOUR + HOUR / 3600)
        cents = 20 if 17 <= hour % 24 < 20 else 4
        set_sensor(hass, "sensor.price", *((cents, "¢/kWh") if hour > -20 else (cents / 100, "$/kWh")))
    freezer.move_to(NOW)
    await async_wait_recording_done(hass)


async def test_a_sensor_with_only_the_price_now_is_forecast_from_its_history(hass, freezer):
    await live_through_three_days(hass, freezer)
    outlook = await outlook_of(home(hass))
    assert outlook.import_price[at(outlook, 17) : at(outlook, 20)] == pytest.approx([0.2] * 12, abs=0.03)
    assert outlook.import_price[at(outlook, 20) : at(outlook, 41)] == pytest.approx([0.04] * 84, abs=0.005)
    assert outlook.price_estimated[1:].all()


@pytest.mark.parametrize(("state", "evening"), [("4", 0.17), ("9", 0.04)])
async def test_history_adds_to_a_list_only_if_the_state_is_the_price_now(hass, freezer, state, evening):
    await live_through_three_days(hass, freezer)
    set_sensor(hass, "sensor.price", state, "¢/kWh", prices=listed([4] * 12))
    outlook = await outlook_of(home(hass))
    assert outlook.import_price[at(outlook, 18)] == pytest.approx(evening, abs=0.03)


async def test_a_meters_outage_and_its_catching_up_are_left_out(hass):
    def bought_wh(local):
        return {2: None, 3: None, 4: 1200}.get(local.hour, 400) if local.day == 14 else 400

    await record(hass, "sensor.bought", "Wh", bought_wh)
    await record(hass, "sensor.solar", "Wh", lambda _: 0)
    outlook = await outlook_of(
        home(hass, price=FIXED, meters={"history": {"energy_in": ["sensor.bought", "sensor.solar"]}})
    )
    assert outlook.base_kw == pytest.approx([0.4] * 192)


async def test_of_a_history_too_long_to_read_the_latest_part_is_used(hass, freezer):
    await live_through_three_days(hass, freezer)
    with patch("custom_components.lowtide.sources.history._MOST_STATES", 5):
        outlook = await outlook_of(home(hass))
    assert outlook.import_price[at(outlook, 18)] > 3 * outlook.import_price[at(outlook, 22)]


@pytest.mark.parametrize("days_known", [range(6, 13), range(13, 16)], ids=["days behind", "new"])
async def test_hours_that_the_grid_meter_lacks_are_not_hours_without_import(hass, days_known):
    await record(hass, "sensor.bought", "Wh", lambda local: 400 if local.day in days_known else None)
    await record(hass, "sensor.solar", "Wh", lambda _: 0)
    meters = {"history": {"energy_in": ["sensor.bought", "sensor.solar"]}}
    assert (await outlook_of(home(hass, price=FIXED, meters=meters))).base_kw == pytest.approx([0.4] * 192)


async def test_a_replaced_meter_continues_the_old_ones_history(hass):
    await record(hass, "sensor.old", "Wh", lambda local: 400 if local.day < 15 else None)
    await record(hass, "sensor.new", "Wh", lambda local: 400 if local.day >= 15 else None)
    meters = {"history": {"energy_in": ["sensor.old", "sensor.new"]}}
    assert (await outlook_of(home(hass, price=FIXED, meters=meters))).base_kw == pytest.approx([0.4] * 192)


@pytest.mark.parametrize("unit", ["W", "Wh"])
async def test_an_outage_of_the_export_or_solar_meter_is_left_out(hass, unit):
    def with_outage(watts):
        return lambda local: None if local.day == 14 and 10 <= local.hour < 15 else watts

    if unit == "W":
        await record(hass, "sensor.grid", unit, lambda _: 100)
        await record(hass, "sensor.solar", unit, with_outage(300))
        meters = {"grid_power": ["sensor.grid"], "solar_power": ["sensor.solar"]}
    else:
        await record(hass, "sensor.solar", unit, lambda _: 3000)
        await record(hass, "sensor.sold", unit, with_outage(2600))
        meters = {"history": {"energy_in": ["sensor.solar"], "energy_out": ["sensor.sold"]}}
    assert (await outlook_of(home(hass, price=FIXED, meters=meters))).base_kw == pytest.approx([0.4] * 192)


@pytest.mark.parametrize("other_hours", [None, 0], ids=["one row a day", "read once a day"])
async def test_a_days_energy_in_one_row_is_a_day_of_it_and_no_spike(hass, other_hours):
    await record(hass, "sensor.bought", "Wh", lambda local: 12_000 if local.hour == 0 else other_hours)
    outlook = await outlook_of(home(hass, price=FIXED, meters={"history": {"energy_in": ["sensor.bought"]}}))
    assert outlook.base_kw == pytest.approx([0.5] * 192, rel=0.07 if other_hours == 0 else 1e-6)


async def test_a_days_production_in_one_row_is_no_sun_at_night(hass):
    await record(hass, "sensor.solar", "Wh", lambda local: 12_000 if local.hour == 0 else None)
    assert not (await outlook_of(home(hass, price=FIXED, solar={"production": ["sensor.solar"]}))).solar_kw.any()


@pytest.mark.parametrize(("unit", "role"), [("Wh", "energy_in"), ("W", "house_power")])
async def test_a_statistic_without_a_unit_class_is_converted_once(hass, unit, role):
    await record(hass, "sensor.house", unit, lambda _: 12_000, has_class=False)
    meters = {role: ["sensor.house"], "history": {role: ["sensor.house"]}}
    assert (await outlook_of(home(hass, price=FIXED, meters=meters))).base_kw == pytest.approx([12] * 192)
