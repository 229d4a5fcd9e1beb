"""A building with air and mass, against an exact solver and in whole homes."""

import random

import highspy
import numpy as np
import pytest

from custom_components.lowtide.engine import ProblemError, assess, parse_problem, problem_to_json, solve, time_limit

from . import brute_force, rules
from .homes import building, cycle, energy, home, large_home, planned, with_features
from .test_solver import checked

both_planners = pytest.mark.parametrize("method", ["joint", "paper"])


def house(**fields):
    """Takes 1 kW to stay at 20 °C."""
    load = {"kind": "building", "name": "room", "power_kw": 4, "air_kwh_per_k": 2, "mass_kwh_per_k": 10}
    load |= {"coupling_kw_per_k": 1, "loss_kw_per_k": 0.15, "initial_c": 20, "initial_mass_c": 20}
    return load | {"heat_per_kw": 3, "ambient_c": 0, "gain_kw": 0, "min_c": 20, "max_c": 23} | fields


def total(problem, plan):
    load = problem["loads"][-1]
    end = rules.building_course(problem, load, plan["power_kw"]["room"])[-1]
    return plan["cost"] + plan["penalty"] - rules.end_value(load, *end)


def exact(problem):
    """The least total of a mixed-integer program that picks a schedule for each other load. None if there is none."""
    *others, load = problem["loads"]
    highs, hours, slots = highspy.Highs(), rules.hours(problem), range(rules.slots(problem))
    highs.silent()
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("mip_rel_gap", 0)
    forced = load.get("forced_kw")
    power = [highs.addVariable(rules.at(forced, slot, 0), rules.at(forced, slot, load["power_kw"])) for slot in slots]
    idle = np.array(rules.building_course(problem, load, [0] * len(slots)))
    per_kw = np.stack(
        [rules.building_course(problem, load, unit) - idle for unit in np.eye(len(slots))], axis=-1
    ).round(8)
    course = [[highs.qsum(power * per_kw[slot, part]) + idle[slot, part] for part in range(2)] for slot in slots]
    cost = -rules.end_value(load, *course[-1])
    demand = [kw + unsteered for kw, unsteered in zip(power, rules.demand(problem, {}), strict=True)]
    for other in others:
        picks = [(highs.addBinary(), kws) for kws in brute_force.schedules(problem, other)]
        highs.addConstr(sum(pick for pick, _ in picks) == 1)
        demand = [demand[slot] + sum(pick * kws[slot] for pick, kws in picks) for slot in slots]
        for slot in slots if other["name"] in rules.at(problem.get("exclusive"), 0, []) else ():
            highs.addConstr(power[slot] <= load["power_kw"] * sum(pick * (not kws[slot]) for pick, kws in picks))
    steps = np.diff(per_kw[:, 0], axis=0, prepend=0) * rules.direction(load)
    moves = [highs.qsum(power * step) + rise for step, rise in zip(steps, rules.rises(load, idle[:, 0]), strict=True)]
    rises = zip(moves, rules.most_rises(problem, load), strict=True)
    for slot, ((air, _), usual, (rise, most)) in enumerate(zip(course, rules.reference(load), rises, strict=True)):
        bought, sold, strayed = highs.addVariable(0, problem["import_limit_kw"]), *highs.addVariables(2)
        outside = highs.addVariable(0, np.inf if "discomfort_cost_per_k_hour" in load else 0)
        highs.addConstrs(bought - sold == demand[slot], strayed >= air - usual, strayed >= usual - air, rise <= most)
        highs.addConstrs(air + outside >= load["min_c"][slot], air - outside <= load["max_c"][slot])
        cost += hours * (bought * problem["import_price"][slot] - sold * problem["export_price"][slot])
        cost += hours * load.get("straying_cost_per_k_hour", 0) * strayed
        cost += hours * load.get("discomfort_cost_per_k_hour", 0) * outside
    highs.minimize(cost)
    return highs.getObjectiveValue() if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal else None


def small_house(seed, count, *others):
    rng = random.Random(seed)
    prices, sun = [rng.uniform(0.1, 0.4) for _ in range(count)], [rng.choice([0, 0, 2]) for _ in range(count)]
    fields = {"export_price": 0.05, "base_kw": 0.5, "solar_kw": sun, "import_limit_kw": rng.choice([3, 9])}
    exclusive = [["pump", "room"]] if others and seed % 2 else []
    return home(prices, *others, building(rng, count, hours=1), exclusive=exclusive, **fields)


def excesses(problems):
    found = []
    for problem in problems:
        plan, papers, best = planned(problem), planned(problem, "paper"), exact(problem)
        if best is None:
            assert plan["shortfalls"]
        else:
            assert plan["shortfalls"] == [] or "discomfort_cost_per_k_hour" in problem["loads"][-1]
            assert papers["shortfalls"] or total(problem, papers) >= best - 1e-5
            found.append(total(problem, plan) - best)
    return found


def test_building_alone_gets_the_exact_optimum():
    found = excesses(small_house(seed, 24) for seed in range(20))

    assert len(found) >= 15
    assert found == pytest.approx([0] * len(found), abs=1e-5)


