"""Replans that start from the last plan, and the prices that a plan leaves for one load."""

import math
import random

import numpy as np
import pytest

from custom_components.lowtide.engine import Method, Start, marginal_prices, parse_problem, solve

from . import brute_force
from .homes import BILL_FEATURES, FEATURES, battery, building, cycle, energy, home, large_home, small_home, thermal
from .test_large_homes import gross_bill
from .test_solver import checked


@pytest.mark.parametrize("family", ["tank", "solar", "full", "breaker", "product", "passive"])
def test_replan_is_nearly_as_good_as_a_thorough_plan(family):
    problem = large_home(family, 3, count=96)
    last = solve(parse_problem(problem))
    problem["loads"][0]["initial_c"] -= 1.5

    plan, thorough = checked(problem, start=Start(power_kw=last.power_kw)), checked(problem)

    assert plan["fallback_cause"] is None
    assert plan["objective"] - thorough["objective"] < 0.015 * gross_bill(problem, plan)
    assert plan["lower_bound"] == pytest.approx(thorough["lower_bound"], abs=1e-4)


@pytest.mark.parametrize("feature", [None, *FEATURES, *BILL_FEATURES])
def test_replan_from_any_start_keeps_the_rules_and_has_no_needless_shortfall(feature):
    for seed in range(12):
        rng, problem = random.Random(seed), small_home(seed, 1 + seed % 2, seed % 3 == 0, feature)
        names = ["load 0", "load 1", "gone"]
        power_kw = {name: np.array(rng.choices([0.0, 1, 2], k=rng.randrange(12))) for name in names}
        promised = {name: tuple(rng.choices([True, False], k=rng.randrange(12))) for name in names}

        known = {"proposed_kw" if seed % 4 < 2 else "power_kw": power_kw}

        plan = checked(problem, start=Start(**known, promised=promised, change_cost=0.01))

        assert plan["fallback_cause"] is None
        assert not plan["shortfalls"] or checked(problem)["shortfalls"]


def test_bound_of_a_lone_load_is_never_above_the_best_plan():
    problems = [problem for seed in range(90) if "min_c" in (problem := small_home(seed, 1, False))["loads"][0]]
    bests = [(problem, best) for problem in problems if (best := brute_force.best(problem))]

    assert len(bests) > 15
    for problem, best in bests:
        assert checked(problem, start=Start())["lower_bound"] <= best.cost + 1e-6


@pytest.mark.parametrize(
    "load", [cycle([1], 2), energy(1, 2), thermal(min_c=[15, 20.5])], ids=lambda load: load["kind"]
)
@pytest.mark.parametrize(("later_price", "power_kw"), [(0.195, [1, 0]), (0.1, [0, 1])])
def test_promise_is_kept_unless_a_change_gains_more_than_it_costs(load, later_price, power_kw):
    start = Start(promised={load["name"]: (True,)}, change_cost=0.01)

    plan = checked(home([0.2, later_price], load), start=start)

    assert (plan["power_kw"][load["name"]], plan["penalty"]) == (power_kw, 0)


@pytest.mark.parametrize(("later_price", "power_kw"), [(0.19, [1, 0]), (0.1, [0, 1])])
def test_proposed_schedule_is_kept_unless_it_is_clearly_dearer(later_price, power_kw):
    load = energy(1, 2)

    plan = checked(home([0.2, later_price], load), start=Start(proposed_kw={load["name"]: np.array([1.0, 0.0])}))

    assert plan["power_kw"][load["name"]] == power_kw


def test_building_is_replanned_exactly():
    problem = large_home("tank", 0, count=48) | {"loads": [building(random.Random(0), 48)]}

    assert checked(problem, start=Start()) == checked(problem)


@pytest.mark.parametrize(
    ("fields", "prices"),
    [
        ({}, [0.1, 0.3, 0.4]),
        ({"solar_kw": [0, 1, 5], "export_price": 0.05}, [0.1, 0.175, 0.05]),
        ({"base_kw": [0, 2, 0], "import_limit_kw": 3}, [0.1, math.inf, 0.4]),
        ({"battery": battery(max_kwh=9, charge_kw=9, discharge_kw=9), "base_kw": 1}, [0.1, 0.1, 0.1]),
        ({"battery": battery(max_kwh=9, initial_kwh=3, steerable=False), "base_kw": 2}, [0.1, 0.3, 0.4]),
        ({"peak_charges": [{"price_per_kw": 1, "earliest": 1, "deadline": 2, "today_kw": 1}]}, [0.1, 0.8, 0.4]),
        ({"own_meters": [{"loads": ["pump"], "import_price": [0.2] * 3, "supplied": [False]}]}, [math.inf, 0.2, 0.2]),
    ],
    ids=["grid", "sun", "breaker", "battery", "battery at its limit", "peak", "own meter"],
)
def test_marginal_price_is_what_the_load_would_add(fields, prices):
    problem = parse_problem(home([0.1, 0.3, 0.4], energy(0, 3), **fields))

    assert marginal_prices(problem, solve(problem), "pump", 2) == pytest.approx(prices, abs=1e-6)


@pytest.mark.parametrize("method", list(Method))
def test_loads_with_no_choice_get_their_only_plan_with_its_cost_as_the_bound(method):
    loads = cycle([1], 2, started=True), thermal(switching={"forced": [False, True]})

    plan = checked(home([0.3, 0.1], *loads), method=method)

    assert (plan["power_kw"], plan["method"]) == ({"washer": [1, 0], "room": [0, 1]}, method)
    assert plan["lower_bound"] == plan["cost"]


@pytest.mark.parametrize(
    "fields",
    [
        {},
        {"peak_charges": [{"price_per_kw": 1, "earliest": 0, "deadline": 4, "today_kw": 5}]},
        {"own_meters": [{"loads": ["pump"], "import_price": [0.2, 0.2, 0.15, 0.15]}]},
    ],
    ids=["home", "peak charge", "own meter"],
)
def test_replan_leaves_dearer_slots_on_a_meter_with_no_other_use(fields):
    start = Start(power_kw={"pump": np.array([1.0, 1])})

    plan = checked(home([0.2, 0.2, 0.15, 0.15], energy(2, 4), **fields), start=start)

    assert plan["power_kw"]["pump"] == [0, 0, 1, 1]
