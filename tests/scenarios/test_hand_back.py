"""Whatever ends, no device is left held, and whatever starts, none is switched wrongly."""

from unittest.mock import patch

import pytest
from homeassistant.config_entries import ConfigEntryState
from homeassistant.helpers import entity_registry as er

from ..devices import Relay, Thermostat
from ..house import Water, at, pump, room, tank, washer


@pytest.fixture
async def held(house):
    """A tank held off, a thermostat turned down, a pump on and a washer's plug off."""
    house.prices(("13:00", "16:00"))
    heater, plug = (
        await house.add(Relay("switch.heater", is_on=True)),
        await house.add(Relay("switch.plug", is_on=True)),
    )
    water = await house.add(Relay("switch.pump"))
    thermostat = await house.add(Thermostat("climate.room", current_temperature=22.5, target_temperature=21.5))
    house.sense("sensor.water", 62, "°C")
    await house.start(tank(), room(), pump(hours_per_day=15), washer(device="switch.plug"))
    await house.press("button.washer_schedule_cycle")
    await house.wait(seconds=30)

    def settings():
        return heater.is_on, thermostat.target_temperature, water.is_on, plug.is_on

    assert settings() == HELD
    settings.writes = lambda: sum(len(device.writes) for device in (heater, plug, water, thermostat))
    settings.heater = heater
    return settings


HELD, NORMAL = (False, 20, True, False), (True, 21.5, False, True)


async def test_switching_control_off_hands_all_back_and_the_plan_is_still_shown(house, held):
    await house.call("switch.turn_off", "switch.home_automatic_control")
    assert held() == NORMAL
    writes = held.writes()

    await house.stop()
    await house.boot()
    await house.wait_until("13:30", step=1800)

    assert (held.writes(), house.state("switch.home_automatic_control")) == (writes, "off")
    assert await house.runs("Tank")
    assert house.state("switch.pump_run") == "on"


async def test_switching_one_loads_control_off_hands_back_only_that(house, held):
    await house.call("switch.turn_off", "switch.room_automatic_control")

    assert held() == (False, 21.5, True, False)


async def test_deleting_a_load_hands_back_its_device_and_touches_no_other(house, held):
    writes = held.writes()

    house.hass.config_entries.async_remove_subentry(house.entry, house.load_id("Tank"))
    await house.wait(minutes=1)

    assert (held(), held.writes()) == ((True, 20, True, False), writes + 1)
    assert house.hass.states.get("switch.tank_run") is None


async def test_device_that_is_away_when_its_load_is_deleted_is_handed_back_later(house, held):
    held.heater.by_itself(available=False)

    house.hass.config_entries.async_remove_subentry(house.entry, house.load_id("Tank"))
    await house.wait(minutes=6)
    assert house.repairs == ["hand_back"]
    held.heater.by_itself(available=True)
    await house.wait(minutes=1)

    assert (held.heater.is_on, house.repairs) == (True, [])


@pytest.mark.parametrize("end", ["control off", "deleted"])
async def test_hand_back_that_the_device_undoes_is_sent_again(house, end):
    house.prices(("13:00", "16:00"))
    heater = await house.add(Relay("switch.heater", is_on=True))
    house.sense("sensor.water", 62, "°C")
    await house.start(tank())
    if end == "deleted":
        house.hass.config_entries.async_remove_subentry(house.entry, house.load_id("Tank"))
    else:
        await house.call("switch.turn_off", "switch.home_automatic_control")
    await house.wait(seconds=2)

    heater.by_itself(is_on=False)
    await house.wait(seconds=28, step=5)
    assert heater.writes == [False, True, True]
    heater.by_itself(is_on=False)
    await house.wait(seconds=30)

    assert not heater.is_on


async def test_unloading_hands_all_back(house, held):
    await house.stop()

    assert held() == NORMAL


async def test_removing_the_home_hands_all_back_and_leaves_no_store(house, held):
    await house.hass.config_entries.async_remove(house.entry.entry_id)

    assert (held(), house.store_key in house.storage) == (NORMAL, False)


async def test_stopping_home_assistant_hands_all_back(house, held):
    await house.hass.async_stop()

    assert held() == NORMAL


async def test_held_setpoint_and_override_survive_a_kill(house, held):
    await house.call("switch.turn_off", "switch.pump_run")
    until = house.state("sensor.pump_override_until")

    await house.kill()
    writes = held.writes()
    await house.boot()
    assert (held.writes(), house.state("sensor.pump_override_until")) == (writes, until)
    await house.stop()

    assert held() == NORMAL


