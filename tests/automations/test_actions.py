"""The actions: what they take, what they refuse, and who may use them."""

import json
from datetime import time, timedelta

import probatio
import pytest
from homeassistant.auth.const import GROUP_ID_READ_ONLY, GROUP_ID_USER
from homeassistant.auth.models import Group
from homeassistant.core import Context, SupportsResponse
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError, Unauthorized, UnknownUser
from homeassistant.helpers import area_registry as ar
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.json import json_dumps
from homeassistant.util.yaml import parse_yaml
from pytest_homeassistant_custom_component.common import MockUser

from ..house import at, pump, washer
from .helpers import ask, device_of

WASHER = "switch.washer_run"
PROBLEM = {
    "version": 1,
    "slot_minutes": 60,
    "import_price": [0.3, 0.1, 0.2],
    "export_price": [0, 0, 0],
    "base_kw": [0, 0, 0],
    "solar_kw": [0, 0, 0],
    "loads": [{"kind": "cycle", "name": "washer", "profile_kw": [2], "earliest": 0, "deadline": 3}],
}


@pytest.fixture
async def home(house):
    """Each quarter is cheaper than the one before, so a cycle ends at its deadline."""
    house.prices(price_at=lambda start: 1 - (start - at("00:00")).total_seconds() / 1e6)
    await house.start(washer(device=None, finish_by="05:00:00"), pump(device=None))
    return house


async def test_seven_oclock_is_understood_however_it_is_written(home):
    as_text = ["7:00", "07:00:00", " 07:00 ", "7.00", "7:00 AM", "7", "2026-11-03 07:00", "2026-11-03T06:00:00Z"]
    without_quotes = parse_yaml("[7:00, 07:00, 7:00:00, 7, 2026-11-03 07:00:00]")

    for seven in (*as_text, *without_quotes, time(7), at("+1 07:00"), at("+1 07:00").timestamp()):
        window = await ask(home, "find_window", power_kw=1, duration="01:00", finish_by=seven)
        assert window["end"] == at("+1 07:00").isoformat(), seven


async def test_lengths_and_numbers_are_understood_however_they_are_written(home):
    lengths = ["1:30", " 01:30:00", 5400, "5400", {"hours": "1", "minutes": "30"}, {"hours": 1.5}]

    for duration, power_kw in zip(lengths, [1.5, "1.5", "1,5", " 1.50 ", "+1.5", "15e-1"], strict=True):
        assert (await ask(home, "find_window", power_kw=power_kw, duration=duration))["energy_kwh"] == 2.25


async def test_cycle_takes_its_own_times_length_and_energy_and_asking_again_changes_it(home):
    await home.call("lowtide.schedule_cycle", WASHER)
    assert await home.runs("Washer") == [(at("+1 03:00"), at("+1 05:00"))]

    await home.call("lowtide.schedule_cycle", WASHER, finish_by="7:00", duration="1:00", energy_kwh="0,5")
    assert await home.runs("Washer") == [(at("+1 06:00"), at("+1 07:00"))]
    assert home.state("sensor.washer_planned_energy") == "0.5"

    await home.call("lowtide.cancel_cycle", WASHER)
    assert (await home.runs("Washer"), home.state("sensor.washer_reason")) == ([], "no_cycle")


async def test_asking_again_keeps_what_it_leaves_out(home):
    await home.call("lowtide.schedule_cycle", WASHER, finish_by="7:00", duration="1:00", energy_kwh=0.5)

    await home.call("lowtide.schedule_cycle", WASHER, finish_by="6:00")
    assert await home.runs("Washer") == [(at("+1 05:00"), at("+1 06:00"))]
    assert home.state("sensor.washer_planned_energy") == "0.5"

    await home.call("lowtide.schedule_cycle", WASHER, duration="3:00")
    await home.press("button.washer_schedule_cycle")
    assert await home.runs("Washer") == [(at("+1 03:00"), at("+1 06:00"))]


