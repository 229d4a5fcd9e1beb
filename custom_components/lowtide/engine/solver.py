"""The way in: any well-formed problem gets a plan."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from .assessment import assess
from .joint import plan_jointly
from .paper import plan_by_paper
from .plain import plan_plainly
from .plan import Method, Plan
from .problem import Problem
from .program import SolverError
from .start import Start
from .time_limit import OutOfTimeError, SolveCancelledError, TimeLimit


def solve(
    problem: Problem,
    method: Method = Method.JOINT,
    *,
    out_of_time: Callable[[], bool] | None = None,
    cancelled: Callable[[], bool] | None = None,
    start: Start | None = None,
) -> Plan:
    """Plan a home. This takes a while, so keep it off the event loop.

    The work is bounded by counts, so a problem always gets the same plan. `out_of_time` is a last resort: a few
    seconds after it returns true, the answer is the best plan so far, however plain. Once `cancelled` returns true,
    this raises SolveCancelledError. Both are asked many times a second.

    With a `start`, the joint planner makes a quick replan, and searches thoroughly only if that misses something.

    If the joint planner fails, the answer is its best plan so far, or else the paper's. `Plan.method` says which.
    """
    limit = TimeLimit(out_of_time, cancelled)
    limit.check_cancelled()
    if settled := _without_choice(problem, method):
        return settled
    best = cause = None
    if method == Method.JOINT:
        try:
            with limit.in_force():
                for plan in plan_jointly(problem, start):
                    best = plan
        except SolveCancelledError:
            raise
        except OutOfTimeError:
            cause = None if best else "The time ran out before the joint planner had a plan"
        except SolverError as error:
            cause = str(error)
        except Exception as error:  # noqa: BLE001 - A home needs a plan, whatever went wrong.
            cause = f"{type(error).__name__}: {error}"
    if best is None:
        with suppress(OutOfTimeError), limit.in_force():
            best = plan_by_paper(problem)
    if best is None:
        best, cause = plan_plainly(problem, limit), "The time ran out before any planner had a plan"
    return replace(best, stopped_early=limit.was_reached, fallback_cause=cause)


def _without_choice(problem: Problem, method: Method) -> Plan | None:
    """The only plan there is, where neither a load nor the battery leaves anything to decide."""
    if problem.storage.steerable or problem.own_meters:
        return None
    schedule = {load.name: kw for load in problem.loads if (kw := load.only_kw(problem)) is not None}
    if not schedule or len(schedule) < len(problem.loads):
        return None
    return assess(problem, schedule, method=method, lower_bound=math.inf)
