"""A thermostat that shows nearly what it was told may have rounded that, or missed it."""

from datetime import UTC, datetime, timedelta

import pytest

from custom_components.lowtide.control.link import Link, LinkState
from custom_components.lowtide.control.readings import DeviceReading, DeviceRef, Setting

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
