"""Each blueprint, loaded from its file and fired."""

import asyncio
import shutil
from datetime import timedelta
from pathlib import Path
from unittest.mock import Mock

import pytest
from homeassistant.components import persistent_notification
from homeassistant.components.notify import NotifyEntity, NotifyEntityFeature
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import template
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import (
    MockConfigEntry,
    MockModule,
    async_fire_time_changed,
    mock_integration,
    mock_platform,
)

from ..devices import Device, Relay
from ..house import at, pump, washer
from .helpers import AWKWARD_NAMES, device_of, home_target, run_switch_of


@pytest.fixture
def use(house, automate, tmp_path):
    house.hass.config.config_dir = str(tmp_path)
    shutil.copytree(Path(__file__).parents[2] / "blueprints", tmp_path / "blueprints")
    return lambda name, **inputs: automate({"use_blueprint": {"path": f"lowtide/{name}.yaml", "input": inputs}})


async def fire(house, event_type, **data):
    """An automation that waits for an answer is never done, so this only gives it some turns of the loop."""
    house.hass.bus.async_fire(event_type, data)
    for _ in range(50):
        await asyncio.sleep(0)


class Phone:
    """Stands in for the mobile app, which can't be imported without its cloud and camera libraries."""

    def __init__(self, house):
        self.house, self.received = house, []
        fields = {"type": "notify", "message": cv.template, "title": cv.template, "data": cv.template_complex}
        actions = Mock(
            spec=["ACTION_SCHEMA", "async_call_action_from_config"],
            ACTION_SCHEMA=cv.DEVICE_ACTION_BASE_SCHEMA.extend(fields),
            async_call_action_from_config=self._receive,
        )
        mock_integration(house.hass, MockModule("mobile_app"))
        mock_platform(house.hass, "mobile_app.device_action", actions)
        entry = MockConfigEntry(domain="mobile_app")
        entry.add_to_hass(house.hass)
        devices = dr.async_get(house.hass)
        self.id = devices.async_get_or_create(config_entry_id=entry.entry_id, identifiers={("mobile_app", "1")}).id

    async def _receive(self, hass, config, variables, context):
        self.received.append(template.render_complex(config, variables))

    async def tap(self, label, question=-1):
        buttons = {button["title"]: button["action"] for button in self.received[question]["data"]["actions"]}
        await fire(self.house, "mobile_app_notification_action", action=buttons[label])


@pytest.fixture
def asking(house, use):
    async def set_up(name="Washer", **inputs):
        house.prices(("12:00", "14:00", 0.2), ("+1 02:00", "+1 04:00"))
        await house.start(washer(name, device=None, finish_by="12:00:00"))
        phone, loaded = Phone(house), [{"trigger": "event", "event_type": "loaded"}]
        await use(
            "ask_when_done",
            appliance=device_of(house, run_switch_of(house, name)),
            phone=phone.id,
            ask_when=loaded,
            **inputs,
        )
        await fire(house, "loaded")
        return phone

    return set_up


@pytest.mark.parametrize(
    ("label", "start", "outcome"),
    [
        ("07:00", "+1 02:00", "Planned to start at 02:00"),
        ("18:00", "12:00", "Planned to start at 12:00"),
        ("Start now", "09:00", "It is running."),
    ],
)
async def test_answer_on_the_phone_schedules_the_wash(house, asking, label, start, outcome):
    phone = await asking()
    assert await house.runs("Washer") == []

    await phone.tap(label)
    await house.settle()

    assert (await house.runs("Washer"))[0][0] == at(start)
    question, reply = phone.received
    assert (question["title"], question["message"]) == ("Lowtide: Washer", "When should it be done?")
    assert (reply["message"], reply["data"]["tag"]) == (outcome, question["data"]["tag"])


async def test_start_in_the_meantime_ends_the_question_so_that_no_second_wash_follows(house, asking):
    phone = await asking(schedule_unanswered=True)
    await house.hass.services.async_call("switch", "turn_on", {"entity_id": "switch.washer_run"}, blocking=True)
    await fire(house, "nothing")
    house.freezer.tick(timedelta(hours=3))
    await house.hass.services.async_call("lowtide", "replan", blocking=True)
    async_fire_time_changed(house.hass)
    await house.settle()

    await phone.tap("Start now", question=0)

    assert house.state("sensor.washer_reason") == "no_cycle"


async def test_answer_that_comes_after_the_start_is_told_so(house, asking):
    phone = await asking()
    await house.hass.services.async_call("switch", "turn_on", {"entity_id": "switch.washer_run"}, blocking=True)
    await fire(house, "loaded")

    await phone.tap("07:00")
    await house.settle()

    assert phone.received[-1]["message"] == "It is running."
    house.expected_complaints = ["already running"] * 2


async def test_answer_to_an_older_question_does_nothing(house, asking):
    phone = await asking()
    await fire(house, "loaded")

    await phone.tap("Start now", question=0)

    assert house.state("sensor.washer_reason") == "no_cycle"


@pytest.mark.parametrize("wanted", [False, True])
async def test_unanswered_question_schedules_only_if_that_is_wanted(house, asking, wanted):
    phone = await asking(schedule_unanswered=wanted, patience={"seconds": 0})
    await house.settle()

    assert len(await house.runs("Washer")) == wanted
    assert phone.received[-1]["message"] == ("It is running." if wanted else "clear_notification")


