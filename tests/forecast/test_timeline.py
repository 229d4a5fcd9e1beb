from datetime import UTC, datetime, timedelta
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from custom_components.lowtide.forecast.slots import Slots
from custom_components.lowtide.forecast.timeline import Interval, overlay, resample, value_at

START = datetime(2026, 12, 15, tzinfo=UTC)


def minute(count):
    return START + timedelta(minutes=count)


@st.composite
def timelines(draw):
    edges = sorted(draw(st.sets(st.integers(-10, 70), max_size=10)))
    spans = pairwise(edges)
    return [
        Interval(minute(start), minute(end), draw(st.integers(1, 9))) for start, end in spans if draw(st.booleans())
    ]


@given(timelines(), timelines())
def test_an_overlay_has_the_top_value_where_there_is_one_and_else_the_lower(top, below):
    merged = overlay(top, below)
    edges = [edge for interval in merged for edge in (interval.start, interval.end)]
    assert edges == sorted(edges)
    for instant in map(minute, range(-10, 70)):
        assert value_at(merged, instant) == (value_at(top, instant) or value_at(below, instant))


@given(timelines())
def test_a_slot_is_the_mean_of_its_minutes(timeline):
    minutes = [[value_at(timeline, minute(15 * slot + n)) or 0 for n in range(15)] for slot in range(4)]
    of_known = [sum(slot) / np.count_nonzero(slot) if any(slot) else np.nan for slot in minutes]
    assert resample(timeline, Slots(START, 4)) == pytest.approx(of_known, nan_ok=True)
    assert resample(timeline, Slots(START, 4), gaps_are_zero=True) == pytest.approx(np.mean(minutes, axis=1))
