"""The feed that the card draws from."""

import json
from datetime import datetime, timedelta
from types import SimpleNamespace

import pytest
from homeassistant.components.websocket_api.connection import ActiveConnection
from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.json import json_dumps
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import MockUser

from ..devices import Button, Relay
from ..house import CHEAP, Water, at, pump, tank, washer


class Feed:
    """Puts the events together as the card does. It needs no socket, whose heartbeat the moving clock would break."""

    def __init__(self, hass, user):
        self.events, self.homes = [], {}
        logger = SimpleNamespace(error=pytest.fail, exception=pytest.fail)
        self.connection = ActiveConnection(logger, hass, self._receive, user, None, None)
        self.connection.async_handle({"id": 1, "type": "lowtide/subscribe_homes"})

    def _receive(self, message):
        message = json.loads(message if isinstance(message, bytes | str) else json_dumps(message))
        if message["type"] == "event":
            self.events.append(homes := message["event"]["homes"])
            self.homes = {home["id"]: self.homes.get(home["id"], {}) | home for home in homes}

    @property
    def home(self):
        (home,) = self.homes.values()
        return home


@pytest.fixture
def watch(house, hass_admin_user):
    return lambda user=hass_admin_user: Feed(house.hass, user)


def is_about(run, start, end):
    """To the minute by which these tests move the clock."""
    pairs = ((run["start"], start), (run["end"], end))
    return all(abs(datetime.fromisoformat(real) - at(when)) <= timedelta(minutes=1) for real, when in pairs)


async def start_pump(house):
    house.prices(("10:00", "12:00"))
    relay = await house.add(Relay("switch.pump"))
    await house.start(pump())
    return relay


async def test_plan_has_the_documented_fields_and_no_others(house, pytestconfig):
    house.prices(("10:00", "12:00"))
    house.sense("sensor.level", 50, "%")
    house.sense("sensor.water", 20, "°C")
    await house.start(pump(device=None), tank(device=None), battery={"level": ["sensor.level"], "capacity_kwh": 10})
    plan = await house.plan()

    def documented(heading):
        page = (pytestconfig.rootpath / "docs" / "dev" / "plan.md").read_text()
        rows = page.split(f"## {heading}\n")[1].split("\n## ")[0].splitlines()
        return {name for row in rows if row.startswith("| `") for name in row.split("|")[1].split("`")[1::2]}

    assert set(plan) == documented("The home")
    assert set(plan["battery"]) == documented("The battery")
    assert set(plan["loads"][0]) == set(plan["loads"][1]) == documented("A load")
    assert set(plan["loads"][0]["runs"][0]) == documented("A run")
    assert set(plan["shortfalls"][0]) == documented("A shortfall")
    assert json.loads(json.dumps(plan)) == plan


async def test_feed_follows_a_home_from_before_it_exists_until_it_is_removed(house, watch):
    assert await async_setup_component(house.hass, "lowtide", {})
    feed = watch()
    assert feed.events == [[]]

    await start_pump(house)
    assert (feed.home["state"], feed.home["plan"]) == ("running", await house.plan())

    await house.hass.config_entries.async_set_disabled_by(house.entry.entry_id, ConfigEntryDisabler.USER)
    assert feed.home["state"] == "disabled"
    await house.hass.config_entries.async_set_disabled_by(house.entry.entry_id, None)
    await house.call("switch.turn_on", "switch.pump_run")
    assert (feed.home["state"], feed.home["plan"]["loads"][0]["reason"]) == ("running", "manual")

    await house.hass.config_entries.async_remove(house.entry.entry_id)
    assert feed.homes == {}
    assert not [key for key in house.storage if key.startswith("lowtide")]


async def test_unchanged_plan_is_not_sent_again_and_nothing_is_after_the_connection_closes(house, watch):
    await start_pump(house)
    feed = watch()

    await house.wait(minutes=2)
    assert [set(home) for (home,) in feed.events[1:]] == [{"id", "latest"}] * 2

    feed.connection.async_handle_close()
    await house.wait(minutes=2)
    assert len(feed.events) == 3


