"""Programmes are learned without the crease guard after them, and with their own pauses."""

import csv
from collections import defaultdict
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from custom_components.lowtide.control.loads.appliance.cycle_log import cycles_in
from custom_components.lowtide.forecast.past import Past
from custom_components.lowtide.forecast.slots import Slots


def minutes_learned(watts, standby_w=10):
    """Return the programmes' lengths in a history of one-minute means."""
    power_kw = np.array([0] * 40 + list(watts) + [0] * 40) / 1000
    slots = Slots(datetime(2026, 1, 1, tzinfo=UTC), len(power_kw), timedelta(minutes=1))
    return [cycle.minutes for cycle in cycles_in(Past(slots, power_kw, power_kw, power_kw), standby_w / 1000)]


def crease_guard(watts, seconds, every_seconds, offset=0):
    second = np.arange(120 * 60)
    turns = (second >= every_seconds) & ((second + offset) % every_seconds < seconds)
    return (watts * turns).reshape(-1, 60).mean(axis=1).tolist()


@pytest.mark.parametrize("guard", [(250, 20, 240), (250, 20, 240, 10), (400, 10, 300), (150, 60, 600), (200, 10, 120)])
def test_crease_guard_is_left_out(guard):
    assert minutes_learned([800] * 90 + crease_guard(*guard)) == [90]


def test_tumbling_soak_and_a_last_drain_are_part_of_the_programme():
    assert minutes_learned([2000] * 15 + [0, 0, 0, 100] * 6 + [200] * 30 + [0] * 20 + [40]) == [90]


def test_measured_cycles_keep_their_length_with_and_without_crease_guard(shared):
    cycles = defaultdict(list)
    with (shared / "data" / "appliance_cycles_1min.csv").open() as file:
        for row in csv.DictReader(file):
            cycles[row["cycle_id"]].append(float(row["power_w"]))

    for name, watts in cycles.items():
        active = np.flatnonzero(np.array(watts) > 20)
        programme = watts[active[0] : active[-1] + 1]
        assert minutes_learned(programme, 20) == [len(programme)], name
        if name.startswith("dryer"):
            assert minutes_learned(programme + crease_guard(250, 20, 240), 20) == [len(programme)], name
