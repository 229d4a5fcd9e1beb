"""Live solar power, and a battery that is steered or left alone."""

import asyncio
import random
from datetime import timedelta
from unittest.mock import patch

import pytest
from homeassistant.exceptions import HomeAssistantError

from ..devices import Relay
from ..house import Water, at, pump, tank
from .test_export import forecast

METERS = {"meters": {"solar_power": ["sensor.solar"], "house_power": ["sensor.house"]}}
BATTERY = {"battery": {"level": ["sensor.charge"], "capacity_kwh": 10, "charge_kw": 4, "min_percent": 10}}
MODES = ("self_consumption", "charge", "hold", "discharge")


def actions(*modes):
    action = [{"action": "test.inverter", "data": {"mode": "{{ mode }}", "watts": "{{ power_w }}"}}]
    return {"battery_actions": dict.fromkeys(modes, action)}


class Inverter:
    def __init__(self, house, percent):
        self.calls, self.fails = [], False
        house.hass.services.async_register("test", "inverter", self.call)
        house.sense("sensor.charge", percent, "%")

    async def call(self, call):
        self.calls.append((call.data["mode"], call.data["watts"]))
        if self.fails:
            raise HomeAssistantError("no answer")


async def test_sudden_surplus_goes_into_the_tank(house):
    house.prices(("+1 01:00", "+1 04:00", 0.2), usual=0.3)
    heater = await house.add(Relay("switch.heater"))
    Water(house, heater, 56)
    house.sense("sensor.solar", 0, "W")
    house.sense("sensor.house", 400, "W")
    await house.start(tank(), **METERS)
    await house.wait(minutes=1)
    assert heater.writes == []

    house.sense("sensor.solar", 5000, "W")
    await house.wait(minutes=6, step=30)

    assert (heater.writes, house.state("sensor.tank_reason")) == ([True], "solar_surplus")


async def test_surplus_that_wanders_around_a_heaters_power_causes_few_starts(house):
    house.prices(usual=0.3)
    relay, noise = await house.add(Relay("switch.pump")), random.Random(1)

    def report(_):
        house.sense("sensor.solar", 400 + noise.uniform(900, 1100), "W")
        house.sense("sensor.house", 400 + 1000 * relay.is_on, "W")

    report(0)
    house.physics.append(report)
    await house.start(pump(hours_per_day=3), **METERS)

    await house.wait(hours=2, step=20)

    assert 1 <= relay.writes.count(True) <= 3


async def test_sensor_with_no_device_class_may_change_from_watts_to_kilowatts(house):
    house.prices(("13:00", "16:00"))
    house.sense("sensor.solar", 2500, "W")
    house.sense("sensor.house", 700, "W")
    await house.start(pump(device=None, hours_per_day=0.5, start_after="10:00:00"), **METERS)
    await house.call("lowtide.replan")
    before = await house.plan()

    house.sense("sensor.solar", 2.5, "kW")
    house.sense("sensor.house", 0.7, "kW")
    await house.wait(minutes=5)
    await house.call("lowtide.replan")

    after = await house.plan()
    assert (before["solar_kw"][0], before["base_kw"][0]) == (2.5, 0.7)
    assert all(after[series] == before[series] for series in ("solar_kw", "base_kw", "grid_kw"))


async def test_battery_with_no_actions_is_planned_as_passive(house):
    house.prices(("09:00", "10:00", -0.2))
    house.sense("sensor.charge", 50, "%")
    await house.start(**BATTERY)

    battery = (await house.plan())["battery"]

    assert set(battery["mode"]) == {house.state("sensor.home_battery_mode")} == {"self_consumption"}
    assert max(battery["power_kw"]) <= 0
    assert float(house.state("sensor.home_planned_battery_power")) < 0


async def test_steered_battery_charges_cheaply_holds_for_the_peak_and_is_handed_back(house):
    house.prices(("09:00", "10:00"), ("10:00", "12:00", 0.2), usual=0.5)
    inverter = Inverter(house, 10)
    await house.start(options=actions(*MODES), **BATTERY)
    for _ in range(100):
        await house.call("lowtide.replan")
    assert (inverter.calls, house.state("sensor.home_battery_mode")) == ([("charge", 4000)], "charge")

    await house.wait_until("09:55")
    house.sense("sensor.charge", 100, "%")
    await house.wait_until("10:30")
    assert inverter.calls[-1] == ("hold", 0)
    await house.stop()

    assert inverter.calls[-1] == ("self_consumption", 0)


async def test_battery_sells_only_with_an_action_for_that(house):
    house.prices(usual=0.2)
    hours = [at("00:00") + timedelta(hours=hour) for hour in range(72)]
    house.publish(((hour, hour + timedelta(hours=1), float(hour == at("09:00"))) for hour in hours), "sensor.export")
    inverter = Inverter(house, 90)
    export = {"export": {"mode": "entity", "entity": "sensor.export"}}
    await house.start(options=actions(*MODES[:3]), **BATTERY, **export)
    assert inverter.calls == []

    house.hass.config_entries.async_update_entry(house.entry, options=actions(*MODES))
    await house.settle()

    assert inverter.calls == [("discharge", 4000)]


