from datetime import UTC, datetime

import numpy as np
import pytest
from homeassistant.components.weather import WeatherEntityFeature
from homeassistant.core import SupportsResponse
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er

from custom_components.lowtide.forecast.outlook import Meters
from custom_components.lowtide.sources import HomeConfig, HomeSources, SourceError

from .helpers import (
    BERLIN,
    DAY,
    FIXED,
    HOUR,
    MIDNIGHT,
    QUARTER,
    at,
    home,
    listed,
    loaded_entry,
    outlook_of,
    set_prices,
    set_sensor,
    solar_provider,
)

pytestmark = pytest.mark.usefixtures("berlin")


async def test_a_price_alone_gives_a_whole_outlook_without_a_warning(hass, caplog):
    sources = home(hass)
    with pytest.raises(SourceError):
        await outlook_of(sources)
    assert set(sources.faults) == {"import_price"}

    set_prices(hass, [0.2] * 24)
    outlook = await outlook_of(sources, ["sensor.heater_power"])
    assert outlook.import_price == pytest.approx([0.2] * 192)
    assert 6 < outlook.base_kw[:96].sum() / 4 < 12
    assert not outlook.solar_kw.any()
    assert not outlook.export_price.any()
    assert (outlook.outdoor_c, sources.faults, sources.meters()) == (None, {}, Meters())
    assert not [record for record in caplog.records if record.levelname in ("WARNING", "ERROR")]


async def test_after_a_feed_that_ends_at_23_the_slots_are_marked_estimates_and_never_free(hass):
    set_prices(hass, [0.3] * 11 + [-0.05] * 3 + [0.3] * 9)
    outlook = await outlook_of(home(hass))
    assert list(outlook.price_estimated) == [slot >= at(outlook, 23) for slot in range(192)]
    assert outlook.import_price[at(outlook, 12)] == -0.05
    assert outlook.import_price[outlook.price_estimated].min() > 0
    assert outlook.import_price[at(outlook, 36)] < outlook.import_price[at(outlook, 42)]


@pytest.mark.parametrize(("saturday", "quarters"), [("2026-10-24", 100), ("2027-03-27", 92)])
async def test_a_sunday_with_a_clock_change_has_each_quarter_once(hass, freezer, saturday, quarters):
    noon = datetime.fromisoformat(f"{saturday} 12:00").replace(tzinfo=BERLIN).astimezone(UTC)
    freezer.move_to(noon)
    set_prices(hass, range(1, 49 + quarters), start=noon, step=QUARTER)
    outlook = await outlook_of(home(hass))
    sunday = [start.astimezone(BERLIN).weekday() == 6 for start in outlook.slots.starts()]
    assert list(outlook.import_price[sunday]) == list(range(49, 49 + quarters))


async def test_the_last_good_prices_last_through_an_outage_and_a_reload(hass, freezer):
    set_prices(hass, range(1, 25))
    await outlook_of(home(hass))
    hass.states.async_set("sensor.price", "unavailable")
    freezer.tick(3 * HOUR)

    sources = home(hass)
    outlook = await outlook_of(sources)
    assert (outlook.import_price[0], outlook.price_estimated[0]) == (13, False)
    assert sources.faults["import_price"].translation_key == "source_unavailable"

    freezer.tick(2 * DAY)
    assert (await outlook_of(sources)).price_estimated.all()


async def test_a_frozen_list_is_reported_and_estimated_from(hass, freezer):
    set_prices(hass, [0.2] * 24)
    freezer.tick(DAY)
    sources = home(hass)
    assert (await outlook_of(sources)).price_estimated.all()
    assert sources.faults["import_price"].translation_key == "source_out_of_date"


async def test_changed_prices_replace_the_remembered_ones(hass):
    sources = home(hass)
    for price in (0.2, 0.4):
        set_prices(hass, [price] * 24)
        assert (await outlook_of(sources)).import_price == pytest.approx([price] * 192)


@pytest.mark.parametrize("place", ["attribute", "flagged tomorrow", "forecast entity"])
async def test_a_sources_own_prediction_is_used_and_marked(hass, place):
    today, guess = listed([1] * 24), listed([5] * 24, MIDNIGHT + DAY)
    set_sensor(hass, "sensor.price", "1", "kr/kWh", raw_today=today, forecast=guess if place == "attribute" else None)
    if place == "flagged tomorrow":
        hass.states.async_set("binary_sensor.tomorrow_available", "off", {"prices": guess, "forecast_data": True})
    if place == "forecast entity":
        set_sensor(hass, "sensor.forecasts", "5", "kr/kWh", prices=guess)
    outlook = await outlook_of(home(hass))
    assert (outlook.import_price[at(outlook, 30)], outlook.price_estimated[at(outlook, 30)]) == (5, True)


