"""Loads on a meter of their own, such as Australia's controlled load or a heat pump's tariff."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from .checks import PRICE, ProblemError, check_names, check_series
from .loads import CycleLoad
from .series import Flags, Series, padded

if TYPE_CHECKING:
    from .problem import Problem


@dataclass(frozen=True, kw_only=True, eq=False)
class OwnMeter:
    """These loads share nothing with the home: not its sun, battery, limits or peaks."""

    loads: tuple[str, ...]
    import_price: Series
    supplied: tuple[bool, ...] = ()
    """Whether it has power, in each slot from 0. Beyond the list it has."""

    def check(self, problem: Problem) -> None:
        """Raise ProblemError if a field is malformed, or if one of its loads is tied to a load elsewhere."""
        check_names("loads", self.loads, problem.loads_by_name)
        check_series(self, problem.slots, import_price=PRICE)
        cycles = (load for load in problem.loads if isinstance(load, CycleLoad))
        links = [*problem.exclusive, *((cycle.name, cycle.after) for cycle in cycles if cycle.after)]
        taken = [meter.loads for meter in problem.own_meters if meter is not self]
        taken += [limit.loads for limit in problem.group_limits]
        for place, name in enumerate(self.loads):
            if any(name in names for names in taken):
                raise ProblemError(f"loads[{place}]", f"{name!r} is also on another meter or under a group limit")
            if apart := [other for link in links if name in link for other in link if other not in self.loads]:
                raise ProblemError(f"loads[{place}]", f"{name!r} depends on {apart[0]!r}, which is on another meter")

    def supply(self, slots: int) -> Flags:
        """Whether it has power in each slot."""
        return padded(self.supplied, slots, 1) > 0


def split_by_meter(problem: Problem) -> tuple[Problem, ...]:
    """The home's problem, and then one for each own meter."""
    elsewhere = {name for meter in problem.own_meters for name in meter.loads}
    home = replace(
        problem,
        loads=tuple(load for load in problem.loads if load.name not in elsewhere),
        exclusive=tuple(group for group in problem.exclusive if elsewhere.isdisjoint(group)),
        own_meters=(),
    )
    return home, *(_problem_of(meter, problem) for meter in problem.own_meters)


def _problem_of(meter: OwnMeter, problem: Problem) -> Problem:
    supply, none = meter.supply(problem.slots), np.zeros(problem.slots)
    return type(problem)(
        slot_minutes=problem.slot_minutes,
        import_price=meter.import_price,
        export_price=meter.import_price,  # Nothing is exported, and equal prices give every slot an exact shadow price.
        base_kw=none,
        solar_kw=none,
        import_limits_kw=tuple(np.where(supply, np.inf, 0).tolist()),
        loads=tuple(problem.loads_by_name[name].cut_off(~supply) for name in meter.loads),
        exclusive=tuple(group for group in problem.exclusive if not set(meter.loads).isdisjoint(group)),
    )
