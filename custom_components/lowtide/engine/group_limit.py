"""A limit on what some loads together take from the grid, such as Germany's dimming under §14a EnWG."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .checks import LIMIT_KW, check_names, check_numbers
from .series import TOLERANCE, Schedule, Series, padded

if TYPE_CHECKING:
    from .problem import Problem


@dataclass(frozen=True, kw_only=True)
class GroupLimit:
    """In each slot, either the group's power or the home's import keeps the limit. So spare sun comes on top."""

    loads: tuple[str, ...]
    limits_kw: tuple[float | None, ...]
    """For each slot from 0. None is no limit."""
    battery: bool = False
    """Whether the battery's charging counts toward the group."""

    def check(self, problem: Problem) -> None:
        """Raise ProblemError if a field is malformed."""
        check_names("loads", self.loads, problem.loads_by_name)
        check_numbers(self, limits_kw=LIMIT_KW)


class Group:
    """A group limit, laid over the horizon. A schedule given to it may leave loads out, or have rows of powers."""

    def __init__(self, limit: GroupLimit, slots: int) -> None:
        self.limit = limit
        self.most_kw = padded(limit.limits_kw, slots, np.inf)

    def draw_kw(self, schedule: Schedule, battery_kw: Series | float = 0.0) -> Series:
        """What the group draws."""
        charging_kw = np.zeros(len(self.most_kw)) + self.limit.battery * np.maximum(battery_kw, 0)
        return sum((schedule[name] for name in self.limit.loads if name in schedule), charging_kw)

    def import_limit_kw(self, schedule: Schedule, demand_kw: Series) -> Series:
        """The limit as one on the home's import, once only the battery is left to choose."""
        spare_kw = self.most_kw - self.draw_kw(schedule)
        within_kw = np.maximum(self.most_kw, demand_kw + spare_kw) if self.limit.battery else np.inf
        return np.where(spare_kw < -TOLERANCE, self.most_kw, within_kw)

    def room_kw(self, name: str, others: Schedule, demand_kw: Series) -> Series:
        """The most that a load may add to the others. One outside the group may not take sun that the group needs."""
        spare_kw = self.most_kw - self.draw_kw(others)
        within_kw = spare_kw if name in self.limit.loads else np.where(spare_kw < -TOLERANCE, -np.inf, np.inf)
        return np.maximum(within_kw, self.most_kw - demand_kw)

    def held_to(self, schedule: Schedule, battery_kw: Series, net_kw: Series, varying: Collection[str]) -> Held:
        """Keep the limit in each slot the way that a schedule does, which makes it linear."""
        draw_kw = self.draw_kw(schedule, battery_kw)
        by_import = (draw_kw > self.most_kw - TOLERANCE) & (net_kw < draw_kw - TOLERANCE)
        fixed_kw = self.draw_kw({name: kw for name, kw in schedule.items() if name not in varying})
        left_kw = np.where(by_import, np.inf, np.maximum(self.most_kw - fixed_kw, 0))
        loads = tuple(name for name in self.limit.loads if name in varying)
        limit = replace(self.limit, loads=loads, limits_kw=tuple(left_kw.tolist()))
        return Held(limit, np.where(by_import, self.most_kw, np.inf))


class Held(NamedTuple):
    """A limit on the power of the loads that vary, and one on the home's import."""

    limit: GroupLimit
    import_limit_kw: Series