async def test_earlier_requests_time_holds_until_it_leaves_no_room(home):
    home.prices(price_at=lambda start: 1 + (start - at("00:00")).total_seconds() / 1e6)
    await home.call("lowtide.schedule_cycle", WASHER, start_after="14:00", finish_by="20:00")

    for change, start in (
        ({"finish_by": "18:00"}, "14:00"),
        ({"finish_by": "15:00"}, "13:00"),
        ({"start_after": "22:00"}, "22:00"),
    ):
        await home.call("lowtide.schedule_cycle", WASHER, **change)
        assert await home.runs("Washer") == [(at(start), at(start) + timedelta(hours=2))]


async def test_period_that_has_begun_means_today_as_long_as_the_cycle_fits(home):
    await home.call("lowtide.schedule_cycle", WASHER, start_after="08:00", finish_by="16:00")
    assert await home.runs("Washer") == [(at("14:00"), at("16:00"))]

    await home.call("lowtide.schedule_cycle", WASHER, start_after="06:00", finish_by="10:00")
    assert await home.runs("Washer") == [(at("+1 08:00"), at("+1 10:00"))]


async def test_bad_input_is_refused_by_its_field_and_the_waiting_cycle_stays(home):
    await home.call("lowtide.schedule_cycle", WASHER)
    before = await home.runs("Washer")
    bad = {
        "finish_by": [
            "25:00",
            "7:60",
            "soon",
            "",
            None,
            True,
            -1,
            45,
            7.5,
            [7],
            "2026-13-01 07:00",
            "9999-12-31 23:59",
        ],
        "duration": [90, "90", 300, "-1:00", "13:00", "long", None, {"hours": 1e30}, {"hours": "nan"}, 1e300, "inf"],
        "energy_kwh": [0, -1, "nan", "inf", "much", True, None, 1000],
        "finnish_by": ["07:00"],
    }

    for field, values in bad.items():
        for value in values:
            with pytest.raises(probatio.Invalid, match=field):
                await home.call("lowtide.schedule_cycle", WASHER, **{field: value})

    assert await home.runs("Washer") == before


async def test_impossible_request_is_refused_in_words(home):
    for action, entity_id, data, words in (
        ("schedule_cycle", WASHER, {"finish_by": at("08:00")}, "finish must be in the future"),
        ("schedule_cycle", WASHER, {"start_after": at("15:00"), "finish_by": at("14:00")}, "after the earliest start"),
        ("schedule_cycle", WASHER, {"finish_by": at("+15 08:00")}, "at most 14 days"),
        ("schedule_cycle", "switch.pump_run", {}, "switch.pump_run does not belong to an appliance"),
        ("cancel_cycle", "switch.home_automatic_control", {}, "does not belong to an appliance"),
        ("replan", None, {"config_entry_id": "gone"}, "gone"),
    ):
        with pytest.raises(ServiceValidationError, match=words):
            await home.call(f"lowtide.{action}", entity_id, **data)

    await home.call("switch.turn_on", WASHER)
    for action in ("schedule_cycle", "cancel_cycle"):
        with pytest.raises(ServiceValidationError, match="never interrupts"):
            await home.call(f"lowtide.{action}", WASHER)


async def test_other_loads_in_a_targeted_area_are_passed_over(home):
    cellar = ar.async_get(home.hass).async_create("Cellar").id
    for entity_id in (WASHER, "switch.pump_run"):
        dr.async_get(home.hass).async_update_device(device_of(home, entity_id), area_id=cellar)

    await home.call("lowtide.schedule_cycle", area_id=cellar)

    assert home.state("sensor.washer_reason") == "waiting_for_better_time"


async def test_replan_answers_with_the_new_plan_as_plain_json(home):
    home.prices(("12:00", "14:00"))

    plan = await ask(home, "replan")

    assert plan == await ask(home, "get_plan") == json.loads(json_dumps(plan))
    assert plan["loads"][1]["runs"][0]["start"] == at("12:00").isoformat()
    assert len(plan["start"]) == len(plan["import_price"]) == len(plan["loads"][1]["power_kw"]) == 192


