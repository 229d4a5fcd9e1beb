import json
import subprocess
import sys
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from custom_components.lowtide.engine import (
    Battery,
    CycleLoad,
    EnergyLoad,
    Method,
    Problem,
    ShortfallKind,
    Switching,
    ThermalLoad,
    assess,
    parse_problem,
    plan_to_json,
    solve,
)
from custom_components.lowtide.engine.paper import plan_by_paper

from .homes import random_cycle, random_energy, random_full_home, random_home, random_thermal


def home(price, *loads, base_kw=0.0, solar_kw=0.0, export_price=0.0, **fields):
    def series(values):
        return np.zeros(len(price)) + values

    return Problem(
        slot_minutes=60,
        import_price=series(price),
        export_price=series(export_price),
        base_kw=series(base_kw),
        solar_kw=series(solar_kw),
        loads=loads,
        **fields,
    )


def battery(**fields):
    lossless = {"charge_efficiency": 1, "discharge_efficiency": 1, "wear_per_kwh": 0, "grid_charging": False}
    empty = {"min_kwh": 0, "max_kwh": 10, "initial_kwh": 0, "final_kwh": 0, "charge_kw": 5, "discharge_kw": 5}
    return Battery(**(lossless | empty | fields))


def cycle(name="washer", profile_kw=(2,), earliest=0, deadline=100, **fields):
    return CycleLoad(name=name, profile_kw=np.array(profile_kw, float), earliest=earliest, deadline=deadline, **fields)


def room(slots, initial_c=21.0, **fields):
    series = {"heat_per_kw": 3.0, "ambient_c": 5.0, "gain_kw": 0.0, "min_c": 20.0, "max_c": 23.0}
    numbers = {"name": "room", "power_kw": 2, "capacity_kwh_per_k": 8, "loss_kw_per_k": 0.2, "initial_c": initial_c}
    return ThermalLoad(**numbers, **{name: np.full(slots, value) for name, value in series.items()}, **fields)


def schedules_of(load, slots):
    if isinstance(load, CycleLoad):
        return [load.power_from(start, slots) for start in (*range(slots - len(load.profile_kw) + 1), slots)]
    return [np.array(on) for on in product([0.0, load.power_kw], repeat=slots)]


def kinds(plan):
    return {shortfall.kind for shortfall in plan.shortfalls}


def assert_matches_brute_force(problem):
    names = [load.name for load in problem.loads]
    soonest = {
        load.name: [load.power_from(load.first_start(problem), problem.slots)]
        for load in problem.loads
        if isinstance(load, CycleLoad)
    }
    choices = product(*(schedules_of(load, problem.slots) + soonest.get(load.name, []) for load in problem.loads))
    plans = [assess(problem, dict(zip(names, powers, strict=True))) for powers in choices]
    plan = plan_by_paper(problem)
    assert plan.objective == pytest.approx(min(each.objective for each in plans), rel=1e-9, abs=1e-9)
    assert plan.lower_bound <= min((each.cost for each in plans if not each.shortfalls), default=np.inf) + 1e-9


@pytest.mark.parametrize("make_load", [random_cycle, random_energy, random_thermal])
@pytest.mark.parametrize("seed", range(30))
def test_one_load_without_a_battery_gets_the_best_plan_there_is(make_load, seed):
    random = np.random.default_rng(seed)
    limit_kw = float(random.choice([np.inf, 3.2]))
    assert_matches_brute_force(random_home(random, 6, [make_load(random, 6)], import_limit_kw=limit_kw))


@pytest.mark.parametrize("seed", range(30))
def test_cycle_and_its_follower_get_the_best_plan_there_is(seed):
    random = np.random.default_rng(seed)
    dryer = replace(random_cycle(random, 10, "dryer"), after="washer", started=False)
    assert_matches_brute_force(random_home(random, 10, [dryer, random_cycle(random, 10, "washer")]))


@pytest.mark.parametrize("seed", range(60))
def test_any_home_gets_a_plan_that_its_loads_can_run_and_that_adds_no_overload(seed):
    random = np.random.default_rng(seed)
    problem = random_full_home(random, int(random.choice([1, 3, 16, 32])))

    plan = plan_by_paper(problem)

    again = assess(problem, plan.power_kw, plan.battery_kw)
    assert (plan.method, plan.cost) == (Method.PAPER, pytest.approx(again.cost))
    assert kinds(plan) == kinds(again)
    assert ShortfallKind.BROKEN_RULE not in kinds(plan)
    assert plan_to_json(plan_by_paper(problem)) == plan_to_json(plan)
    if ShortfallKind.OVER_LIMIT in kinds(plan):
        assert ShortfallKind.OVER_LIMIT in kinds(solve(problem))


def test_load_runs_on_surplus_sun_in_a_home_without_a_battery():
    plan = plan_by_paper(home([0.2, 0.3, 0.3], cycle(), base_kw=0.5, solar_kw=[0, 3, 0], export_price=0.05))
    assert plan.power_kw["washer"].tolist() == [0, 2, 0]


def test_load_waits_for_stored_sun_rather_than_buy_at_the_lowest_price():
    plan = plan_by_paper(home([0.1, 0.3, 0.3], cycle(), solar_kw=[0, 1, 1], battery=battery()))
    assert (plan.power_kw["washer"].tolist(), plan.cost) == ([0, 0, 2], 0)


