"""The forms of appliances and flexible loads, and the home's options."""

import json

import pytest
from homeassistant.data_entry_flow import section
from homeassistant.helpers import config_validation as cv
from probatio import to_field_list

from ..devices import Button, Dial, Relay
from ..house import at, pump, washer
from .test_home import TEXTS

AMPS = {"native_min_value": 6, "native_max_value": 16, "native_value": 16, "native_unit_of_measurement": "A"}
CHARGER = {"name": "Car", "device": "switch.free", "power_number": "number.amps"}
RANGE = {"number_phases": "3", "power_kw": 11, "min_power_kw": 4.1}


@pytest.fixture
async def home(house):
    house.prices(("12:00", "14:00"))
    for device in (Relay("switch.pump"), Relay("switch.free"), Button("button.start"), Dial("number.amps", **AMPS)):
        await house.add(device)
    await house.add(Dial("number.plain"))
    house.sense("sensor.power", 0, "W")
    house.sense("sensor.energy", 0, "kWh")
    house.sense("sensor.charge", 50, "%")
    battery = {"level": ["sensor.charge"], "capacity_kwh": 5}
    await house.start(pump(), washer(), fuse={"import_limit_kw": 15}, battery=battery)
    return house


def check_texts(shown, texts):
    """Every field has a label and a help text, and every error a message."""
    if shown["type"] != "form":
        return
    json.dumps(to_field_list(shown["data_schema"], custom_serializer=cv.custom_serializer))
    assert set((shown["errors"] or {}).values()) <= texts.get("error", {}).keys()
    parts = [(shown["data_schema"], texts["step"][shown["step_id"]])]
    for schema, part in parts:
        for key, field in schema.schema.items():
            if isinstance(field, section):
                parts.append((field.schema, part["sections"][key]))
            else:
                assert key in part["data"].keys() & part["data_description"].keys()


async def fill_in(home, kind, *inputs, change=None):
    flows = home.hass.config_entries.subentries
    context = {"source": "reconfigure", "subentry_id": home.load_id(change)} if change else {"source": "user"}
    shown = await flows.async_init((home.entry.entry_id, kind), context=context)
    for user_input in inputs:
        check_texts(shown, TEXTS["config_subentries"][kind])
        shown = await flows.async_configure(shown["flow_id"], user_input)
    check_texts(shown, TEXTS["config_subentries"][kind])
    await home.settle()
    return shown


async def test_flexible_load_is_added_with_its_defaults_and_planned(home):
    await fill_in(home, "flexible_load", {"name": " Pool ", "device": "switch.free"}, {"hours_per_day": 2})

    assert (await home.runs("Pool"))[0] == (at("12:00"), at("14:00"))
    assert home.state("switch.pool_automatic_control") == "on"


async def test_charger_is_added_in_amperes_and_kept_from_another_load(home):
    rival = {"advanced": {"never_with": [home.load_id("Pump")]}}

    await fill_in(home, "flexible_load", CHARGER, RANGE | {"energy_per_day_kwh": 11} | rival)

    assert home.state("number.car_energy_per_day") == "11.0"
    car_kw, pump_kw = [(await home.lane(name))["power_kw"] for name in ("Car", "Pump")]
    assert max(car_kw) >= 4.1
    assert not any(car and pump for car, pump in zip(car_kw, pump_kw, strict=True))

    second = await fill_in(home, "flexible_load", {"name": "Van", "power_number": "number.amps"})
    assert second["errors"] == {"power_number": "device_taken"}
    advanced = (await fill_in(home, "flexible_load", CHARGER, change="Car"))["data_schema"].schema["advanced"]
    shown = {str(key): key.description["suggested_value"] for key in advanced.schema.schema if key.description}
    assert shown == rival["advanced"]


async def test_dryer_is_added_to_follow_the_washer_and_only_shown(home):
    first = {"name": "Dryer", "device": "switch.free", "power_sensor": "sensor.power", "control": "show_only"}

    await fill_in(home, "appliance", first, {"follows": home.load_id("Washer"), "finish_by": "6:30"})

    assert (home.state("time.dryer_finish_by"), home.state("switch.dryer_automatic_control")) == ("06:30:00", "off")


async def test_changed_load_keeps_its_entities_and_what_was_not_touched(home):
    await home.call("number.set_value", "number.pump_hours_per_day", value=3)

    await fill_in(home, "flexible_load", {"name": "Filter", "device": "switch.free"}, {"power_kw": 2}, change="Pump")

    assert home.state("number.pump_hours_per_day") == "3.0"
    assert max((await home.lane("Filter"))["power_kw"]) == 2


