"""Special tariffs, from their forms to their worked bills. The prices are those of docs/guide/tariffs.md."""

import json
from datetime import datetime

import pytest
from homeassistant.config_entries import ConfigSubentry
from homeassistant.helpers import entity_registry as er
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.lowtide.sources import HomeConfig, HomeSources

from ..sources.conftest import berlin  # noqa: F401
from ..sources.helpers import BERLIN, HOUR, MIDNIGHT, QUARTER, listed, outlook_of, set_prices
from .test_home import dialog  # noqa: F401

# ruff: noqa: F811
pytestmark = pytest.mark.usefixtures("berlin")
WORKDAYS = ["mon", "tue", "wed", "thu", "fri"]


def local(text):
    return datetime.fromisoformat(text).replace(tzinfo=BERLIN)


def period(start, end, **fields):
    return {"start": start, "end": end, **fields}


async def saved(dialog):
    data = json.loads(json.dumps(dict((await dialog.save()).data)))
    return HomeSources(dialog.hass, HomeConfig.from_data(data), "entry")


async def bill(sources, uses):
    """What kWh by their local time cost. Negative ones are exported."""
    outlook = await outlook_of(sources)
    slots = {when: outlook.slots.index_at(local(when)) for when in uses}
    assert min(slots.values()) >= 0
    return sum(kwh * (outlook.import_price if kwh > 0 else outlook.export_price)[slots[at]] for at, kwh in uses.items())


async def enter_tariff(dialog, price, *periods):
    await dialog.open()
    await dialog.send({"source": "tariff"}, {"price": price, "periods": list(periods)})


@pytest.mark.parametrize(
    ("entity_id", "offset"),
    [
        ("calendar.spain", 0),
        ("binary_sensor.workday", 0),
        ("binary_sensor.workday", 1),
        ("calendar.workday_calendar", 0),
    ],
)
async def test_christmas_day_is_priced_as_a_sunday(hass, dialog, freezer, entity_id, offset):
    freezer.move_to(local("2026-12-24 07:00"))
    options = {"name": "Workday", "country": "ES", "workdays": WORKDAYS, "excludes": ["sat", "sun", "holiday"]}
    options |= {"days_offset": offset, "add_holidays": [], "remove_holidays": [], "language": "es"}
    entry = MockConfigEntry(domain="workday", title="Workday", options=options)
    if "spain" in entity_id:
        entry = MockConfigEntry(domain="holiday", title="Spain", data={"country": "ES"})
    entry.add_to_hass(hass)
    assert await hass.config_entries.async_setup(entry.entry_id)
    await hass.async_block_till_done()

    await enter_tariff(dialog, 0.1, period("08:00", "00:00", price=0.2, weekdays=WORKDAYS))
    await dialog.send("special", "holidays", {"entity": entity_id})
    sources = await saved(dialog)

    assert await bill(sources, {"2026-12-25 08:00": 3}) == pytest.approx(0.30)
    assert await bill(sources, {"2026-12-24 08:00": 3}) == pytest.approx(0.60)

    hass.states.async_set(entity_id, "unavailable")
    assert await bill(sources, {"2026-12-25 08:00": 3}) == pytest.approx(0.30)
    assert set(sources.faults) == {"tariff"}
    await hass.config_entries.async_unload(entry.entry_id)


async def test_dutch_netting_ends_at_the_new_year(hass, dialog, freezer):
    hass.config.country = "NL"
    await enter_tariff(dialog, 0.3)
    await dialog.send("export", "export_net", "special", "change")
    await dialog.send(dialog.suggested, "export", "export_fixed", {"price": 0.05}, "change_done")
    await dialog.send("source", {"source": "tariff"}, {"price": 0.3})
    sources = await saved(dialog)

    freezer.move_to(local("2026-12-31 12:00"))
    assert await bill(sources, {"2026-12-31 23:30": 2500, "2026-12-31 23:45": -2500}) == pytest.approx(0)
    assert await bill(sources, {"2027-01-01 00:15": 2500, "2027-01-01 00:00": -3000}) == pytest.approx(600)

    freezer.move_to(local("2027-01-05 12:00"))
    assert await bill(sources, {"2027-01-05 12:00": -1}) == pytest.approx(-0.05)
    [entry] = hass.config_entries.async_entries("home")
    await dialog.open(entry)
    await dialog.send("finish")
    assert entry.data == {"price": {"price": 0.3}, "export": {"mode": "fixed", "price": 0.05}}


