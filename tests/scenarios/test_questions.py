"""What a household asks in its first week has an answer in an entity or an action."""

import pytest
from homeassistant.config_entries import ConfigSubentry
from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import entity_registry as er
from homeassistant.util.unit_system import US_CUSTOMARY_SYSTEM
from pytest_homeassistant_custom_component.common import async_capture_events

from ..devices import Button, Relay, Thermostat
from ..house import CHEAP, DEAR, Water, at, load, pump, room, tank, washer

MORNING_TIMER = {"start_after": "09:00:00", "finish_by": "18:00:00"}


async def ask(house, action):
    return await house.hass.services.async_call("lowtide", action, blocking=True, return_response=True)


def attribute(house, entity_id, name):
    return house.hass.states.get(entity_id).attributes[name]


async def test_saving_is_told_by_day_and_load_with_the_price_paid_beside_the_mean(house):
    house.prices(("13:00", "15:00"))
    for name in ("pump", "small"):
        await house.add(Relay(f"switch.{name}"))
    await house.start(pump(**MORNING_TIMER), pump("Small", device="switch.small", power_kw=0.5, **MORNING_TIMER))

    await house.wait_until("19:00", step=900)
    savings = await ask(house, "get_savings")

    (day,), (month,) = savings["days"], savings["months"]
    assert (day["date"], month["month"], day["saved"], month["saved"]) == ("2026-11-02", "2026-11", 1.05, 1.05)
    assert (day["energy_kwh"], day["price_paid"], day["mean_price"]) == pytest.approx((3, CHEAP, 0.33), abs=0.005)
    assert day["loads"][house.load_id("Small")]["saved"] == float(house.state("sensor.small_saving")) == 0.35
    assert attribute(house, "sensor.home_saving", "estimated") is True


async def test_tank_with_only_a_relay_saves_what_it_pays_under_the_mean_price(house):
    house.prices(("09:00", "12:00", 0.1), usual=0.37)
    await house.add(Relay("switch.heater"))
    timed = {"device": "switch.heater", "power_kw": 3, "volume_l": 200, "hours_per_day": 5, "longest_pause_hours": 12}
    await house.start(load("water_heater", "Tank", **timed, legionella=False))

    await house.wait_until("11:00", step=900)

    assert float(house.state("sensor.home_saving")) == pytest.approx(2 * 1.5 * 0.25, abs=0.05)


@pytest.mark.parametrize(
    ("shown", "would"),
    [(pump("It", hours_per_day=4, **MORNING_TIMER), DEAR - CHEAP), (washer("It"), DEAR - CHEAP)],
    ids=["pump", "washer"],
)
async def test_load_that_is_only_shown_adds_up_what_steering_would_have_saved(house, shown, would):
    house.prices(("13:00", "18:00"), ("+1 13:00", "+1 18:00"))
    await house.add(Relay("switch.pump"))
    await house.add(Button("button.start"))
    house.sense("sensor.power", 1, "kW")
    await house.start(shown | {"data": shown["data"] | {"control": False, "power_sensor": "sensor.power"}})

    await house.wait_until("10:00")

    assert attribute(house, "sensor.it_saving", "would_have_saved") == pytest.approx(would, abs=0.04)
    assert (house.state("sensor.it_saving"), house.state("sensor.home_saving")) == ("0.0", "0.0")


async def test_reason_comes_with_its_numbers(house):
    house.prices(("13:00", "15:00", 0.11), ("18:00", "19:00", 0.44), ("+1 02:00", "+1 05:00", 0.1), usual=0.34)
    await house.add(Relay("switch.pump"))
    await house.start(pump(), washer(device=None))
    await house.press("button.washer_schedule_cycle")
    assert attribute(house, "sensor.washer_reason", "why").startswith("0.34 now, 0.10 on Tuesday at 0")
    assert attribute(house, "sensor.pump_reason", "why") == "0.34 now, 0.11 at 13:00"

    await house.wait_until("13:15", step=900)
    assert attribute(house, "sensor.pump_reason", "why") == "0.11 now, 0.44 at 18:00"


async def test_load_that_waits_although_power_is_cheap_now_names_the_dear_time_that_it_would_run_into(house):
    house.prices(("09:00", "09:30", 0.1), ("09:30", "12:00", 0.9), usual=0.2)
    await house.start(washer(device=None))

    await house.press("button.washer_schedule_cycle")

    assert attribute(house, "sensor.washer_reason", "why") == "0.10 now, but 0.90 at 09:30"


async def test_load_that_runs_on_the_battery_at_the_dearest_hour_says_so(house):
    house.prices(("09:00", "11:00", 0.6))
    house.sense("sensor.charge", 100, "%")
    await house.add(Relay("switch.pump"))

    await house.start(
        pump(start_after="09:00:00", finish_by="11:00:00"), battery={"level": ["sensor.charge"], "capacity_kwh": 20}
    )

    assert house.state("sensor.pump_reason") == "from_battery"


async def test_away_until_lets_water_and_rooms_cool_and_has_them_warm_for_the_return(house):
    house.prices(usual=0.3)
    relay = await house.add(Relay("switch.heater"))
    water = Water(house, relay, 44)
    thermostat = await house.add(Thermostat("climate.room", current_temperature=20, target_temperature=20))
    await house.start(tank(), room())

    await house.call("datetime.set_value", "datetime.home_away_until", datetime=at("21:00"))
    await house.wait_until("12:00", step=900)
    planned_c = (await house.lane("Room"))["temperature_c"]
    assert (relay.is_on, thermostat.target_temperature < 17, planned_c[35] >= 19.9) == (False, True, True)
    assert (await house.plan())["away_until"] == at("21:00").isoformat()

    await house.wait_until("21:00", step=900)
    assert (water.celsius > 47, thermostat.target_temperature >= 20) == (True, True)
    assert house.state("datetime.home_away_until") == "unknown"