def test_load_does_not_count_on_energy_that_the_battery_must_end_with():
    plan = plan_by_paper(home([0.1, 0.3, 0.3], cycle(), solar_kw=[0, 1, 1], battery=battery(final_kwh=2)))
    assert (plan.power_kw["washer"].tolist(), plan.shortfalls) == ([2, 0, 0], ())


def test_load_takes_a_negative_price_rather_than_stored_energy():
    plan = plan_by_paper(home([0.1, -0.2], cycle(), battery=battery(initial_kwh=5)))
    assert plan.cost == pytest.approx(-0.4)


def test_load_goes_first_when_another_took_the_only_slot_that_it_had():
    car = EnergyLoad(name="car", power_kw=2, energy_kwh=2, earliest=0, deadline=1)
    plan = plan_by_paper(home([0.1, 0.3], cycle(), car, import_limit_kw=3))
    assert (plan.power_kw["washer"].tolist(), plan.shortfalls) == ([0, 2], ())


def test_cycle_leaves_room_for_a_slot_that_a_person_has_forced():
    plan = plan_by_paper(home([0.1, 0.3], cycle(), room(2, switching=Switching(forced=(True,))), import_limit_kw=3))
    assert (plan.power_kw["washer"].tolist(), plan.shortfalls) == ([0, 2], ())


def test_cycle_leaves_room_for_the_minimum_run_after_a_forced_slot():
    heater = room(3, switching=Switching(forced=(True,), min_run_slots=2))
    plan = plan_by_paper(home([0.2, 0.1, 0.3], cycle(), heater, import_limit_kw=3))
    assert (plan.power_kw["washer"].tolist(), plan.shortfalls) == ([0, 0, 2], ())


def test_minimum_run_of_a_forced_slot_is_finished_outside_the_window():
    forced = Switching(forced=(True,), min_run_slots=2)
    pump = EnergyLoad(name="pump", power_kw=1, energy_kwh=0, earliest=3, deadline=4, switching=forced)
    assert plan_by_paper(home([1, 1, 1, 1], pump)).power_kw["pump"].tolist() == [1, 1, 0, 0]


def test_follower_that_draws_nothing_before_the_horizon_breaks_no_rule():
    dryer = cycle("dryer", profile_kw=[0, 0, 1], after="washer")
    plan = plan_by_paper(home([0.3, 0.1, 0.3], cycle(), dryer))
    assert ShortfallKind.BROKEN_RULE not in kinds(plan)


def test_battery_carries_a_load_that_the_breaker_alone_could_not():
    plan = plan_by_paper(home([0.1, 0.3], cycle(profile_kw=[4]), battery=battery(initial_kwh=2), import_limit_kw=3))
    assert (plan.power_kw["washer"].sum(), plan.shortfalls) == (4, ())


def test_load_is_left_out_rather_than_trip_the_breaker_when_the_battery_is_empty():
    plan = plan_by_paper(home([0.1, 0.3], cycle(profile_kw=[4]), battery=battery(), import_limit_kw=3))
    assert kinds(plan) == {ShortfallKind.ENERGY_MISSING}


@pytest.mark.parametrize("store", [battery(grid_charging=True), battery(steerable=False, initial_kwh=2)])
def test_load_leaves_the_battery_what_a_peak_of_the_base_load_needs(store):
    problem = home([0.1, 0.2, 0.3], cycle(), base_kw=[0, 5, 0], battery=store, import_limit_kw=3)
    plan = plan_by_paper(problem)
    assert (plan.power_kw["washer"].tolist(), plan.shortfalls) == ([0, 0, 2], ())


def test_cold_room_is_heated_at_once_whatever_the_price():
    plan = plan_by_paper(home([9, 9, 9, 9, 0, 0], room(6, initial_c=18.5)))
    assert plan.power_kw["room"][:4].tolist() == [2, 2, 2, 2]
    assert kinds(plan) == {ShortfallKind.TOO_COLD}


def test_longest_horizon_with_long_minimum_times_is_met():
    slow = Switching(min_run_slots=20, min_rest_slots=20)
    car = EnergyLoad(name="car", power_kw=3, energy_kwh=30, earliest=0, deadline=2016, switching=slow)
    loads = (room(2016, switching=slow, final_c=21), car, cycle(profile_kw=[1] * 90, deadline=2016))
    waves = np.sin(np.arange(2016) / 200)
    problem = home(0.2 + 0.1 * waves, *loads, solar_kw=3 * waves.clip(min=0), battery=battery())
    plan = plan_by_paper(replace(problem, slot_minutes=1))
    assert plan.shortfalls == ()
    assert plan.power_kw["car"].sum() / 60 == pytest.approx(30)
    assert plan.temperature_c["room"][-1] >= 21


def test_referee_accepts_a_plan_for_each_shared_problem(shared):
    lines = [
        json.dumps(
            {"problem": path.name, "seconds": 0}
            | plan_to_json(plan_by_paper(parse_problem(json.loads(path.read_text()))))
        )
        for path in sorted((shared / "problems").glob("*.json"))
    ]
    command = [sys.executable, shared / "tools" / "referee.py", shared / "problems"]
    verdict = subprocess.run(command, input="\n".join(lines), capture_output=True, text=True, check=False).stdout
    assert "36 of 36 valid" in verdict, verdict
