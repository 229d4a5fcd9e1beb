"""Simulated weeks of dropped commands, lost sensors, unruly clouds, restarts, overloads and changes by hand.

Four seeds give each device each of its quirks. `LOWTIDE_FAULT_SEEDS=25` makes it 10,000 hours.
"""

import os

import pytest

from .unruly_house import UnrulyHouse


@pytest.mark.parametrize("seed", range(int(os.environ.get("LOWTIDE_FAULT_SEEDS", "4"))))
def test_no_cycle_is_cut_or_repeated_no_rest_broken_no_overload_left_and_no_device_held(seed):
    house = UnrulyHouse(seed)

    house.live(hours=400)
    house.calm_down()

    house.check_all_is_handed_back()
    happened = ("cycles", "holds", "dropped commands", "long overloads", "kill", "restart", "change_by_hand")
    happened += ("rises", "turns", "curtailments", "go_away", "take_a_break", "freeze_the_sun", "periods")
    happened += ("slow polls", "stale values", "commands that a poll takes back", "overrides behind a cloud")
    assert [kind for kind in happened if not house.seen[kind]] == []
