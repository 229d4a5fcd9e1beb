"""The home as one load sees it: the other loads stand still, and the battery helps as far as it can."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, repeat
from typing import NamedTuple

import numpy as np

from .curves import curves
from .dispatch import Dispatch
from .problem import Problem
from .series import TOLERANCE, Schedule, Series
from .shortfall import Rank


class Quote(NamedTuple):
    """The home's cost while the load draws one power. Each array has a row for each slot."""

    stored_kwh: Series
    """The corners of the cost's curve, by the energy that goes into the battery."""
    cost: Series
    least_kwh: Series
    """From this to `most_kwh`, all amounts are equally good to store, at what stored energy is worth."""
    most_kwh: Series


@dataclass(frozen=True, kw_only=True, eq=False)
class Market:
    """What a load needs to know to find its best schedule."""

    problem: Problem
    schedule: Schedule
    """The present schedule, this load's own included."""
    placed: Collection[str]
    """The loads whose schedules are real. The others' are sketches, and will be placed after this one."""
    demand_kw: Series
    """Of everything but this load and the battery, net of solar."""
    headroom_kw: Series
    """What the breaker leaves for this load and the battery."""
    allowance_kw: Series | None
    """The most to import without raising a peak."""
    reference: Dispatch
    """What the battery does under the present schedule."""
    leeway_kwh: float
    """How far the battery may be overdrawn or overfilled, because a load that is placed later will make it good."""

    @cached_property
    def floor_kwh(self) -> Series:
        """The least to leave in the battery after each slot: enough to keep the rest of the home within the breaker."""
        problem, battery = self.problem, self.problem.storage
        lowest_kwh, highest_kwh = battery.level_range()
        if not battery.steerable or self.headroom_kw.min() >= 0:
            return np.full(problem.slots, lowest_kwh - self.leeway_kwh)
        most_kw = np.clip(self.headroom_kw, *battery.power_range(problem, self.demand_kw))
        gains_kwh = battery.stored_kwh(most_kw, problem.slot_hours)

        def add(level_kwh: float, kwh: float) -> float:
            return min(max(level_kwh + kwh, lowest_kwh), highest_kwh)

        needed_kwh = list(accumulate(-gains_kwh[:0:-1], add, initial=lowest_kwh))[::-1]
        possible_kwh = list(accumulate(gains_kwh, add, initial=battery.initial_kwh))[1:]
        floor_kwh: Series = np.minimum(needed_kwh, possible_kwh)
        return floor_kwh - self.leeway_kwh

    @cached_property
    def ceiling_kwh(self) -> float:
        """The most to leave in it."""
        return self.problem.storage.level_range()[1] + self.leeway_kwh

    def quote(self, power_kw: float) -> Quote:
        """Price one power in every slot."""
        problem, battery = self.problem, self.problem.storage
        demand_kw = self.demand_kw + power_kw
        stored_kwh, cost, _ = curves(problem, demand_kw, self.headroom_kw - power_kw, self.allowance_kw)
        if battery.steerable:
            net_cost = cost - self.reference.worth * stored_kwh
            best = net_cost <= net_cost.min(axis=0) + 1e-7 * problem.price_scale
            least_kwh = np.where(best, stored_kwh, np.inf).min(axis=0)
            most_kwh = np.where(best, stored_kwh, -np.inf).max(axis=0)
        else:
            unasked_kw, _ = battery.power_range(problem, demand_kw)
            least_kwh = most_kwh = battery.stored_kwh(unasked_kw, problem.slot_hours)
        return Quote(stored_kwh.T.copy(), cost.T.copy(), least_kwh, most_kwh)

    def overlap_costs(self, name: str) -> Series:
        """What it costs a load to run in each slot because a rival does."""
        problem = self.problem
        costs = np.zeros(problem.slots)
        for rival in problem.rivals[name]:
            if rival in self.placed:
                costs += problem.stake * Rank.OVERLAP * (self.schedule[rival] > TOLERANCE)
            else:
                costs += problem.price_scale * problem.slot_hours * self.schedule[rival]
        return costs

    def held_before(self) -> Series:
        """What the battery holds at each slot's start under the present schedule."""
        return np.append(self.problem.storage.initial_kwh, self.reference.held_kwh[:-1])

    def held_after(self, slots: int | slice, held_kwh: Series, least_kwh: Series, most_kwh: Series) -> Series:
        """Where a slot leaves the battery: of the best levels within its limits, the nearest to the present plan."""
        # np.clip would do, but takes several times as long on short arrays, and this runs for every slot.
        wanted_kwh = np.minimum(np.maximum(self.reference.held_kwh[slots] - held_kwh, least_kwh), most_kwh)
        after_kwh: Series = np.minimum(np.maximum(held_kwh + wanted_kwh, self.floor_kwh[slots]), self.ceiling_kwh)
        return after_kwh

    def run_costs(self, profile_kw: Series) -> Series:
        """What running a profile from each slot adds to the home's cost."""
        profile_kw = profile_kw[: self.problem.slots]
        running = self._cost_from_each_slot(map(self.quote, profile_kw.tolist()))
        return running - self._cost_from_each_slot(repeat(self.quote(0), len(profile_kw)))

    def _cost_from_each_slot(self, quotes: Iterable[Quote]) -> Series:
        """Follow one quote after another from every start at once."""
        total = np.zeros(self.problem.slots)
        held_kwh = self.held_before()
        for step, quote in enumerate(quotes):
            slots = slice(step, None)
            corners_kwh, cost, least_kwh, most_kwh = (rows[slots] for rows in quote)
            held_kwh = held_kwh[: len(cost)]
            stored_kwh = self.held_after(slots, held_kwh, least_kwh, most_kwh) - held_kwh
            held_kwh = held_kwh + stored_kwh
            shares = np.clip((stored_kwh[:, None] - corners_kwh[:, :-1]) / (np.diff(corners_kwh) + 1e-30), 0, 1)
            slot_cost = cost[:, 0] + (shares * np.diff(cost)).sum(axis=1)
            total[: len(cost)] += slot_cost - self.reference.worth[slots] * stored_kwh
        return total
