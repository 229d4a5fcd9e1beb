"""Clock changes, mixed resolutions and prices that run out."""

from collections import Counter
from datetime import datetime, timedelta
from itertools import pairwise

import pytest

from ..devices import Button, Relay
from ..house import BERLIN, CHEAP, DEAR, QUARTER, at, pump, washer


@pytest.mark.parametrize(("eve", "sunday", "quarters"), [("2026-10-24", 25, 100), ("2027-03-27", 28, 92)])
async def test_plan_over_a_clock_change_is_stored_and_reloaded_whole(house, eve, sunday, quarters):
    house.begin(f"{eve} 12:00")
    house.prices(price_at=lambda start: 0.1 + start.timestamp() % 86400 / 1e6)
    await house.start(pump(device=None))
    before = await house.plan()

    await house.stop()
    house.hass.states.async_remove("sensor.price")
    await house.boot()
    after = await house.plan()

    starts = [datetime.fromisoformat(start) for start in after["start"]]
    assert Counter(start.astimezone(BERLIN).day for start in starts)[sunday] == quarters
    assert {later - earlier for earlier, later in pairwise(starts)} == {QUARTER}
    assert (after["start"], after["import_price"]) == (before["start"], before["import_price"])
    assert after["loads"][0]["power_kw"] == before["loads"][0]["power_kw"]


@pytest.mark.parametrize("eve", ["2026-10-24", "2027-03-27"])
async def test_finish_by_seven_means_the_wall_clock_across_a_clock_change(house, eve):
    house.begin(f"{eve} 20:00")
    house.prices(price_at=lambda start: 0.5 - (start - at(f"{eve} 00:00")) / QUARTER * 0.002)
    await house.start(washer(device=None))

    await house.press("button.washer_schedule_cycle")

    assert [end for _, end in await house.runs("Washer")] == [at(f"+1 {eve} 07:00")]


async def test_hours_today_and_quarters_tomorrow_leave_no_gap_and_keep_a_jobs_length(house):
    hours = [at("00:00") + timedelta(hours=hour) for hour in range(24)]
    quarters = [at("+1 00:00") + slot * QUARTER for slot in range(96)]
    house.publish(
        [(start, start + 4 * QUARTER, CHEAP if start == at("23:00") else DEAR) for start in hours]
        + [(start, start + QUARTER, CHEAP if start < at("+1 01:00") else DEAR) for start in quarters]
    )
    await house.start(washer(device=None))

    await house.press("button.washer_schedule_cycle")

    plan = await house.plan()
    assert plan["import_price"][:156] == [DEAR] * 56 + [CHEAP] * 8 + [DEAR] * 92
    assert not any(plan["price_estimated"][:156])
    assert await house.runs("Washer") == [(at("23:00"), at("+1 01:00"))]


async def test_what_runs_is_what_was_shown_when_only_single_quarters_are_cheap(house):
    house.begin("00:00")
    house.prices(("01:45", "02:00"), ("02:45", "03:00"))
    relay = await house.add(Relay("switch.pump"))
    await house.start(pump(hours_per_day=1, finish_by="06:00:00", min_run_minutes=30, min_rest_minutes=30))
    shown = [run for run in await house.runs("Pump") if run[0] < at("06:00")]

    await house.wait_until("06:00")

    assert [end - start for start, end in shown] == [2 * QUARTER, 2 * QUARTER]
    assert [when for when, _ in relay.history] == [instant for run in shown for instant in run]


async def test_job_due_tomorrow_takes_a_free_midday_while_tomorrow_is_unpublished(house):
    house.prices(("11:00", "13:00", 0.001), usual=0.3, until="+1 00:00")
    start = await house.add(Button("button.start"))
    await house.start(washer())

    await house.press("button.washer_schedule_cycle")
    await house.wait_until("14:00")

    assert start.history == [(at("11:00"), "press")]


async def test_slots_after_the_feeds_end_are_marked_estimates_and_never_free(house):
    house.prices(("03:00", "05:00", 0.2), until="23:00")
    await house.start()

    plan = await house.plan()

    assert plan["price_estimated"] == [False] * 56 + [True] * 136
    assert min(plan["import_price"]) >= 0.2
    status = house.hass.states.get("sensor.home_status")
    assert status.attributes["prices_published_until"] == at("23:00").isoformat()
    await house.wait_until("23:00", step=3600)
    assert house.hass.states.get("sensor.home_price").attributes["estimated"]


async def test_estimated_export_prices_are_marked_beside_a_fixed_import_price(house):
    house.prices(until="23:00")
    await house.start(price={"price": 0.3}, export={"mode": "entity", "entity": "sensor.price"})

    plan = await house.plan()

    assert not any(plan["price_estimated"])
    assert plan["export_estimated"] == [False] * 56 + [True] * 136


@pytest.mark.parametrize("hours", [1, 72])
async def test_clock_that_is_set_back_draws_out_no_rest_and_no_override(house, hours):
    house.prices()
    relay = await house.add(Relay("switch.pump"))
    house.sense("sensor.grid", 500, "W")
    await house.start(
        pump(hours_per_day=0, min_rest_minutes=10),
        options={"override_minutes": 30},
        meters={"grid_power": ["sensor.grid"]},
        fuse={"import_limit_kw": 9},
    )
    for action in ("turn_on", "turn_off", "turn_on"):
        await house.call(f"switch.{action}", "switch.pump_run")
    await house.wait(minutes=1)

    house.freezer.tick(timedelta(hours=-hours))
    house.prices()
    house.sense("sensor.grid", 600, "W")
    await house.wait(minutes=12)
    assert relay.is_on
    await house.wait(minutes=20, step=300)

    assert relay.writes == [True, False, True, False]
