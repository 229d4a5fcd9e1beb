"""There is always a plan: when HiGHS fails, and when the time runs out."""

import itertools
import sys
from concurrent.futures import ThreadPoolExecutor

import highspy
import pytest

from custom_components.lowtide.engine import Method, SolveCancelledError, parse_problem, plan_to_json, solve, time_limit

from . import rules
from .homes import BILL_FEATURES, FEATURES, large_home, planned, small_home, with_features

HOME = large_home("breaker", 0, count=96)


def checked(problem, **options):
    plan = plan_to_json(solve(parse_problem(problem), **options))
    rules.check(problem, plan)
    return plan


def true_after(calls):
    asked = itertools.count()
    return lambda: next(asked) >= calls


def fail(*_):
    raise MemoryError("std::bad_alloc")


@pytest.mark.parametrize(
    ("sabotage", "cause"),
    [
        (lambda patch: patch.setitem(sys.modules, "highspy", None), "HiGHS can't be imported: "),
        (lambda patch: patch.setattr(highspy.Highs, "run", lambda _: None), "HiGHS ended with: Not Set"),
        (lambda patch: patch.setattr(highspy.Highs, "run", fail), "MemoryError: std::bad_alloc"),
    ],
    ids=["not installed", "no optimum", "exception"],
)
def test_papers_planner_takes_over_when_highs_fails(monkeypatch, sabotage, cause):
    papers = planned(HOME, "paper")
    sabotage(monkeypatch)

    plan = checked(HOME)

    assert plan["fallback_cause"].startswith(cause)
    assert plan == papers | {"fallback_cause": plan["fallback_cause"]}


def test_highs_that_other_code_started_with_more_workers_still_plans():
    def plan_after_other_code():
        other = highspy.Highs()
        other.silent()
        other.setOptionValue("threads", 2)
        other.minimize(other.addVariable())
        try:
            return checked(HOME)
        finally:
            highspy.Highs.resetGlobalScheduler(True)

    with ThreadPoolExecutor(1) as executor:
        assert executor.submit(plan_after_other_code).result() == planned(HOME)


def test_failure_after_the_first_plan_keeps_that_plan(monkeypatch):
    problem = with_features(large_home("breaker", 0, count=96), ["power_range"], seed=0)
    first = checked(problem, out_of_time=lambda: True)
    run, is_broken = highspy.Highs.run, true_after(2)
    monkeypatch.setattr(highspy.Highs, "run", lambda highs: fail() if is_broken() else run(highs))

    plan = checked(problem)

    assert (plan["method"], plan["fallback_cause"]) == ("joint", "MemoryError: std::bad_alloc")
    assert plan["power_kw"] == first["power_kw"]


def test_more_time_never_gives_a_worse_plan_and_enough_changes_nothing():
    problem = with_features(large_home("breaker", 0, count=96), FEATURES, seed=0)

    plans = [checked(problem, out_of_time=true_after(calls)) for calls in (0, 3, 1000)]

    assert [(plan["method"], plan["stopped_early"]) for plan in plans] == [("joint", True)] * 2 + [("joint", False)]
    assert plans[0]["objective"] >= plans[1]["objective"] >= plans[2]["objective"]
    assert plans[2] == planned(problem)


def huge_home(loads):
    problem = large_home("product", 0, count=2016)
    kinds = [load | {"after": None} if load["kind"] == "cycle" else load for load in problem["loads"]]
    many = [load | {"name": f"load {index}"} for index, load in zip(range(loads), itertools.cycle(kinds))]
    return problem | {"loads": many, "import_limit_kw": 60}


@pytest.mark.parametrize("method", list(Method))
def test_huge_problem_gets_a_plain_plan_once_the_time_is_out(method):
    plan = checked(huge_home(12), method=method, out_of_time=lambda: True)

    assert (plan["method"], plan["stopped_early"]) == ("paper", True)
    assert plan["fallback_cause"] == "The time ran out before any planner had a plan"


@pytest.mark.parametrize("feature", [None, *FEATURES, *BILL_FEATURES])
def test_plain_plan_keeps_every_rule(monkeypatch, feature):
    monkeypatch.setattr(time_limit, "STEPS_PER_ASK", 0)
    monkeypatch.setattr(time_limit, "GRACE_STEPS", 0)

    plans = [checked(small_home(seed, 3, seed % 2, feature), out_of_time=lambda: True) for seed in range(30)]

    assert {plan["fallback_cause"] for plan in plans} == {"The time ran out before any planner had a plan"}


@pytest.mark.parametrize("method", list(Method))
@pytest.mark.parametrize("calls", [0, 1, 2])
@pytest.mark.parametrize("problem", [HOME, huge_home(12)], ids=["usual", "huge"])
def test_cancelled_solve_raises_at_once_with_no_fallback(problem, calls, method):
    asked = itertools.count()

    with pytest.raises(SolveCancelledError):
        solve(parse_problem(problem), method, cancelled=lambda: next(asked) >= calls)

    assert next(asked) == calls + 1


def test_solve_that_is_not_cancelled_gets_the_same_plan():
    assert checked(HOME, cancelled=lambda: False) == planned(HOME)