async def test_a_forecast_stays_an_estimate_while_the_published_prices_are_unavailable(hass):
    set_sensor(hass, "sensor.price", "unavailable", "EUR/kWh")
    set_prices(hass, [0.5] * 48, "sensor.price_forecasts")
    outlook = await outlook_of(home(hass))
    assert outlook.import_price[0] == 0.5
    assert outlook.price_estimated.all()


async def test_tomorrows_entity_is_found_after_renaming_or_can_be_named(hass):
    entry = loaded_entry(hass, "rce_pse")
    for unique_id, name in (("rce_pse_today_price", "cena"), ("rce_pse_tomorrow_price", "jutro")):
        er.async_get(hass).async_get_or_create(
            "sensor", "rce_pse", unique_id, config_entry=entry, suggested_object_id=name
        )
    found = home(hass, price={"entity": "sensor.cena"})
    named = home(hass, price={"entity": "sensor.price", "tomorrow_entity": "sensor.jutro"})
    assert found.forecast_entities == {"sensor.cena", "sensor.jutro"}

    set_prices(hass, [1] * 24, "sensor.cena")
    set_prices(hass, [1] * 24)
    set_prices(hass, [2] * 24, "sensor.jutro", start=MIDNIGHT + DAY)
    for sources in (found, named):
        outlook = await outlook_of(sources)
        assert outlook.import_price[at(outlook, 30)] == 2


async def test_a_sensor_with_only_the_price_now_is_learned_as_it_goes(hass, freezer):
    sources = home(hass)
    for quarter in range(97):
        set_sensor(hass, "sensor.price", "20" if 32 <= quarter < 44 else "4", "¢/kWh")
        outlook = await outlook_of(sources)
        freezer.tick(QUARTER)
    assert list(outlook.price_estimated[:2]) == [False, True]
    assert outlook.import_price[32:44].min() > 3 * outlook.import_price[44:96].max()
    assert not sources.faults


async def test_faulty_optional_sources_are_reported_and_leave_the_rest(hass):
    sources = home(
        hass,
        price=FIXED,
        export={"mode": "entity", "entity": "sensor.gone"},
        solar={"providers": ["gone"]},
        weather={"weather_entity": "weather.gone"},
    )
    assert (await outlook_of(sources)).import_price == pytest.approx([0.3] * 192)
    assert set(sources.faults) == {"export_price", "solar", "weather"}


async def test_arrays_are_summed_and_their_last_day_repeats(hass):
    half_hours = {MIDNIGHT + 11 * HOUR + n * HOUR / 2: 500 for n in range(4)}
    provider_id, _ = solar_provider(hass, half_hours)
    set_sensor(hass, "sensor.wind_today", "3", "kWh", forecast=listed([0.3] * 24, key="value"))
    set_sensor(hass, "sensor.wind_tomorrow", "3", "kWh", forecast=listed([0.1] * 24, MIDNIGHT + DAY, key="value"))
    solar = {"providers": [provider_id], "entities": ["sensor.wind_today", "sensor.wind_tomorrow"]}
    outlook = await outlook_of(home(hass, price=FIXED, solar=solar))
    assert outlook.solar_kw[[at(outlook, hour) for hour in (10, 12, 13, 36, 50)]] == pytest.approx(
        [0.3, 1.3, 0.3, 1.1, 0.1]
    )


async def test_the_last_solar_forecast_lasts_through_an_outage(hass):
    provider_id, get_forecast = solar_provider(hass, {MIDNIGHT + 12 * HOUR: 2000})
    sources = home(hass, price=FIXED, solar={"providers": [provider_id]})
    await outlook_of(sources)
    get_forecast.side_effect = AttributeError("runtime_data")
    outlook = await outlook_of(sources)
    assert outlook.solar_kw[at(outlook, 12)] == 2
    assert set(sources.faults) == {"solar"}


async def test_a_providers_sensor_without_a_list_leads_to_its_forecast(hass):
    provider_id, _ = solar_provider(hass, {MIDNIGHT + 12 * HOUR: 2000})
    entry = hass.config_entries.async_get_entry(provider_id)
    sensor = er.async_get(hass).async_get_or_create("sensor", "sunny", "today", config_entry=entry)
    set_sensor(hass, sensor.entity_id, "2", "kWh")
    outlook = await outlook_of(home(hass, price=FIXED, solar={"entities": [sensor.entity_id]}))
    assert outlook.solar_kw[at(outlook, 12)] == 2


