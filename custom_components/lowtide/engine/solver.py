"""The way in: any well-formed problem gets a plan."""

import logging

from .joint import plan_jointly
from .paper import plan_by_paper
from .plan import Method, Plan
from .problem import Problem
from .program import SolverError

_LOGGER = logging.getLogger(__name__)


def solve(problem: Problem, method: Method = Method.JOINT) -> Plan:
    """Plan a home. This takes a while, so keep it off the event loop.

    If the joint planner fails, the answer is its best plan so far, or else the paper's. `Plan.method` says which.
    """
    best = None
    if method == Method.JOINT:
        try:
            for plan in plan_jointly(problem):
                best = plan
        except SolverError as error:
            _LOGGER.warning("Using the paper's planner. %s", error)
        except Exception:
            _LOGGER.exception("The joint planner failed")
    return best or plan_by_paper(problem)
