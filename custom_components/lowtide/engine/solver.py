"""The way in: any well-formed problem gets a plan."""

from .joint import plan_jointly
from .plan import Method, Plan
from .problem import Problem


def solve(problem: Problem, method: Method = Method.JOINT) -> Plan:
    """Plan a home. This takes a while, so keep it off the event loop."""
    *_, plan = plan_jointly(problem)
    return plan
