"""The way in: any well-formed problem gets a plan."""

from collections.abc import Callable
from dataclasses import replace

from .joint import plan_jointly
from .paper import plan_by_paper
from .plan import Method, Plan
from .problem import Problem
from .program import SolverError
from .time_limit import OutOfTimeError, TimeLimit


def solve(problem: Problem, method: Method = Method.JOINT, *, out_of_time: Callable[[], bool] | None = None) -> Plan:
    """Plan a home. This takes a while, so keep it off the event loop.

    The work is bounded by counts, so a problem always gets the same plan. `out_of_time` is a last resort: once it
    returns true, the answer is the best plan so far, or the first that can be finished.

    If the joint planner fails, the answer is its best plan so far, or else the paper's. `Plan.method` says which.
    """
    limit = TimeLimit(out_of_time)
    best = cause = None
    if method == Method.JOINT:
        try:
            for plan in plan_jointly(problem, limit):
                best = plan
        except OutOfTimeError:
            cause = "The time ran out before the joint planner had a plan"
        except SolverError as error:
            cause = str(error)
        except Exception as error:  # noqa: BLE001 - A home needs a plan, whatever went wrong.
            cause = f"{type(error).__name__}: {error}"
    return replace(best or plan_by_paper(problem, limit), stopped_early=limit.was_reached, fallback_cause=cause)
