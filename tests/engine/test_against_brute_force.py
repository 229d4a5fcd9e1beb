"""Small homes with any prices and every optional rule, against all the plans that they have."""

import pytest

from . import brute_force, rules
from .homes import BILL_FEATURES, FEATURES, planned, small_home

ROUNDING = 1e-6


def excess(problem):
    """How much dearer than the best the plan is, which is infinite for a needless shortfall. None if all have one."""
    plan, best = planned(problem), brute_force.best(problem)
    if best is None:
        assert plan["shortfalls"] or problem.get("peak_charges") or has_range(problem)
        return None
    assert plan["lower_bound"] <= best.cost + ROUNDING
    if plan["shortfalls"]:
        return float("inf")
    leftover = brute_force.leftover_worth(problem, plan["battery_kwh"][-1]) if problem["battery"] else 0
    return plan["cost"] + plan["penalty"] - leftover - best.total


def has_range(problem):
    return any(rules.least_kw(load) < load["power_kw"] for load in problem["loads"] if load["kind"] == "energy")


def excesses(seeds, *home):
    return [value for seed in range(seeds) if (value := excess(small_home(seed, *home))) is not None]


@pytest.mark.parametrize("feature", [None, "export_limit", "peak_charge", *BILL_FEATURES])
def test_one_load_gets_the_best_plan_there_is(feature):
    assert max(map(abs, excesses(30 if feature in BILL_FEATURES else 60, 1, False, feature))) < ROUNDING


@pytest.mark.parametrize("feature", [None, "export_limit", "import_limits", "group_limit"])
def test_battery_alone_gets_the_best_plan_there_is(feature):
    assert max(map(abs, excesses(60, 0, True, feature))) < ROUNDING


@pytest.mark.parametrize("feature", BILL_FEATURES)
def test_two_loads_mostly_get_the_best_plan_on_any_bill(feature):
    found = [*excesses(18, 2, False, feature), *excesses(10, 2, True, feature)]

    assert len(found) >= 12
    assert sum(value < ROUNDING for value in found) >= 0.8 * len(found)
    assert sum(max(value, 0) for value in found) / len(found) < 0.01


@pytest.mark.parametrize("feature", [None, *FEATURES])
@pytest.mark.parametrize("with_battery", [False, True], ids=["no battery", "battery"])
def test_several_loads_mostly_get_the_best_plan_and_never_a_needless_shortfall(with_battery, feature):
    """The planner is a heuristic, and with so few slots one misplaced slot is a large part of a bill of about 1."""
    found = [*excesses(30, 2, with_battery, feature), *excesses(6, 3, with_battery, feature)]

    assert len(found) >= 15
    assert sum(value < ROUNDING for value in found) >= 0.8 * len(found)
    assert sum(max(value, 0) for value in found) / len(found) < 0.01
