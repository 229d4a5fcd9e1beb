"""The real Nord Pool, Tibber and Forecast.Solar integrations, with only their network mocked."""

import re
from datetime import UTC, date, datetime, time, timedelta

import pytest
from homeassistant.components.application_credentials import ClientCredential, async_import_client_credential
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.aiohttp_client import async_get_clientsession
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.common import MockConfigEntry
from pytest_homeassistant_custom_component.test_util.aiohttp import AiohttpClientMockResponse

from custom_components.lowtide.sources.discovery import async_find_prices

from .helpers import BERLIN, DAY, FIXED, HOUR, MIDNIGHT, QUARTER, at, home, outlook_of

JSON = {"Content-Type": "application/json"}


def quarters_of(day):
    start, end = (datetime.combine(day + days * DAY, time.min, BERLIN).astimezone(UTC) for days in (0, 1))
    published = dt_util.utcnow() >= datetime.combine(day - DAY, time(13), BERLIN)
    return [start + n * QUARTER for n in range((end - start) // QUARTER)] if published else []


def price_at(start, place=0):
    """Each quarter of a week has a price of its own."""
    return place + start.timestamp() // 900 % 700 / 1000


async def set_up(hass, domain, **settings):
    entry = MockConfigEntry(domain=domain, **settings)
    entry.add_to_hass(hass)
    assert await hass.config_entries.async_setup(entry.entry_id)
    await hass.async_block_till_done()
    return entry


def assert_published_until(outlook, end, place):
    published = [price_at(start, place) for start in outlook.slots.starts() if start < end]
    assert outlook.import_price[: len(published)] == pytest.approx(published)
    assert list(outlook.price_estimated) == [slot >= len(published) for slot in range(192)]


@pytest.mark.parametrize(
    ("now", "last_day"),
    [
        ("2026-10-24 15:05", "2026-10-25"),
        ("2027-03-27 15:05", "2027-03-28"),
        ("2026-12-15 00:20", "2026-12-15"),
        ("2026-12-15 09:05", "2026-12-15"),
    ],
)
async def test_nord_pool_gives_the_picked_areas_prices_in_finland(hass, freezer, aioclient_mock, now, last_day):
    async def day_ahead(method, url, data):
        if not (starts := quarters_of(date.fromisoformat(url.query["date"]))):
            return AiohttpClientMockResponse(method, url, status=204)
        entries = [
            {
                "deliveryStart": f"{start:%FT%TZ}",
                "deliveryEnd": f"{start + QUARTER:%FT%TZ}",
                "entryPerArea": {"SE3": price_at(start) * 1000, "FI": price_at(start, 1) * 1000},
            }
            for start in starts
        ]
        body = {
            "deliveryDateCET": url.query["date"],
            "updatedAt": "2026-10-01T11:00:00.0Z",
            "multiAreaEntries": entries,
            "blockPriceAggregates": [],
            "currency": "SEK",
            "exchangeRate": 11,
            "areaStates": [{"state": "Final"}],
            "areaAverages": [{"areaCode": area, "price": 1} for area in ("SE3", "FI")],
        }
        return AiohttpClientMockResponse(method, url, json=body)

    await hass.config.async_set_time_zone("Europe/Helsinki")
    freezer.move_to(dt_util.as_utc(datetime.fromisoformat(now)))
    aioclient_mock.get(re.compile("/api/DayAheadPrices"), side_effect=day_ahead)
    await set_up(hass, "nordpool", data={"areas": ["SE3", "FI"], "currency": "SEK"})
    assert await async_find_prices(hass) == ["sensor.nord_pool_se3_current_price", "sensor.nord_pool_fi_current_price"]

    er.async_get(hass).async_update_entity("sensor.nord_pool_fi_current_price", new_entity_id="sensor.price")
    await hass.async_block_till_done()
    sources = home(hass)
    assert_published_until(await outlook_of(sources), quarters_of(date.fromisoformat(last_day))[-1] + QUARTER, 1)
    assert (sources.currency, sources.faults) == ("SEK", {})

    requests = aioclient_mock.call_count
    await outlook_of(sources)
    assert aioclient_mock.call_count == requests


@pytest.mark.parametrize(("home_id", "place"), [("flat", 0), ("cabin", 1), ("unnamed", 2)])
async def test_tibber_gives_the_picked_homes_prices(
    recorder_mock, hass, berlin, freezer, aioclient_mock, monkeypatch, home_id, place
):
    homes = {"flat": "Flat", "cabin": "Cabin", "unnamed": None}

    async def graphql(method, url, data):
        viewer = {
            "name": "Test",
            "userId": "1",
            "homes": [{"id": one, "subscriptions": [{"status": "running"}]} for one in homes],
        }
        for index, (one, nickname) in enumerate(homes.items()):
            if f'"{one}"' in data["query"]:
                prices = {
                    name: [
                        {
                            "startsAt": start.astimezone(BERLIN).isoformat(timespec="milliseconds"),
                            "total": price_at(start, index),
                        }
                        for start in quarters_of(dt_util.now().date() + days * DAY)
                    ]
                    for days, name in enumerate(("today", "tomorrow"))
                }
                viewer["home"] = {
                    "appNickname": nickname,
                    "address": {"address1": "Street 1"},
                    "features": {"realTimeConsumptionEnabled": False},
                    "meteringPointData": {"gridCompany": "Grid", "estimatedAnnualConsumption": 1},
                    "currentSubscription": {
                        "status": "running",
                        "priceInfo": {"current": {"currency": "NOK"}, **prices},
                    },
                    "consumption": {"nodes": [], "pageInfo": {"hasPreviousPage": False, "startCursor": None}},
                }
        return AiohttpClientMockResponse(method, url, json={"data": {"viewer": viewer}}, headers=JSON)

    aioclient_mock.post(re.compile("/gql"), side_effect=graphql)
    aioclient_mock.get(re.compile("/v1/homes"), json={"homes": []}, headers=JSON)
    # Tibber's library uses two parts of a real session that the mocked one lacks.
    monkeypatch.setattr(AiohttpClientMockResponse, "closed", True, raising=False)
    async_get_clientsession(hass).headers["User-Agent"] = "test"
    assert await async_setup_component(hass, "application_credentials", {})
    await async_import_client_credential(hass, "tibber", ClientCredential("id", "secret"))
    token = {"access_token": "token", "refresh_token": "token", "expires_at": (MIDNIGHT + 9 * DAY).timestamp()}
    entry = await set_up(hass, "tibber", data={"auth_implementation": "tibber", "token": token})
    entity_id = er.async_get(hass).async_get_entity_id("sensor", "tibber", home_id)
    assert entity_id in await async_find_prices(hass)

    sources = home(hass, price={"entity": entity_id})
    assert_published_until(await outlook_of(sources), MIDNIGHT + DAY, place)
    freezer.tick(5 * HOUR)
    assert_published_until(await outlook_of(sources), MIDNIGHT + 2 * DAY, place)
    assert (sources.currency, sources.faults) == ("NOK", {})
    assert await hass.config_entries.async_unload(entry.entry_id)


async def test_forecast_solars_energy_lands_in_the_hours_in_which_it_is_made(hass, berlin, aioclient_mock):
    # The service names each period by its end.
    ends = {timedelta(hours=8, minutes=30): 0, 9 * HOUR: 100, 10 * HOUR: 1000, 11 * HOUR: 2000, 11.25 * HOUR: 50}
    periods = {(MIDNIGHT + day * DAY + end).isoformat(): wh * (day + 1) for day in (0, 1) for end, wh in ends.items()}
    days = {"2026-12-15": 3150, "2026-12-16": 6300}
    aioclient_mock.get(
        re.compile("/estimate/"),
        json={
            "result": {"watts": periods, "watt_hours_period": periods, "watt_hours_day": days},
            "message": {"ratelimit": {"limit": 12}, "info": {"timezone": "Europe/Berlin"}},
        },
        headers=JSON | {"X-Ratelimit-Limit": "12", "X-Ratelimit-Period": "3600"},
    )
    plane = {"declination": 30, "azimuth": 180, "modules_power": 5000}
    entry = await set_up(
        hass,
        "forecast_solar",
        version=3,
        data={"latitude": 52.5, "longitude": 13.4},
        subentries_data=[{"data": plane, "subentry_type": "plane", "title": "Roof", "unique_id": None}],
    )
    sources = home(hass, price=FIXED, solar={"providers": [entry.entry_id]})
    outlook = await outlook_of(sources)
    hours = (9, 10.75, 11, 11.25, 20, 32.25, 32.5, 34)
    assert outlook.solar_kw[[at(outlook, hour) for hour in hours]] == pytest.approx([1, 2, 0.2, 0, 0, 0, 0.4, 4])
    assert not sources.faults

    await hass.config_entries.async_unload(entry.entry_id)
    assert list((await outlook_of(sources)).solar_kw) == list(outlook.solar_kw)
    assert set(sources.faults) == {"solar"}
