"""Lowtide's own triggers and conditions, in real automations."""

import probatio
import pytest
from homeassistant.components.websocket_api.automation import (
    async_get_conditions_for_target,
    async_get_triggers_for_target,
)
from homeassistant.helpers import area_registry as ar
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import trigger
from homeassistant.util.unit_system import US_CUSTOMARY_SYSTEM

from custom_components.lowtide.condition import CONDITIONS
from custom_components.lowtide.trigger import TRIGGERS

from ..devices import Relay
from ..house import at, pump, tank, washer
from .helpers import device_of, home_target, noting

PUMP = {"entity_id": "switch.pump_run"}
NAME = {"name": "{{ trigger.name }}"}


def lowtide(name, target, **options):
    return {"trigger": f"lowtide.{name}", "target": target, "options": options}


def minutes(notes):
    return [(when.replace(second=0), data) for when, data in notes]


async def test_run_is_announced_and_then_starts_and_ends(house, automate, notes):
    house.prices(("09:30", "10:00"))
    await house.add(Relay("switch.pump"))
    await house.start(pump(hours_per_day=0.5))
    await automate(
        noting(lowtide("run_starts_soon", PUMP, within="00:10"), start="{{ trigger.run.start }}", **NAME),
        noting(lowtide("run_started", PUMP), reason="{{ trigger.reason }}", **NAME),
        noting(lowtide("run_ended", PUMP), reason="{{ trigger.reason }}", switch="{{ trigger.entity_id }}"),
    )

    await house.wait_until("10:10")

    assert minutes(notes) == [
        (at("09:20"), {"name": "Pump", "start": at("09:30").isoformat()}),
        (at("09:30"), {"name": "Pump", "reason": "cheap_price"}),
        (at("10:00"), {"switch": "switch.pump_run", "reason": "done"}),
    ]


async def test_run_that_moves_a_little_is_announced_once_and_one_that_is_put_off_again(house, automate, notes):
    house.prices(("09:45", "10:15"))
    await house.start(pump(device=None, hours_per_day=0.5))
    await automate(noting(lowtide("run_starts_soon", PUMP, within={"minutes": 30}), id="{{ trigger.run.id }}"))
    await house.wait_until("09:20")

    house.prices(("10:00", "10:30"))
    await house.wait_until("09:40")
    house.prices(("11:30", "12:00"))
    await house.wait_until("11:15", step=900)

    assert [when for when, _ in notes] == [at("09:15"), at("11:00")]
    assert notes[0][1] == notes[1][1]


async def test_home_stands_for_all_of_its_loads_and_an_area_for_those_in_it(house, automate, notes):
    house.prices(("12:00", "14:00"))
    await house.start(pump(device=None), tank(device=None), washer(device=None))
    cellar = ar.async_get(house.hass).async_create("Cellar").id
    dr.async_get(house.hass).async_update_device(device_of(house, "switch.tank_run"), area_id=cellar)
    await automate(
        noting(lowtide("run_started", home_target(house)), home="{{ trigger.name }}"),
        noting(lowtide("run_started", {"area_id": cellar}), cellar="{{ trigger.name }}"),
    )

    await house.call("switch.turn_on", "switch.tank_away")
    for name in ("washer", "tank"):
        await house.call("switch.turn_on", f"switch.{name}_run")

    assert sorted(pair for _, data in notes for pair in data.items()) == [
        ("cellar", "Tank"),
        ("home", "Tank"),
        ("home", "Washer"),
    ]


async def test_reload_repeats_nothing_and_the_triggers_go_on_after_it(house, automate, notes):
    house.prices(("09:00", "09:30"))
    await house.start(pump(device=None, hours_per_day=0.5), washer(device=None))
    names = ("run_started", "run_ended", "shortfall_expected")
    await automate(*(noting(lowtide(name, home_target(house)), what=name, **NAME) for name in names))

    await house.stop()
    await house.set_up()
    assert notes == []
    await house.call("lowtide.schedule_cycle", "switch.washer_run", start_after="09:15", finish_by="10:00")
    await house.stop()
    await house.set_up()
    await house.wait_until("09:35")

    assert sorted((data["name"], data["what"]) for _, data in notes) == [
        ("Pump", "run_ended"),
        ("Washer", "run_started"),
        ("Washer", "shortfall_expected"),
    ]