async def test_people_see_and_control_only_what_their_rights_allow(house, watch, hass_read_only_user):
    await start_pump(house)
    stranger = MockUser().add_to_hass(house.hass)

    assert watch().home["may_control"]
    assert not watch(hass_read_only_user).home["may_control"]
    assert watch(stranger).events == [[]]


async def test_renamed_entity_is_still_found(house, watch):
    await start_pump(house)
    er.async_get(house.hass).async_update_entity("switch.pump_run", new_entity_id="switch.filter")
    await house.settle()

    assert watch().home["entities"][house.load_id("Pump")]["run"] == "switch.filter"


async def test_past_run_has_its_real_time_energy_cost_and_reason_and_outlasts_a_restart(house, watch):
    await start_pump(house)
    await house.wait_until("09:55")
    await house.wait_until("12:05", step=60)
    await house.stop()
    await house.boot()

    (run,) = watch().home["past_runs"][house.load_id("Pump")]
    assert is_about(run, "10:00", "12:00")
    assert (run["reason"], run["under_way"]) == ("cheap_price", False)
    assert run["energy_kwh"] == pytest.approx(2, abs=0.1)
    assert run["cost"] == pytest.approx(2 * CHEAP, abs=0.01)


async def test_load_that_was_switched_on_but_drew_nothing_did_not_run(house, watch):
    house.prices(("09:00", "11:00"))
    house.sense("sensor.pump_power", 0, "W")
    relay = await house.add(Relay("switch.pump"))
    await house.start(pump(power_sensor="sensor.pump_power"))
    feed = watch()
    await house.wait(minutes=5)
    assert relay.is_on
    assert feed.home["past_runs"] == {house.load_id("Pump"): []}

    house.sense("sensor.pump_power", 900, "W")
    await house.wait(seconds=10, step=10)
    (run,) = feed.home["past_runs"][house.load_id("Pump")]
    assert run["under_way"]


async def test_time_in_which_home_assistant_was_down_is_not_shown_as_a_run(house, watch):
    await start_pump(house)
    await house.wait_until("10:30", step=60)
    await house.stop()
    house.begin("11:00")
    await house.boot()
    await house.wait_until("11:10", step=60)

    first, second = watch().home["past_runs"][house.load_id("Pump")]
    assert is_about(first, "10:00", "10:30")
    assert is_about(second, "11:00", "11:10")


async def test_appliance_keeps_the_reason_for_which_it_started(house, watch):
    house.prices(("10:00", "12:00"))
    await house.add(Button("button.start"))
    await house.start(washer())
    await house.press("button.washer_schedule_cycle")
    assert (await house.lane("Washer"))["finish_by"] == at("+1 07:00").isoformat()

    await house.wait_until("10:30", step=60)

    (run,) = watch().home["past_runs"][house.load_id("Washer")]
    assert is_about(run, "10:00", "10:30")
    assert run["reason"] == "cheap_price"


async def test_measured_temperatures_are_kept_for_twelve_hours(house, watch):
    house.prices()
    water = Water(house, await house.add(Relay("switch.heater")), 60)
    await house.start(tank())

    await house.wait_until("22:00", step=3600)

    home = watch().home
    assert datetime.fromisoformat(home["samples"][0]["at"]) == at("10:00")
    assert home["latest"]["temperature_c"] == {house.load_id("Tank"): round(water.celsius, 1)}


async def test_unreadable_trail_begins_anew_and_the_home_starts(house, watch):
    await start_pump(house)
    await house.stop()
    house.storage[f"{house.store_key}.trail"]["data"] = {"samples": [{"at": "noon"}]}

    await house.boot()

    assert (watch().home["state"], len(watch().home["samples"])) == ("running", 1)
