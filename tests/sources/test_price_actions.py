import asyncio
from datetime import date, datetime, time, timedelta
from time import sleep

import pytest
from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import SupportsResponse
from homeassistant.exceptions import ServiceValidationError
from homeassistant.util import dt as dt_util

from custom_components.lowtide.sources import SourceError

from . import formats
from .helpers import BERLIN, DAY, FIXED, HOUR, MIDNIGHT, NOW, QUARTER, at, home, listed, outlook_of, price_integration

pytestmark = pytest.mark.usefixtures("berlin")
TODAY = [(MIDNIGHT + n * HOUR, MIDNIGHT + (n + 1) * HOUR, 0.2) for n in range(24)]


def energyzero(data):
    """Publishes at 15:00, and raises until then."""
    day = date.fromisoformat(data["start"])
    if dt_util.utcnow() < datetime.combine(day - DAY, time(15), BERLIN):
        raise ServiceValidationError("no data")
    return {"prices": listed([day.day / 100] * 24, datetime.combine(day, time.min, BERLIN))}


async def plan_for(sources, freezer, duration, every=QUARTER):
    for _ in range(duration // every):
        freezer.tick(every)
        outlook = await outlook_of(sources)
    return outlook


async def test_a_day_is_fetched_once_and_tomorrow_awaited_from_noon(hass, freezer):
    calls = price_integration(hass, "energyzero.get_energy_prices", energyzero)
    sources = home(hass)
    outlook = await plan_for(sources, freezer, 2 * HOUR)
    assert [call["start"] for call in calls] == ["2026-12-15", "2026-12-16", "2026-12-14"]
    assert outlook.price_estimated[at(outlook, 24)]
    assert not sources.faults

    outlook = await plan_for(sources, freezer, 4.5 * HOUR)
    assert (outlook.import_price[at(outlook, 24)], outlook.price_estimated[at(outlook, 24)]) == (0.16, False)
    assert len(calls) <= 3 + 13

    calls.clear()
    await plan_for(home(hass), freezer, 6 * HOUR, every=HOUR)
    assert not calls


async def test_a_failing_cloud_is_asked_less_and_less_often_and_recovers(hass, freezer):
    def answer(data):
        if dt_util.utcnow() < NOW + 3 * HOUR:
            raise ConnectionError("no route")
        return energyzero(data)

    calls = price_integration(hass, "energyzero.get_energy_prices", answer)
    sources = home(hass)
    for _ in range(179):
        freezer.tick(60)
        with pytest.raises(SourceError) as failed:
            await outlook_of(sources)
    assert failed.value.translation_placeholders == {"source": "energyzero.get_energy_prices", "reason": "no route"}
    assert len(calls) == 8

    freezer.tick(HOUR)
    assert (await outlook_of(sources)).import_price[0] == 0.15
    assert not sources.faults


async def test_a_rate_limited_forecast_is_asked_twice_an_hour(hass, freezer):
    calls = price_integration(
        hass, "ecosmart.get_forecasts", lambda _: formats.ANSWERS["ecosmart.get_forecasts"](TODAY)
    )
    sources = home(hass)
    await plan_for(sources, freezer, 2 * HOUR, every=timedelta(minutes=5))
    assert len(calls) == 4
    assert sources.currency == "NZD"


async def test_an_integration_that_loads_late_is_read_as_soon_as_it_is_up(hass):
    calls = price_integration(hass, "energyzero.get_energy_prices", energyzero)
    [entry] = hass.config_entries.async_entries("energyzero")
    entry.mock_state(hass, ConfigEntryState.SETUP_RETRY)
    with pytest.raises(SourceError):
        await outlook_of(home(hass))
    assert not calls

    entry.mock_state(hass, ConfigEntryState.LOADED)
    assert (await outlook_of(home(hass))).import_price[0] == 0.15


@pytest.mark.parametrize(
    ("action", "unique_id", "options", "asked"),
    [
        ("energyzero.get_energy_prices", "x_today_energy_current", {}, {"price_type": "market", "interval": "hour"}),
        (
            "energyzero.get_energy_prices",
            "x_today_energy_all_in_current_price",
            {"electricity_price_interval": "quarter_hourly"},
            {"price_type": "all_in", "interval": "quarter"},
        ),
        ("zonneplan.get_electricity_prices", "x_current_quarter_hour_electricity_price", {}, {"interval": "quarter"}),
        ("easyenergy.get_energy_usage_prices", "x_current_hour_price", {}, {"granularity": "hour"}),
        ("omie.get_prices_for_date", "pt_spot_price", {}, {"countries": ["pt"], "date": "2026-12-15"}),
        ("amberelectric.get_forecasts", "x-current-controlled_load", {}, {"channel_type": "controlled_load"}),
    ],
)
async def test_the_picked_sensor_says_which_prices_to_ask_for(hass, action, unique_id, options, asked):
    calls = price_integration(hass, action, lambda _: formats.ANSWERS[action](TODAY), unique_id, options=options)
    assert (await outlook_of(home(hass))).import_price[0] == 0.2
    assert asked.items() <= calls[0].items()


async def test_easyenergy_has_another_action_for_export(hass):
    price_integration(hass, "easyenergy.get_energy_return_prices", lambda _: {"prices": listed([-0.02] * 24)})
    outlook = await outlook_of(home(hass, price=FIXED, export={"mode": "entity", "entity": "sensor.price"}))
    assert outlook.export_price == pytest.approx([-0.02] * 192)


@pytest.mark.parametrize(
    ("action", "answer"),
    [
        ("tibber_prices.get_price", {"success": False, "price_info": []}),
        ("tibber.get_prices", {"prices": {"Flat": listed([1] * 24), "Cabin": listed([2] * 24)}}),
    ],
)
async def test_an_answer_without_the_homes_prices_is_a_fault(hass, action, answer):
    price_integration(hass, action, lambda _: answer)
    with pytest.raises(SourceError) as failed:
        await outlook_of(home(hass))
    assert failed.value.translation_key == "source_action_failed"


async def test_an_absurdly_long_answer_is_refused(hass):
    price_integration(hass, "energyzero.get_energy_prices", lambda _: {"prices": listed([1]) * 50_000})
    with pytest.raises(SourceError) as refused:
        await outlook_of(home(hass))
    assert refused.value.translation_key == "source_too_long"


async def test_green_planets_one_set_for_the_repeated_hour_leaves_the_other_an_estimate(hass, freezer):
    # The integration counts by the wall clock, so its quarter from 02:45 seems to last 75 minutes.
    midnight = datetime(2026, 10, 25, tzinfo=BERLIN)
    freezer.move_to(midnight)
    price_integration(hass, "green_planet_energy.get_prices", lambda _: {"prices": listed([1] * 96, midnight, QUARTER)})
    outlook = await outlook_of(home(hass))
    assert list(outlook.price_estimated[:100]) == [12 <= slot < 16 for slot in range(100)]


async def test_a_call_that_retries_for_53_s_holds_up_no_plan_and_is_not_cut_short(hass, freezer):
    async def answer(call):
        day = date.fromisoformat(call.data["date"])
        if day > NOW.date():
            await asyncio.sleep(53)
        return {"SE3": listed([day.day * 10] * 24, datetime.combine(day, time.min, BERLIN))}

    async def let_pass(seconds):
        for _ in range(seconds):
            await hass.async_block_till_done()
            freezer.tick(1)
            await asyncio.sleep(0)

    price_integration(hass, "nordpool.get_prices_for_date", None)
    hass.services.async_register("nordpool", "get_prices_for_date", answer, supports_response=SupportsResponse.ONLY)
    sources = home(hass)
    first = asyncio.create_task(outlook_of(sources))
    while not first.done():
        await let_pass(1)
        await hass.async_add_executor_job(sleep, 0.01)
    assert first.result().price_estimated[at(first.result(), 24)]

    await let_pass(54)
    await hass.async_block_till_done(wait_background_tasks=True)
    outlook = await outlook_of(sources)
    assert (outlook.import_price[at(outlook, 24)], outlook.price_estimated[at(outlook, 24)]) == (0.16, False)
