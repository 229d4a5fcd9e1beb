"""Tanks and rooms start from the recorder's history, keep what they learn, and stay safe when things go wrong."""

import json
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from custom_components.lowtide.control.home import HomeControl
from custom_components.lowtide.control.home_spec import HomeSpec
from custom_components.lowtide.control.loads.kinds import Kind, LoadSpec
from custom_components.lowtide.control.planning.request import answer
from custom_components.lowtide.control.types.readings import (
    OFF,
    ON,
    DeviceReading,
    DeviceRef,
    LoadReadings,
    Readings,
)
from custom_components.lowtide.engine import Method
from custom_components.lowtide.forecast.outlook import Meters, Outlook
from custom_components.lowtide.forecast.past import Past
from custom_components.lowtide.forecast.slots import Slots
from simulator.room import Room
from simulator.tank import Tank

from .. import unruly_house

NOW = datetime(2026, 3, 9, tzinfo=UTC)
WEEK = Slots(NOW - timedelta(days=7), 7 * 1440, timedelta(minutes=1))
RELAY = {"device": "switch.relay", "power_kw": 3}
TANK = RELAY | {"volume_l": 200, "people": 1, "legionella": False}
METER = {"power_sensor": "sensor.power"}
LOADS = {
    "sensor and meter": (Kind.WATER_HEATER, TANK | METER | {"min_c": 48, "max_c": 60}),
    "sensor": (Kind.WATER_HEATER, TANK | {"min_c": 48, "max_c": 60}),
    "meter": (Kind.WATER_HEATER, TANK | METER | {"thermostat_c": 60}),
    "room": (Kind.ROOM, RELAY | METER | {"function": "heat", "floor_area_m2": 30, "min_c": 20, "max_c": 23}),
}


def week_of(name):
    """The tank gives 150 L at 15:00, and the room loses 90 W/K."""
    tank, rows = Tank(), []
    room = Room(mode="heat", target_c=20, heat_pump_kw=3, air_loss_kw_per_k=0.05, walls_loss_kw_per_k=0.04)
    room.settle_at(20)
    for minute in range(WEEK.count):
        outdoor_c = 5 * np.sin(minute / 900)
        if name == "room":
            rows.append((room.step(60, outdoor_c) * room.cop(outdoor_c), round(room.air_c, 1), outdoor_c))
        else:
            power_kw = tank.step(60, 7.5 * (900 <= minute % 1440 < 920))
            spike = minute % 1000 == 0
            rows.append((3 if name == "sensor" else power_kw, 85 if spike else round(tank.sensor_c, 1), np.nan))
    return Past(WEEK, *np.array(rows).T)


def home(name, stored=None):
    return HomeControl(HomeSpec(zone=UTC, loads={"load": LoadSpec.parse(*LOADS[name])}), stored or {}, NOW)


def model_of(control, name):
    readings = LoadReadings(power_kw=0, temperature_c=21 if name == "room" else 55)
    devices = {DeviceRef("switch.relay"): DeviceReading(ON)}
    control.step(Readings(meters=Meters(outdoor_c=0), devices=devices, loads={"load": readings}), NOW)
    flat = np.ones(192)
    outlook = Outlook(Slots.ahead_of(NOW), 0.3 * flat, 0 * flat, flat < 0, 0 * flat, 0 * flat, outdoor_c=0 * flat)
    return control.request(outlook, NOW).problem.loads[0]


def heat_needed_kw(control, name):
    if name != "room":
        return 4 * control.loads["load"].estimator.use.expected_kwh_in(Slots(NOW, 96), UTC)
    model = model_of(control, name)
    return (model.loss_kw_per_k * (model.min_c.min() - model.ambient_c) - model.gain_kw)[:96]


@pytest.mark.parametrize("name", LOADS)
def test_history_is_learned_from_kept_over_a_restart_and_forgotten_on_request(name):
    control, assumed_kw = home(name), heat_needed_kw(home(name), name)
    load = control.loads["load"]
    adopt = load.estimator.fit_history(week_of(name), UTC)
    assert (load.wants_history, load.estimator.model_error) == (True, None)

    adopt()
    control = home(name, json.loads(json.dumps(control.stored())))
    load, learned_kw = control.loads["load"], heat_needed_kw(control, name)

    assert (load.wants_history, load.estimator.model_error > 0) == (False, True)
    assert learned_kw.sum() > 1.5 * assumed_kw.sum()
    assert name == "room" or learned_kw.argmax() // 4 in (15, 16)
    load.reset_model()
    assert (load.wants_history, load.estimator.model_error) == (False, None)
    assert heat_needed_kw(control, name) == pytest.approx(assumed_kw)


