"""A thermostat may round what it is told, miss it or show it late, and is handed back all the same."""

from datetime import UTC, datetime, timedelta

import pytest

from custom_components.lowtide.control.drivers.link import Link, LinkState
from custom_components.lowtide.control.types.commands import SetDevice
from custom_components.lowtide.control.types.readings import DeviceReading, DeviceRef, Dial, Setting
from custom_components.lowtide.control.types.traits import Traits

NOW = datetime(2026, 3, 9, tzinfo=UTC)


@pytest.mark.parametrize(
    ("shown_c", "writes"),
    [([18.5, 18], 1), ([20, 18.5], 1), ([18.5] * 3 + [18], 2), ([18.5], 3)],
    ids=["obeyed", "rounded", "missed once", "rounded to where it was"],
)
def test_hand_back_is_repeated_only_while_it_may_have_been_missed(shown_c, writes):
    link = Link(LinkState(DeviceRef("climate.room", "heat"), normal=Setting(setpoint_c=18)))
    commands = []

    for step, celsius in enumerate(shown_c + shown_c[-1:] * 40):
        now = NOW + step * timedelta(seconds=30)
        link.observe(DeviceReading(Setting(setpoint_c=celsius)), now)
        commands += filter(None, [link.hand_back(now)])

    assert (len(commands), link.held, link.is_faulty(now)) == (writes, False, False)


def test_command_that_lands_after_the_hand_back_is_undone():
    normal, ours = Setting(setpoint_c=21), Setting(setpoint_c=18)
    link = Link(LinkState(DeviceRef("climate.room", "heat")))
    link.observe(DeviceReading(normal), NOW)
    for minutes in (0, 1):
        assert link.drive(ours, None, NOW + timedelta(minutes=minutes))
    link.hand_back(NOW + timedelta(minutes=2))

    link.observe(DeviceReading(ours), NOW + timedelta(minutes=3))

    assert link.hand_back(NOW + timedelta(minutes=3)) == SetDevice(link.state.device, normal, hands_back=True)


@pytest.mark.parametrize(("seen_for", "handed_back_c"), [(0, 21), (20, 18)], ids=["just before", "seen to last"])
def test_own_setpoint_after_a_restart_is_the_owners_only_if_the_hand_back_had_lasted(seen_for, handed_back_c):
    dial = Dial(min_c=5, max_c=30, step_k=0.5)
    normal, ours = Setting(setpoint_c=21), Setting(setpoint_c=18)
    link = Link(LinkState(DeviceRef("climate.room", "heat"), normal=normal))
    link.observe(DeviceReading(ours, dial), NOW)
    link.hand_back(NOW, at_once=True)
    link.observe(DeviceReading(normal, dial), NOW)
    link.let_go()
    link.observe(DeviceReading(normal, dial), NOW + timedelta(minutes=seen_for))

    link, later = Link(link.state), NOW + timedelta(hours=1)
    link.observe(DeviceReading(ours, dial), later)
    link.drive(Setting(setpoint_c=19), None, later)

    assert link.state.normal == Setting(setpoint_c=handed_back_c)


def test_persons_setpoint_that_is_put_back_over_a_programme_stays():
    by_hand, link = Setting(setpoint_c=16), Link(LinkState(DeviceRef("climate.room", "heat")))
    thermostat = {"dial": Dial(min_c=5, max_c=30, step_k=0.5), "traits": Traits(has_programme=True, overlays=True)}
    link.observe(DeviceReading(Setting(setpoint_c=21), on_programme=True, **thermostat), NOW)
    assert link.put_back(by_hand, NOW).setting == by_hand

    link.observe(DeviceReading(by_hand, on_programme=False, **thermostat), NOW)

    assert (link.hand_back(NOW), link.held) == (None, False)


def test_stale_value_from_before_a_holiday_does_not_make_the_next_one_a_person():
    normal, ours = Setting(setpoint_c=55), Setting(setpoint_c=43)
    link = Link(LinkState(DeviceRef("water_heater.boiler")))
    for now in (NOW, NOW + timedelta(days=3)):
        link.observe(DeviceReading(normal), now)
        link.drive(ours, None, now)
        link.observe(DeviceReading(ours), now)

        link.observe(DeviceReading(normal), now + timedelta(minutes=3))

        assert not link.changed_by_hand
        link.observe(DeviceReading(normal, in_service=False), now + timedelta(minutes=4))
