"""The room's model, taught by a simulated room with two masses."""

import math
from datetime import UTC, datetime, timedelta
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from custom_components.lowtide.control.loads.room.model.log import Circumstances
from custom_components.lowtide.control.loads.room.model.physics import Insulation, assumed_building
from custom_components.lowtide.control.loads.room.model.room_model import RoomModel, RoomRecord
from custom_components.lowtide.control.loads.thermal.sample_interval import SampleInterval, Sampler
from simulator.room import Room
from simulator.sensors import ROOM_THERMOMETER

START = datetime(2026, 1, 5, tzinfo=UTC)
ASSUMED = assumed_building(80, Insulation.AVERAGE, heated_floor=False)


@cache
def teach(hours, window_open=range(0)):
    """A winter's week, with the thermostat turned up at night."""
    model, sampler = RoomModel(RoomRecord(), ASSUMED), Sampler()
    room = Room(mode="heat", heat_pump_kw=1.8)
    room.settle_at(20)
    for minute in range(0, hours * 60, 3):
        now, hour = START + timedelta(minutes=minute), minute / 60
        outdoor_c = 4 + 5 * math.sin(hour / 17) - 3 * math.cos(hour * math.tau / 24)
        room.target_c = 22 if now.hour < 6 else 20
        room.air_loss_kw_per_k = 0.8 if int(hour) in window_open else 0.11
        heat_kw = room.power_kw * room.cop(outdoor_c)
        if interval := sampler.add(now, ROOM_THERMOMETER.read(room.air_c, now), heat_kw):
            model.note(interval, interval.energy_kwh / interval.hours, Circumstances(outdoor_c))
            model.learn()
        room.step(180, outdoor_c)
    return model


def test_first_day_is_planned_on_the_assumed_building_and_in_full_doubt():
    assert (teach(20).building, teach(20).doubt) == (ASSUMED, 1)


def test_air_mass_loss_and_gains_are_learned_within_a_week_and_the_error_falls():
    model = teach(168)

    assert model.building.loss_kw_per_k == pytest.approx(0.175, rel=0.15)
    assert model.building.air_kwh_per_k == pytest.approx(1, rel=0.3)
    assert model.building.mass_kwh_per_k == pytest.approx(7, rel=0.3)
    assert model.building.gain_kw == pytest.approx(0.4, abs=0.3)
    assert model.record.error_k < teach(20).record.error_k / 4
    assert model.doubt < 0.3


def test_open_window_raises_the_error_but_hardly_moves_the_fit():
    shut, aired = teach(168), teach(168, range(160, 163))

    assert aired.building.loss_kw_per_k == pytest.approx(shut.building.loss_kw_per_k, rel=0.05)
    assert aired.record.error_k > 2 * shut.record.error_k


@settings(max_examples=10)
@given(st.lists(st.tuples(st.floats(-20, 55), st.floats(0, 50), st.floats(-40, 50)), min_size=25, max_size=30))
def test_whatever_is_measured_the_building_stays_within_its_bounds(hours):
    model, quarter = RoomModel(RoomRecord(), ASSUMED), timedelta(minutes=15)
    for slot, (celsius, heat_kw, outdoor_c) in enumerate(row for row in hours for _ in range(4)):
        start = START + slot * quarter
        interval = SampleInterval(start=start, end=start + quarter, first_c=celsius, last_c=celsius, energy_kwh=None)
        model.note(interval, heat_kw, Circumstances(outdoor_c))
    model.learn_history()

    assert 1 / 12 < model.building.capacity_kwh_per_k / ASSUMED.capacity_kwh_per_k < 12
    assert 1 / 12 < model.building.loss_kw_per_k / ASSUMED.loss_kw_per_k < 12
    assert 0 <= model.record.error_k <= 3
    assert 0 <= model.doubt <= 1