@pytest.mark.parametrize("name", LOADS)
def test_empty_history_changes_nothing_and_is_not_asked_for_again(name):
    control, nothing = home(name), np.full(WEEK.count, np.nan)

    control.loads["load"].estimator.fit_history(Past(WEEK, nothing, nothing, nothing), UTC)()

    assert not control.loads["load"].wants_history
    assert heat_needed_kw(control, name) == pytest.approx(heat_needed_kw(home(name), name))


def test_room_is_planned_further_inside_its_band_while_its_error_is_large():
    def floor_c(error_k):
        stored = home("room").stored()
        stored["loads"]["load"]["model"]["error_k"] = error_k
        return model_of(home("room", stored), "room").min_c[-1]

    assert [floor_c(error_k) for error_k in (0.1, 0.8, 3)] == pytest.approx([20, 20.5, 20.9])


class HouseWithMeteredTank(unruly_house.UnrulyHouse):
    def readings(self):
        readings = super().readings()
        if "tank" not in readings.loads:
            return readings
        return replace(readings, loads={**readings.loads, "tank": LoadReadings(power_kw=3 * self.draws("tank"))})


@pytest.mark.parametrize(
    "kind", [METER | {"thermostat_c": 70}, {"hours_per_day": 5, "longest_pause_hours": 10}], ids=["metered", "timed"]
)
def test_tank_with_no_sensor_breaks_no_rest_is_shed_and_is_handed_back(monkeypatch, kind):
    loads = unruly_house.SPEC.loads
    data = {
        key: value for key, value in (unruly_house.TANK | unruly_house.RESTS).items() if key not in ("min_c", "max_c")
    } | kind
    spec = replace(unruly_house.SPEC, loads={**loads, "tank": LoadSpec.parse(Kind.WATER_HEATER, data)})
    monkeypatch.setattr(unruly_house, "SPEC", spec)
    house = HouseWithMeteredTank(seed=0)

    house.live(hours=300)
    house.calm_down()

    house.check_nothing_is_held()
    assert house.seen["long overloads"]


@pytest.mark.parametrize(("celsius", "is_frozen"), [(22.3, False), (55.3, True)])
def test_only_hot_water_must_cool_so_a_sensor_in_cold_water_may_stand_still(celsius, is_frozen):
    control = home("sensor", {"automatic": False})
    devices = {DeviceRef("switch.relay"): DeviceReading(OFF)}
    readings = Readings(meters=Meters(), devices=devices, loads={"load": LoadReadings(temperature_c=celsius)})

    for quarter in range(32):
        control.step(readings, NOW + quarter * timedelta(minutes=15))

    assert control.loads["load"].thermometer.is_faulty is is_frozen


def watch(control, readings_c):
    """A reading each quarter of an hour, with the relay off."""
    devices = {DeviceRef("switch.relay"): DeviceReading(OFF)}
    for quarter, celsius in enumerate(readings_c):
        readings = Readings(devices=devices, loads={"load": LoadReadings(temperature_c=celsius)})
        control.step(readings, NOW + quarter * timedelta(minutes=15))
    return control.loads["load"]


@pytest.mark.parametrize("celsius", [50, (125 - 32) / 1.8], ids=["°C", "°F"])
@pytest.mark.parametrize(("hours", "is_frozen"), [(8, False), (12, True)])
def test_sensor_of_whole_degrees_may_stand_still_for_longer(celsius, hours, is_frozen):
    load = watch(home("sensor", {"automatic": False}), [celsius] * 4 * hours)

    assert load.thermometer.is_faulty is is_frozen