@pytest.mark.parametrize(("first_seed", "mean_excess"), [(0, 0.01), (1, 0.1)], ids=["no rival", "a rival"])
def test_building_among_other_loads_comes_near_the_exact_optimum(first_seed, mean_excess):
    """The bills are about 2. A rival takes whole hours, whose cost to the building the search only estimates."""
    others = cycle([2, 1], 8), energy(4, 8, power_kw=2)

    found = excesses(small_house(seed, 8, *others) for seed in range(first_seed, 20, 2))

    assert len(found) >= 8
    assert min(found) > -1e-5
    assert sum(found) / len(found) < mean_excess


@pytest.mark.parametrize(("straying_cost", "stores"), [(0, True), (1, False)])
def test_it_stores_only_for_more_than_straying_costs(straying_cost, stores):
    plan = planned(home([0.1, 0.3, 0.3], house(straying_cost_per_k_hour=straying_cost)))

    assert (plan["temperature_c"]["room"][0] > 21) == stores
    assert plan["lower_bound"] == pytest.approx(plan["cost"])


@both_planners
def test_air_rises_no_faster_than_allowed_even_to_reach_the_band(method):
    plan = planned(home([0.2] * 4, house(min_c=22, max_rise_k_per_hour=0.5)), method)

    assert plan["temperature_c"]["room"] == pytest.approx([20.5, 21, 21.5, 22], abs=1e-4)


@both_planners
def test_sunny_afternoon_is_no_reason_for_a_cold_morning(method):
    plan = planned(home([0.2] * 8, house(gain_kw=[0] * 2 + [12] * 6)), method)

    assert [shortfall["kind"] for shortfall in plan["shortfalls"]] == ["too_warm"]


@both_planners
def test_heated_floor_starts_early_for_the_end_of_a_setback(method):
    floor = house(mass_share=1, initial_c=18, initial_mass_c=20, min_c=[17] * 8 + [20] * 4)

    assert planned(home([0.2] * 12, floor), method)["shortfalls"] == []


def test_two_buildings_on_one_heat_pump_take_turns():
    loads = [house(name=name, initial_c=21, initial_mass_c=21) for name in ("up", "down")]

    assert planned(home([0.2] * 24, *loads, slot_minutes=15, exclusive=[["up", "down"]]))["shortfalls"] == []


@pytest.mark.parametrize(("mass_share", "initial_mass_c"), [(0, 20), (1, 23)])
def test_unplanned_building_holds_its_reference(mass_share, initial_mass_c):
    problem = parse_problem(home([0.2] * 48, house(mass_share=mass_share, initial_mass_c=initial_mass_c)))
    [load] = problem.loads

    power_kw = load.unplanned_kw(problem)

    assert power_kw == pytest.approx(np.ones(48))
    assert assess(problem, {"room": power_kw}).temperature_c["room"] == pytest.approx(np.full(48, 20))
    assert load.stored_kwh(problem, power_kw) == pytest.approx((2 * 20 + 10 * initial_mass_c) / 3)


def whole_home(seed, family, features):
    problem = large_home(family, seed, count=96)
    problem["loads"][-1] = building(random.Random(seed), 96)
    problem["loads"][-1].pop("discomfort_cost_per_k_hour", None)
    return with_features(problem, features, seed)


@pytest.mark.parametrize(
    ("seed", "family", "features"),
    [
        (0, "full", []),
        (5, "breaker", ["power_range"]),
        (2, "passive", ["exclusive"]),
        (3, "full", ["peak_charge", "peak_steps"]),
        (4, "full", ["group_limit", "power_range"]),
    ],
)
def test_whole_home_misses_nothing_and_beats_the_paper(seed, family, features):
    problem = whole_home(seed, family, features)

    plan, papers = planned(problem), planned(problem, "paper")

    assert {shortfall["kind"] for shortfall in plan["shortfalls"]} <= {"quiet_hours"}
    assert plan["objective"] <= papers["objective"]


def test_plain_plan_keeps_a_buildings_rules(monkeypatch):
    monkeypatch.setattr(time_limit, "STEPS_PER_ASK", 0)
    monkeypatch.setattr(time_limit, "GRACE_STEPS", 0)

    plans = [checked(small_house(seed, 24, energy(2, 8)), out_of_time=lambda: True) for seed in range(20)]

    assert {plan["fallback_cause"] for plan in plans} == {"The time ran out before any planner had a plan"}


def test_any_value_in_range_gets_a_joint_plan_and_any_other_an_error():
    rng, outcomes = random.Random(0), []
    for field, usual in building(random.Random(5), 4).items():
        for value in rng.sample([-1, 0, 1e-3, 1, 50, 1e4], 3):
            load = building(rng, 4) | {field: [value] * 4 if isinstance(usual, list) else value}
            try:
                problem = parse_problem(home([0.1, 0.3, 0.2, 0.1], load))
            except ProblemError as error:
                outcomes.append(error.field.partition(".")[0])
            else:
                assert problem_to_json(parse_problem(problem_to_json(problem))) == problem_to_json(problem)
                outcomes.append(solve(problem).fallback_cause)

    assert set(outcomes) == {None, "loads[0]"}