async def test_without_prices_the_plan_is_empty_and_replan_says_why(house):
    await house.start(pump(device=None))

    plan = await ask(house, "get_plan")

    assert (plan["status"], plan["start"], plan["loads"][0]["runs"]) == ("no_prices", [], [])
    with pytest.raises(HomeAssistantError, match=r"sensor\.price is not available"):
        await ask(house, "replan")


async def test_of_two_homes_one_must_be_named_and_loaded(home):
    first = home.entry
    await home.start()

    with pytest.raises(ServiceValidationError):
        await ask(home, "get_plan")
    assert len((await ask(home, "get_plan", config_entry_id=first.entry_id))["loads"]) == 2
    await home.stop()
    with pytest.raises(ServiceValidationError, match="not loaded"):
        await ask(home, "get_plan", config_entry_id=home.entry.entry_id)


async def test_solve_plans_an_object_or_json_text_and_names_what_is_malformed(home):
    for problem, method in ((PROBLEM, "joint"), (json.dumps(PROBLEM), "paper")):
        plan = await ask(home, "solve", problem=problem, method=method)
        assert (plan["method"], plan["power_kw"]["washer"]) == (method, [0, 2, 0])

    for problem, words in (
        (PROBLEM | {"base_kw": [0]}, "base_kw"),
        (PROBLEM | {"slot_minuts": 60}, "did you mean slot_minutes"),
        ("{", "malformed"),
        ("[]", "malformed"),
        ("[" * 5000, "malformed"),
    ):
        with pytest.raises(ServiceValidationError, match=words):
            await ask(home, "solve", problem=problem)
    with pytest.raises(probatio.Invalid, match="method"):
        await ask(home, "solve", problem=PROBLEM, method="magic")


async def allowed_to(house, user_id):
    calls = {
        "get_plan": {},
        "get_savings": {},
        "get_models": {},
        "hold_battery_reserve": {"percent": 50, "until": "23:00"},
        "release_battery_reserve": {},
        "find_window": {"power_kw": 1, "duration": "01:00"},
        "replan": {},
        "solve": {"problem": PROBLEM},
        "schedule_cycle": {"entity_id": WASHER},
        "cancel_cycle": {"entity_id": WASHER},
    }
    assert calls.keys() == house.hass.services.async_services_for_domain("lowtide").keys()
    allowed = set()
    for action, data in calls.items():
        answers = house.hass.services.supports_response("lowtide", action) is not SupportsResponse.NONE
        try:
            await house.hass.services.async_call(
                "lowtide", action, data, True, Context(user_id=user_id), return_response=answers
            )
        except Unauthorized, UnknownUser:
            continue
        except ServiceValidationError as error:
            assert error.translation_key == "battery_not_steered"  # noqa: PT017
        allowed.add(action)
    return allowed


async def test_each_user_may_do_what_their_rights_to_the_homes_entities_allow(home, hass_admin_user):
    def user(group):
        return MockUser(groups=[group]).add_to_hass(home.hass).id

    def only(entity_id, rights):
        return Group(name="Some", policy={"entities": {"entity_ids": {entity_id: rights}}})

    auth, cycles = home.hass.auth, {"schedule_cycle", "cancel_cycle"}
    reading = {"get_plan", "get_savings", "get_models", "find_window"}
    steering = cycles | {"replan", "hold_battery_reserve", "release_battery_reserve"}

    assert await allowed_to(home, hass_admin_user.id) == reading | steering | {"solve"}
    assert await allowed_to(home, user(await auth.async_get_group(GROUP_ID_USER))) == reading | steering
    assert await allowed_to(home, user(await auth.async_get_group(GROUP_ID_READ_ONLY))) == reading
    assert await allowed_to(home, user(only("calendar.home_plan", {"read": True}))) == reading
    assert await allowed_to(home, user(only(WASHER, True))) == cycles
    assert await allowed_to(home, "deleted") == set()