def test_whole_degree_lost_to_cooling_is_not_taken_for_cold_water_under_a_high_sensor():
    stored = home("sensor", {"automatic": False}).stored()
    stored["loads"]["load"]["model"]["belief"]["scores"] = {"low_element 0.82": 20}
    control, tank = home("sensor", stored), Tank(relay_on=False, layers_c=[60.4] * 10, loss_kw_per_k=0.0012)
    control.loads["load"].away.set_away(away=True)

    load = watch(control, (round(tank.sensor_c + tank.step(900)) for _ in range(48)))

    assert load.hot_water.hot_litres == pytest.approx(200 * (tank.mean_c - 10) / 30, rel=0.15)


@pytest.mark.parametrize(("before", "after"), [("meter", "sensor and meter"), ("sensor and meter", "meter")])
def test_use_that_was_learned_is_kept_when_a_sensor_is_added_or_removed(before, after):
    control = home(before)
    control.loads["load"].estimator.fit_history(week_of(before), UTC)()
    learned_kw = heat_needed_kw(control, before)

    control = home(after, json.loads(json.dumps(control.stored())))

    assert heat_needed_kw(control, after) == pytest.approx(learned_kw, abs=0.01)
    control.loads["load"].reset_model()
    assert home(after, control.stored()).loads["load"].estimator.model_error is None


@pytest.mark.parametrize(("automatic", "learns"), [(True, True), (False, False)])
def test_room_with_no_device_learns_nothing_from_runs_that_are_only_shown(automatic, learns):
    kind, config = LOADS["room"]
    config = {key: value for key, value in config.items() if key not in ("device", "power_sensor")}
    control = HomeControl(
        HomeSpec(zone=UTC, loads={"load": LoadSpec.parse(kind, config)}), {"automatic": automatic}, NOW
    )

    load = watch(control, [19, 19.1] * 12)

    assert load.status.run
    assert (load.estimator.model_error is not None) is learns


@pytest.mark.parametrize(("element_kw", "faults"), [(3, set()), (0, {"thermostat_low"})], ids=["heats", "open"])
def test_heat_that_goes_in_below_a_high_sensor_is_not_taken_for_an_open_thermostat(element_kw, faults):
    control, seen = home("sensor"), set()
    tank = Tank(element_kw=element_kw, target_c=70, layers_c=[12.0] * 6 + [54.0] * 4)
    control.loads["load"].boost.set_boost(control.context(NOW), boost=True)
    devices = {DeviceRef("switch.relay"): DeviceReading(ON)}

    for minute in range(0, 210 if faults else 125, 5):
        now, loads = NOW + timedelta(minutes=minute), {"load": LoadReadings(temperature_c=round(tank.layers_c[7], 1))}
        control.step(Readings(devices=devices, loads=loads), now)
        seen |= {fault.kind for fault in control.loads["load"].faults(control.context(now))}
        tank.step(300)

    assert seen == faults


SENSED, ONLY_METERED = LOADS["sensor"][1], LOADS["meter"][1]
TIMED = RELAY | {"volume_l": 200, "hours_per_day": 5, "longest_pause_hours": 10, "legionella": False}
DAY = timedelta(days=1)


def home_with(config, stored=None):
    return HomeControl(HomeSpec(zone=UTC, loads={"load": LoadSpec.parse(Kind.WATER_HEATER, config)}), stored or {}, NOW)


def show(control, now, *, relay=ON, **sensors):
    readings = Readings(
        devices={DeviceRef("switch.relay"): DeviceReading(relay)}, loads={"load": LoadReadings(**sensors)}
    )
    return control.step(readings, now)


def request_at(control, now):
    flat = np.zeros(192)
    return control.request(Outlook(Slots.ahead_of(now), flat + 0.3, flat, flat < 0, flat, flat), now)


def plan_at(control, now):
    control.accept(answer(request_at(control, now), Method.PAPER), now)


def test_away_heats_a_tank_whose_sensor_nears_freezing_although_its_top_is_thought_warm():
    stored = home_with(SENSED).stored()
    stored["loads"]["load"] |= {"away": True, "model": {"belief": {"scores": {"low_element 0.28": 20}}}}
    control = home_with(SENSED, stored)
    load = control.loads["load"]
    for minute, celsius in enumerate([55.5, 46.5, 37.5, 28.5, 19.5, 11.5]):
        show(control, NOW + timedelta(minutes=minute), relay=OFF, temperature_c=celsius)
    plan_at(control, NOW + timedelta(minutes=5))

    show(control, NOW + timedelta(minutes=6), relay=OFF, temperature_c=4.5)

    assert load.estimator.water.top_c > 15
    assert (load.status.run, load.status.reason) == (True, "too_cold")