async def test_battery_on_a_flat_price_is_never_written_to(house):
    house.prices(usual=0.3)
    inverter = Inverter(house, 70)
    await house.start(options=actions(*MODES), **BATTERY)

    await house.wait(hours=6, step=900)

    assert inverter.calls == []


async def test_overload_ends_charging_from_the_grid_first(house):
    house.prices(("09:00", "11:00"), usual=0.5)
    inverter, relay = Inverter(house, 10), await house.add(Relay("switch.pump"))
    house.sense("sensor.grid", 400, "W")
    meter = {"meters": {"grid_power": ["sensor.grid"]}, "fuse": {"import_limit_kw": 9}}
    await house.start(pump(), options=actions(*MODES), **BATTERY, **meter)
    await house.wait(seconds=30, step=5)

    house.sense("sensor.grid", 10000, "W")
    await house.settle()

    assert ([mode for mode, _ in inverter.calls], relay.is_on) == (["charge", "self_consumption"], True)


async def test_failing_battery_action_is_retried_then_reported_and_the_battery_let_go(house):
    house.prices(("09:00", "11:00"), usual=0.5)
    inverter = Inverter(house, 10)
    inverter.fails = True
    await house.start(options=actions(*MODES), **BATTERY)
    await house.wait(seconds=170, step=10)
    inverter.calls.clear()

    await house.wait(minutes=3, step=10)
    assert [mode for mode, _ in inverter.calls] == ["charge"] * 3 + ["self_consumption"]
    assert house.repairs == ["battery_action"]
    assert max((await house.plan())["battery"]["power_kw"]) <= 0
    inverter.fails = False
    await house.wait(minutes=40)

    assert (inverter.calls[-1], house.repairs) == (("charge", 4000), [])


async def test_battery_action_waits_for_an_inverter_that_comes_up_late(house):
    house.prices(("09:00", "11:00"), usual=0.5)
    house.sense("sensor.charge", 10, "%")
    switches = {"charge": "switch.turn_on", "hold": "switch.turn_off", "self_consumption": "switch.turn_off"}
    steps = {mode: [{"action": name, "target": {"entity_id": "switch.force"}}] for mode, name in switches.items()}
    await house.add(Relay("switch.other"))
    await house.start(options={"battery_actions": steps}, **BATTERY)
    await house.wait(minutes=2, step=10)

    force = await house.add(Relay("switch.force"))
    await house.wait(minutes=1, step=10)

    assert (force.writes, house.repairs) == ([True], [])


async def test_battery_charges_with_the_power_that_there_is_room_for(house):
    house.prices(("09:00", "11:00"), usual=0.5)
    inverter, currents = Inverter(house, 10), [f"sensor.l{number}" for number in (1, 2, 3)]
    for current in currents:
        house.sense(current, 12, "A")

    fuse = {"fuse_amps": 25, "phases": "3", "phase_currents": currents}
    await house.start(options=actions(*MODES), **BATTERY, fuse=fuse)

    ((mode, watts),) = inverter.calls
    assert (mode, 1000 <= watts <= 13 * 230) == ("charge", True)


@pytest.fixture
async def charging(house):
    """An inverter that charges from the grid, after the time for starting up."""
    house.prices(("08:00", "11:00"), usual=0.5)
    inverter = Inverter(house, 10)
    await house.start(options=actions(*MODES), **BATTERY)
    await house.wait(minutes=4, step=120)
    assert inverter.calls[-1][0] == "charge"
    inverter.calls.clear()
    return inverter


@pytest.mark.parametrize(
    ("broken", "fails", "tries"),
    [("planning.nowcast.Nowcast.observe", True, 3), ("savings.account.Account.observe", False, 1)],
    ids=["inverter fails too", "error after the decision"],
)
async def test_battery_is_not_written_to_at_each_step_while_control_fails(house, charging, broken, fails, tries):
    house.expected_complaints = ["Control failed"]
    charging.fails = fails

    with patch(f"custom_components.lowtide.control.{broken}", side_effect=ZeroDivisionError):
        await house.wait(minutes=4, step=10)

    assert charging.calls == [("self_consumption", 0)] * tries


async def test_clock_that_is_set_back_does_not_put_off_the_batterys_hand_back(house, charging):
    charging.fails = True
    await house.call("switch.turn_off", "switch.home_automatic_control")
    charging.fails = False

    house.begin("08:00")
    house.sense("sensor.charge", 11, "%")
    await house.wait(seconds=40, step=10)

    assert charging.calls == [("self_consumption", 0)] * 2