async def test_missed_goal_fires_once_for_its_own_load_when_the_entities_already_show_it(house, automate, notes):
    house.prices()
    await house.start(washer(device=None), pump(device=None))
    details = {
        "kind": "{{ trigger.shortfall.kind }}",
        "message": "{{ trigger.message }}",
        "status": "{{ states('sensor.home_status') }}",
    }
    await automate(
        noting(lowtide("shortfall_expected", {"entity_id": "switch.washer_run"}), **details),
        noting(lowtide("shortfall_expected", PUMP)),
    )

    await house.call("lowtide.schedule_cycle", "switch.washer_run", start_after="12:00", finish_by="13:00")
    await house.wait(minutes=90, step=900)

    assert [data for _, data in notes] == [
        {"kind": "late", "message": "It is expected to finish 60 min late.", "status": "shortfall"}
    ]


async def test_goal_that_was_missed_before_the_automation_was_loaded_is_no_news(house, automate, notes):
    house.prices()
    await house.start(washer(device=None))
    await house.call("lowtide.schedule_cycle", "switch.washer_run", start_after="12:00", finish_by="13:00")

    await automate(noting(lowtide("shortfall_expected", home_target(house))))
    await house.call("lowtide.replan")

    assert (house.state("sensor.home_status"), notes) == ("shortfall", [])


async def test_cold_tank_is_told_in_the_homes_units(house, automate, notes):
    house.hass.config.units = US_CUSTOMARY_SYSTEM
    house.prices()
    house.sense("sensor.water", 50, "°C")
    await house.add(Relay("switch.heater"))
    await house.start(tank())
    details = {"message": "{{ trigger.message }}", "kelvin": "{{ trigger.shortfall.amount }}"}
    await automate(noting(lowtide("shortfall_expected", home_target(house)), **details))

    await house.call("number.set_value", "number.tank_minimum_temperature", value=140)
    await house.wait(minutes=5, step=300)

    ((_, data),) = notes
    assert data["message"] == f"It is expected to be up to {1.8 * data['kelvin']:.1f} °F too cold."


async def test_overloaded_fuse_is_the_homes_shortfall_and_not_a_loads(house, automate, notes):
    house.prices()
    await house.start(pump(device=None, power_kw=5, hours_per_day=0), fuse={"import_limit_kw": 3})
    await automate(
        noting(lowtide("shortfall_expected", home_target(house)), kind="{{ trigger.shortfall.kind }}", **NAME),
        noting(lowtide("shortfall_expected", PUMP), **NAME),
    )

    await house.call("switch.turn_on", "switch.pump_run")

    assert [data for _, data in notes] == [{"name": "Home", "kind": "over_limit"}]


async def test_conditions_tell_which_loads_are_planned_on_and_whose_goal_is_missed(house, automate, notes):
    house.prices(("09:00", "11:00"))
    await house.start(pump(device=None), washer(device=None))
    await house.call("lowtide.schedule_cycle", "switch.washer_run", start_after="12:00", finish_by="13:00")
    home, appliance = home_target(house), {"device_id": device_of(house, "switch.washer_run")}
    questions = {
        "pump is on": ("is_planned_on", PUMP, {}),
        "pump has been on for long": ("is_planned_on", PUMP, {"for": "00:30:00"}),
        "washer is on": ("is_planned_on", appliance, {}),
        "any is on": ("is_planned_on", home, {}),
        "all are on": ("is_planned_on", home, {"behavior": "all"}),
        "pump misses": ("is_shortfall_expected", PUMP, {}),
        "washer misses": ("is_shortfall_expected", appliance, {}),
        "any misses": ("is_shortfall_expected", home, {}),
    }
    asking = {"trigger": "event", "event_type": "ask"}
    await automate(
        *(
            noting(asking, [{"condition": f"lowtide.{name}", "target": target, "options": options}], yes=question)
            for question, (name, target, options) in questions.items()
        )
    )

    async def answers():
        notes.clear()
        house.hass.bus.async_fire("ask")
        await house.settle()
        return {data["yes"] for _, data in notes}

    assert await answers() == {"pump is on", "any is on", "washer misses", "any misses"}
    await house.stop()
    assert await answers() & {"pump is on", "any is on", "washer misses", "any misses"} == set()


@pytest.mark.parametrize("within", ["soon", 15, "-00:10", {"days": 2}])
async def test_lead_time_that_makes_no_sense_is_refused(house, within):
    config = {"platform": "lowtide.run_starts_soon", "target": PUMP, "options": {"within": within}}

    with pytest.raises(probatio.Invalid, match="within"):
        await trigger.async_validate_trigger_config(house.hass, [config])


async def test_editor_offers_them_for_a_load_and_for_the_home(house):
    house.prices()
    await house.start(pump(device=None))

    for target in (home_target(house), {"device_id": device_of(house, "switch.pump_run")}):
        offered = await async_get_triggers_for_target(house.hass, target, True)
        offered |= await async_get_conditions_for_target(house.hass, target, True)

        assert {name.removeprefix("lowtide.") for name in offered if "lowtide" in name} == {*TRIGGERS, *CONDITIONS}