async def test_absence_survives_a_restart_and_ends_when_people_are_back_early(house):
    house.prices(usual=0.3)
    thermostat = await house.add(Thermostat("climate.room", current_temperature=20, target_temperature=20))
    await house.start(room(away_c=15))
    with pytest.raises(ServiceValidationError, match="in the future"):
        await house.call("datetime.set_value", "datetime.home_away_until", datetime=at("08:00"))
    await house.call("datetime.set_value", "datetime.home_away_until", datetime=at("+9 12:00"))

    await house.stop()
    await house.set_up()
    await house.wait(minutes=1)
    assert thermostat.target_temperature == 15

    await house.press("button.home_back_home")
    assert thermostat.target_temperature == 20


async def test_tank_is_full_for_guests_once(house):
    house.prices(("+1 02:00", "+1 06:00"))
    water = Water(house, await house.add(Relay("switch.heater")), 56)
    await house.start(tank(people=1))

    await house.call("datetime.set_value", "datetime.tank_more_hot_water_by", datetime=at("12:00"))
    assert (await house.lane("Tank"))["hot_water"]["full_by"] == at("12:00").isoformat()
    await house.wait_until("12:00")

    assert water.celsius > 63
    assert house.state("datetime.tank_more_hot_water_by") == "unknown"


async def test_model_is_told_in_plain_words_and_the_users_units(house):
    house.hass.config.units = US_CUSTOMARY_SYSTEM
    house.prices()
    Water(house, await house.add(Relay("switch.heater")), 60)
    await house.add(Thermostat("climate.room", current_temperature=20, target_temperature=20))
    await house.start(tank(), room())

    await house.wait(hours=3, step=900)
    water, air = (await ask(house, "get_models"))["loads"].values()

    assert "A day takes about 31 gal of shower-warm water." in water["learned"]
    assert "Each 18 °F between indoors and outdoors lets 0.9 kW of heat through." in air["learned"]
    assert (water["last_day"]["unit"], len(water["last_day"]["predicted"])) == ("gal", 3)
    assert (air["last_day"]["measured"][-1], air["last_day"]["end"][-1]) == (68, at("12:00").isoformat())


async def test_boost_that_is_stopped_at_once_shows_what_it_really_used(house):
    house.prices(("+1 02:00", "+1 06:00"))
    Water(house, await house.add(Relay("switch.heater")), 58)
    await house.start(tank(people=1))

    await house.call("switch.turn_on", "switch.tank_boost")
    await house.wait(seconds=12, step=2)
    await house.call("switch.turn_off", "switch.tank_boost")
    await house.wait(seconds=10, step=2)

    period = {"entity_id": "calendar.home_plan", "start_date_time": at("08:00"), "end_date_time": at("09:05")}
    found = await house.hass.services.async_call("calendar", "get_events", period, True, return_response=True)
    (event,) = found["calendar.home_plan"]["events"]
    assert " 0.01 kWh " in event["description"]


async def test_adding_changing_and_deleting_a_load_leaves_the_others_entities_as_they_are(house):
    house.prices(("13:00", "15:00"))
    relay = await house.add(Relay("switch.pump"))
    await house.start(pump())
    changes, entries = async_capture_events(house.hass, EVENT_STATE_CHANGED), house.hass.config_entries

    entries.async_add_subentry(house.entry, other := ConfigSubentry(**pump("Other", device=None)))
    await house.settle()
    entries.async_update_subentry(house.entry, other, data=other.data | {"power_kw": 2})
    await house.settle()
    assert (await house.lane("Other"))["power_kw"][16] == 2
    assert house.state("switch.other_run") == "off"
    entries.async_remove_subentry(house.entry, other.subentry_id)
    await house.wait_until("13:15", step=900)

    kept = [one.data["new_state"] for one in changes if "other" not in one.data["entity_id"]]
    assert [state.entity_id for state in kept if state.state == "unavailable"] == []
    assert (relay.is_on, house.state("switch.pump_run"), house.hass.states.get("switch.other_run")) == (
        True,
        "on",
        None,
    )


async def test_replan_that_moves_a_run_changes_nothing_that_the_logbook_shows(house):
    house.prices(("13:00", "15:00"))
    await house.add(Relay("switch.pump"))
    await house.start(pump(), minor_version=2)
    changes = async_capture_events(house.hass, EVENT_STATE_CHANGED)

    house.prices(("16:00", "18:00"))
    await house.call("lowtide.replan")

    assert (await house.runs("Pump"))[0][0] == at("16:00")
    pairs = [(one.data["old_state"], one.data["new_state"]) for one in changes]
    assert [new for old, new in pairs if old.state != new.state and "unit_of_measurement" not in new.attributes] == []


async def test_home_of_the_first_release_has_every_entity_enabled_and_a_new_one_a_third_fewer(house):
    house.prices()
    loads = (tank(device=None), room(device=None, temperature_sensor="sensor.room"), washer(device=None), pump())
    counts = []
    for minor_version in (1, 2):
        await house.start(*loads, minor_version=minor_version)
        entities = er.async_entries_for_config_entry(er.async_get(house.hass), house.entry.entry_id)
        counts.append(sum(not entity.disabled for entity in entities) / len(entities))
        await house.hass.config_entries.async_remove(house.entry.entry_id)

    assert counts == [1, pytest.approx(2 / 3, abs=0.05)]
