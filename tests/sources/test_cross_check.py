"""A list is held against its sensor's state: to choose among its keys, and to report what stays unexplained."""

import pytest
from homeassistant.util import dt as dt_util

from .helpers import HOUR, MIDNIGHT, at, home, listed, outlook_of, set_sensor

pytestmark = pytest.mark.usefixtures("berlin")
PRICES = [round(0.1 + (hour * 7 % 24) / 70, 4) for hour in range(24)]


def hour_now():
    return (dt_util.utcnow() - MIDNIGHT) // HOUR


async def live_through(hass, freezer, sources, state_of, hours=4, entity_id="sensor.price", **attributes):
    """Plan each hour, a moment before the sensor is written and a moment after."""
    for _ in range(hours):
        set_sensor(hass, entity_id, state_of(hour_now()), "EUR/kWh", **attributes)
        outlook = await outlook_of(sources)
        freezer.tick(HOUR)
        await outlook_of(sources)
    return outlook


@pytest.mark.parametrize(("other", "own"), [("price", "price_with_fees"), ("total_price", "spot"), ("netto", "brutto")])
async def test_the_state_chooses_among_keys_and_the_choice_outlasts_it(hass, other, own):
    items = [item | {other: 9, own: price} for item, price in zip(listed(PRICES, key=own), PRICES, strict=True)]
    sources = home(hass)
    for state in (round(PRICES[9], 2), "unknown"):
        set_sensor(hass, "sensor.price", state, "EUR/kWh", prices=items)
        outlook = await outlook_of(sources)
        assert outlook.import_price[at(outlook, 20)] == PRICES[20]


async def test_the_state_chooses_among_lists_but_not_one_of_a_few_hours(hass):
    lists = {"prices": listed([9] * 24), "cheapest": listed(PRICES)[9:12], "with_fees": listed(PRICES)}
    set_sensor(hass, "sensor.price", PRICES[9], "EUR/kWh", **lists)
    outlook = await outlook_of(home(hass))
    assert outlook.import_price[at(outlook, 20)] == PRICES[20]


async def test_the_state_tells_a_forecast_dict_of_starts_from_one_of_ends(hass):
    set_sensor(
        hass, "sensor.price", PRICES[9], "EUR/kWh", forecast_dict={i["start"]: i["price"] for i in listed(PRICES)}
    )
    outlook = await outlook_of(home(hass))
    assert outlook.import_price[at(outlook, 20)] == PRICES[20]


@pytest.mark.parametrize(
    ("state_of", "hours"),
    [
        pytest.param(lambda hour: -PRICES[hour], 0, id="sign"),
        pytest.param(lambda hour: PRICES[hour] / 100, 0, id="factor"),
        pytest.param(lambda hour: PRICES[hour + 1], 3, id="step"),
        pytest.param(lambda hour: PRICES[hour] + (0.06 if hour > 10 else 0.03), 3, id="day and night fee"),
        pytest.param(lambda hour: PRICES[hour] * 1.25, 3, id="VAT"),
    ],
)
async def test_a_list_that_keeps_disagreeing_is_reported_until_it_agrees(hass, freezer, state_of, hours):
    sources = home(hass)
    for hour in range(hours + 1):
        freezer.tick(HOUR * bool(hour))
        set_sensor(hass, "sensor.price", state_of(hour_now()), "EUR/kWh", prices=listed(PRICES))
        await outlook_of(sources)
    shown = sources.faults["import_price_match"].placeholders
    assert (float(shown["state"]), float(shown["listed"])) == pytest.approx(
        (state_of(hour_now()), PRICES[hour_now()]), rel=1e-4
    )

    await live_through(hass, freezer, sources, PRICES.__getitem__, prices=listed(PRICES))
    assert not sources.faults


async def test_a_list_of_ends_that_begins_after_now_is_reported(hass, freezer):
    sources = home(hass)
    for hour in range(9, 12):
        ends = {item["end"]: item["price"] for item in listed(PRICES)[hour:]}
        set_sensor(hass, "sensor.price", PRICES[hour], "EUR/kWh", coming=ends)
        await outlook_of(sources)
        freezer.tick(HOUR)
    assert set(sources.faults) == {"import_price_match"}


@pytest.mark.parametrize(
    ("entity_id", "state_of", "data"),
    [
        ("sensor.price", lambda hour: round(PRICES[hour], 2), {}),
        ("sensor.price", lambda _: 0.5, {}),
        ("sensor.price", lambda _: sum(PRICES) / 24, {}),
        ("sensor.next_hour_price", lambda hour: PRICES[hour + 1], {}),
        ("sensor.price", lambda hour: PRICES[hour] * 1.25, {"bill": {"vat_percent": 25}}),
    ],
    ids=["rounded", "frozen", "the day's mean", "named otherwise", "explained by the bill"],
)
async def test_a_state_that_differs_for_a_good_reason_is_not_reported(hass, freezer, entity_id, state_of, data):
    sources = home(hass, price={"entity": entity_id}, **data)
    for _ in range(5):
        freezer.tick(HOUR)
        set_sensor(hass, entity_id, state_of(hour_now()), "EUR/kWh", prices=listed(PRICES))
        await outlook_of(sources)
        assert not sources.faults


async def test_an_import_price_as_the_state_neither_draws_nor_faults_the_export_list(hass, freezer):
    items = [item | {"sell_price": 0.01} for item in listed(PRICES)]
    sources = home(hass, export={"mode": "entity", "entity": "sensor.price"})
    outlook = await live_through(hass, freezer, sources, PRICES.__getitem__, prices=items)
    assert (outlook.export_price[0], sources.faults) == (0.01, {})
