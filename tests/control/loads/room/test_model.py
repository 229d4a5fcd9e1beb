"""The room's model, taught by a simulated room with two masses."""

import math
from datetime import UTC, datetime, timedelta

import pytest
from custom_components.lowtide.control.loads.room.model.heat_balance import Building, RoomModel, RoomRecord
from hypothesis import given, settings
from hypothesis import strategies as st

from custom_components.lowtide.control.loads.thermal.sample_interval import SampleInterval, Sampler
from simulator.room import Room
from simulator.sensors import ROOM_THERMOMETER

START = datetime(2026, 1, 5, tzinfo=UTC)
ASSUMED = Building(capacity_kwh_per_k=3.6, loss_kw_per_k=0.096, gain_kw=0.32)


def teach(hours, *, window_open=lambda hour: False):
    """A winter's week, with the thermostat turned up at night."""
    model, sampler = RoomModel(RoomRecord(), ASSUMED, unit_kw=4), Sampler()
    room = Room(mode="heat", heat_pump_kw=1.8)
    room.settle_at(20)
    for minute in range(0, hours * 60, 3):
        now, hour = START + timedelta(minutes=minute), minute / 60
        outdoor_c = 4 + 5 * math.sin(hour / 17) - 3 * math.cos(hour * math.tau / 24)
        room.target_c = 22 if now.hour < 6 else 20
        room.air_loss_kw_per_k = 0.8 if window_open(hour) else 0.11
        if interval := sampler.add(now, ROOM_THERMOMETER.read(room.air_c, now), room.power_kw):
            model.learn(interval, room.cop(outdoor_c), outdoor_c)
        room.step(180, outdoor_c)
    return model


def test_first_day_is_planned_on_the_assumed_building():
    assert teach(20).building == ASSUMED


def test_loss_capacity_and_gains_are_learned_within_a_week_and_the_error_falls():
    model = teach(168)

    assert model.building.loss_kw_per_k == pytest.approx(0.18, rel=0.15)
    # The room holds 8 kWh/K, not all of which follows the air within hours.
    assert 4.5 < model.building.capacity_kwh_per_k < 8
    assert model.building.gain_kw == pytest.approx(0.4, abs=0.3)
    assert model.record.error_k < teach(20).record.error_k / 4


def test_open_window_raises_the_error_but_hardly_moves_the_fit():
    shut, aired = teach(168), teach(168, window_open=lambda hour: 160 <= hour < 163)

    assert aired.building.loss_kw_per_k == pytest.approx(shut.building.loss_kw_per_k, rel=0.05)
    assert aired.record.error_k > 2 * shut.record.error_k


@settings(max_examples=20)
@given(st.lists(st.tuples(st.floats(-20, 55), st.floats(0, 50), st.floats(-40, 50)), min_size=25, max_size=40))
def test_whatever_is_measured_the_building_stays_within_its_bounds(hours):
    model, before_c = RoomModel(RoomRecord(), ASSUMED, unit_kw=4), 20.0
    for hour, (celsius, energy_kwh, outdoor_c) in enumerate(hours):
        start, end = START + timedelta(hours=hour), START + timedelta(hours=hour + 1)
        model.learn(
            SampleInterval(start=start, end=end, first_c=before_c, last_c=celsius, energy_kwh=energy_kwh), 3, outdoor_c
        )
        before_c = celsius

    assert 0.05 < model.building.capacity_kwh_per_k / ASSUMED.capacity_kwh_per_k < 7
    assert 0.249 < model.building.loss_kw_per_k / ASSUMED.loss_kw_per_k < 4.001
    assert 0 <= model.record.error_k <= 3