async def test_hand_back_that_a_shutdown_cut_short_is_made_up_for_at_the_next_start(house, charging):
    async def hang(_):
        await asyncio.Event().wait()

    house.hass.services.async_register("test", "inverter", hang)
    with patch("custom_components.lowtide.runtime.dispatcher.DRAIN_TIMEOUT_S", -1):
        await house.stop()
    house.prices(usual=0.5)
    house.begin("12:00")
    inverter = Inverter(house, 100)
    await house.boot()

    assert inverter.calls == [("self_consumption", 0)]


PEAK = {"peak": {"price_per_kw": 10, "window_minutes": "15", "minimum_kw": 5}}


@pytest.mark.parametrize("limit", [{"fuse": {"import_limit_kw": 5}}, PEAK], ids=["fuse", "peak"])
@pytest.mark.parametrize(("modes", "mode"), [(MODES, "discharge"), (MODES[:3], "self_consumption")])
async def test_battery_that_is_planned_to_keep_a_limit_is_not_held(house, limit, modes, mode):
    """Self-consumption gives all 4 kW, so only a set power makes 40 % last the hour."""
    house.prices(("09:00", "11:00", 0.2), usual=0.5)
    Inverter(house, 40 if mode == "discharge" else 60)
    house.sense("sensor.grid", 0.5, "kW")
    now = pump(device=None, power_kw=6, hours_per_day=1, start_after="09:00:00", finish_by="10:00:00")

    await house.start(now, options=actions(*modes), meters={"grid_power": ["sensor.grid"]}, **BATTERY, **limit)

    assert float(house.state("sensor.home_planned_battery_power")) < -1
    assert house.state("sensor.home_battery_mode") == mode


async def test_battery_is_held_for_a_peak_that_is_to_come(house):
    house.prices(usual=0.3)
    Inverter(house, 75)
    house.sense("sensor.grid", 0.5, "kW")
    evening = pump(device=None, power_kw=8, hours_per_day=0.5, start_after="18:00:00", finish_by="18:30:00")

    await house.start(evening, options=actions(*MODES[::2]), meters={"grid_power": ["sensor.grid"]}, **BATTERY, **PEAK)

    plan = await house.plan()
    assert "hold" in plan["battery"]["mode"][:36]
    assert max(plan["grid_kw"]) <= 5


@pytest.mark.parametrize(("modes", "at_noon"), [(MODES[::2], "self_consumption"), (MODES[:3], "charge")])
async def test_battery_keeps_room_for_the_sun_beyond_the_export_limit(house, modes, at_noon):
    house.prices(usual=0.3)
    forecast(house, {9: 2, 10: 2, 11: 6, 12: 6, 13: 6})
    Inverter(house, 30)
    sunny = {"solar": {"entities": ["sensor.forecast"]}, "export": {"mode": "spot"}}

    await house.start(options=actions(*modes), **BATTERY, **sunny, curtailment={"export_limit_kw": 3})

    planned = (await house.plan())["battery"]["mode"]
    assert (set(planned[:8]), set(planned[9:19])) == ({"hold"}, {at_noon})


async def test_battery_that_covers_the_house_starts_to_charge_only_with_room_for_both(house):
    house.prices(("09:00", "11:00"), usual=0.5)
    inverter = Inverter(house, 10)
    house.sense("sensor.grid", 2, "kW")
    house.sense("sensor.battery", -4, "kW")
    meters = {"grid_power": ["sensor.grid"], "battery_power": ["sensor.battery"], "battery_sign": "charging"}

    with patch("custom_components.lowtide.control.planning.nowcast.Nowcast.observe"):
        await house.start(options=actions(*MODES), **BATTERY, meters=meters, fuse={"import_limit_kw": 9})

    mode, watts = inverter.calls[0]
    assert (mode, watts <= 3000) == ("charge", True)


async def test_forced_mode_is_on_disk_before_the_inverter_hears_of_it(house):
    house.prices(("08:00", "11:00"), usual=0.5)
    house.sense("sensor.charge", 10, "%")
    on_disk = []

    async def inverter(_):
        on_disk.append(house.storage[house.store_key]["data"]["battery"]["sent"]["mode"])

    house.hass.services.async_register("test", "inverter", inverter)
    await house.start(options=actions(*MODES), **BATTERY)

    assert on_disk == ["charge"]


async def test_battery_command_that_waits_for_the_disk_does_not_land_after_the_hand_back(house):
    house.prices(("10:00", "11:00"), usual=0.5)
    inverter, written = Inverter(house, 10), asyncio.Event()
    await house.start(options=actions(*MODES), **BATTERY)

    async def slow_disk(_):
        written.set()
        await house.hass.services.async_call(
            "switch", "turn_off", {"entity_id": "switch.home_automatic_control"}, blocking=True
        )
        await asyncio.sleep(0)

    with patch("custom_components.lowtide.runtime.store.RunStore.async_save", side_effect=slow_disk):
        await house.wait_until("10:00", step=900)

    assert (written.is_set(), inverter.calls) == (True, [("self_consumption", 0)])
