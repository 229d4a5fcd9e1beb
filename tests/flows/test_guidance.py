"""Pickers offer what fits, defaults pass their own form, and unlikely values are questioned."""

import pytest
from homeassistant.helpers import config_validation as cv
from homeassistant.util.unit_system import METRIC_SYSTEM, US_CUSTOMARY_SYSTEM
from hypothesis import given, settings
from hypothesis import strategies as st
from probatio import to_field_list

from custom_components.lowtide.flows.loads import LOAD_FLOWS
from custom_components.lowtide.flows.loads.flow import Site
from custom_components.lowtide.sources import HomeConfig

from ..devices import Boiler, Relay, Thermostat
from ..house import pump
from .test_loads import fill_in

TANK = {"name": "Tank", "device": "switch.heater", "temperature_sensor": "sensor.water"}


@pytest.fixture
async def home(house):
    house.prices()
    house.sense("sensor.water", 55, "°C")
    house.sense("sensor.power", 0, "W")
    await house.add(Relay("switch.heater"))
    house.unit = await house.add(Thermostat("climate.unit", current_temperature=25, target_temperature=24))
    house.boiler = await house.add(Boiler("water_heater.boiler", current_temperature=50, target_temperature=50))
    await house.start(pump(device=None))
    return house


def as_sent(shown):
    """Each field's selector, as the frontend gets it."""
    fields = to_field_list(shown["data_schema"], custom_serializer=cv.custom_serializer)
    return {field["name"]: next(iter(field["selector"].values())) for field in fields if "selector" in field}


async def test_pickers_offer_what_fits_and_nothing_of_lowtides_own(home):
    pickers = as_sent(await fill_in(home, "water_heater"))
    assert [pickers[key]["include_entities"] for key in ("device", "temperature_sensor", "power_sensor")] == [
        ["switch.heater", "water_heater.boiler"],
        ["sensor.water"],
        ["sensor.power"],
    ]

    flows, shown = home.hass.config_entries.flow, await home.entry.start_reconfigure_flow(home.hass)
    for step in ("special", "events"):
        shown = await flows.async_configure(shown["flow_id"], {"next_step_id": step})
    hidden = as_sent(shown)["events"]["fields"]["entity"]["selector"]["entity"]["exclude_entities"]
    assert {*home.hass.states.async_entity_ids("calendar"), "sensor.pump_reason"} <= set(hidden)


@pytest.mark.parametrize(
    ("typed", "error", "meant", "may_stay"),
    [
        ({"power_kw": 25}, "unlikely", "2.5", True),
        ({"power_kw": 3000}, "too_much", "3", False),
        ({"power_kw": 1000}, "too_much", "1", False),
        ({"volume_l": 2000}, "unlikely", "200", True),
    ],
)
async def test_slip_of_the_point_or_the_unit_is_questioned_by_its_field(home, typed, error, meant, may_stay):
    shown = await fill_in(home, "water_heater", TANK, typed)
    assert (shown["errors"], shown["description_placeholders"]["meant"]) == (dict.fromkeys(typed, error), meant)

    shown = await home.hass.config_entries.subentries.async_configure(shown["flow_id"], typed)
    assert (shown["type"] == "create_entry") == may_stay
    if may_stay:
        await home.settle()
        assert (await fill_in(home, "water_heater", TANK, {}, change="Tank"))["type"] == "abort"


@pytest.mark.parametrize(("typed", "meant"), [({"surcharge": 8}, "0.08"), ({"vat_percent": 0.19}, "19")])
async def test_cents_and_fractions_are_questioned_in_the_homes_forms(home, typed, meant):
    flows, shown = home.hass.config_entries.flow, await home.entry.start_reconfigure_flow(home.hass)
    await flows.async_configure(shown["flow_id"], {"next_step_id": "bill"})

    shown = await flows.async_configure(shown["flow_id"], typed)
    assert (shown["errors"], shown["description_placeholders"]["meant"]) == (dict.fromkeys(typed, "unlikely"), meant)
    assert (await flows.async_configure(shown["flow_id"], typed))["step_id"] == "overview"


