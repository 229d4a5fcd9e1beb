"""Whatever a release stored opens whole."""

from datetime import timedelta

import pytest

from ..house import at


async def test_settings_and_all_that_was_learned_show_as_they_did(house, release):
    await house.set_up()

    kept = ("prediction_error", "forecast_error", "cycle_due", "remaining", "override_until", "peak_so_far", "_saving")
    was = {
        entity_id: entity["state"]
        for entity_id, entity in release["entities"].items()
        if entity_id.startswith(("number.", "time.", "select."))
        or entity_id.endswith((*kept, "_away", "_boost", "_automatic_control"))
    }
    del was["sensor.home_planned_saving"]
    assert len(was) > 45
    assert {entity_id: house.state(entity_id) for entity_id in was} == was
    assert house.repairs == []
    corrected_kw = max(release["responses"]["replan"]["solar_kw"])
    assert max((await house.plan())["solar_kw"]) == corrected_kw < 4


async def test_stored_plan_is_followed_until_there_is_a_new_one(house, release):
    house.hass.states.async_remove("sensor.price")

    await house.boot()

    plan, was = await house.plan(), release["responses"]["replan"]
    series = ("planned_at", "planned_cost", "start", "import_price", "grid_kw", "solar_kw")
    assert {key: plan[key] for key in series} == {key: was[key] for key in series}
    for load, before in zip(plan["loads"], was["loads"], strict=True):
        for new, old in zip(load["runs"], before["runs"], strict=True):
            # That release gave the price as the reason for a run on the battery.
            corrected = {"reason": "from_battery"} if new["reason"] == "from_battery" else {}
            assert (old | corrected).items() <= new.items()


async def test_waiting_cycle_keeps_its_times_and_its_learned_length(house, release):
    await house.set_up()

    ((start, end),) = await house.runs("Washer")
    assert (at("+2 22:00") <= start, end - start) == (True, timedelta(hours=1))
    assert (await house.lane("Washer"))["finish_by"] == at("+3 07:00").isoformat()


async def test_override_holds(house, release):
    await house.set_up()
    await house.wait(minutes=1)

    assert (house.state("sensor.pump_reason"), release.devices["switch.pump"].writes) == ("manual", [])


@pytest.mark.parametrize("restarts", [0, 1])
async def test_held_devices_and_the_battery_are_handed_back_as_they_were_found(house, release, restarts):
    await house.set_up()
    for _ in range(restarts):
        await house.kill()
        await house.boot()

    await house.stop()

    devices = release.devices
    assert (devices["climate.room"].target_temperature, devices["number.amps"].native_value) == (21.5, 16)
    assert [devices[f"switch.{name}"].is_on for name in ("heater", "garage", "pump")] == [True, True, False]
    assert house.inverter_modes[-1] == "self_consumption"


async def test_trail_is_kept(house, release):
    await house.set_up()
    await house.stop()

    trail, was = house.storage["lowtide.home.trail"]["data"], release["trail"]["data"]
    assert len(trail["samples"]) == len(was["samples"]) > 100
    assert all(old.items() <= new.items() for old, new in zip(was["samples"], trail["samples"], strict=True))
    for name, runs in was["runs"].items():
        assert all(old.items() <= new.items() for old, new in zip(runs, trail["runs"][name][: len(runs)], strict=True))
