"""There is a plan whatever happens to the solver, and the recorder hardly notices it."""

import json
import sys
from itertools import groupby
from unittest.mock import patch

import pytest
from homeassistant.components.recorder import get_instance
from homeassistant.components.recorder.db_schema import StateAttributes
from homeassistant.components.recorder.util import session_scope
from homeassistant.exceptions import HomeAssistantError
from pytest_homeassistant_custom_component.components.recorder.common import async_wait_recording_done

from ..devices import Relay, Thermostat
from ..house import Water, at, pump, room, tank, washer


@pytest.fixture(params=["raises", "can't be imported"])
def broken_solver(request):
    if request.param == "raises":
        breakage = patch("highspy.Highs.run", side_effect=RuntimeError("broken"))
    else:
        breakage = patch.dict(sys.modules, {"highspy": None})
    with breakage:
        yield


async def test_papers_planner_takes_over_from_a_broken_solver_and_the_status_says_so(house, broken_solver):
    house.prices(("12:00", "14:00"))
    house.sense("sensor.charge", 50, "%")
    await house.start(washer(device=None), pump(device=None), battery={"level": ["sensor.charge"], "capacity_kwh": 5})

    await house.press("button.washer_schedule_cycle")

    status = house.hass.states.get("sensor.home_status")
    assert (status.state, status.attributes["planner"]) == ("fallback", "paper")
    power_kw = (await house.lane("Washer"))["power_kw"]
    assert [len(list(slots)) for is_on, slots in groupby(kw > 0 for kw in power_kw) if is_on] == [8]
    house.expected_complaints = ["The joint planner failed"]


async def test_solver_that_runs_out_of_time_gives_a_valid_plan_and_the_status_says_so(house):
    house.prices(("12:00", "14:00"))
    await house.start(washer(device=None), pump(device=None))
    assert house.state("sensor.home_status") == "ok"

    with patch("custom_components.lowtide.runtime.solves.TIME_LIMIT_S", -1):
        await house.press("button.washer_schedule_cycle")

    status = house.hass.states.get("sensor.home_status")
    assert (status.state, status.attributes["planner"], status.attributes["shortfalls"]) == ("fallback", "joint", [])
    assert [end - start for start, end in await house.runs("Washer")] == [at("11:00") - at("09:00")]


async def test_papers_planner_can_be_chosen(house):
    house.prices(("12:00", "14:00"))
    await house.start(pump(device=None), options={"planner": "paper"})

    status = house.hass.states.get("sensor.home_status")

    assert (status.state, status.attributes["planner"]) == ("ok", "paper")
    assert (await house.runs("Pump"))[0] == (at("12:00"), at("14:00"))


async def test_last_plan_is_carried_out_when_planning_fails_altogether(house):
    house.prices(("12:00", "14:00"))
    relay = await house.add(Relay("switch.pump"))
    await house.start(pump())

    with patch("custom_components.lowtide.control.planning.request.solve", side_effect=MemoryError):
        with pytest.raises(HomeAssistantError, match="last plan stays"):
            await house.call("lowtide.replan")
        await house.wait_until("12:05")
        assert (house.state("sensor.home_status"), relay.is_on) == ("failed", True)
    await house.wait(minutes=2)

    assert house.state("sensor.home_status") == "ok"
    house.expected_complaints = ["Planning failed"]


@pytest.fixture
def mock_recorder_before_hass(recorder_db_url):
    """The recorder's database must be set up before Home Assistant is."""


async def test_six_loads_for_a_day_put_no_series_and_no_warning_in_the_recorder(recorder_mock, house, caplog):
    house.prices(("13:00", "16:00"), ("+1 02:00", "+1 05:00"))
    Water(house, await house.add(Relay("switch.heater")), 55)
    await house.add(Thermostat("climate.room", current_temperature=21, target_temperature=21))
    others = [washer(name, device=None) for name in ("Washer", "Dryer")] + [pump(name, device=None) for name in "AB"]
    await house.start(tank(), room(), *others)
    await house.press("button.washer_schedule_cycle")

    await house.wait(hours=24, step=3600)
    await async_wait_recording_done(house.hass)

    def recorded():
        with session_scope(hass=house.hass, read_only=True) as session:
            return [json.loads(row.shared_attrs) for row in session.query(StateAttributes)]

    rows = [row for row in await get_instance(house.hass).async_add_executor_job(recorded) if "prices" not in row]
    assert any(row.get("planner") == "joint" for row in rows)
    assert {name for row in rows for name, value in row.items() if isinstance(value, list | dict)} <= {"hvac_modes"}
    warnings = [record.getMessage() for record in caplog.records if record.levelname == "WARNING"]
    assert [text for text in warnings if "sensor.price" not in text and ("recorder" in text or "exceed" in text)] == []
