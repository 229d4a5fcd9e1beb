"""The tanks' models, taught by a simulated layered tank."""

import json
import math
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from custom_components.lowtide.control.loads.thermal.sample_interval import SampleInterval, Sampler
from custom_components.lowtide.control.loads.water_heater.model.hot_water_use import Use, UseRecord
from custom_components.lowtide.control.loads.water_heater.model.layers import (
    HeatStep,
    assimilate_reading,
    drawn,
    mean_c,
    usable_k,
)
from custom_components.lowtide.control.loads.water_heater.model.metered import MeteredModel, MeteredRecord
from custom_components.lowtide.control.loads.water_heater.model.reserve import Needs, Reserve, Risk, Space, needs_of
from custom_components.lowtide.control.loads.water_heater.model.sensed import SensedModel, SensedRecord
from custom_components.lowtide.control.loads.water_heater.model.vessel import Requirement, Vessel, least_mean_c
from custom_components.lowtide.control.types.codec import decode, encode
from custom_components.lowtide.forecast.slots import Slots
from simulator.sensors import TANK_THERMOMETER
from simulator.tank import Tank

MONDAY = datetime(2026, 3, 2, tzinfo=UTC)
HOUR, STEP = timedelta(hours=1), timedelta(minutes=5)
LABEL = Vessel(capacity_kwh_per_k=0.2326, loss_kw_per_k=0.002, heat_per_kw=1.0, power_kw=3)
KWH_PER_LITRE = 35 * 0.001163


def litres_at(now):
    """A hundred litres at 07:00, or at 10:00 in the weekend, and forty at 19:00."""
    by_hour = {10 if now.weekday() >= 5 else 7: 100, 19: 40}
    return by_hour.get(now.hour, 0) / 4 if now.minute < 20 else 0


def sensed(record=None):
    record = record or SensedRecord()
    return SensedModel(record, LABEL, Use(record.use, 2, UTC))


def teach(tank, days=14, *, sensor_layer=2, stirred=False, litres=litres_at):
    """The tank has power at night and after noon. Returns the model, and its last day's errors in the mean."""
    model, sampler, errors_k = sensed(), Sampler(), []
    for step in range(days * 288):
        now = MONDAY + step * STEP
        tank.relay_on = now.hour in (2, 3, 4, 13, 14, 15)
        reading_c = TANK_THERMOMETER.read(tank.layers_c[sensor_layer], now)
        if interval := sampler.add(now, reading_c, tank.power_kw):
            model.learn(interval)
            errors_k.append(mean_c(model.water(sampler.open)) - tank.mean_c)
        tank.step(300, litres(now))
        if stirred:
            tank.fill(tank.mean_c)
    return model, np.array(errors_k[-96:])


def hourly_kwh(use, day):
    return use.expected_kw(Slots(MONDAY + timedelta(days=day), 24, HOUR))


@pytest.mark.parametrize("sensor_layer", [1, 2, 5, 8])
def test_one_sensor_at_any_height_tells_the_heat_in_a_layered_tank(sensor_layer):
    model, errors_k = teach(Tank(target_c=65), sensor_layer=sensor_layer)

    assert len(model.record.waters[model.record.believed]) > 1
    assert np.abs(errors_k).mean() < 3


@pytest.mark.parametrize(("sensor", "drawn_k"), [(1, 3), (9, 1)], ids=["in cold water", "in hot water"])
def test_sensor_that_can_fall_no_further_has_use_counted_as_heavy(sensor, drawn_k):
    water, idle = [12.0] * 4 + [60.0] * 8, HeatStep(heat_k=0, kept_share=1)

    after = assimilate_reading(water, idle, sensor, water[sensor], expected_draw_k=1, inlet_c=12)

    assert mean_c(water) - mean_c(after) == pytest.approx(drawn_k)


def test_stirred_tank_is_never_taken_for_a_layered_one():
    model, errors_k = teach(Tank(target_c=65), stirred=True)

    assert len(model.record.waters[model.record.believed]) == 1
    assert np.abs(errors_k).max() < 1


def test_size_and_loss_are_learned_where_the_label_is_wrong():
    model, _ = teach(Tank(litres=260, loss_kw_per_k=0.004, target_c=65))

    assert model.vessel.k_per_hour == pytest.approx(3 / (260 * 0.001163), rel=0.1)
    assert model.vessel.loss_kw_per_k == pytest.approx(0.004, rel=0.25)


