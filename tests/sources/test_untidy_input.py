"""What people type and templates produce reads like clean input, or gets a message that names the cause."""

import json
from datetime import timedelta, timezone
from itertools import accumulate

import numpy as np
import pytest
from homeassistant.core import State
from homeassistant.util.unit_system import US_CUSTOMARY_SYSTEM
from hypothesis import given
from hypothesis import strategies as st

from custom_components.lowtide.sources import SourceError, read_temperature_c
from custom_components.lowtide.sources.points import Point, to_timeline
from custom_components.lowtide.sources.price_shapes import Sheet, read_prices
from custom_components.lowtide.sources.units import read_power_kw

from .helpers import BERLIN, DAY, HOUR, MIDNIGHT, NOW, QUARTER, at, home, listed, outlook_of, set_prices, set_sensor

PRICES = [round(0.2 + hour / 100, 2) for hour in range(24)]
STARTS = [MIDNIGHT + hour * HOUR for hour in range(24)]
CLEAN = listed(PRICES)


def items(start, price=lambda price: price, key="start"):
    return [{key: start(instant), "price": price(value)} for instant, value in zip(STARTS, PRICES, strict=True)]


def wall(pattern):
    return lambda instant: instant.astimezone(BERLIN).strftime(pattern)


UNTIDY_LISTS = {
    "numbers as text": items(str, lambda price: f" {price} "),
    "decimal commas": items(str, lambda price: str(price).replace(".", ",")),
    "naive times": items(wall("%Y-%m-%d %H:%M")),
    "naive datetimes": items(lambda instant: instant.astimezone(BERLIN).replace(tzinfo=None)),
    "Z": items(lambda instant: f"{instant:%Y-%m-%dT%H:%M:%SZ}"),
    "epoch seconds": items(lambda instant: instant.timestamp()),
    "epoch milliseconds as text": items(lambda instant: f"{instant.timestamp() * 1000:.0f}"),
    "7:00": items(wall("%-H:%M")),
    "07:00:00": items(wall("%H:%M:%S")),
    "7:00 AM": items(wall("%-I:%M %p")),
    "hours counted from 1": items(lambda instant: instant.astimezone(BERLIN).hour + 1, key="hour"),
    "whole hours": items(lambda instant: instant.astimezone(BERLIN).hour, key="hour"),
    "other capitals": items(str, key="StartsAt"),
    "JSON text": json.dumps(CLEAN),
    "Python text": repr([*CLEAN, {"start": None, "price": float("nan")}]),
    "Python text with datetimes": repr(items(lambda instant: instant.astimezone(BERLIN))),
    "Python text with UTC datetimes": repr(items(lambda instant: instant)),
    "Python text with offsets": repr(items(lambda instant: instant.astimezone(timezone(-3.5 * HOUR)))),
    "a date with an offset": [item | {"date": "2026-12-15T00:00+01:00"} for item in items(wall("%H:%M"))],
    "a level before the price": [
        {"start": item["start"], "price_level": "low", "price_incl_tax": item["price"]} for item in CLEAN
    ],
    "without and with tax": [
        {"start": item["start"], "price_excl_vat": 9, "price_incl_vat": item["price"]} for item in CLEAN
    ],
    "a plain price and one with tax": [item | {"price": 9, "price_incl_vat": item["price"]} for item in CLEAN],
    "a market price and a total": [
        {"start": item["start"], "market_price": 9, "total_price": item["price"]} for item in CLEAN
    ],
    "a flag for tax": [item | {"price_includes_vat": True} for item in CLEAN],
    "selling before buying": [{"start": item["start"], "price_sell": 9, "price_buy": item["price"]} for item in CLEAN],
    "an empty key first": [{"start": item["start"], "price_old": None, "price_new": item["price"]} for item in CLEAN],
    "a key that names the unit": [{"start": item["start"], "ct_per_kWh": item["price"] * 100} for item in CLEAN],
    "a key for each currency": [
        {"start": item["start"], "SEK_per_kWh": 9, "EUR_per_MWh": item["price"] * 1000} for item in CLEAN
    ],
    "tuple": tuple(CLEAN),
    "unsorted": CLEAN[::-1],
    "repeated": CLEAN + CLEAN[5:15],
    "an empty repeat first": [CLEAN[12] | {"price": None}, *CLEAN],
    "junk between": [None, "x", 3, {}, {"start": "soon", "price": 1}, *CLEAN],
    "pairs": [[str(start), price] for start, price in zip(STARTS, PRICES, strict=True)],
    "mapping": dict(zip(STARTS, PRICES, strict=True)),
    "ends a second early": [
        item | {"end": start + HOUR - timedelta(seconds=1)} for item, start in zip(CLEAN, STARTS, strict=True)
    ],
}