async def test_unit_that_is_cooling_is_proposed_as_cooling_but_may_be_added_for_heating(home):
    home.unit.by_itself(hvac_mode="cool")
    heating = {"name": "Heating", "device": "climate.unit", "function": "heat"}

    shown = await fill_in(home, "heating_cooling", heating)

    assert (shown["errors"], shown["data_schema"]({})["function"]) == ({"function": "is_cooling"}, "cool")
    assert (await fill_in(home, "heating_cooling", heating, heating, {}))["data"]["function"] == "heat"
    assert (await fill_in(home, "heating_cooling", heating, change="Heating"))["step_id"] == "details"


async def test_defaults_are_round_in_american_units(home):
    home.hass.config.units = US_CUSTOMARY_SYSTEM

    tank, room = [(await fill_in(home, kind, TANK))["data_schema"]({}) for kind in ("water_heater", "heating_cooling")]

    assert [tank[key] for key in ("volume_l", "min_c", "max_c")] == [50, 115, 140]
    assert [room[key] for key in ("floor_area_m2", "min_c", "max_c")] == [900, 68, 72]


@st.composite
def dials(draw, lowest, spans):
    """A thermostat's attributes in its own unit, from its lowest setpoints and its spans in °C."""
    low_c, span_k, share = draw(lowest), draw(spans), draw(st.floats(0, 1))
    unit, step = draw(st.sampled_from([("°C", 0.5), ("°C", 1), ("°C", 5), ("°F", 1), ("°F", 2)]))
    low, high = ((c if unit == "°C" else c * 1.8 + 32) // step * step for c in (low_c, low_c + span_k))
    target = low + (high - low) * share // step * step
    limits = {"min_temp": low, "max_temp": high, "target_temperature_step": step}
    return {"temperature_unit": unit, "target_temperature": target, "current_temperature": target, **limits}


FIRST_ANSWERS = {
    "water_heater": {"device": st.sampled_from(["switch.heater", "water_heater.boiler"]), "heat_pump": st.booleans()},
    "heating_cooling": {
        "device": st.sampled_from(["switch.heater", "climate.unit"]),
        "function": st.sampled_from(["heat", "cool"]),
        "heat_pump": st.booleans(),
        "temperature_sensor": st.just("sensor.water"),
    },
    "appliance": {"device": st.just("switch.heater")},
    "flexible_load": {"device": st.just("switch.heater")},
}


@settings(max_examples=250)
@given(
    data=st.data(),
    kind=st.sampled_from([*FIRST_ANSWERS, "water_heater", "water_heater", "heating_cooling"]),
    units=st.sampled_from([METRIC_SYSTEM, US_CUSTOMARY_SYSTEM]),
    limit_kw=st.none() | st.floats(1.5, 20),
    measured_kw=st.none() | st.floats(0.06, 80),
)
async def test_defaults_pass_their_own_form(home, data, kind, units, limit_kw, measured_kw):
    home.hass.config.units = units
    sensors = {"power_sensor": st.just("sensor.power")}
    sensors |= {"temperature_sensor": st.just("sensor.water")} if kind == "water_heater" else {}
    first = data.draw(st.fixed_dictionaries(FIRST_ANSWERS[kind], optional=sensors))
    boiler = data.draw(dials(st.integers(30, 55), st.integers(15, 25)))
    home.boiler.by_itself(**boiler | ({} if data.draw(st.booleans()) else {"current_temperature": None}))
    home.unit.by_itself(hvac_mode=first.get("function", "heat"), **data.draw(dials(st.integers(5, 18), st.just(17))))
    site = Site(HomeConfig.from_data({"price": {"price": 0.3}, "fuse": {"import_limit_kw": limit_kw}}), [])
    flow = next(one for one in LOAD_FLOWS if one.kind == kind).within(home.hass, site)

    await flow.async_step_user({"name": "New"} | first)
    flow.usual_kw = measured_kw
    schema = (await flow.async_step_details())["data_schema"]
    result = await flow.async_step_details(schema({"advanced": {}}))

    assert result["type"] == "create_entry", result["errors"]