def test_draws_are_learned_by_hour_and_kind_of_day():
    model, _ = teach(Tank(target_c=65), days=28)
    tuesday, sunday = hourly_kwh(model.use, 1), hourly_kwh(model.use, 6)

    assert (tuesday.argmax(), sunday.argmax()) == (7, 10)
    assert tuesday.sum() == pytest.approx(140 * KWH_PER_LITRE, rel=0.15)


def test_model_comes_back_from_storage_as_it_was():
    model, _ = teach(Tank(target_c=65), days=3)

    restored = sensed(decode(SensedRecord, json.loads(json.dumps(encode(model.record)))))

    assert (restored.record, restored.vessel) == (model.record, model.vessel)


@pytest.mark.parametrize("damage", [{"believed": 9}, {"waters": [[50.0]]}, {"misses": []}, {"use": {"kwh": [1.0]}}])
def test_damaged_model_is_refused(damage):
    with pytest.raises(ValueError, match="damaged"):
        decode(SensedRecord, damage)


def use_of(kwh_at, days=14):
    use = Use(UseRecord(), 2, UTC)
    for hour in range(24 * days):
        use.note(kwh_at(hour // 24, hour % 24), MONDAY + hour * HOUR)
    return use


def needs(use, reserve=Reserve.NORMAL, start=MONDAY - HOUR, price=(0.3,) * 24, **space):
    risk = Risk(slots=Slots(start, 24, HOUR), price=np.array(price), reserve=reserve, unseen_hours=0)
    return needs_of(use, risk, Space(at_minimum_kwh=5, most_kwh=20, **space))


def reserve_kwh(use, reserve=Reserve.NORMAL):
    return needs(use, reserve).kept_kwh


def test_erratic_household_has_a_larger_error_and_keeps_a_larger_reserve_all_day():
    steady = use_of(lambda day, hour: 2.0 * (hour == 7))
    erratic = use_of(lambda day, hour: 4.0 * (hour == 7) * (day % 2))

    assert erratic.record.error_kwh > 1.5 * steady.record.error_kwh
    assert (reserve_kwh(erratic) > reserve_kwh(steady)).all()


def test_more_comfort_keeps_more_and_keeps_it_earlier():
    use = use_of(lambda day, hour: 3.0 * (hour == 7))
    small, normal, large = (reserve_kwh(use, reserve) for reserve in Reserve)

    assert (small < normal).all()
    assert (normal < large).all()
    assert normal[6] < 3 < large[6]


@pytest.mark.parametrize(("usual_kwh", "is_enough"), [(3.0, True), (8.0, False)])
def test_high_maximum_raises_the_reserve_only_for_likely_use_or_more_comfort(usual_kwh, is_enough):
    use = use_of(lambda day, hour: usual_kwh * (hour == 7))

    small, normal, large = (needs(use, reserve, ordinary_kwh=7).kept_kwh.max() for reserve in Reserve)

    assert normal == pytest.approx(7 if is_enough else small, abs=0.1)
    assert large == reserve_kwh(use, Reserve.LARGE).max() > normal


def test_household_that_is_not_known_yet_has_most_of_its_tank_at_every_hour():
    assert reserve_kwh(Use(UseRecord(), 2, UTC)).min() > 4
    assert reserve_kwh(use_of(lambda day, hour: 3.0 * (hour == 7))).min() < 1


def test_reserve_that_was_just_drawn_on_is_not_bought_back_at_once():
    use = use_of(lambda day, hour: 3.0 * (hour in (7, 8)))
    seven = use.record.last_hour + 8 * HOUR
    use.note(0.0, seven)
    unspent_kwh = needs(use, start=seven).kept_kwh
    use.note(2.5, seven)

    spent_kwh = needs(use, start=seven).kept_kwh

    assert unspent_kwh[0] - spent_kwh[0] == pytest.approx(2.5)
    assert spent_kwh[3:] == pytest.approx(unspent_kwh[3:])


def test_hot_water_may_run_lower_only_if_waiting_pays():
    use = use_of(lambda day, hour: 9.0 * (hour == 19))

    flat, falling = (needs(use, price=price).low_kwh for price in ([0.3] * 24, [0.3] * 4 + [0.1] * 20))

    assert falling[:4] == pytest.approx(flat[:4] / 2)
    assert falling[4:] == pytest.approx(flat[4:])


def test_one_burst_pipe_hardly_moves_the_expected_use():
    use = use_of(lambda day, hour: 200.0 if (day, hour) == (9, 3) else 0.0)

    assert hourly_kwh(use, 1)[3] < 0.5


def test_cold_water_below_must_be_heated_before_the_hot_water_on_top_runs_out():
    use, slots = use_of(lambda day, hour: 1.0), Slots(MONDAY, 48)
    two_kwh = Needs(np.full(48, 2.0), np.full(48, 2.0))
    demand = Requirement(
        slots=slots, min_c=np.full(48, 48.0), highest_c=65, wants_reserve=np.full(48, True), needs=lambda _: two_kwh
    )
    water = [12.0] * 3 + [65.0] * 5
    lasts_slots = usable_k(water, 40, 12) * LABEL.capacity_kwh_per_k * 4

    least_c = least_mean_c(water, LABEL, use, demand)

    assert least_c[:4].max() < 40
    due = int(np.argmax(least_c > 40))
    assert 4 <= due < lasts_slots
    then = drawn(water, (due + 1) * 0.25 / LABEL.capacity_kwh_per_k, 12)
    assert HeatStep(heat_k=least_c[due] - mean_c(then), kept_share=1).apply(then)[0] > 42


@settings(max_examples=30)
@given(st.lists(st.tuples(st.floats(1, 99), st.none() | st.floats(0, 50), st.integers(8, 600)), max_size=60))
def test_whatever_the_sensor_says_the_model_stays_within_its_bounds(readings):
    model, now, before_c = sensed(), MONDAY, 50.0
    for celsius, energy_kwh, minutes in readings:
        start, now = now + timedelta(minutes=max(minutes - 60, 0)), now + timedelta(minutes=minutes)
        model.learn(SampleInterval(start=start, end=now, first_c=before_c, last_c=celsius, energy_kwh=energy_kwh))
        before_c = celsius

    assert 0.499 <= model.vessel.k_per_hour / LABEL.k_per_hour <= 1.801
    assert 0.1 < model.vessel.loss_kw_per_k / LABEL.loss_kw_per_k <= 8
    assert all(math.isfinite(celsius) for water in model.record.waters for celsius in water)
    assert (hourly_kwh(model.use, 1) >= 0).all()


def metered():
    record = MeteredRecord()
    return MeteredModel(record, LABEL, Use(record.use, 1, UTC), 60)


@pytest.mark.parametrize("hours", [range(24), (2, 3, 4, 5, 13, 14, 15, 16)], ids=["always on", "twice a day"])
def test_cut_outs_teach_a_tank_with_no_sensor_its_daily_use(hours):
    model, tank = metered(), Tank()
    for step in range(21 * 288):
        now = MONDAY + step * STEP
        tank.relay_on = now.hour in hours
        model.follow(now, tank.power_kw, relay_on=tank.relay_on)
        tank.step(300, litres_at(now))

    tuesday = hourly_kwh(model.use, 1)
    assert tuesday.sum() == pytest.approx(140 * KWH_PER_LITRE, rel=0.15)
    assert tuesday[5:14].sum() > 1.5 * tuesday[14:].sum()


@pytest.mark.parametrize(
    ("afterwards", "is_full"),
    [([(0, True)] * 2, True), ([(0, False)] * 3, False), ([(None, True)] * 3, False), ([(0, True), (3, True)], False)],
    ids=["cut-out", "relay off", "meter lost", "one wrong sample"],
)
def test_only_a_lasting_stop_behind_a_closed_relay_means_full(afterwards, is_full):
    model = metered()
    for minute, (power_kw, relay_on) in enumerate([(3, True)] * 5 + afterwards):
        model.follow(MONDAY + timedelta(minutes=minute), power_kw, relay_on=relay_on)

    assert (mean_c(model.record.water) == 60) is is_full


def hours_after_closing(reserve):
    model = metered()
    model.reserve = reserve
    for minute, power_kw in enumerate([3] * 5 + [0] * 30 + [3]):
        model.follow(MONDAY + timedelta(minutes=minute), power_kw, relay_on=True)
    for step in range(8, 40):
        model.follow(MONDAY + step * STEP, 0, relay_on=False)
    return model.record


def test_closing_thermostat_is_a_draw_and_more_comfort_allows_for_a_larger_one():
    small, normal, large = map(hours_after_closing, Reserve)

    assert mean_c(small.water) == mean_c(large.water) < 50
    assert mean_c(small.water) > mean_c(small.least_water) > mean_c(normal.least_water) > mean_c(large.least_water) > 10
