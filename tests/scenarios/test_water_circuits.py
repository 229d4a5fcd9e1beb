"""Heat pumps on a heating curve are raised and lowered within their limits, and handed back to normal."""

from datetime import timedelta

import pytest

from ..devices import Dial, Relay
from ..house import at, room

OUTDOORS = {"weather": {"outdoor_temperature": "sensor.outdoors"}}
FLOOR = {"device": None, "temperature_sensor": "sensor.indoors", "heated_floor": True, "min_c": 19, "power_kw": 3}
CONTACTS = {"variant": "sg_ready", "block_switch": "switch.one", "raise_switch": "switch.two"}
OFFSET = {"variant": "curve_offset", "offset_number": "number.offset", "offset_by": 2}


@pytest.fixture
def winter(house):
    house.sense("sensor.outdoors", 0, "°C")
    house.sense("sensor.indoors", 21, "°C")
    return house


async def contacts(house, **settings):
    one, two = await house.add(Relay("switch.one")), await house.add(Relay("switch.two"))
    house.physics.append(lambda _: not (one.is_on and two.is_on) or pytest.fail("both contacts are closed"))
    await house.start(room(**FLOOR | CONTACTS | settings), **OUTDOORS)
    return one, two


async def test_sg_ready_stores_before_a_peak_and_is_blocked_for_two_hours_of_it_at_a_time(winter):
    winter.prices(("09:00", "11:00"), ("11:00", "16:00", 1.5), usual=0.3)
    one, two = await contacts(winter)
    assert (one.is_on, two.is_on, winter.state("sensor.room_reason")) == (False, True, "cheap_price")

    await winter.wait_until("16:30", step=900)

    times = [when for when, _ in one.history]
    assert one.writes == [True, False, True, False]
    assert times[0] >= two.history[1][0] == at("11:00")
    assert max(times[1] - times[0], times[3] - times[2]) <= timedelta(hours=2)
    assert times[2] - times[1] >= times[1] - times[0]


async def test_no_more_than_three_blocks_a_day_and_a_restart_forgets_none(winter):
    winter.prices(price_at=lambda start: 3.0 if start.hour % 2 else 0.1)
    one, _ = await contacts(winter, raise_switch=None, power_kw=1)

    await winter.wait_until("13:00", step=900)
    await winter.stop()
    await winter.set_up()
    await winter.wait_until("19:00", step=900)

    assert 1 <= one.writes.count(True) <= 3


async def test_version_1_1_has_nothing_to_gain_from_limiting_a_small_pump(winter):
    winter.prices(("09:00", "11:00", 1.5), usual=0.3)

    one, _ = await contacts(winter, sg_ready_version="v1_1")

    assert one.writes == []


@pytest.mark.parametrize("price", [0.3, 1.5], ids=["nothing to gain", "blocked"])
async def test_contacts_are_open_at_the_end(winter, price):
    winter.prices(("09:00", "11:00", price), usual=0.3)
    one, two = await contacts(winter)

    await winter.wait(minutes=2)
    await winter.stop()

    assert (one.writes, two.writes) == ([True, False] if price > 1 else [], [])


async def test_contact_that_a_person_closes_opens_lowtides_and_stays(winter):
    winter.prices(("09:00", "11:00"), ("11:00", "16:00", 1.5), usual=0.3)
    one, two = await contacts(winter)
    await winter.wait(minutes=5)

    one.by_itself(is_on=True)
    await winter.wait(minutes=30, step=300)

    assert (one.writes, two.writes, winter.state("sensor.room_reason")) == ([], [True, False], "manual")


async def test_block_ends_when_the_room_reaches_its_minimum(winter):
    winter.prices(("09:00", "11:00", 1.5), usual=0.3)
    one, _ = await contacts(winter)
    await winter.wait(minutes=15, step=300)

    winter.sense("sensor.indoors", 19, "°C")
    await winter.wait(minutes=1)

    assert one.writes == [True, False]


async def test_offset_moves_round_its_owners_value_and_a_new_one_is_kept(winter):
    winter.prices(("09:00", "11:00"), ("11:00", "16:00", 1.5), usual=0.3)
    offset = await winter.add(Dial("number.offset", native_value=-1, native_min_value=-10, native_max_value=10))
    await winter.start(room(**FLOOR | OFFSET), **OUTDOORS)
    await winter.wait_until("11:30", step=900)
    assert offset.writes == [1, -3]

    offset.by_itself(native_value=2)
    await winter.wait_until("14:00", step=900)
    await winter.stop()

    assert offset.writes[2:] == [0, 2]