@pytest.mark.parametrize("ahead", [timedelta(0), 365 * DAY], ids=["right clock", "clock set back"])
def test_away_fills_a_tank_with_only_a_meter_each_week_as_nothing_would_show_frost(ahead):
    control, runs = home_with(ONLY_METERED), []
    load = control.loads["load"]
    for minute, power_kw in enumerate([3, 0, 0, 0]):
        show(control, NOW + ahead + timedelta(minutes=minute), power_kw=power_kw)
    load.away.set_away(away=True)
    show(control, NOW + timedelta(minutes=4), power_kw=0)

    for now in (NOW + 6.9 * DAY, NOW + 7.1 * DAY):
        show(control, now, power_kw=None)
        plan_at(control, now)
        show(control, now, power_kw=0)
        runs.append(load.status.run)

    assert runs == [False, True]


@pytest.mark.parametrize(
    "config",
    [
        SENSED | {"volume_l": 10, "power_kw": 50, "legionella": True, "legionella_days": 1},
        ONLY_METERED | {"volume_l": 10, "power_kw": 20},
        TIMED | {"volume_l": 3000, "power_kw": 0.5},
    ],
    ids=["sensed", "metered", "timed"],
)
def test_no_size_and_power_that_the_form_allows_stop_the_homes_planning(config):
    control = home_with(config)
    control.loads["load"].away.set_away(away=True)
    control.loads["load"].away.set_away(away=False)

    for now, celsius in ((NOW, 50.1), (NOW + DAY / 2, 50.2)):
        show(control, now, temperature_c=celsius, power_kw=config["power_kw"])

        assert request_at(control, now).problem.loads


def test_clock_that_was_a_year_ahead_puts_off_no_legionella_cycle_and_draws_out_no_boost():
    control, ahead = home_with(SENSED | {"legionella": True, "max_c": 70}), NOW + 365 * DAY
    load = control.loads["load"]
    show(control, ahead, temperature_c=60.5)
    load.boost.set_boost(control.context(ahead), boost=True)

    show(control, NOW, temperature_c=55.5)
    show(control, NOW + timedelta(hours=4), temperature_c=55.6)

    assert (load.disinfection.legionella_due_at(NOW), load.state.boost_until) == (NOW + 7 * DAY, None)


def test_legionella_cycle_that_failed_while_the_clock_was_ahead_is_planned_again():
    control = home_with(SENSED | {"legionella": True, "legionella_days": 1})
    for days, celsius in ((0, 50.1), (30, 50.2), (31, 50.3), (1, 50.4)):
        show(control, NOW + days * DAY, relay=OFF, temperature_c=celsius)
        request = request_at(control, NOW + days * DAY)

    assert request.problem.loads[0].min_c.max() == pytest.approx(60, abs=0.1)


def test_limit_that_was_seen_while_the_clock_was_ahead_is_tried_again_after_three_days():
    control, ahead = home("sensor and meter"), NOW + 365 * DAY
    load = control.loads["load"]
    load.runner.set_run(control.context(ahead), run=True)
    for minute in (0, 5, 20):
        show(control, ahead + timedelta(minutes=minute), temperature_c=55.5, power_kw=0)
    assert load.reachable_c == 55.5

    show(control, NOW, temperature_c=55.4, power_kw=3)
    show(control, NOW + 3.1 * DAY, temperature_c=55.3, power_kw=3)

    assert load.reachable_c == 60


@pytest.mark.parametrize("days", [1, 4000])
def test_clock_that_is_set_back_changes_nothing_of_the_heat_that_a_room_has_stored(days):
    control, stored = home("room"), []

    for now in (NOW, NOW + timedelta(hours=1), NOW - days * DAY):
        show(control, now, temperature_c=22, power_kw=3)
        stored.append(control.loads["load"].stored_heat(control.context(now)))

    assert stored[2] == stored[1]
