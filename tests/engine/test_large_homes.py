"""Homes of full size, on which `planned` checks every rule."""

import json
import subprocess
import sys

import pytest

from custom_components.lowtide.engine import parse_problem, plan_to_json, solve

from . import rules
from .homes import FAMILIES, FEATURES, large_home, planned, with_features

CAN_BE_MET = [family for family in FAMILIES if family != "troubled"]


def gross_bill(problem, plan):
    used_kwh = (sum(problem["base_kw"]) + sum(map(sum, plan["power_kw"].values()))) * rules.hours(problem)
    return used_kwh * sum(map(abs, problem["import_price"])) / rules.slots(problem)


@pytest.mark.parametrize("family", CAN_BE_MET)
def test_plan_is_at_least_as_good_as_the_papers(family):
    problem = large_home(family, 0)

    plan, papers = planned(problem), planned(problem, "paper")

    assert plan["objective"] <= papers["objective"] + 1e-4 * gross_bill(problem, plan)
    assert len(plan["shortfalls"]) <= len(papers["shortfalls"])
    assert papers["shortfalls"] or plan["lower_bound"] <= papers["cost"]


@pytest.mark.parametrize("family", ["tank", "solar", "paper", "full", "breaker", "flat"])
def test_plain_home_misses_nothing_and_is_proven_near_the_best(family):
    problem = large_home(family, 2)

    plan = planned(problem)

    assert plan["shortfalls"] == []
    assert plan["cost"] - plan["lower_bound"] < 0.03 * gross_bill(problem, plan)


@pytest.mark.parametrize("features", [*([feature] for feature in FEATURES), FEATURES], ids=" and ".join)
@pytest.mark.parametrize("family", ["breaker", "product", "passive"])
def test_home_with_more_to_mind_misses_no_comfort_and_keeps_the_breaker(family, features):
    problem = with_features(large_home(family, 1, count=96), features, seed=1)

    plan = planned(problem)

    assert {shortfall["kind"] for shortfall in plan["shortfalls"]} <= {"quiet_hours"}


@pytest.mark.parametrize("seed", range(6))
def test_home_that_cannot_be_met_gets_a_plan_whose_loads_add_no_overload(seed):
    problem = large_home("troubled", seed, count=96)
    for load in problem["loads"]:
        load.pop("started", None)
        load.get("switching", {}).update(forced=[], locked_slots=0)

    plans = planned(problem), planned(problem | {"loads": []})

    overload, unavoidable = (sum(max(kw - problem["import_limit_kw"], 0) for kw in plan["grid_kw"]) for plan in plans)
    assert overload == pytest.approx(unavoidable)
    assert {"washer", "car", "grid"} <= {shortfall["load"] for shortfall in plans[0]["shortfalls"]}


def test_more_loads_than_one_search_takes_share_a_breaker():
    problem = large_home("full", 0, count=96)
    tank, *_, car, room = problem["loads"]
    problem["loads"] += [load | {"name": f"other {load['name']}"} for load in (tank, car, room, car | {"name": "van"})]

    assert planned(problem | {"import_limit_kw": 9})["shortfalls"] == []


@pytest.mark.parametrize("rate", [100, 25_000])
def test_plan_is_as_good_in_any_currency(rate):
    problem = large_home("full", 0, count=96)
    converted = problem | {name: [rate * price for price in problem[name]] for name in ("import_price", "export_price")}
    converted["battery"] = problem["battery"] | {"wear_per_kwh": rate * problem["battery"]["wear_per_kwh"]}

    plan, other = planned(problem), plan_to_json(solve(parse_problem(converted)))

    assert other["lower_bound"] / rate == pytest.approx(plan["lower_bound"])
    assert other["cost"] / rate == pytest.approx(plan["cost"], abs=1e-3 * gross_bill(problem, plan))


def test_same_problem_gets_the_same_plan_whatever_was_planned_before():
    document = with_features(large_home("product", 0, count=96), FEATURES, seed=0)
    problem = parse_problem(document)

    first = plan_to_json(solve(problem))
    solve(parse_problem(large_home("flat", 0, count=96)))

    assert plan_to_json(solve(problem)) == first == planned(document)


def test_referee_finds_every_target_met(shared):
    lines = [
        json.dumps({"problem": str(path), "seconds": 0} | planned(json.loads(path.read_text())))
        for path in (shared / "problems").glob("*.json")
    ]

    command = [sys.executable, shared / "tools" / "referee.py", shared / "problems"]
    verdict = subprocess.run(command, input="\n".join(lines), capture_output=True, text=True, check=False)

    assert verdict.returncode == 0, verdict.stdout + verdict.stderr
