"""A solar forecast is counted once, and a missing part of it is not darkness."""

from datetime import timedelta
from unittest.mock import patch

import pytest
from homeassistant.helpers import entity_registry as er

from .helpers import DAY, FIXED, HOUR, MIDNIGHT, at, home, listed, outlook_of, set_sensor, solar_provider

pytestmark = pytest.mark.usefixtures("berlin")
SUNNY_DAY = [0] * 8 + [2] * 8 + [0] * 8


async def kw_at(hass, hours, **solar):
    sources = home(hass, price=FIXED, solar=solar)
    outlook = await outlook_of(sources)
    assert not sources.faults
    return pytest.approx(list(outlook.solar_kw[[at(outlook, hour) for hour in hours]]))


async def test_solcasts_two_years_of_past_days_are_cut_off(hass):
    wh_hours = {MIDNIGHT + day * DAY + half * HOUR / 2: 500 for day in range(-730, 7) for half in range(16, 32)}
    provider_id, _ = solar_provider(hass, wh_hours, "solcast_solar")
    assert await kw_at(hass, [12, 20, 36], providers=[provider_id]) == [1, 0, 1]


@pytest.mark.parametrize("with_provider", [False, True])
async def test_two_sensors_of_one_provider_are_one_array(hass, with_provider):
    provider_id, _ = solar_provider(hass, {MIDNIGHT + 12 * HOUR: 2000})
    entry = hass.config_entries.async_get_entry(provider_id)
    sensors = [
        er.async_get(hass).async_get_or_create("sensor", "sunny", name, config_entry=entry).entity_id
        for name in ("energy_production_today", "power_production_now")
    ]
    for entity_id in sensors:
        set_sensor(hass, entity_id, "2", "kWh")
    assert await kw_at(hass, [12], entities=sensors, providers=[provider_id] * with_provider) == [2]


@pytest.mark.parametrize("domain", ["forecast_solar", "victron_remote_monitoring"])
async def test_an_hour_without_a_value_in_daylight_is_bridged(hass, domain):
    wh_hours = {MIDNIGHT + hour * HOUR: None if hour == 12 else kw * 1000 for hour, kw in enumerate(SUNNY_DAY)}
    provider_id, _ = solar_provider(hass, wh_hours, domain)
    assert await kw_at(hass, [11.5, 12.5, 20], providers=[provider_id]) == [2, 2, 0]


@pytest.mark.parametrize("missing_day", [0, 1])
async def test_a_day_whose_sensor_is_unavailable_is_like_its_neighbour(hass, missing_day):
    for day, name in enumerate(("today", "tomorrow", "d2")):
        forecast = None if day == missing_day else listed(SUNNY_DAY, MIDNIGHT + day * DAY, key="value")
        set_sensor(hass, f"sensor.roof_{name}", "16" if forecast else "unavailable", "kWh", forecast=forecast)
    assert await kw_at(hass, [12, 20, 36, 44], entities=["sensor.roof_d2"]) == [2, 0, 2, 0]


async def test_bare_times_on_tomorrows_sensor_are_tomorrows(hass):
    for name, kw in (("today", 1), ("tomorrow", 3)):
        set_sensor(hass, f"sensor.wind_{name}", "1", "kW", forecast={f"{hour}:00": kw for hour in range(24)})
    assert await kw_at(hass, [12, 36], entities=["sensor.wind_today"]) == [1, 3]


SUNRISE = timedelta(hours=8, minutes=59, seconds=40)


@pytest.mark.parametrize(
    ("minor", "wh"),
    [
        (10, {SUNRISE: 0, 9 * HOUR: 0, 10 * HOUR: 1000, 11 * HOUR: 2000, 11.2 * HOUR: 10}),
        (11, {SUNRISE: 0, 9 * HOUR: 1000, 10 * HOUR: 2000, 11 * HOUR: 10}),
        (10, {8 * HOUR: 0, 9 * HOUR: 0, 10 * HOUR: 1000, 11 * HOUR: 2000}),
        (11, {8 * HOUR: 0, 9 * HOUR: 1000, 10 * HOUR: 2000}),
        (10, {10 * HOUR: 1000, 11 * HOUR: 2000, 11.2 * HOUR: 10}),
    ],
    ids=["ends", "starts", "hourly ends", "hourly starts", "ends from now on"],
)
async def test_forecast_solars_answer_in_a_template_is_read_by_the_version(hass, minor, wh):
    periods = {(MIDNIGHT + key).isoformat(): value for key, value in wh.items()}
    set_sensor(hass, "sensor.roof", "3", "kWh", watts=dict.fromkeys(periods, 9), wh_period=periods)
    with patch.multiple("homeassistant.const", MAJOR_VERSION=2026, MINOR_VERSION=minor):
        assert await kw_at(hass, [9.5, 10.5], entities=["sensor.roof"]) == [1, 2]