async def test_a_change_can_bring_another_source_and_drop_the_fees(hass, dialog, freezer):
    set_prices(hass, [0.5] * 72, "sensor.new")
    await dialog.to_overview()
    await dialog.send("bill", {"surcharge": 0.1}, "special", "change", {"date": "2026-12-16"})
    await dialog.send("source", {"source": "sensor.new"}, "bill", {}, "change_done")
    sources = await saved(dialog)
    assert await bill(sources, {"2026-12-15 23:45": 1}) == pytest.approx(0.33)
    assert await bill(sources, {"2026-12-16 00:00": 1}) == pytest.approx(0.5)

    freezer.move_to(local("2026-12-16 01:00"))
    hass.states.async_remove("sensor.price")
    assert await bill(sources, {"2026-12-16 01:00": 1}) == pytest.approx(0.5)
    assert not sources.faults


async def tempo(dialog, today, tomorrow, **form):
    announce(dialog.hass, today, tomorrow)
    await enter_tariff(dialog, 0.1609, period("22:00", "06:00", price=0.1296))
    red = [period("06:00", "22:00", state="rouge", price=0.7562), period("22:00", "06:00", state="Rouge", price=0.1568)]
    entities = {"entity": "sensor.today", "tomorrow_entity": "sensor.tomorrow"}
    await dialog.send("special", "day_types", entities | {"day_start": "06:00:00", "periods": red} | form)
    return await saved(dialog)


def announce(hass, today, tomorrow):
    for entity_id, colour in (("sensor.today", today), ("sensor.tomorrow", tomorrow)):
        hass.states.async_set(entity_id, colour, {"options": ["Bleu", "Blanc", "Rouge", "inconnu"]})


async def test_a_red_day_of_tempo_runs_from_six_to_six(hass, dialog):
    sources = await tempo(dialog, "Bleu", "inconnu")
    assert await bill(sources, {"2026-12-15 12:00": 10, "2026-12-16 05:00": 10}) == pytest.approx(2.905)
    assert (await outlook_of(sources)).price_estimated.tolist() == [slot >= 21 * 4 for slot in range(192)]

    announce(hass, "Bleu", "Rouge")
    assert await bill(sources, {"2026-12-15 12:00": 10, "2026-12-16 05:45": 10}) == pytest.approx(2.905)
    assert await bill(sources, {"2026-12-16 06:00": 10, "2026-12-17 05:45": 10}) == pytest.approx(9.13)


@pytest.mark.parametrize("states", [None, ("unavailable", "unavailable")], ids=["late", "down over a restart"])
async def test_the_announced_colour_holds_before_the_sensors_have_moved_on(hass, dialog, freezer, states):
    sources = await tempo(dialog, "Bleu", "Rouge")
    await outlook_of(sources)
    freezer.move_to(local("2026-12-16 06:10"))
    if states:
        announce(hass, *states)
        sources = HomeSources(hass, HomeConfig.from_data(hass.config_entries.async_entries("home")[0].data), "entry")
    assert await bill(sources, {"2026-12-16 06:10": 1}) == pytest.approx(0.7562)


async def test_sensors_that_move_on_at_midnight_leave_the_night_its_colour(hass, dialog, freezer):
    sources = await tempo(dialog, "Bleu", "Rouge", turns_at_midnight=True)
    await outlook_of(sources)
    freezer.move_to(local("2026-12-16 00:10"))
    announce(hass, "Rouge", "inconnu")
    assert await bill(sources, {"2026-12-16 05:00": 1, "2026-12-16 06:00": 1}) == pytest.approx(0.1296 + 0.7562)


