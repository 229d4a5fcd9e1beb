"""What is believed of a tank's water, beside a simulated tank whose layers and physics differ."""

import json
import math
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from custom_components.lowtide.control.loads.water_heater.model.builds import Heater
from custom_components.lowtide.control.loads.water_heater.model.physics import Vessel
from custom_components.lowtide.control.loads.water_heater.model.tracker import Sample, TankRecord, Tracker
from custom_components.lowtide.control.types.codec import decode, encode
from custom_components.lowtide.forecast.slots import Slots
from simulator.tank import Tank

MONDAY = datetime(2026, 3, 2, tzinfo=UTC)
STEP = timedelta(minutes=5)
LABEL = Vessel(capacity_kwh_per_k=0.2326, loss_kw_per_k=0.002, heat_per_kw=1.0, power_kw=3)


def litres_at(now):
    """A hundred litres at 07:00, and forty at 19:00."""
    return {7: 100, 19: 40}.get(now.hour, 0) / 4 if now.minute < 20 else 0


def teach(tank, days, *, sensor_layer=None, stirred=False, metered=True, heavier=1.0):
    """The tank has power at night and after noon. Returns the tracker, and its last day's errors in the mean."""
    tracker, errors_k = Tracker(TankRecord(), LABEL, 2, has_sensor=sensor_layer is not None), []
    for step in range(days * 288):
        now = MONDAY + step * STEP
        tank.relay_on = now.hour in (2, 3, 4, 13, 14, 15)
        celsius = None if sensor_layer is None else round(tank.layers_c[sensor_layer], 1)
        power_kw = tank.power_kw if metered else None
        tracker.observe(Sample(is_powered=tank.relay_on, opens_c=60, power_kw=power_kw, celsius=celsius), now, UTC)
        if step % 3 == 0:
            errors_k.append(tracker.water.mean_c - np.mean(tank.layers_c[1:]))
        tank.step(300, heavier * litres_at(now))
        if stirred:
            tank.fill(tank.mean_c)
    return tracker, np.abs(errors_k[-96:])


@pytest.mark.parametrize("metered", [True, False])
@pytest.mark.parametrize("sensor_layer", [2, 4, 7])
def test_sensors_height_is_learned_and_tells_the_heat(sensor_layer, metered):
    tracker, errors_k = teach(Tank(), 5, sensor_layer=sensor_layer, metered=metered)

    assert tracker.belief.build.height == pytest.approx((sensor_layer + 0.5) / 10, abs=0.15)
    # The higher the sensor, the more of the water it never sees.
    assert errors_k.mean() < 2.5 + sensor_layer / 4
    assert tracker.record.belief.doubt < 0.2


def test_stirred_tank_is_recognised():
    tracker, errors_k = teach(Tank(), 2, sensor_layer=2, stirred=True)

    assert tracker.belief.build.heater is Heater.STIRRED
    assert errors_k.mean() < 0.5


def test_upper_element_is_recognised():
    tracker, _ = teach(Tank(upper_layer=7), 5, sensor_layer=7, heavier=1.8)

    assert tracker.belief.chance_of(Heater.TWO_ELEMENTS) > 0.9


def test_draws_are_learned_by_the_hour():
    tracker, _ = teach(Tank(), 5, sensor_layer=2)

    by_hour = tracker.use.expected_kwh_in(Slots(MONDAY, 96), UTC).reshape(24, 4).sum(axis=1)

    assert by_hour.argmax() == 7
    assert by_hour.sum() == pytest.approx(140 * 35 * 0.001163, rel=0.25)


def test_cut_outs_teach_a_tank_with_no_sensor_its_daily_use():
    tracker, _ = teach(Tank(), 8)

    daily_kwh = tracker.use.expected_kwh_in(Slots(MONDAY, 96), UTC).sum()

    assert daily_kwh == pytest.approx(140 * 35 * 0.001163, rel=0.25)


def test_unseen_hours_leave_every_size_of_draw_possible():
    tracker = Tracker(TankRecord(), LABEL, 3, has_sensor=False)

    for step in range(12 * 12):
        tracker.observe(Sample(is_powered=False, opens_c=60, power_kw=0.0), MONDAY + step * STEP, UTC)

    means_c = tracker.water.layers_c.mean(axis=0)
    assert np.quantile(means_c, 0.9) - np.quantile(means_c, 0.1) > 10


@pytest.mark.parametrize(
    ("afterwards", "is_full"),
    [([(True, 0)] * 4, True), ([(True, 0), (True, 3)], False), ([(False, 0)] * 4, False), ([(True, None)] * 4, False)],
    ids=["stays off", "a gap in the readings", "switched off", "meter lost"],
)
def test_only_a_lasting_stop_behind_a_closed_relay_means_full(afterwards, is_full):
    tracker = Tracker(TankRecord(), LABEL, 2, has_sensor=False)

    for minute, (is_on, power_kw) in enumerate([(True, 3)] * 20 + afterwards):
        tracker.observe(Sample(is_powered=is_on, opens_c=60, power_kw=power_kw), MONDAY + minute * STEP / 5, UTC)

    assert (tracker.record.full_at is not None) is is_full


def test_belief_goes_on_after_a_restart():
    tracker, _ = teach(Tank(), 2, sensor_layer=4)
    record = decode(TankRecord, json.loads(json.dumps(encode(tracker.record))))
    assert record == tracker.record

    again = Tracker(record, LABEL, 2, has_sensor=True)
    again.observe(Sample(is_powered=False, opens_c=60, celsius=tracker.belief.reading_c), record.followed_until, UTC)

    assert again.belief.build == tracker.belief.build
    assert again.water.mean_c == pytest.approx(tracker.water.mean_c, abs=1)


@pytest.mark.parametrize(
    "damage",
    [
        {"use": {"counts": [[1.0] * 8]}},
        {"use": {"counts": [[-1.0] * 8] * 48}},
        {"belief": {"waters": [[50.0]]}},
        {"belief": {"waters": [[500.0] * 16]}},
        {"belief": {"traits": []}},
        {"belief": {"doubt": 2}},
    ],
)
def test_damaged_record_is_refused(damage):
    with pytest.raises(ValueError, match="damaged"):
        decode(TankRecord, damage)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(
    st.booleans(),
    st.lists(
        st.tuples(st.integers(-30, 200), st.booleans(), st.none() | st.floats(0, 12), st.none() | st.floats(1, 99)),
        max_size=20,
    ),
)
def test_whatever_the_readings_the_water_stays_liquid_and_can_be_stored(has_sensor, readings):
    tracker, now = Tracker(TankRecord(), LABEL, 2, has_sensor=has_sensor), MONDAY

    for minutes, is_on, power_kw, celsius in readings:
        now += timedelta(minutes=minutes)
        sample = Sample(is_powered=is_on, opens_c=62, power_kw=power_kw, celsius=celsius if has_sensor else None)
        tracker.observe(sample, now, UTC)

        assert tracker.water is None or (math.isfinite(tracker.water.usable_share) and 0 <= tracker.water.mean_c <= 101)
    decode(TankRecord, json.loads(json.dumps(encode(tracker.record), allow_nan=False)))