async def assert_clean(hass):
    outlook = await outlook_of(home(hass))
    today = slice(at(outlook, 24))
    assert outlook.import_price[today] == pytest.approx(np.repeat(PRICES[9:], 4))
    assert not outlook.price_estimated[today].any()
    assert outlook.price_estimated[today.stop :].all()


@pytest.mark.usefixtures("berlin")
class TestPrices:
    @pytest.mark.parametrize("kind", UNTIDY_LISTS)
    async def test_an_untidy_list_reads_like_a_clean_one(self, hass, kind):
        set_sensor(hass, "sensor.price", "unknown", "EUR/kWh", my_list=UNTIDY_LISTS[kind])
        await assert_clean(hass)

    @pytest.mark.parametrize(
        ("unit", "scale", "currency"),
        [
            *[("€ / kWh", 1, "EUR"), ("sek/KWH", 1, "SEK"), ("kr./kWh", 1, "CHF"), ("$ per kWh", 1, "CHF")],
            *[("ct/kWh", 100, "CHF"), ("p/kWh", 100, "GBP"), ("Öre/kWh", 100, "SEK"), ("qəpik/kWh", 100, "AZN")],
            *[("zł/MWh", 1000, "PLN"), ("c/MWh", 100_000, "CHF"), ("NOK/Wh", 0.001, "NOK")],
            ("o\N{COMBINING DIAERESIS}re/kWh", 100, "SEK"),
        ],
    )
    async def test_any_unit_becomes_the_main_currency_per_kwh(self, hass, unit, scale, currency):
        hass.config.currency = "CHF"
        set_prices(hass, [price * scale for price in PRICES], unit=unit)
        await assert_clean(hass)
        assert home(hass).currency == currency

    @pytest.mark.parametrize("missing", [None, float("nan"), "unknown", "", "inf", True, "drop the item"])
    async def test_a_missing_price_is_estimated_and_never_zero(self, hass, missing):
        prices = items(str)
        prices[12:13] = [] if missing == "drop the item" else [prices[12] | {"price": missing}]
        set_sensor(hass, "sensor.price", "0.2", "EUR/kWh", prices=prices)
        outlook = await outlook_of(home(hass))
        assert list(outlook.price_estimated[[at(outlook, hour) for hour in (11.75, 12, 12.75, 13)]]) == [0, 1, 1, 0]
        assert outlook.import_price[at(outlook, 12)] == pytest.approx(0.32, abs=0.03)

    async def test_hours_today_and_quarters_tomorrow_leave_no_gap(self, hass):
        tomorrow = [{"start": MIDNIGHT + 24 * HOUR + n * QUARTER, "price": n} for n in range(96)]
        set_sensor(hass, "sensor.price", "0.2", "EUR/kWh", raw_today=items(str), raw_tomorrow=tomorrow)
        outlook = await outlook_of(home(hass))
        assert outlook.import_price[: at(outlook, 48)] == pytest.approx([*np.repeat(PRICES[9:], 4), *range(96)])
        assert not outlook.price_estimated[: at(outlook, 48)].any()

    async def test_a_list_of_changes_only_holds_each_price_until_the_next(self, hass):
        changes = [
            {"time": "0:00", "price": 1},
            {"time": "7:00", "price": 2},
            {"time": "17:00", "price": 3},
            {"time": "21:00", "price": 1},
        ]
        set_sensor(hass, "sensor.price", "2", "EUR/kWh", today=changes)
        outlook = await outlook_of(home(hass))
        assert list(outlook.import_price[[at(outlook, hour) for hour in (9, 16.75, 17, 20.75, 21)]]) == [2, 2, 3, 3, 1]

    async def test_the_last_change_of_a_day_holds_until_midnight(self, hass):
        set_sensor(hass, "sensor.price", "2", "EUR/kWh", today={"0:00": 1, "7:00": 2, "22:00": 1})
        outlook = await outlook_of(home(hass))
        assert list(outlook.price_estimated) == [slot >= at(outlook, 24) for slot in range(192)]

    async def test_a_period_in_bare_times_may_run_past_midnight(self, hass):
        periods = [{"from": "7:00", "to": "22:00", "price": 2}, {"from": "22:00", "to": "7:00", "price": 1}]
        set_sensor(hass, "sensor.price", "2", "EUR/kWh", today=periods)
        outlook = await outlook_of(home(hass))
        assert list(outlook.price_estimated) == [slot >= at(outlook, 31) for slot in range(192)]

    @pytest.mark.parametrize(("day", "is_read"), [(NOW.date() + DAY, True), ("16/12/26", False)])
    async def test_an_items_own_date_is_never_taken_for_today(self, hass, day, is_read):
        tomorrow = [{"date": day, "hour": hour, "price": 5} for hour in range(24)]
        today = [{"date": "2026-12-15", "hour": hour, "price": 1} for hour in range(24)]
        set_sensor(hass, "sensor.price", "1", "EUR/kWh", prices=tomorrow + today)
        outlook = await outlook_of(home(hass))
        assert (outlook.import_price[0], outlook.import_price[at(outlook, 30)]) == (1, 5 if is_read else 1)

    @pytest.mark.parametrize(("entity_id", "named"), [("sensor.price_tomorrow", False), ("sensor.morgen", True)])
    async def test_bare_times_on_tomorrows_entity_are_tomorrows(self, hass, entity_id, named):
        set_sensor(hass, "sensor.price", "1", "EUR/kWh", prices=items(wall("%H:%M"), lambda _: 1))
        set_sensor(hass, entity_id, "5", "EUR/kWh", prices=items(wall("%H:%M"), lambda _: 5))
        price = {"entity": "sensor.price", "tomorrow_entity": entity_id if named else None}
        outlook = await outlook_of(home(hass, price=price))
        assert (outlook.import_price[0], outlook.import_price[at(outlook, 30)]) == (1, 5)

    async def test_zonneplans_key_with_a_plain_price_is_not_scaled_away(self, hass):
        forecast = [{"start": item["start"], "price_tax_included": item["price"]} for item in CLEAN]
        set_sensor(hass, "sensor.price", "0.2", "EUR/kWh", forecast=forecast)
        await assert_clean(hass)

    async def test_a_forecast_beside_published_prices_is_an_estimate(self, hass):
        set_sensor(hass, "sensor.price", "0.2", "EUR/kWh", prices=CLEAN, forecast=listed([5] * 48))
        await assert_clean(hass)

    async def test_cents_that_only_a_flag_names_need_no_question(self, hass):
        prices = listed([price * 100 for price in PRICES])
        set_sensor(hass, "sensor.price", "20", "haléř/kWh", prices=prices, currency="CZK", use_subunit=True)
        await assert_clean(hass)

    @pytest.mark.parametrize("prices", [CLEAN * 50_000, "[" + "1," * 5_000_000 + "1]"], ids=["list", "text"])
    async def test_an_absurdly_long_list_is_refused(self, hass, prices):
        set_sensor(hass, "sensor.price", "0.2", "EUR/kWh", prices=prices)
        with pytest.raises(SourceError) as refused:
            await outlook_of(home(hass))
        assert refused.value.translation_key == "source_too_long"

    async def test_an_unknown_shape_is_described(self, hass):
        hass.states.async_set("sensor.price", "ok", {"data": [{"start_time": str(NOW), "rank": 3}]})
        with pytest.raises(SourceError) as refused:
            await outlook_of(home(hass))
        assert refused.value.translation_placeholders == {"source": "sensor.price", "found": "data [start_time, rank]"}

    async def test_a_list_in_broken_text_is_quoted(self, hass):
        hass.states.async_set("sensor.price", "ok", {"data": "[{start: 7:00"})
        with pytest.raises(SourceError) as refused:
            await outlook_of(home(hass))
        assert refused.value.translation_placeholders["found"] == 'data "[{start: 7:00…"'