async def test_octopus_free_hour_is_found_and_free_of_fees_too_until_it_is_called_off(hass, dialog):
    entry = MockConfigEntry(domain="octopus_energy")
    entry.add_to_hass(hass)
    for key, name in (("current_day_rates", "rates"), ("a_1_octoplus_free_electricity_session_events", "free")):
        er.async_get(hass).async_get_or_create(
            "event", "octopus_energy", key, config_entry=entry, suggested_object_id=name
        )
    hass.states.async_set("event.rates", "x", {"rates": listed([0.28] * 24, key="value_inc_vat")})
    hass.states.async_set("event.free", "x", {"events": listed(["1"], MIDNIGHT + 14 * HOUR, key="code")})
    await dialog.open()
    await dialog.send({"source": "event.rates"}, "bill", {"surcharge": 0.01})
    sources = await saved(dialog)

    # The usual 0.5 kWh are paid for whatever is planned, and only the other 3.5 are the plan's.
    assert await bill(sources, {"2026-12-15 13:00": 0.5, "2026-12-15 14:00": 3.5}) == pytest.approx(0.145)
    assert await bill(sources, {"2026-12-16 14:00": 1}) == pytest.approx(0.29)
    assert "event.free" in sources.forecast_entities

    hass.states.async_set("event.free", "y", {"events": []})
    assert await bill(sources, {"2026-12-15 14:00": 1}) == pytest.approx(0.29)


async def test_a_saving_session_that_was_joined_makes_each_kwh_dearer(hass, dialog):
    joined, offered = (listed([800], MIDNIGHT + hour * HOUR, key="octopoints_per_kwh") for hour in (17, 19))
    hass.states.async_set("event.saving", "x", {"joined_events": joined, "available_events": offered})
    await enter_tariff(dialog, 0.29)
    await dialog.send("special", "events", {"events": [{"entity": "event.saving", "effect": "added", "price": 1}]})
    sources = await saved(dialog)
    assert await bill(sources, {"2026-12-15 17:00": 1}) - await bill(sources, {"2026-12-15 19:00": 1}) == pytest.approx(
        1
    )


async def test_norways_support_is_worked_out_by_the_hour_and_leaves_export_alone(hass, dialog, freezer):
    freezer.move_to(local("2026-12-15 09:35"))
    set_prices(
        hass, [0.5, 0.5, 1.5, 1.5] + [2] * 4 + [0.7] * 4, unit="NOK/kWh", start=MIDNIGHT + 9 * HOUR, step=QUARTER
    )
    await dialog.to_overview()
    await dialog.send("bill", {"vat_percent": 25, "support": {"threshold": 0.77, "percent": 90}})
    await dialog.send("export", "export_spot", {})
    sources = await saved(dialog)
    for when, kwh, cost in (("10:00", 1, 1.116), ("11:00", 1, 0.875), ("09:30", 1, 1.616), ("10:00", -1, -2)):
        assert await bill(sources, {f"2026-12-15 {when}": kwh}) == pytest.approx(cost, abs=0.001)


RED = period("06:00", "22:00", state="Rouge", price=1)
FREE = {"entity": "sensor.today", "effect": "instead", "price": 0}


@pytest.mark.parametrize(
    ("step", "user_input", "errors"),
    [
        ("holidays", {"entity": "calendar.gone"}, {"entity": "source_unavailable"}),
        ("change", {"date": "2026-12-15"}, {"date": "date_not_ahead"}),
        ("day_types", {"periods": [RED]}, {"entity": "entity_needed"}),
        ("day_types", {"entity": "sensor.today"}, {"periods": "periods_needed"}),
        ("day_types", {"entity": "sensor.today", "periods": [RED | {"state": "red"}]}, {"periods": "state_unknown"}),
        ("day_types", {"entity": "sensor.today", "periods": [RED, RED]}, {"periods": "period_hidden"}),
        ("events", {"events": [FREE, FREE]}, {"events": "sensor_twice"}),
    ],
)
async def test_a_tariff_that_cannot_be_right_is_refused_by_its_field(hass, dialog, step, user_input, errors):
    announce(hass, "Bleu", "Bleu")
    await dialog.to_overview()
    assert (await dialog.send("special", step, user_input))["errors"] == errors
    assert (await dialog.send({}))["step_id"] == "overview"