async def test_inputs_that_come_up_late_cause_no_switching(house):
    house.prices(("13:00", "16:00"))
    heater, relay = await house.add(Relay("switch.heater")), await house.add(Relay("switch.pump"))
    house.sense("sensor.water", 62, "°C")
    await house.start(tank(), pump())
    await house.kill()
    for entity_id in ("sensor.price", "sensor.water"):
        house.hass.states.async_remove(entity_id)

    await house.boot()
    await house.wait(minutes=1)
    assert house.state("sensor.pump_next_start") == (await house.runs("Pump"))[0][0].isoformat()
    house.prices(("13:00", "16:00"))
    await house.wait(minutes=1)
    assert house.state("sensor.home_status") == "starting"
    house.sense("sensor.water", 62, "°C")
    await house.wait(minutes=5)

    assert (heater.writes, relay.writes, house.repairs, house.state("sensor.home_status")) == ([], [], [], "ok")


@pytest.mark.parametrize("damage", [{"schedule": {"start": 7}}, {"guard": []}, {"battery": {"sent": {"mode": "x"}}}])
async def test_damaged_store_is_kept_aside_reported_and_its_sound_parts_used(house, held, damage):
    await house.kill()
    house.storage[house.store_key]["data"] |= damage
    damaged = house.storage[house.store_key]["data"]

    await house.boot()
    (copy,) = (stored for key, stored in house.storage.items() if key.startswith(f"{house.store_key}.damaged"))
    assert (copy["data"], house.repairs) == (damaged, ["store_damaged"])
    await house.stop()

    assert held() == NORMAL


async def test_store_of_a_newer_version_is_refused_and_left_as_it_is(house):
    house.prices()
    await house.start()
    await house.stop()
    house.storage[house.store_key] = newer = house.storage[house.store_key] | {"version": 99}

    await house.hass.config_entries.async_setup(house.entry.entry_id)

    assert house.entry.state is ConfigEntryState.SETUP_ERROR
    assert house.storage[house.store_key] == newer
    house.expected_complaints = ["newer version of Lowtide"]


async def test_renamed_entities_are_followed_and_still_handed_back(house, held):
    registry = er.async_get(house.hass)
    thermostat = house.hass.data["climate"].get_entity("climate.room")

    registry.async_update_entity("climate.room", new_entity_id="climate.lounge")
    await house.wait(minutes=10)

    assert house.entry.subentries[house.load_id("Room")].data["device"] == "climate.lounge"
    assert (house.repairs, thermostat.writes) == ([], [20])
    await house.stop()
    assert thermostat.writes == [20, 21.5]


async def test_removed_entity_raises_a_repair_and_other_loads_go_on(house):
    house.prices(("10:00", "12:00"))
    heater, relay = await house.add(Relay("switch.heater")), await house.add(Relay("switch.pump"))
    Water(house, heater, 62)
    await house.start(tank(), pump())

    er.async_get(house.hass).async_remove("switch.heater")
    await house.wait_until("10:30")

    assert (house.repairs, relay.history) == (["entity_missing"], [(at("10:00"), True)])


@pytest.mark.parametrize(
    ("name", "damage"),
    [
        ("Washer", {"minutes": 0}),
        ("Washer", {"finish_by": "9999-12-31T23:00:00+00:00"}),
        ("Pump", {"hours_run": -1e14}),
    ],
)
async def test_impossible_value_in_the_store_costs_only_that_loads_state(house, held, name, damage):
    await house.kill()
    stored = house.storage[house.store_key]["data"]
    state = stored["loads"][house.load_id(name)]
    state.get("job", state).update(damage)
    stored["links"].append({"device": None})

    await house.boot()
    assert house.repairs == ["store_damaged"]
    await house.stop()

    assert held() == NORMAL


@pytest.mark.parametrize("end", ["stop", "wait"])
async def test_bug_in_the_control_loop_hands_all_back(house, held, end):
    house.expected_complaints = ["Control failed"]

    with patch("custom_components.lowtide.control.planning.nowcast.Nowcast.observe", side_effect=ZeroDivisionError):
        await house.wait(seconds=10)
        assert held() == HELD
        await (house.stop() if end == "stop" else house.wait(minutes=2))
        assert (held(), house.repairs) == (NORMAL, [] if end == "stop" else ["control_failed"])
    await house.wait(minutes=1)

    assert (held.heater.is_on, house.repairs) == (end == "stop", [])


async def test_bug_in_showing_the_state_leaves_control_as_it_is(house, held):
    house.expected_complaints = ["Could not show"]
    writes = len(held.heater.writes)

    with patch("custom_components.lowtide.runtime.issues.Issues.update", side_effect=ZeroDivisionError):
        await house.wait(minutes=2, step=10)

    assert (held(), len(held.heater.writes)) == (HELD, writes)