@pytest.mark.parametrize(
    ("attributes", "values"),
    [
        ({"prices": [CLEAN[0] | {"export_price": 5}]}, [5]),
        ({"prices": [{"start": STARTS[0], "buy_price": 9, "sell_price": 5}]}, [5]),
        ({"prices": [CLEAN[0] | {"export_price": None}]}, []),
        ({"prices": CLEAN, "export_prices": []}, []),
        ({"prices": CLEAN, "feed_in_rates": None}, []),
        ({"prices": CLEAN, "export_prices": listed([None])}, []),
        ({"prices": listed([5]), "export_price": 5, "export_windows": [], "show_export_prices": True}, [5]),
    ],
)
def test_import_prices_never_stand_in_for_the_export_prices_beside_them(attributes, values):
    found = read_prices(Sheet(attributes, BERLIN, NOW.date(), for_export=True))
    assert [point.value for point in (found.points if found else [])] == values


def test_a_list_in_another_unit_is_not_read_in_its_neighbours():
    attributes = {"prices": CLEAN, "data": listed([200], MIDNIGHT + DAY, key="EUR_per_MWh")}
    assert [point.value for point in read_prices(Sheet(attributes, BERLIN, NOW.date())).points] == PRICES


@pytest.mark.parametrize(
    ("minutes", "left_out"),
    [
        ([15] * 12, {1}),
        ([15] * 12, {10}),
        ([15] * 12, {5, 7}),
        ([30] * 14, {5, 7, 8}),
        ([15] * 8 + [60] * 6, {6, 7}),
        ([15] * 8 + [60] * 8, {10}),
        ([60] * 6 + [15] * 8, {6}),
        ([60] * 6 + [15] * 8, {7}),
        ([5] * 6 + [30] * 3, set()),
        ([60] * 2 + [15] * 4, set()),
    ],
)
def test_no_price_is_stretched_over_items_that_are_left_out(minutes, left_out):
    edges = [MIDNIGHT + timedelta(minutes=since) for since in accumulate(minutes, initial=0)]
    kept = [(edges[n], edges[n + 1]) for n in range(len(minutes)) if n not in left_out]
    assert [(part.start, part.end) for part in to_timeline(Point(start, None, 1) for start, _ in kept)] == kept