def set_weather(hass, feature, forecast, now_f=41):
    calls = []

    async def get_forecasts(call):
        calls.append(call.data["type"])
        return {"weather.home": {"forecast": forecast}}

    hass.services.async_register("weather", "get_forecasts", get_forecasts, supports_response=SupportsResponse.ONLY)
    hass.states.async_set(
        "weather.home", "sunny", {"temperature": now_f, "temperature_unit": "°F", "supported_features": feature}
    )
    return calls


async def test_an_hourly_forecast_in_fahrenheit_starts_at_the_thermometer(hass, freezer):
    forecast = [{"datetime": (MIDNIGHT + hour * HOUR).isoformat(), "temperature": 50} for hour in range(9, 60)]
    calls = set_weather(
        hass, WeatherEntityFeature.FORECAST_HOURLY | WeatherEntityFeature.FORECAST_DAILY, [*forecast, {"datetime": "x"}]
    )
    set_sensor(hass, "sensor.outside", "6", "°C")
    sources = home(
        hass, price=FIXED, weather={"weather_entity": "weather.home", "outdoor_temperature": "sensor.outside"}
    )
    await outlook_of(sources)
    freezer.tick(QUARTER)
    outlook = await outlook_of(sources)
    assert outlook.outdoor_c[[0, 24, 191]] == pytest.approx([6, 8, 10], abs=0.05)
    assert calls == ["hourly"]


@pytest.mark.parametrize("daily", [True, False])
async def test_highs_and_lows_become_a_daily_swing(hass, daily):
    noons = [MIDNIGHT + 12 * HOUR + day * DAY for day in range(4)]
    forecast = [
        {"datetime": noon.isoformat(), "temperature": 50} | ({"templow": 32} if daily else {"is_daytime": True})
        for noon in noons
    ]
    if not daily:
        forecast += [
            {"datetime": (noon + 6 * HOUR).isoformat(), "temperature": 32, "templow": None, "is_daytime": False}
            for noon in noons
        ]
    set_weather(
        hass,
        WeatherEntityFeature.FORECAST_DAILY if daily else WeatherEntityFeature.FORECAST_TWICE_DAILY,
        forecast,
        None,
    )
    outlook = await outlook_of(home(hass, price=FIXED, weather={"weather_entity": "weather.home"}))
    assert outlook.outdoor_c[[at(outlook, 30), at(outlook, 39)]] == pytest.approx([0, 10], abs=0.2)


async def test_weather_without_a_forecast_keeps_its_temperature(hass):
    set_weather(hass, 0, [])
    outlook = await outlook_of(home(hass, price=FIXED, weather={"weather_entity": "weather.home"}))
    assert np.allclose(outlook.outdoor_c, 5)


async def test_a_daily_forecast_stamped_at_midnight_utc_keeps_its_date_in_america(hass):
    await hass.config.async_set_time_zone("America/Chicago")
    days = [{"datetime": f"2026-12-{15 + day}T00:00:00+00:00", "temperature": 32 + 18 * day} for day in range(4)]
    set_weather(hass, WeatherEntityFeature.FORECAST_DAILY, days, None)
    outlook = await outlook_of(home(hass, price=FIXED, weather={"weather_entity": "weather.home"}))
    assert outlook.outdoor_c[outlook.slots.index_at(datetime(2026, 12, 16, 21, tzinfo=UTC))] == pytest.approx(
        10, abs=0.1
    )


async def test_a_daily_forecast_stands_in_for_an_hourly_one_that_fails(hass):
    async def get_forecasts(call):
        if call.data["type"] == "hourly":
            raise HomeAssistantError("not in your plan")
        days = [{"datetime": (MIDNIGHT + day * DAY + 12 * HOUR).isoformat(), "temperature": 50} for day in range(4)]
        return {"weather.home": {"forecast": days}}

    set_weather(hass, WeatherEntityFeature.FORECAST_HOURLY | WeatherEntityFeature.FORECAST_DAILY, [], None)
    hass.services.async_register("weather", "get_forecasts", get_forecasts, supports_response=SupportsResponse.ONLY)
    sources = home(hass, price=FIXED, weather={"weather_entity": "weather.home"})
    assert (await outlook_of(sources)).outdoor_c == pytest.approx([10] * 192)
    assert not sources.faults


