"""Loads that share a compressor or a circuit never run together."""

from unittest.mock import patch

import pytest
from homeassistant.core import callback

from ..devices import Button, Relay, Thermostat
from ..house import Water, at, pump, room, tank, washer


def first(load):
    return load | {"subentry_id": "first"}


@pytest.fixture
async def relays(house):
    """Two relays that must not be on at the same instant."""
    pair = await house.add(Relay("switch.heater")), await house.add(Relay("switch.pump"))
    overlaps = []
    check = callback(lambda _: overlaps.append(all(relay.is_on for relay in pair)))
    stop = house.hass.bus.async_listen("state_changed", check)
    yield pair
    stop()
    assert not any(overlaps)


async def test_they_are_planned_and_switched_one_after_the_other(house, relays):
    house.prices(("10:00", "11:00"), ("11:00", "12:00", 0.1))
    await house.start(
        first(pump("A", device="switch.heater", hours_per_day=1, power_kw=2)),
        pump("B", hours_per_day=1, never_with=["first"]),
    )

    await house.wait_until("12:15")

    assert [relay.history for relay in relays] == [
        [(at("10:00"), True), (at("11:00"), False)],
        [(at("11:00"), True), (at("12:00"), False)],
    ]


async def test_cold_tank_takes_over_from_a_load_that_can_wait(house, relays):
    house.prices(("09:00", "11:00"))
    water = Water(house, relays[0], 64)
    await house.start(first(tank()), pump(never_with=["first"], start_after="09:00:00", finish_by="12:00:00"))
    await house.wait(minutes=5)
    assert relays[1].is_on

    water.draws = {9: 700}
    await house.wait_until("09:20", step=60)

    assert [relay.is_on for relay in relays] == [True, False]


async def test_persons_wish_waits_for_a_programme_and_stops_anything_else(house, relays):
    house.prices(("09:00", "11:00"))
    await house.add(Button("button.start"))
    rivals = {"never_with": ["first", "second"]}
    await house.start(
        first(washer(cycle_minutes=30, cycle_kwh=0.5)),
        pump("A", device="switch.heater") | {"subentry_id": "second"},
        pump("B", hours_per_day=0, **rivals),
    )
    await house.call("switch.turn_on", "switch.washer_run")

    await house.call("switch.turn_on", "switch.b_run")
    await house.wait(minutes=10)
    assert (relays[1].is_on, house.state("sensor.b_reason")) == (False, "other_load_running")
    await house.wait(minutes=25)

    assert [relay.is_on for relay in relays] == [False, True]


async def test_deleted_rival_is_no_obstacle(house, relays):
    house.prices(("09:00", "11:00"))

    await house.start(pump(never_with=["gone"]))

    assert relays[1].is_on


async def test_thermostat_that_starts_by_itself_is_stopped_while_its_rival_runs(house):
    house.prices()
    relay = await house.add(Relay("switch.pump"))
    floor = await house.add(Thermostat("climate.room", current_temperature=20.4, target_temperature=20))
    await house.start(first(room()), pump(never_with=["first"], hours_per_day=8))
    await house.call("switch.turn_on", "switch.pump_run")
    await house.wait(seconds=30, step=10)

    with patch("custom_components.lowtide.runtime.planner.Planner.poll"):
        floor.by_itself(current_temperature=19.9)
        await house.wait(minutes=1, step=10)
    assert (relay.is_on, floor.hvac_action) == (True, "idle")
    await house.call("switch.turn_off", "switch.pump_run")
    await house.wait(seconds=30, step=10)

    assert floor.hvac_action == "heating"


async def test_programme_that_a_person_starts_ends_even_a_minimum_run(house, relays):
    house.prices()
    house.sense("sensor.machine", "ready")
    await house.start(
        first(washer(device=None, running_sensor="sensor.machine")), pump(never_with=["first"], min_run_minutes=60)
    )
    await house.call("switch.turn_on", "switch.pump_run")

    house.sense("sensor.machine", "run")
    await house.settle()

    assert relays[1].writes == [True, False]


async def test_programme_whose_plug_does_not_go_on_keeps_no_rival_off(house):
    house.prices(("09:00", "11:00"))
    plug, relay = await house.add(Relay("switch.plug")), await house.add(Relay("switch.pump"))
    plug.ignores = True
    morning = {"start_after": "09:00:00", "finish_by": "12:00:00"}
    await house.start(first(washer(device="switch.plug", cycle_minutes=30)), pump(never_with=["first"], **morning))
    await house.call("switch.turn_on", "switch.washer_run")

    await house.wait(minutes=5)
    assert (relay.is_on, await house.runs("Washer")) == (True, [])
    assert (house.repairs, house.state("sensor.washer_reason")) == (["device_fault"], "device_fault")
    plug.ignores = False
    await house.wait(minutes=4)

    assert (plug.is_on, relay.is_on, house.repairs) == (True, False, [])


async def test_load_that_finds_no_room_under_the_fuse_uses_up_its_turn(house, relays):
    house.prices()
    house.sense("sensor.grid", 4, "kW")
    house.physics.append(lambda _: house.sense("sensor.grid", 4, "kW"))
    await house.start(
        first(pump("A", device="switch.heater", power_kw=7, hours_per_day=0)),
        pump("B", never_with=["first"], hours_per_day=0),
        meters={"grid_power": ["sensor.grid"]},
        fuse={"import_limit_kw": 9},
    )

    with patch("custom_components.lowtide.runtime.planner.Planner.poll"):
        await house.call("switch.turn_on", "switch.a_run")
        await house.call("switch.turn_on", "switch.b_run")
        await house.wait_until("09:45", step=900)
        assert house.state("sensor.b_reason") == "other_load_running"
        await house.wait_until("10:30", step=900)

    assert [relay.is_on for relay in relays] == [False, True]