SCALARS = st.one_of(
    st.none(), st.booleans(), st.floats(), st.integers(), st.text(max_size=6), st.datetimes(),
    st.sampled_from([*map(str, STARTS[:4]), "2026-10-25 02a:15:00", "2027-03-28 02:30"]),
    st.sampled_from(["24:00", "02:00_2", "[[", "0,5"]),
)  # fmt: skip
KEYS = [
    "start",
    "end",
    "time",
    "price",
    "value",
    "dtime",
    "rce_pln",
    "nem_date",
    "end_time",
    "duration",
    "per_kwh",
    "date",
]
NAMES = [
    "prices",
    "forecast",
    "forecasts",
    "rates",
    "today_interval_prices",
    "export_today_prices",
    "price_02h_d",
    "7:00",
]
ITEMS = st.dictionaries(st.sampled_from([*KEYS, "value_inc_vat", "electricity_price"]), SCALARS, min_size=6)


@given(
    st.dictionaries(st.sampled_from(NAMES), SCALARS | st.lists(ITEMS | SCALARS, max_size=4), max_size=3), st.booleans()
)
def test_any_attributes_give_an_orderly_timeline_or_none(attributes, for_export):
    found = read_prices(Sheet(attributes, BERLIN, NOW.date(), for_export))
    timeline = to_timeline(found.points if found else [])
    edges = [edge for interval in timeline for edge in (interval.start, interval.end)]
    assert edges == sorted(edges)
    assert all(interval.start < interval.end and np.isfinite(interval.value) for interval in timeline)


@pytest.mark.parametrize(
    ("state", "unit", "kw"),
    [
        *[("1500", "W", 1.5), ("1,5", "kW", 1.5), ("0.0015", "MW", 1.5), ("1500000", "mW", 1.5), (" 1.5 ", "kw", 1.5)],
        *[
            ("1,500.0", "W", 1.5),
            ("1.500,0", "Watt", 1.5),
            ("1 500", "VA", 1.5),
            ("−1500", "W", -1.5),
            ("1.5e3", "W", 1.5),
        ],
        *[
            ("nan", "W", None),
            ("inf", "W", None),
            ("unavailable", "W", None),
            ("None", "W", None),
            ("1,2,3", "W", None),
        ],
        *[("1500", None, None), ("1500", "kWh", None), ("3.4e38", "W", None)],
    ],
)
def test_power_is_read_in_kw(state, unit, kw):
    assert read_power_kw(State("sensor.power", state, {"unit_of_measurement": unit})) == pytest.approx(kw)


@pytest.mark.parametrize(
    ("entity_id", "state", "attributes", "celsius"),
    [
        ("sensor.a", "20,0", {"unit_of_measurement": "°C"}, 20),
        ("number.a", "68", {"unit_of_measurement": "°F"}, 20),
        ("sensor.a", "20", {"unit_of_measurement": "ºC"}, 20),
        ("sensor.a", "293.15", {"unit_of_measurement": "K"}, 20),
        ("input_number.a", "68", {}, 20),
        ("climate.a", "off", {"current_temperature": "68"}, 20),
        ("water_heater.a", "eco", {"current_temperature": 68}, 20),
        ("weather.a", "sunny", {"temperature": 20, "temperature_unit": "°C"}, 20),
        ("climate.a", "unavailable", {"current_temperature": 68}, None),
        ("climate.a", "heat", {"current_temperature": float("nan")}, None),
        ("sensor.a", "20", {"unit_of_measurement": "%"}, None),
    ],
)
async def test_temperature_is_read_in_celsius_in_a_fahrenheit_home(hass, entity_id, state, attributes, celsius):
    hass.config.units = US_CUSTOMARY_SYSTEM
    assert read_temperature_c(hass, State(entity_id, state, attributes)) == pytest.approx(celsius)
