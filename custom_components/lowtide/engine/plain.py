"""The last resort: each load runs as soon as it wants to and finds room, whatever the price."""

import numpy as np

from .assessment import assess, merged
from .loads import CycleLoad, Load
from .plan import Method, Plan
from .problem import Problem
from .series import TOLERANCE, Series
from .time_limit import TimeLimit


def plan_plainly(problem: Problem, limit: TimeLimit) -> Plan:
    """Treat all loads as the paper's real-time appliances. This takes one pass over the slots for each."""
    return merged(problem, [_plan_part(part, limit) for part in problem.parts])


def _plan_part(problem: Problem, limit: TimeLimit) -> Plan:
    schedule: dict[str, Series] = {}
    headroom_kw = problem.most_import_kw - problem.unsteered_kw
    for load in sorted(problem.loads, key=lambda load: (load.turn, _leaders(problem, load))):
        limit.check_cancelled()
        taken = sum(schedule[rival] > TOLERANCE for rival in problem.rivals[load.name] if rival in schedule)
        room_kw = np.minimum(headroom_kw, problem.group_room_kw(load.name, schedule))
        schedule[load.name] = load.plain_kw(problem, schedule, np.where(taken, 0.0, room_kw.clip(min=0)))
        headroom_kw = headroom_kw - schedule[load.name]
    return assess(problem, schedule, method=Method.PAPER)


def _leaders(problem: Problem, load: Load) -> int:
    leader = load.leader(problem) if isinstance(load, CycleLoad) else None
    return 1 + _leaders(problem, leader) if leader else 0