@pytest.mark.parametrize(
    ("kind", "inputs", "errors"),
    [
        ("flexible_load", [{"name": " "}], {"name": "name_needed"}),
        ("flexible_load", [{"name": "pump"}], {"name": "name_taken"}),
        ("flexible_load", [{"name": "A", "device": "switch.pump"}], {"device": "device_taken"}),
        ("flexible_load", [{"name": "A", "device": "switch.pump_run"}], {"device": "own_entity"}),
        ("flexible_load", [{"name": "A", "device": "switch.gone"}], {"device": "entity_unknown"}),
        ("flexible_load", [{"name": "A", "power_sensor": "sensor.energy"}], {"power_sensor": "not_power"}),
        ("flexible_load", [{"name": "A"}, {"power_kw": 20}], {"power_kw": "above_fuse"}),
        ("flexible_load", [{"name": "A"}, {"finish_by": "03:00"}], {"hours_per_day": "window_too_short"}),
        ("flexible_load", [CHARGER | {"power_number": "number.plain"}], {"power_number": "not_a_power_setting"}),
        ("flexible_load", [{"name": "A", "power_number": "number.amps"}], {"device": "switch_needed"}),
        ("flexible_load", [CHARGER, RANGE | {"number_phases": "1"}], {"power_kw": "above_number"}),
        ("flexible_load", [CHARGER, RANGE | {"min_power_kw": 1.4}], {"min_power_kw": "below_number"}),
        ("flexible_load", [CHARGER, RANGE | {"min_power_kw": 12}], {"min_power_kw": "lowest_above_highest"}),
        ("appliance", [{"name": "A", "start_action": [{"nonsense": 1}]}], {"start_action": "invalid_action"}),
        (
            "appliance",
            [{"name": "A", "device": "switch.free", "start_action": [{"action": "a.b"}]}],
            {"start_action": "device_or_action"},
        ),
        ("appliance", [{"name": "A"}, {"cycle_kwh": 9}], {"cycle_kwh": "more_energy_than_power"}),
        ("appliance", [{"name": "A"}, {"quiet_from": "22:00"}], {"quiet_until": "quiet_needs_both"}),
        (
            "appliance",
            [{"name": "A"}, {"quiet_from": "8:00", "quiet_until": "7:00"}],
            {"quiet_until": "quiet_too_long"},
        ),
        ("appliance", [{"name": "A"}, {"weekdays": ["mon"]}], {"weekly_from": "weekly_needs_time"}),
        (
            "appliance",
            [{"name": "A", "device": "switch.free"}, {"weekdays": ["mon"], "weekly_from": "20:00"}],
            {"weekdays": "weekly_needs_sensor"},
        ),
    ],
)
async def test_contradiction_is_refused_by_its_field(home, kind, inputs, errors):
    shown = await fill_in(home, kind, *inputs)

    assert shown["errors"] == errors
    assert len(home.entry.subentries) == 2


async def test_options_pick_the_planner_and_keep_the_batterys_actions(home):
    flows, actions = home.hass.config_entries.options, {"hold": [{"event": "a"}], "self_consumption": [{"event": "b"}]}
    home.hass.config_entries.async_update_entry(home.entry, options={"battery_actions": actions})
    shown = await flows.async_init(home.entry.entry_id)
    check_texts(shown, TEXTS["options"])

    await flows.async_configure(shown["flow_id"], {"planner": "paper"})
    await home.settle()

    assert home.hass.states.get("sensor.home_status").attributes["planner"] == "paper"
    assert home.entry.options["battery_actions"] == actions


async def test_options_of_a_home_without_a_battery_take_one_step(house):
    house.prices()
    await house.start()
    flows = house.hass.config_entries.options

    await flows.async_configure((await flows.async_init(house.entry.entry_id))["flow_id"], {"override_minutes": 30})
    await house.settle()

    assert house.entry.options == {"all_entities": True, "override_minutes": 30, "planner": "joint"}


async def test_export_limit_and_a_load_never_share_a_device(house):
    house.prices()
    for device in (Relay("switch.pump"), Dial("number.limit", native_unit_of_measurement="W", native_value=100)):
        await house.add(device)
    await house.start(pump(), curtailment={"curtail": True, "device": "number.limit"})

    shown = await fill_in(house, "flexible_load", {"name": "Car", "power_number": "number.limit"})
    assert shown["errors"] == {"power_number": "device_taken"}

    flows = house.hass.config_entries.flow
    shown = await house.entry.start_reconfigure_flow(house.hass)
    await flows.async_configure(shown["flow_id"], {"next_step_id": "curtailment"})
    shown = await flows.async_configure(shown["flow_id"], {"curtail": True, "device": "switch.pump"})
    assert shown["errors"] == {"device": "device_taken"}
