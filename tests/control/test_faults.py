"""10,000 simulated hours of dropped commands, lost sensors, restarts, overloads and changes by hand."""

import pytest

from .unruly_house import UnrulyHouse


@pytest.mark.parametrize("seed", range(20))
def test_no_cycle_is_cut_or_repeated_no_rest_broken_no_overload_left_and_no_device_held(seed):
    house = UnrulyHouse(seed)

    house.live(hours=500)
    house.calm_down()

    house.check_nothing_is_held()
    happened = ("cycles", "holds", "dropped commands", "long overloads", "kill", "restart", "change_by_hand")
    happened += ("rises", "turns", "curtailments")
    assert [kind for kind in happened if not house.seen[kind]] == []
