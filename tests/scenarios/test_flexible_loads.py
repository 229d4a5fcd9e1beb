"""So many hours a day, no more and no less."""

import math
from datetime import timedelta

import pytest
from homeassistant.util import dt as dt_util

from ..devices import Relay
from ..house import at, pump


@pytest.fixture
async def relay(house):
    return await house.add(Relay("switch.pump"))


def time_on(relay):
    switches = [when for when, _ in relay.history]
    assert relay.writes == [True, False] * (len(switches) // 2)
    return sum((off - on for on, off in zip(switches[::2], switches[1::2], strict=True)), timedelta())


@pytest.mark.parametrize("hours", [4, 3.9])
async def test_job_replanned_each_quarter_runs_its_hours_inside_its_window(house, relay, hours):
    house.begin("08:00")
    house.prices(price_at=lambda start: 0.3 + 0.1 * math.sin(start.timestamp() / 2000))
    await house.start(pump(hours_per_day=hours, start_after="09:00:00", finish_by="15:00:00"))

    await house.wait_until("16:00", step=60 if hours % 1 else 900)

    assert time_on(relay) == pytest.approx(timedelta(hours=hours), abs=timedelta(seconds=60))
    assert all(at("09:00") <= when <= at("15:00") for when, _ in relay.history)


@pytest.mark.parametrize("end", ["stop", "kill"])
async def test_one_hour_of_three_remains_after_a_restart(house, relay, end):
    house.prices(("09:00", "11:00"), ("14:00", "18:00", 0.1))
    await house.start(pump(hours_per_day=3))
    await house.wait_until("11:00", step=900)

    await getattr(house, end)()
    await house.wait(minutes=20, step=600)
    await house.boot()

    assert house.state("sensor.pump_time_remaining") == "60"
    await house.wait_until("23:00", step=900)
    assert time_on(relay) == timedelta(hours=3)


async def test_load_that_ran_on_through_a_crash_is_credited_with_that_time(house, relay):
    house.prices(("09:00", "12:00"))
    await house.start(pump(hours_per_day=3))
    await house.wait_until("10:10")

    await house.kill()
    await house.wait_until("11:00", step=3600)
    await house.boot()

    assert (house.state("sensor.pump_time_remaining"), relay.writes) == ("60", [True])


async def test_hundred_equal_replans_write_once(house, relay):
    house.prices(("09:00", "11:00"))
    await house.start(pump(start_after="09:00:00", finish_by="12:00:00"))

    for _ in range(100):
        await house.call("lowtide.replan")

    assert relay.writes == [True]


async def test_replan_that_gains_next_to_nothing_leaves_a_run_alone_but_a_real_gain_moves_it(house, relay):
    house.prices(("09:00", "10:00", 0.2), ("14:00", "15:00", 0.201))
    await house.start(pump(hours_per_day=1))
    await house.wait(minutes=1)

    house.prices(("09:00", "10:00", 0.2), ("14:00", "15:00", 0.185))
    await house.wait(seconds=10)
    assert relay.writes == [True]

    house.prices(("09:00", "10:00", 0.2), ("14:00", "15:00", 0.05))
    await house.wait(seconds=10)
    assert relay.writes == [True, False]


async def test_run_keeps_its_id_when_it_moves_and_while_it_runs(house, relay):
    house.prices(("11:00", "13:00"), ("+1 11:00", "+1 13:00"))
    await house.start(pump())
    today, tomorrow, *_ = (run["id"] for run in (await house.lane("Pump"))["runs"])

    house.prices(("15:00", "17:00"), ("+1 11:00", "+1 13:00"))
    await house.wait_until("16:00", step=900)
    await house.stop()
    await house.boot()
    assert [run["id"] for run in (await house.lane("Pump"))["runs"]][:2] == [today, tomorrow]

    await house.wait_until("18:00", step=900)
    later = [run["id"] for run in (await house.lane("Pump"))["runs"]]
    assert (later[0], today in later) == (tomorrow, False)


@pytest.mark.parametrize("trouble", ["ignores", "fails"])
async def test_relay_that_does_not_obey_is_retried_reported_and_left_out_of_the_plan(house, relay, trouble, caplog):
    house.prices(("09:00", "11:00"))
    setattr(relay, trouble, True)
    await house.start(pump())

    await house.wait(minutes=5, step=5)
    assert [(when - at("09:00")).seconds for when, _ in relay.history] == [0, 15, 45, 105, 225]
    assert (house.repairs, house.state("sensor.pump_reason")) == (["device_fault"], "device_fault")
    assert house.state("sensor.pump_planned_energy") == "0"

    setattr(relay, trouble, False)
    await house.wait(minutes=5, step=30)
    assert (relay.is_on, house.repairs, house.state("sensor.pump_reason")) == (True, [], "cheap_price")
    assert [caplog.text.count(f"device_fault has {what}") for what in ("begun", "ended")] == [1, 1]


async def test_relay_that_is_unavailable_when_due_runs_once_it_is_back(house, relay):
    house.prices(("10:00", "14:00"))
    await house.start(pump(hours_per_day=4))
    await house.wait_until("09:58")

    relay.by_itself(available=False)
    await house.wait(minutes=10)
    assert (house.repairs, await house.runs("Pump")) == (["device_fault"], [])
    relay.by_itself(available=True)
    await house.wait(seconds=10, step=5)

    assert (relay.is_on, house.repairs, house.state("sensor.pump_override_until")) == (True, [], "unknown")


async def test_command_that_arrives_late_is_not_taken_for_a_person(house, relay):
    house.prices(("09:00", "11:00"))
    relay.ignores = True
    await house.start(pump())
    await house.wait(seconds=12, step=1)

    relay.by_itself(is_on=True)
    await house.wait(minutes=1)

    assert (relay.writes, house.state("sensor.pump_reason")) == ([True], "cheap_price")


async def test_window_too_short_for_what_is_left_is_a_named_shortfall(house, relay):
    house.prices()
    await house.start(pump(hours_per_day=4, start_after="06:00:00", finish_by="10:00:00"))

    (miss,) = house.hass.states.get("sensor.home_status").attributes["shortfalls"]

    assert (miss["name"], miss["kind"], miss["amount"], miss["unit"]) == ("Pump", "energy_missing", 3, "kWh")
    assert relay.history == [(dt_util.utcnow(), True)]


async def test_with_no_prices_it_runs_as_a_timer_would(house, relay):
    house.sense("sensor.price", "unavailable")
    await house.start(pump(hours_per_day=1))

    await house.wait(hours=2)

    assert time_on(relay) == timedelta(hours=1)
    assert house.repairs == ["no_import_price"]


async def test_days_hours_are_not_run_again_after_a_finish_time_is_mistyped_and_put_right(house, relay):
    house.prices(("09:00", "10:00"))
    await house.start(pump(hours_per_day=1, start_after="06:00:00", finish_by="18:00:00"))
    await house.wait_until("10:30", step=900)

    for finish_by in ("07:00:00", "19:00:00"):
        await house.call("time.set_value", "time.pump_finish_by", time=finish_by)

    assert house.state("sensor.pump_time_remaining") == "0"