async def test_unanswered_question_keeps_a_deadline_that_was_set_elsewhere(house, asking):
    await asking(schedule_unanswered=True)
    wash = {"entity_id": "switch.washer_run", "start_after": "15:00", "finish_by": "20:00"}
    await house.hass.services.async_call("lowtide", "schedule_cycle", wash, blocking=True)

    house.freezer.tick(timedelta(hours=1))
    async_fire_time_changed(house.hass)
    await house.settle()

    assert (await house.lane("Washer"))["finish_by"] == at("20:00").isoformat()


async def test_name_stays_text_in_the_question(asking):
    phone = await asking("<b>{{ 1+1 }}</b>")

    assert phone.received[0]["title"] == "Lowtide: \u2039b\u203a{{ 1+1 }}\u2039/b\u203a"


class Inbox(Device, NotifyEntity):
    _attr_supported_features = NotifyEntityFeature.TITLE

    async def async_send_message(self, message, title=None):
        self.take((title, message))


async def test_shortfalls_are_told_in_home_assistant_and_on_the_phone_with_names_as_text(house, use):
    house.prices()
    await house.start(*(washer(name, device=None) for name in AWKWARD_NAMES))
    inbox = await house.add(Inbox("notify.phone"))
    assert await async_setup_component(house.hass, "persistent_notification", {})
    shown = {}
    persistent_notification.async_register_callback(house.hass, lambda _, changed: shown.update(changed))
    await use("warn_of_shortfall", watched=home_target(house), recipients=["notify.phone"])

    washers = [device_of(house, run_switch_of(house, name)) for name in AWKWARD_NAMES]
    await house.call("lowtide.schedule_cycle", device_id=washers, start_after="12:00", finish_by="13:30")

    late = "It is expected to finish 30 min late."
    assert {(note["title"], note["message"]) for note in shown.values()} == {
        (f"Lowtide: {name}", late) for name in AWKWARD_NAMES
    }
    assert set(inbox.writes) == {
        (f"Lowtide: {name}".replace("<", "\u2039").replace(">", "\u203a"), late) for name in AWKWARD_NAMES
    }


@pytest.fixture
async def driving(house, use):
    async def set_up(**inputs):
        house.prices(("09:15", "09:45"))
        await house.start(pump(device=None, hours_per_day=0.5))
        relay = await house.add(Relay("switch.anything"))
        start, stop = ([{"action": f"switch.turn_{to}", "entity_id": relay.entity_id}] for to in ("on", "off"))
        hand_back = [{"action": "test.note"}]
        await use("drive_device", run_switch="switch.pump_run", start=start, stop=stop, hand_back=hand_back, **inputs)
        return relay

    return set_up


async def test_device_follows_the_run_switch(house, driving):
    relay = await driving()

    await house.wait_until("10:00")

    assert relay.history == [(at("09:15"), True), (at("09:45"), False)]


async def test_device_is_handed_back_once_and_left_alone_while_automatic_control_is_off(house, driving, notes):
    switches = ["switch.home_automatic_control", "switch.pump_automatic_control"]
    relay = await driving(automatic_control=switches)

    for switch in switches:
        await house.call("switch.turn_off", switch)
    await house.wait_until("09:20")
    assert (len(notes), relay.writes) == (1, [])
    for switch in switches:
        await house.call("switch.turn_on", switch)

    assert relay.writes == [True]


@pytest.mark.parametrize(("catch_up", "writes"), [(True, [True, True]), (False, [True])])
async def test_device_is_handed_back_when_lowtide_is_gone_and_catches_up_if_wanted(
    house, driving, notes, catch_up, writes
):
    relay = await driving(catch_up=catch_up)
    await house.wait_until("09:20")

    await house.stop()
    await house.wait(minutes=6)
    await house.set_up()

    assert ([when for when, _ in notes], relay.writes) == ([at("09:25")], writes)


async def test_device_is_handed_back_when_its_load_is_deleted(house, driving, notes):
    await driving(automatic_control=["switch.home_automatic_control", "switch.pump_automatic_control"])
    await house.wait_until("09:20")

    house.hass.config_entries.async_remove_subentry(house.entry, house.load_id("Pump"))
    await house.wait(minutes=6)

    assert [when for when, _ in notes] == [at("09:25")]


@pytest.fixture
def starting(house, use):
    async def set_up(**data):
        house.prices()
        house.sense("sensor.washer_power", 0, "W")
        await house.start(washer(device=None, **data))
        await use("drive_device", run_switch="switch.washer_run", start=[{"action": "test.note"}])

    return set_up


@pytest.mark.parametrize("power_sensor", [None, "sensor.washer_power"])
async def test_appliance_is_started_once_though_the_home_reloads(house, starting, notes, power_sensor):
    await starting(power_sensor=power_sensor)
    await house.stop()
    await house.set_up()
    await house.call("lowtide.schedule_cycle", "switch.washer_run", finish_by="11:00")
    assert len(notes) == 1

    await house.stop()
    await house.set_up()

    assert (house.state("switch.washer_run"), len(notes)) == ("on", 1)


async def test_appliance_that_a_person_has_started_is_not_started_again(house, starting, notes):
    await starting(power_sensor="sensor.washer_power")

    house.sense("sensor.washer_power", 2000, "W")
    await house.wait(minutes=3)

    assert (house.state("switch.washer_run"), notes) == ("on", [])
