"""Machines that are picked as a device, against their core integrations."""

import asyncio
import json
from contextlib import ExitStack
from pathlib import Path

import pytest
from homeassistant import components
from homeassistant.helpers import issue_registry as ir
from pytest_homeassistant_custom_component.common import async_fire_time_changed

from custom_components.lowtide.control.types.machine import Stance
from custom_components.lowtide.devices.appliances import StateSensor

from ..devices import Button, Relay
from ..flows.test_loads import fill_in
from ..house import at
from .appliances import LG, HomeConnect, Miele, Samsung
from .registry import Integration

ALL = pytest.mark.parametrize("machine", [Miele, HomeConnect, Samsung, LG], indirect=True)


@pytest.fixture
async def machine(house, request):
    machine = request.param(house)
    with ExitStack() as stack:
        for patch in machine.patches():
            stack.enter_context(patch)
        await machine.set_up()
        house.prices(("10:00", "12:00"))
        await house.start()
        done = await fill_in(house, "appliance", {"name": "Washer", "machine": machine.device_id}, {})
        assert done["type"] == "create_entry"
        # Home Assistant reloads an integration half a minute after one of its entities is enabled.
        await house.wait(minutes=1)
        yield machine
        await house.hass.config_entries.async_unload(machine.entry.entry_id)


async def show(machine, word, *, armed, **more):
    await machine.show(word, armed=armed, **more)
    await machine.house.wait(seconds=5)
    return machine.house.state("sensor.washer_reason")


@ALL
async def test_armed_machine_starts_at_the_best_time_and_is_followed_to_its_end(house, machine):
    loading, armed, running, finished = machine.words

    assert await show(machine, loading, armed=False) == "no_cycle"
    assert await show(machine, armed, armed=True) == "waiting_for_better_time"
    await house.wait_until("09:59", step=1800)
    assert machine.starts == []
    await house.wait_until("10:01")
    assert (machine.starts, house.state("sensor.washer_reason")) == ([machine.start], "cycle_starting")
    assert await show(machine, running, armed=True) == "cycle_running"
    await house.wait_until("11:30", step=3600)

    assert await show(machine, finished, armed=False) == "no_cycle"
    assert (machine.starts, house.repairs) == ([machine.start], [])


@ALL
async def test_refused_start_is_reported_in_the_integrations_own_words(house, machine):
    machine.refuses = True
    # SmartThings lets its library's own error through.
    house.expected_complaints += ["Unexpected error"] * 3 * isinstance(machine, Samsung)
    await show(machine, machine.words[1], armed=True)

    await house.wait_until("10:00", step=1800)
    await house.wait(minutes=4)

    (issue,) = (issue for issue in ir.async_get(house.hass).issues.values() if issue.domain == "lowtide")
    assert issue.translation_key == "did_not_start"
    assert machine.error in issue.translation_placeholders["error"]


@pytest.mark.parametrize("machine", [Miele], indirect=True)
async def test_miele_that_is_left_switched_on_keeps_its_cycle(house, machine):
    await house.press("button.washer_schedule_cycle")
    await show(machine, 2, armed=False)
    await house.wait_until("09:40", step=1800)
    assert house.state("sensor.washer_reason") == "not_armed"

    await show(machine, 4, armed=True)
    await house.wait_until("10:01", step=1800)

    assert machine.starts == [machine.start]


@pytest.mark.parametrize("machine", [Samsung], indirect=True)
async def test_samsungs_crease_guard_is_no_programme(machine):
    assert await show(machine, "run", armed=False, job="wash") == "cycle_running"
    assert await show(machine, "run", armed=False, job="wrinklePrevent") == "no_cycle"


@pytest.mark.parametrize("machine", [LG], indirect=True)
async def test_sleeping_lg_is_woken_first(house, machine):
    await show(machine, "SLEEP", armed=True)
    await house.hass.services.async_call("switch", "turn_on", {"entity_id": "switch.washer_run"}, blocking=True)

    # The house can't settle while the start waits for the machine to wake.
    for seconds, starts in ((0, ["WAKE_UP"]), (11, ["WAKE_UP", "START"])):
        house.freezer.tick(seconds)
        async_fire_time_changed(house.hass)
        for _ in range(200):
            await asyncio.sleep(0)
        assert machine.starts == starts


@pytest.mark.parametrize(
    ("platform", "key", "others"),
    [
        ("home_connect", "operation_state", ""),
        ("miele", "status", "not_connected supercooling superfreezing supercooling_superfreezing superheating"),
        *(
            ("smartthings", f"{one}_{part}_state", "")
            for one in ("washer", "dryer", "dishwasher")
            for part in ("machine", "job")
        ),
        ("whirlpool", "washer_state", ""),
        ("whirlpool", "dryer_state", ""),
    ],
)
async def test_every_word_of_the_installed_integration_is_known(hass, platform, key, others):
    strings = json.loads((Path(components.__file__).parent / platform / "strings.json").read_text())
    Integration(hass, platform).register("sensor.state", translation_key=key)
    sensor = StateSensor(hass, "sensor.state", (), ())

    for word in strings["entity"]["sensor"][key]["state"].keys() - others.split():
        hass.states.async_set("sensor.state", word)
        assert sensor.read().stance is not Stance.UNKNOWN, word


async def test_whirlpool_needs_a_plug_and_is_held_on_it(house):
    whirlpool = Integration(house.hass, "whirlpool")
    whirlpool.register("sensor.state", translation_key="washer_state")
    house.sense("sensor.state", "setting")
    plug = await house.add(Relay("switch.plug", is_on=True))
    house.prices(("10:00", "12:00"))
    await house.start()
    picked = {"name": "Washer", "machine": whirlpool.device().id}

    assert (await fill_in(house, "appliance", picked))["errors"] == {"machine": "cannot_be_started"}
    fridge = {"machine": whirlpool.device("fridge").id}
    assert (await fill_in(house, "appliance", picked | fridge))["errors"] == {"machine": "not_a_machine"}
    await fill_in(house, "appliance", picked | {"device": "switch.plug"}, {})
    await house.press("button.washer_schedule_cycle")
    await house.wait_until("10:01", step=1800)

    assert [(when >= at("10:00"), is_on) for when, is_on in plug.history] == [(False, False), (True, True)]


async def test_picking_another_machine_replaces_the_old_ones_entities(house):
    smartthings = Integration(house.hass, "smartthings")
    for name, key in (("washer", "washer_machine_state"), ("dishes", "dishwasher_machine_state")):
        smartthings.register(f"sensor.{name}", translation_key=key, device=name)
        smartthings.register(f"select.{name}", translation_key="operating_state", device=name)
    await smartthings.add(house, Button("button.dishes"), translation_key="start", device="dishes")
    house.prices()
    await house.start()
    await fill_in(house, "appliance", {"name": "Mine", "machine": smartthings.device("washer").id}, {})
    (load,) = house.entry.subentries.values()
    twice = await fill_in(house, "appliance", {"name": "Twice", "machine": smartthings.device("washer").id})
    assert twice["errors"] == {"machine": "device_taken"}

    answers = {key: load.data[key] for key in ("start_action", "running_sensor")}
    answers |= {"machine": smartthings.device("dishes").id}
    both = {"advanced": {"running_states": ["Busy"], "idle_states": ["busy"]}}
    assert (await fill_in(house, "appliance", answers, both, change="Mine"))["errors"] == {"base": "state_in_both"}
    await fill_in(house, "appliance", answers, {}, change="Mine")

    assert (load.data["device"], load.data["running_sensor"]) == ("button.dishes", "sensor.dishes")
    assert not {"machine", "start_action"} & load.data.keys()
