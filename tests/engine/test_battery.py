"""A battery behind a hybrid inverter, with a reserve, and run by modes; and a car as loads of energy."""

import itertools
import math

import pytest

from custom_components.lowtide.engine import ProblemError, parse_problem

from . import rules
from .homes import MODES, battery, energy, home, large_home, planned, small_home, with_features
from .test_against_brute_force import ROUNDING, excesses

both_planners = pytest.mark.parametrize("method", ["joint", "paper"])


@pytest.mark.parametrize("feature", ["inverter", "reserve"])
def test_battery_alone_gets_the_best_plan_there_is(feature):
    assert max(map(abs, excesses(60, 0, True, feature))) < ROUNDING


@pytest.mark.parametrize("feature", ["inverter", "reserve"])
def test_load_beside_the_battery_mostly_gets_the_best_plan(feature):
    found = excesses(30, 1, True, feature)

    assert sum(value < ROUNDING for value in found) >= 0.8 * len(found) > 15
    assert sum(found) / len(found) < 0.01


def best_by_modes(problem):
    """The least cost and penalty of any modes with each at its highest power. It is infinite if all miss something."""
    store, costs = problem["battery"], {}
    costs[store["initial_kwh"], store["mode"]] = 0
    for slot, demand_kw in enumerate(rules.demand(problem, {})):
        before, costs = costs, {}
        for ((held, last), cost), mode in itertools.product(before.items(), {"self_consumption", *store["modes"]}):
            kw = max(rules.mode_range(problem, slot, held, demand_kw, mode), key=abs)
            if (kw or mode not in {"charge", "discharge"}) and not rules.is_over_limit(
                problem, {}, slot, demand_kw, kw
            ):
                total = (
                    cost + rules.slot_cost(problem, slot, demand_kw, kw) + store["mode_change_cost"] * (mode != last)
                )
                after = rules.held_after(problem, held, kw), mode
                costs[after] = min(total, costs.get(after, math.inf))
    return min((cost for (held, _), cost in costs.items() if held >= store["final_kwh"]), default=math.inf)


def test_modes_come_near_the_best_of_all_sequences():
    problems = [small_home(seed, 0, True, "modes") for seed in range(60)]
    found = []
    for problem in (problem for problem in problems if problem["battery"]["steerable"]):
        plan, best = planned(problem), best_by_modes(problem)
        assert best == math.inf or plan["shortfalls"] == []
        found.append(plan["cost"] + plan["penalty"] - best)

    assert sum(value < ROUNDING for value in found) >= 0.8 * len(found) > 25
    assert sum(max(value, 0) for value in found) / len(found) < 0.01


@both_planners
@pytest.mark.parametrize("steerable", [True, False])
def test_sun_above_the_inverters_limit_charges_or_is_lost(method, steerable):
    store = battery(inverter_kw=5, max_kwh=1, steerable=steerable)

    plan = planned(home([0.3] * 2, base_kw=[6, 1], solar_kw=[6.4, 0], battery=store), method)

    assert plan["battery_kw"] == pytest.approx([1, -1])
    assert plan["grid_kw"] == pytest.approx([1, 0])
    assert plan["curtailed_kw"] == pytest.approx([0.4, 0])


@both_planners
def test_reserve_is_charged_at_once_and_held_until_its_end(method):
    store = battery(max_kwh=4, reserve_kwh=[3] * 3, modes=MODES)

    plan = planned(home([0.5, 0.4, 0.9, 0.2], base_kw=1, battery=store), method)

    assert plan["battery_kwh"][0] == 2
    assert min(plan["battery_kwh"][1:3]) >= 3 > plan["battery_kwh"][3]
    assert [(shortfall["kind"], shortfall["slot"]) for shortfall in plan["shortfalls"]] == [("battery_low", 0)]


@both_planners
def test_full_power_is_not_used_where_the_breaker_has_no_room(method):
    store = battery(max_kwh=4, modes=["hold", "charge"], full_power_only=True)

    plan = planned(home([0.1, 0.2, 0.5], base_kw=[2, 1, 2], import_limit_kw=3, battery=store), method)

    assert (plan["battery_kw"], plan["battery_modes"][1:]) == ([0, 2, -2], ["charge", "self_consumption"])


def test_sun_may_charge_while_discharge_waits_for_the_evening():
    store = battery(max_kwh=4, initial_kwh=1, discharge_kw=4, modes=["hold", "no_discharge"], mode_change_cost=0.01)
    fields = {"base_kw": [1, 0, 1, 0, 3], "solar_kw": [0, 1, 0, 1, 0], "battery": store}

    plan = planned(home([0.1, 0.1, 0.1, 0.1, 0.5], **fields))

    assert plan["battery_modes"] == ["no_discharge"] * 3 + ["self_consumption"] * 2
    assert plan["penalty"] == pytest.approx(0.02)


@pytest.mark.parametrize(
    ("family", "features"),
    [("full", []), ("breaker", []), ("full", ["peak_charge", "peak_steps"]), ("full", ["group_limit", "own_meter"])],
)
def test_whole_home_gives_up_the_changes_that_gain_less_than_they_cost(family, features):
    problem = with_features(large_home(family, 1, count=96), features, seed=1)
    problem["battery"] |= {"inverter_kw": 4}
    free = planned(problem)
    stores = (problem["battery"] | {"modes": MODES, "mode_change_cost": cost} for cost in (0, 0.02))

    eager, calm = (planned(problem | {"battery": store}) for store in stores)

    eager_changes, calm_changes = (
        rules.changes_cost({"mode_change_cost": 1}, p["battery_modes"]) for p in (eager, calm)
    )
    assert eager["shortfalls"] == calm["shortfalls"] == []
    assert eager["cost"] < free["cost"] + 0.02
    assert calm_changes <= min(8, eager_changes)
    assert calm["cost"] + 0.02 * calm_changes < eager["cost"] + 0.02 * eager_changes + 0.02


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"modes": ["boost"]}, "battery.modes[0]: must be one of self_consumption, hold"),
        ({"full_power_only": True}, "battery.modes: must be given with"),
        ({"reserve_kwh": [1, -1]}, "battery.reserve_kwh[1]: must be between 0"),
    ],
)
def test_malformed_battery_is_named(fields, message):
    with pytest.raises(ProblemError) as error:
        parse_problem(home([0.1], battery=battery(**fields)))

    assert str(error.value).startswith(message)


@both_planners
def test_car_takes_its_least_level_at_once_and_the_rest_when_cheap(method):
    charger = {"power_kw": 11, "min_power_kw": 4}
    at_once = energy(11, 5, name="at once", delay_cost_per_hour=100, **charger)
    rest = energy(15, 5, name="rest", **charger)

    plan = planned(home([0.5, 0.4, 0.1, 0.2, 0.3, 0], at_once, rest, exclusive=[["at once", "rest"]]), method)

    assert plan["power_kw"]["at once"] == [11, 0, 0, 0, 0, 0]
    assert sum(plan["power_kw"]["rest"][2:4]) == pytest.approx(15)
