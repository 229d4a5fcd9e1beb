"""What Lowtide tells about itself: the logbook, repairs and diagnostics."""

import json
import subprocess
from pathlib import Path

import pytest
from homeassistant.components.calendar.const import DATA_COMPONENT
from homeassistant.components.logbook.processor import EventProcessor
from homeassistant.components.recorder import get_instance
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.json import json_dumps
from homeassistant.helpers.translation import async_get_cached_translations
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.components.recorder.common import async_wait_recording_done

from custom_components.lowtide.diagnostics import async_get_config_entry_diagnostics

from ..devices import Button, Relay
from ..house import at, pump, tank, washer
from .helpers import AWKWARD_NAMES


@pytest.fixture
def mock_recorder_before_hass(recorder_db_url):
    """The recorder's database must be set up before Home Assistant is."""


async def test_devices_logbook_says_why_it_was_switched_with_the_name_as_text(recorder_mock, house):
    house.hass.config.components.add("frontend")
    assert await async_setup_component(house.hass, "logbook", {})
    house.prices(("09:15", "11:15"))
    relays = [await house.add(Relay(f"switch.relay_{number}")) for number in range(len(AWKWARD_NAMES))]
    await house.start(*(pump(name, device=relay.entity_id) for name, relay in zip(AWKWARD_NAMES, relays, strict=True)))
    await house.wait_until("09:20")
    await house.call("switch.turn_off", "switch.home_automatic_control")
    await async_wait_recording_done(house.hass)

    logbook = EventProcessor(house.hass, ["lowtide_switched"])
    rows = await get_instance(house.hass).async_add_executor_job(logbook.get_events, at("09:10"), at("10:00"))

    for name, relay in zip(AWKWARD_NAMES, relays, strict=True):
        changes = [row for row in rows if row.get("entity_id") == relay.entity_id and "state" in row]
        assert [(row["state"], row["context_name"], row["context_message"]) for row in changes] == [
            ("on", name, "Lowtide: Power is cheap"),
            ("off", name, "Lowtide: Handed back"),
        ]


async def test_name_stays_out_of_the_markdown_of_repairs_and_of_the_calendar(house):
    house.prices(("12:00", "14:00"))
    house.sense("binary_sensor.armed", "off")
    await house.add(Button("button.start"))
    await house.start(*(washer(name, remote_start_sensor="binary_sensor.armed") for name in AWKWARD_NAMES))
    await house.hass.services.async_call("lowtide", "schedule_cycle", {"entity_id": "all"}, blocking=True)
    await house.wait(minutes=5)

    repairs = [issue for issue in ir.async_get(house.hass).issues.values() if issue.translation_key == "not_armed"]
    assert sorted(issue.translation_placeholders["name"] for issue in repairs) == sorted(AWKWARD_NAMES)
    texts = async_get_cached_translations(house.hass, "en", "issues", "lowtide")
    descriptions = [text for key, text in texts.items() if key.endswith(".description")]
    assert descriptions
    assert [text for text in descriptions if "{name}" in text] == []
    calendar = house.hass.data[DATA_COMPONENT].get_entity("calendar.home_plan")
    events = await calendar.async_get_events(house.hass, at("09:00"), at("+1 09:00"))
    assert sorted(event.summary for event in events) == sorted(AWKWARD_NAMES)
    assert {event.description for event in events} == {"Power is cheap · 1.0 kWh · 0.05 EUR"}


@pytest.fixture
async def private_home(house):
    """Everything that could give its owner away holds the word "secret"."""
    house.prices(("12:00", "14:00"))
    house.sense("sensor.secret_water", 50, "°C")
    house.sense("sensor.secret_charge", 50, "%")
    house.sense("sensor.secret_grid", 500, "W")
    await house.add(Relay("switch.secret_heater"))
    action = [{"action": "test.note", "data": {"token": "secret"}}]
    await house.start(
        tank("Secret tank", device="switch.secret_heater", temperature_sensor="sensor.secret_water"),
        washer("Secret washer", device=None, start_action=action),
        pump("Secret pump", device="switch.secret_missing"),
        options={"battery_actions": {"self_consumption": action, "hold": action}},
        battery={"level": ["sensor.secret_charge"], "capacity_kwh": 5},
        meters={"grid_power": ["sensor.secret_grid"]},
        history={"energy_in": ["supplier:secret_meter"]},
        solar={"production": ["inverter:secret_serial"]},
    )
    await house.press("button.secret_washer_schedule_cycle")
    return house


async def diagnostics(house):
    return json.loads(json_dumps(await async_get_config_entry_diagnostics(house.hass, house.entry)))


async def test_diagnostics_hold_nothing_private(notes, private_home):
    await private_home.wait(minutes=20, step=300)

    found = await diagnostics(private_home)

    assert "secret" not in json.dumps(found).lower()
    assert found["faults"]
    assert found["loads"][private_home.load_id("Secret tank")]["device"] == "switch.**REDACTED**"
    assert found["options"]["battery_actions"] == ["hold", "self_consumption"]


async def test_problem_in_diagnostics_replays_to_the_same_plan(notes, private_home):
    found = await diagnostics(private_home)

    solve = [Path(__file__).parents[2] / "scripts" / "solve", "-"]
    replay = json.loads(
        await private_home.hass.async_add_executor_job(
            lambda: subprocess.check_output(solve, input=json.dumps(found["problem"]), text=True)
        )
    )

    assert found["start"] == at("09:00").isoformat()
    assert {load["kind"] for load in found["problem"]["loads"]} >= {"thermal", "cycle"}
    assert replay["cost"] == pytest.approx(found["plan"]["cost"])
    assert replay["power_kw"] == found["plan"]["power_kw"]


async def test_diagnostics_without_a_plan_say_what_is_wrong(house):
    await house.start(pump(device=None))

    found = await diagnostics(house)

    assert (found["status"], found["problem"], found["plan"]) == ("no_prices", None, None)
    assert found["source_faults"] == {"import_price": "source_unavailable"}