@pytest.mark.parametrize(
    ("entity_id", "attributes", "flag", "known_until"),
    [
        ("sensor.nordpool_predict_fi", {"forecast_start": (MIDNIGHT + DAY).isoformat()}, None, 24),
        ("sensor.epex_prediction", {"knownUntil": (MIDNIGHT + DAY).isoformat()}, None, 24),
        ("sensor.epex_prediction", {}, None, 9),
        ("sensor.aemo_nem_qld1", {}, None, 10),
        ("sensor.price", {}, "is_forecast", 30),
    ],
)
async def test_predictions_in_the_main_list_are_used_and_marked(hass, entity_id, attributes, flag, known_until):
    prices = [item | ({flag: hour >= 30} if flag else {}) for hour, item in enumerate(listed(range(1, 61)))]
    set_sensor(hass, entity_id, "10", "EUR/kWh", forecast=prices, **attributes)
    outlook = await outlook_of(home(hass, price={"entity": entity_id}))
    assert outlook.import_price == pytest.approx(np.repeat(range(10, 58), 4))
    assert list(outlook.price_estimated) == [slot >= at(outlook, known_until) for slot in range(192)]


async def test_a_daily_schedule_in_cents_is_known_today_and_expected_tomorrow(hass, freezer):
    rules = {"19.5": ("22:00:00", "05:00:00"), "31.5": ("05:00:00", "22:00:00")}
    slots = [{"rate": rate, "activation_rules": [{"from_time": a, "to_time": b}]} for rate, (a, b) in rules.items()]
    freezer.move_to(MIDNIGHT - 2 * HOUR)
    set_sensor(hass, "sensor.price", "0.195", "€/kWh", timeslots=slots, rates=[])
    freezer.move_to(MIDNIGHT + HOUR)
    outlook = await outlook_of(home(hass))
    assert outlook.import_price[[at(outlook, hour) for hour in (1, 5, 22, 28.75, 29)]] == pytest.approx(
        [0.195, 0.315, 0.195, 0.195, 0.315]
    )
    assert list(outlook.price_estimated) == [slot >= at(outlook, 24) for slot in range(192)]


async def test_a_list_of_the_past_does_not_stand_in_for_an_empty_forecast(hass):
    history = [[(MIDNIGHT + 9 * HOUR).timestamp() * 1000, 24.0]]
    set_sensor(hass, "sensor.price", "0.24", "$/kWh", forecast_dict={}, apex_import_history=history)
    assert (await outlook_of(home(hass))).import_price == pytest.approx([0.24] * 192)


@pytest.mark.parametrize(
    "log", [{"recent": listed([7, 8], key="reading")}, {"at": [str(MIDNIGHT), str(MIDNIGHT + HOUR)], "price": [7, 8]}]
)
async def test_a_log_beside_the_price_now_is_no_list_that_has_run_out(hass, log):
    set_sensor(hass, "sensor.price", "0.24", "$/kWh", **log)
    sources = home(hass)
    assert (await outlook_of(sources)).import_price == pytest.approx([0.24] * 192)
    assert not sources.faults


def after_restart(hass, **price):
    """The feeds live in memory, and only the store outlives them."""
    hass.data.pop("lowtide_price_feeds", None)
    return HomeSources(hass, HomeConfig.from_data({"price": {"entity": "sensor.price"} | price}), "entry")


async def test_published_prices_survive_a_restart_while_their_source_is_down(hass, freezer, hass_storage):
    set_prices(hass, range(1, 25), unit="SEK/kWh")
    sources = after_restart(hass)
    await outlook_of(sources)
    freezer.tick(QUARTER)
    set_prices(hass, range(1, 49), unit="SEK/kWh")
    before = await outlook_of(sources)
    hass.states.async_remove("sensor.price")

    sources = after_restart(hass)
    after = await outlook_of(sources)
    assert list(after.import_price) == list(before.import_price)
    assert list(after.price_estimated) == [slot >= at(after, 48) for slot in range(192)]
    assert (sources.currency, set(sources.faults)) == ("SEK", {"import_price"})
    with pytest.raises(SourceError):
        await outlook_of(after_restart(hass, unit="per_mwh"))


@pytest.mark.parametrize("damage", [{"data": []}, {"data": {"sources": 3}}, {"version": 2}])
async def test_a_damaged_or_newer_store_of_prices_is_passed_over(hass, hass_storage, damage):
    set_prices(hass, [0.2] * 24)
    await outlook_of(after_restart(hass))
    hass_storage["lowtide.entry.prices"] |= damage
    assert (await outlook_of(after_restart(hass))).import_price[0] == 0.2
