"""The calendar, as Home Assistant's own calendar triggers and panel see it."""

from datetime import UTC, datetime, timedelta

import pytest
from homeassistant.components.calendar.const import DATA_COMPONENT

from ..devices import Relay
from ..house import at, pump, washer
from .helpers import noting

CALENDAR = "calendar.home_plan"


async def events(house, start="00:00", end="+1 00:00"):
    calendar = house.hass.data[DATA_COMPONENT].get_entity(CALENDAR)
    return await calendar.async_get_events(house.hass, at(start), at(end))


def spans(found):
    return [(event.summary, event.start.astimezone(UTC), event.end.astimezone(UTC)) for event in found]


async def test_runs_are_listed_in_order_with_their_reason_energy_and_cost(house):
    house.prices(("12:00", "14:00"), ("20:00", "22:00"))
    await house.start(washer(device=None), pump(device=None, finish_by="18:00:00"))
    await house.call("lowtide.schedule_cycle", "switch.washer_run", start_after="18:00")

    found = await events(house)

    assert spans(found) == [("Pump", at("12:00"), at("14:00")), ("Washer", at("20:00"), at("22:00"))]
    assert found[0].description == "Power is cheap · 2.0 kWh · 0.10 EUR"
    assert await events(house, "14:00", "20:00") == []
    assert house.hass.states.get(CALENDAR).attributes["message"] == "Pump"


async def test_run_keeps_its_id_when_it_moves_restarts_starts_and_is_over(house):
    house.prices(("12:00", "12:30"))
    await house.add(Relay("switch.pump"))
    await house.start(pump(hours_per_day=0.5))
    (first,) = await events(house)

    house.prices(("09:30", "10:00"))
    await house.wait(seconds=5)
    await house.kill()
    await house.boot()
    for when, state in (("09:15", "off"), ("09:50", "on"), ("10:30", "off")):
        await house.wait_until(when)
        found = await events(house)
        assert (spans(found), house.state(CALENDAR)) == ([("Pump", at("09:30"), at("10:00"))], state)
        assert found[0].uid == first.uid
    assert found[0].description.startswith("Power is cheap · 0.5 kWh · 0.0")


async def test_run_that_is_put_off_at_its_very_start_keeps_its_id_and_leaves_no_trace(house):
    house.prices(("09:15", "09:45"))
    await house.start(pump(device=None, hours_per_day=0.5))
    (first,) = await events(house)
    await house.wait_until("09:14:59")

    house.prices(("12:00", "12:30", -5))
    await house.wait(minutes=2)

    assert [(event.uid, event.start) for event in await events(house)] == [(first.uid, at("12:00"))]


async def test_next_wash_has_an_id_of_its_own(house):
    house.prices(("12:00", "14:00"))
    await house.start(washer(device=None))
    ids = set()

    for _ in range(2):
        await house.press("button.washer_schedule_cycle")
        ids |= {event.uid for event in await events(house)}
        await house.press("button.washer_cancel_cycle")

    assert (len(ids), await events(house)) == (2, [])


@pytest.mark.parametrize("load", [pump("It", device=None, hours_per_day=0.5), washer("It", device=None)])
async def test_calendar_triggers_fire_once_each_through_the_replans(house, automate, notes, load):
    house.begin("09:07")
    house.prices(("09:45", "10:15"))
    await house.start(load)
    if load["subentry_type"] == "appliance":
        await house.call("lowtide.schedule_cycle", "switch.it_run", duration="00:30")
    target, summary = {"entity_id": CALENDAR}, {"summary": "{{ trigger.calendar_event.summary }}"}

    def native(name, **options):
        return noting({"trigger": f"calendar.{name}", "target": target, "options": options}, **summary)

    await automate(
        native("event_started", offset="00:15", offset_type="before"),
        noting({"trigger": "calendar", "event": "start", **target}, **summary),
        native("event_ended"),
        native("event_ended", offset="00:30", offset_type="after"),
    )
    await house.wait_until("11:00")

    assert notes == [(at(when), {"summary": "It"}) for when in ("09:30", "09:45", "10:15", "10:45")]


async def test_run_across_the_repeated_hour_is_listed(house):
    house.begin("2026-10-24 23:00")
    start = datetime(2026, 10, 25, 0, 45, tzinfo=UTC)
    end = start + timedelta(minutes=30)
    house.prices(price_at=lambda slot: 0.05 if start <= slot < end else 0.4)
    await house.start(washer(device=None, cycle_minutes=30))

    await house.press("button.washer_schedule_cycle")

    assert spans(await events(house, "2026-10-25 00:00", "2026-10-26 00:00")) == [("Washer", start, end)]
