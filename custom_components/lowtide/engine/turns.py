"""How modulated loads keep out of their rivals' way. A linear program would let them share a slot."""

from itertools import combinations

import numpy as np

from .loads import Load
from .problem import Problem
from .series import TOLERANCE, Flags, Schedule, Series


def taking_turns(problem: Problem, schedule: Schedule) -> dict[str, Load]:
    """The modulated loads that have rivals, each cut off in the slots that a rival has."""
    loads = {name: load for name, load in problem.modulated.items() if problem.rivals[name]}
    must_run = {name: load.power_range()[0] > TOLERANCE for name, load in loads.items()}
    lost = {name: np.zeros(problem.slots, dtype=bool) for name in loads}
    for name in loads:
        for rival in problem.rivals[name]:
            lost[name] |= must_run.get(rival, schedule[rival] > TOLERANCE)
    for one, other in combinations(loads, 2):
        if other in problem.rivals[one]:
            its_turn = _first_ones_turns(*(schedule[name] / loads[name].peak_kw() for name in (one, other)))
            lost[one] |= ~its_turn
            lost[other] |= its_turn
    return {name: load.cut_off(lost[name] & ~must_run[name]) for name, load in loads.items()}


def _first_ones_turns(first: Series, second: Series) -> Flags:
    """Share out the slots by each load's part in them, carrying over what is owed. Idle slots go by turns."""
    total = first + second
    part = np.where(total > TOLERANCE, first / total.clip(min=TOLERANCE), 0.5)
    turns: Flags = np.diff(np.floor(np.cumsum(part) + 0.5), prepend=0) > 0
    return turns
