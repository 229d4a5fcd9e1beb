"""There is always a plan: when HiGHS fails, and when the time runs out."""

import itertools
import sys

import highspy
import pytest

from custom_components.lowtide.engine import parse_problem, plan_to_json, program, solve

from . import rules
from .homes import FEATURES, large_home, planned, with_features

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


def test_time_that_runs_out_in_the_relaxation_gives_the_papers_plan(monkeypatch):
    monkeypatch.setitem(program._OPTIONS, "simplex_iteration_limit", 50)  # noqa: SLF001 - As a huge problem meets it.

    plan = checked(HOME, out_of_time=lambda: True)

    assert (plan["method"], plan["stopped_early"]) == ("paper", True)
    assert plan["fallback_cause"] == "The time ran out before the joint planner had a plan"
    assert checked(HOME, out_of_time=lambda: False)["method"] == "joint"
