"""A schedule in the making, and the moves that change it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .assessment import assess, modulated_cost, review_overlaps
from .dispatch import Dispatch, dispatch, within_reason
from .loads import Load, Scanned, Tracked
from .market import Market
from .peaks import allowance
from .plan import Plan
from .problem import Problem
from .relaxation import Relaxed, ShadowPrices, relax
from .search import Style, best_powers
from .series import Series
from .start import NO_START, Start
from .time_limit import spend
from .turns import taking_turns

ROUNDING = 1e-9


@dataclass(frozen=True, kw_only=True, eq=False)
class Draft:
    """A schedule, with the battery's best answer to it."""

    problem: Problem
    power_kw: dict[str, Series]
    placed: dict[str, float]
    """What each load with a real schedule adds to the objective. The other loads are still sketches."""
    demand_kw: Series
    """Of everything but the battery, net of solar."""
    allowance_kw: Series | None
    """The most to import without raising a peak."""
    battery: Dispatch
    worth: Series
    """Of stored energy. That of one schedule leaps with small changes, so this is a mean over those before."""
    prices: ShadowPrices
    start: Start
    is_firm: bool = False
    """Whether the modulated loads keep their room. Otherwise they give way, and polishing fits them in again."""

    @classmethod
    def sketch(cls, problem: Problem, relaxed: Relaxed, start: Start) -> Draft:
        """A draft in which no load is placed yet."""
        demand_kw = problem.demand_kw(relaxed.power_kw)
        allowance_kw = allowance(problem, relaxed.grid_kw)
        battery = dispatch(problem, demand_kw, allowance_kw, problem.limit_kw(relaxed.power_kw))
        return cls(
            problem=problem,
            power_kw=relaxed.power_kw,
            placed={},
            demand_kw=demand_kw,
            allowance_kw=allowance_kw,
            battery=battery,
            worth=within_reason(problem, relaxed.prices.worth if problem.storage.steerable else battery.worth),
            prices=relaxed.prices,
            start=start,
        )

    @cached_property
    def objective(self) -> float:
        """As in a plan, and what it pays for going back on promises."""
        changes = self.start.cost(self.power_kw)
        return self.battery.objective + sum(self.placed.values()) + self._overlap_weight() + changes

    def conflict_weight(self) -> float:
        """What it pays for loads that are in each other's way: at the breaker, or in an exclusive group."""
        return self.battery.overload_weight + self._overlap_weight()

    def or_better(self, rival: Draft) -> Draft:
        """The rival only if it is better."""
        return rival if rival.objective < self.objective else self

    def scan(self, load: Scanned, *, pushing: bool = False, shunning: bool = False) -> Draft:
        """Give a load the best of its few schedules.

        When `pushing`, it may take the sun of unplaced loads. When `shunning`, it leaves the slots that it has.
        """
        market = replace(self.market(load.moves_with(self.problem)), is_shunning=shunning)
        if pushing:
            market = replace(market, demand_kw=self.problem.demand_kw(market.placed), is_pushing=True)
        return self.place(load.respond(market))

    def search(self, loads: Sequence[Tracked], style: Style) -> Draft:
        """Give some loads the best schedules that a search finds for them together."""
        market = self.market([load.name for load in loads])
        draft = self.place(best_powers(market, [load.track(market) for load in loads], style))
        return replace(draft, worth=(self.worth + within_reason(self.problem, draft.battery.worth)) / 2)

    def hoarding(self) -> Draft:
        """Let the next moves count on a battery that keeps all it can for the breaker, whatever that costs."""
        return replace(self, worth=within_reason(self.problem, np.full(self.problem.slots, np.inf)))

    def at_own_worth(self) -> Draft:
        """Let the next moves value stored energy just as this schedule does, which suits small changes best."""
        return replace(self, worth=within_reason(self.problem, self.battery.worth))

    def lift(self, names: Collection[str]) -> Draft:
        """Make sketches of some loads, so that others may take their room."""
        return replace(self, placed={name: value for name, value in self.placed.items() if name not in names})

    def place(self, moved: dict[str, Series]) -> Draft:
        """Give some loads a real schedule."""
        if self.placed.keys() >= moved.keys() and all(np.array_equal(kw, self.power_kw[n]) for n, kw in moved.items()):
            return self
        return self._changed(moved, self.allowance_kw)

    def polish(self, *, thinned: bool = False) -> Draft:
        """Keep all switching as it is, and find the best powers and the best peaks by a linear program."""
        problem = self.problem
        holds = (load.held_to(problem, self.power_kw[load.name], thinned=thinned) for load in problem.loads)
        held = {load.name: load for load in holds if load}
        held |= taking_turns(problem, self.power_kw)
        best = self
        if held or (problem.meters and problem.storage.steerable):
            relaxed = relax(self._rest(held), is_polishing=True)
            polished = self._changed(relaxed.power_kw, allowance(problem, relaxed.grid_kw))
            is_better = polished.objective < self.objective + ROUNDING * problem.price_scale
            best = polished if is_better or not self.placed.keys() >= held.keys() else self
        return replace(best, is_firm=False, allowance_kw=allowance(problem, best.demand_kw + best.battery.house_kw))

    def as_plan(self, lower_bound: float) -> Plan:
        """Price it in full."""
        lower_bound -= modulated_cost(self.problem, self.power_kw)
        return assess(self.problem, self.power_kw, self.battery.power_kw, lower_bound=lower_bound)

    def market(self, moving: Collection[str]) -> Market:
        """The home as some loads see it. Those that are not placed yet will give way at the breaker."""
        placed = {name: self.power_kw[name] for name in self.placed if name not in moving}
        for name, load in self.problem.modulated.items():
            placed[name] = self.power_kw[name] if self.is_firm else load.power_range()[0]
        return Market(
            problem=self.problem,
            schedule=self.power_kw,
            moving=moving,
            placed=placed,
            demand_kw=self.demand_kw - sum(self.power_kw[name] for name in moving),
            headroom_kw=self.problem.limit_kw(placed) - self.problem.demand_kw(placed),
            allowance_kw=self.allowance_kw,
            reference=self.battery,
            worth=self.worth,
            prices=self.prices,
            start=self.start,
        )

    def _rest(self, held: dict[str, Load]) -> Problem:
        """The problem that is left when only some loads and the battery may vary."""
        problem, battery_kw = self.problem, self.battery.house_kw
        groups = [
            group.held_to(self.power_kw, battery_kw, self.demand_kw + battery_kw, held) for group in problem.groups
        ]
        limits_kw = np.min([problem.most_import_kw, *(group.import_limit_kw for group in groups)], axis=0)
        return replace(
            problem,
            base_kw=sum((kw for name, kw in self.power_kw.items() if name not in held), problem.base_kw),
            loads=tuple(held.values()),
            exclusive=(),
            import_limits_kw=tuple(limits_kw.tolist()),
            group_limits=tuple(group.limit for group in groups),
        )

    def _changed(self, moved: dict[str, Series], allowance_kw: Series | None) -> Draft:
        problem = self.problem
        spend(problem.slots * len(problem.loads) / 2000)
        power_kw = self.power_kw | moved
        weights = {name: problem.loads_by_name[name].review(problem, power_kw).weigh(problem) for name in moved}
        demand_kw = problem.demand_kw(power_kw)
        near = None if self.start is NO_START else self.battery
        return replace(
            self,
            power_kw=power_kw,
            placed=self.placed | weights,
            demand_kw=demand_kw,
            allowance_kw=allowance_kw,
            battery=dispatch(problem, demand_kw, allowance_kw, problem.limit_kw(power_kw), near),
        )

    def _overlap_weight(self) -> float:
        return review_overlaps(self.problem, {name: self.power_kw[name] for name in self.placed})[0]