async def home_with_loads(dialog):
    await dialog.to_overview()
    await dialog.send("meters", {"grid_power": ["sensor.grid"]})
    entry = await dialog.save()
    for name in ("Tank", "Car", "Van"):
        load = ConfigSubentry(data={}, subentry_id=name, subentry_type="flexible_load", title=name, unique_id=None)
        dialog.hass.config_entries.async_add_subentry(entry, load)
    dialog.hass.states.async_set("binary_sensor.signal", "on")
    await dialog.open(entry)
    return entry


async def test_peak_times_limits_dimming_and_a_second_meter_are_set_up(hass, dialog):
    entry = await home_with_loads(dialog)
    nights = period("22:00", "07:00")
    steps = [{"from_kw": 5, "amount": 336}, {"from_kw": 0, "amount": 120}]
    await dialog.send("peak", {"times": {"periods": [nights | {"percent": 50}]}, "rates": {"steps": steps}})
    assert dialog.placeholders["peak"] == "120 … 336 EUR"
    await dialog.send("special", "own_meter", {"loads": ["Tank"], "price": 0.15, "supply": [nights]})
    await dialog.send("special", "limits", {"periods": [period("08:00", "00:00", limit_kw=3.45)]})
    await dialog.send("special", "dimming", {"entity": "binary_sensor.signal", "loads": ["Car", "Van"]}, "special")
    assert [dialog.placeholders[line] for line in ("own_meter", "limits", "dimming")] == [
        "0.15 EUR/kWh",
        "3.45 kW",
        "signal, 7.56 kW",
    ]
    await dialog.send("overview", "finish")

    meters = HomeSources(hass, HomeConfig.from_data(entry.data)).meters()
    assert (meters.limit_kw, meters.dimmed_kw, meters.own_meter_is_off) == (3.45, 7.56, True)

    hass.config_entries.async_remove_subentry(entry, "Van")
    await dialog.open(entry)
    await dialog.send("special", "dimming")
    assert dialog.suggested["loads"] == ["Car"]


def steps(*rows):
    return {"rates": {"steps": [{"from_kw": kw} | prices for kw, prices in rows]}}


@pytest.mark.parametrize(
    ("inputs", "errors"),
    [
        (["peak", steps((2, {}))], {"base": "step_price_needed"}),
        (["peak", steps((2, {"amount": 9}), (5, {"amount": 8}))], {"base": "steps_must_rise"}),
        (["peak", steps((2, {"amount": 9}), (2, {"amount": 9}))], {"base": "steps_must_rise"}),
        (["peak", {"price_per_kw": 5} | steps((2, {"price_per_kw": 4}))], {"base": "steps_must_rise"}),
        (["peak", {"price_per_kw": 5, "times": {"other_percent": 50}}], {"base": "peak_times_needed"}),
        (
            ["peak", {"times": {"periods": [period("7:00", "9:00", percent=100)]}}],
            {"price_per_kw": "peak_price_needed"},
        ),
        (["special", "limits", {"entity": "binary_sensor.signal"}], {"limit_kw": "limit_needed"}),
        (["special", "limits", {"entity": "sensor.level"}], {"entity": "not_power"}),
        (["special", "dimming", {"loads": ["Car"]}], {"entity": "entity_needed"}),
        (["special", "dimming", {"entity": "binary_sensor.signal"}], {"loads": "loads_needed"}),
        (["special", "own_meter", {"loads": ["Tank"]}], {"price": "price_needed"}),
        (["special", "own_meter", {"price": 0.1}], {"loads": "loads_needed"}),
    ],
)
async def test_terms_of_the_grid_that_cannot_be_right_are_refused(dialog, inputs, errors):
    await home_with_loads(dialog)
    assert (await dialog.send(*inputs))["errors"] == errors
