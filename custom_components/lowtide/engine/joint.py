"""The joint planner: relax the whole home, place the loads, then move them while that pays."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import batched, chain, count

import numpy as np

from .dispatch import dispatch
from .draft import Draft
from .loads import Scanned, Tracked, has_range
from .lone import replan_alone
from .paper import plan_by_paper
from .parts import plan_in_parts
from .plan import Plan
from .problem import Problem
from .relaxation import relax
from .search import MOST_LOADS, Style
from .series import Series, padded
from .shortfall import LEAST_MISS, Rank, ShortfallKind
from .start import NO_START, Start
from .time_limit import OutOfTimeError, is_late

PROVEN_GAP = 1e-4
"""A plan this near the bound, as a share of the gross bill, is final."""
NARROW_GAP = 3e-3
"""Further from the bound, a problem of any size gets a second search."""
WIDE_GAP = 1e-2
LOOSE_GAP = 5e-2
"""Export above import can leave the relaxation this far off. Its prices then mislead, so the paper gets a try."""
USUAL_WORK = 250
"""For further rounds, in slots of the home and of each load searched. Only small problems get any from it."""
WORK_ON_A_WIDE_GAP = 1000
MOST_THINNINGS = 4
KEPT_WITHIN = 0.01
"""A replan keeps a load's last schedule if it is this near the relaxation's, as a share of its energy's mean cost."""
PROPOSED_WITHIN = 0.1
"""The same for a schedule that a load proposes. A rough search seldom does as well."""

QUICK = Style(width=48, alike=0.25, steps=250)
SECOND = Style(width=64, alike=0.2, steps=250, by_market=True)
FINE = Style(width=200, alike=0.06, steps=250, by_market=True)
ROUGH = Style(width=24, alike=0.25, steps=100, is_rough=True)
ALONE = Style(width=64, alike=0.04, steps=500, by_market=True)
"""For one load without a battery or a peak charge, whose outlook is then nearly exact."""


def plan_jointly(problem: Problem, start: Start | None = None) -> Iterator[Plan]:
    """Yield a first plan, and then the best. Raises SolverError before the first if HiGHS fails."""
    return plan_in_parts(problem, partial(_plan_part, start=start), lambda part: relax(part).cost)


def _plan_part(problem: Problem, start: Start | None) -> Iterator[Plan]:
    if start and (plan := replan_alone(problem, start)) and not plan.shortfalls:
        yield plan
        return
    relaxed = relax(problem)
    planner = _Planner(problem, Draft.sketch(problem, relaxed, start or NO_START), relaxed.cost)
    if start:
        planner.replan()
        yield (plan := planner.best.as_plan(relaxed.cost))
        if not _misses(problem, plan) or (relaxed.misses and not planner.best.conflict_weight()):
            return
    planner.plan_afresh()
    first = planner.best
    yield first.as_plan(relaxed.cost)
    with suppress(OutOfTimeError):
        planner.improve()
    if planner.best is not first:
        yield planner.best.as_plan(relaxed.cost)


def _misses(problem: Problem, plan: Plan) -> bool:
    """Whether it has a shortfall that outranks money. A load may put a mere price on its own."""
    priced = {name for name, load in problem.modulated.items() if not load.review(problem, plan.power_kw).misses}
    return any(each.load not in priced or each.kind is ShortfallKind.OVERLAP for each in plan.shortfalls)


class _Planner:
    """It keeps the best draft so far. Its generators make each rival from the best at the time that it is asked for."""

    def __init__(self, problem: Problem, sketch: Draft, lower_bound: float) -> None:
        self._problem, self._sketch, self._lower_bound = problem, sketch, lower_bound
        used_kwh = float(np.abs(sketch.demand_kw + problem.usable_solar_kw).sum()) * problem.slot_hours
        self._gross_bill = used_kwh * problem.mean_price
        loads = sorted(problem.loads, key=lambda load: (load.turn, -load.peak_kw()))
        self._scanned = [load for load in loads if isinstance(load, Scanned) and load.moves_with(problem)]
        self._tracked = _rivals_together(problem, [load for load in loads if isinstance(load, Tracked)])
        self._is_alone = len(self._tracked) == 1 and not (problem.battery or problem.meters or problem.modulated)
        self._round_work = problem.slots * (len(self._tracked) + 1)
        self._is_linear = bool(problem.modulated) and not (self._scanned or self._tracked)
        self.best = sketch

    def plan_afresh(self) -> None:
        """Place all loads, starting from the relaxation."""
        rival = self._linear() or self._search(_scan(self._sketch, self._scanned), QUICK)
        self.best = rival if self.best is self._sketch else self.best.or_better(rival)

    def replan(self) -> None:
        """Keep the last schedule of each load that it still suits, and place the others by one rough search."""
        kept = {load.name: kw for load in self._tracked if (kw := self._still_good(load)) is not None}
        draft = _scan(self._sketch.place(kept), self._scanned)
        for group in batched((load for load in self._tracked if load.name not in kept), MOST_LOADS, strict=False):
            draft = draft.search(group, ROUGH._replace(by_market=self._is_alone))
        self.best = self._linear() or self._unpolished(draft) or draft.polish()

    def _unpolished(self, draft: Draft) -> Draft | None:
        """The draft with the relaxation's modulated loads, where no limit, peak or range of power is left to fit.

        Polishing then takes a fifth of a replan's time, and seldom gains a thousandth of the bill.
        """
        problem = self._problem
        has_ranges = any(has_range(problem, load) for load in problem.loads if load.name not in problem.modulated)
        if has_ranges or problem.meters or problem.exclusive or problem.groups or draft.conflict_weight():
            return None
        return draft.place({name: draft.power_kw[name] for name in problem.modulated})

    def _linear(self) -> Draft | None:
        """The relaxation itself, where that is a plan."""
        is_exact = self._is_linear and not (self._problem.exclusive or self._problem.groups)
        return self._sketch.place(self._sketch.power_kw) if is_exact else None

    def _still_good(self, load: Tracked) -> Series | None:
        """A load's proposed or last schedule, if it misses nothing and costs about what the relaxation's does."""
        problem, sketch = self._problem, self._sketch
        if (only_kw := load.only_kw(problem)) is not None:
            return only_kw
        known = {**sketch.start.power_kw, **sketch.start.proposed_kw}
        if load.name not in known or problem.rivals[load.name]:
            return None
        last_kw = padded(known[load.name].tolist(), problem.slots, 0)
        within = PROPOSED_WITHIN if load.name in sketch.start.proposed_kw else KEPT_WITHIN
        # The relaxation's price says little of a slot in which nothing passes the meter, so the market has a say too.
        both_kw = np.array([sketch.power_kw[load.name], last_kw])
        costs = sketch.prices.cost(load.name, both_kw), sketch.market([load.name]).added_costs(load.name, both_kw)
        if (
            max(float((last - relaxed).sum()) for relaxed, last in costs)
            > within * float(last_kw.sum()) * problem.slot_hours * problem.mean_price
        ):
            return None
        return None if load.review(problem, {load.name: last_kw}).misses else last_kw

    def improve(self) -> None:
        """Try each move in turn, until the plan is good enough or the moves or the time run out."""
        rivals = chain(self._rivals(), self._thinnings())
        while not self._is_linear and self._is_above(PROVEN_GAP) and not is_late() and (rival := next(rivals, None)):
            self.best = self.best.or_better(rival)

    def _is_above(self, gap: float) -> bool:
        return self.best.objective - self._lower_bound > gap * self._gross_bill

    def _rivals(self) -> Iterator[Draft]:
        problem, first = self._problem, self.best
        yield from self._scans()
        if self._needs_second_search(cycles_moved=self.best is not first):
            yield from (self.best.search(group, self._style(SECOND)).polish() for group in self._groups(1))
        if self._is_alone and not self._scanned and not has_range(problem, self._tracked[0]):
            return
        yield from self._while_crowded_out()
        if self._is_above(LOOSE_GAP) and (problem.export_price > problem.import_price).any():
            yield self._by_paper()
        yield from self._rounds_within_budget()

    def _needs_second_search(self, *, cycles_moved: bool) -> bool:
        if self._is_alone:
            return cycles_moved
        return self._is_above(NARROW_GAP) or self._round_work <= USUAL_WORK

    def _while_crowded_out(self) -> Iterator[Draft]:
        cornered, ways_out = self.best, self._ways_out()
        while self._is_crowded_out() and (rival := next(ways_out, None)):
            yield rival
        if self.best.objective < cornered.objective:
            # A way out pays little heed to the price.
            yield self._search(self.best, SECOND)

    def _rounds_within_budget(self) -> Iterator[Draft]:
        rounds = self._rounds()
        for work in count(self._round_work, self._round_work):
            if work > (WORK_ON_A_WIDE_GAP if self._is_above(WIDE_GAP) else USUAL_WORK):
                return
            yield from self._scans()
            if not (rival := next(rounds, None)):
                return
            yield rival

    def _rounds(self) -> Iterator[Draft]:
        """Each takes one search of all loads. They differ as much as they can, to get out of different ruts."""
        yield self._search(self.best.at_own_worth(), FINE)
        yield (afresh := self._search(self._pushed(self._sketch), SECOND._replace(by_market=False)))
        yield self._search(_scan(afresh, self._scanned), SECOND)
        yield self._search(self.best, SECOND._replace(seed=1))
        yield self._cycles_last(SECOND._replace(seed=2))
        yield self._search(self._pushed(self.best), FINE._replace(seed=3))
        for load in self._scanned:
            yield (moved := self._elsewhere(self.best, load))
            yield self._elsewhere(moved, load)

    def _thinnings(self) -> Iterator[Draft]:
        """A search knows few of the powers in a range, so it may use more slots than the right powers would need."""
        if any(has_range(self._problem, load) for load in self._tracked):
            for _ in range(MOST_THINNINGS):
                before = self.best.objective
                yield self.best.polish(thinned=True)
                if self.best.objective >= before:
                    return

    def _is_crowded_out(self) -> bool:
        """Whether it misses something that other loads may be the reason for."""
        problem = self._problem
        misses = self.best.objective - self._lower_bound > problem.stake * Rank.NUISANCE * LEAST_MISS
        return problem.can_collide and (misses or self.best.battery.falls_short)

    def _ways_out(self) -> Iterator[Draft]:
        """A search can run into a corner, at the breaker or between rivals, that its outlook didn't show."""
        problem = self._problem
        if problem.storage.steerable:
            yield self._search(_scan(self._lifted(self.best).hoarding(), self._scanned), QUICK)
        if problem.modulated:
            yield self._search(_scan(replace(self._sketch, is_firm=True), self._scanned), SECOND)
        yield self._cycles_last(SECOND, size=1)
        unavoidable = dispatch(problem, problem.unsteered_kw).overload_weight + problem.stake
        if self.best.conflict_weight() > unavoidable:
            # The paper's planner never counts on a later load to give way, so it may fit where the others didn't.
            yield self._by_paper()
        if self._scanned:
            yield self._search(self._cycles_last(QUICK), QUICK)
            yield from self._scans()
        yield from (self.best.search([load], SECOND).polish() for load in self._tracked)

    def _scans(self) -> Iterator[Draft]:
        for load in self._scanned:
            rival = self.best.scan(load)
            yield rival.polish() if self._problem.modulated and rival is not self.best else rival

    def _by_paper(self) -> Draft:
        return self.best.place(plan_by_paper(self._problem).power_kw).polish()

    def _lifted(self, draft: Draft) -> Draft:
        return draft.lift(self._problem.loads_by_name)

    def _pushed(self, draft: Draft) -> Draft:
        """The cycles choose again, in the other order, as if the other loads would give way to them."""
        return _scan(self._lifted(draft), self._scanned[::-1], pushing=True)

    def _elsewhere(self, draft: Draft, load: Scanned) -> Draft:
        """A cycle has to move, and the other loads make the best of that."""
        draft = draft.lift([other.name for other in self._tracked])
        return self._search(draft.scan(load, pushing=True, shunning=True), SECOND)

    def _cycles_last(self, style: Style, size: int = MOST_LOADS) -> Draft:
        """The other loads choose again, so many at a time and in the other order, and the cycles fit round them."""
        draft = self._lifted(self.best)
        for group in batched(self._tracked[::-1], size, strict=False):
            draft = draft.search(group, self._style(style))
        return _scan(draft, self._scanned).polish()

    def _search(self, draft: Draft, style: Style) -> Draft:
        for group in self._groups(style.seed):
            draft = draft.search(group, self._style(style))
        return draft.polish()

    def _style(self, style: Style) -> Style:
        return ALONE if self._is_alone else style

    def _groups(self, turns: int) -> Iterator[Sequence[Tracked]]:
        """With more loads than one search can take, each turn gives them other company."""
        first = turns % len(self._tracked) if len(self._tracked) > MOST_LOADS else 0
        return batched(self._tracked[first:] + self._tracked[:first], MOST_LOADS, strict=False)


def _scan(draft: Draft, loads: Sequence[Scanned], *, pushing: bool = False) -> Draft:
    for load in loads:
        draft = draft.scan(load, pushing=pushing)
    return draft


def _rivals_together(problem: Problem, loads: list[Tracked]) -> list[Tracked]:
    """Loads that can't run together are best searched together."""
    first_group = {name: index for index, group in reversed(list(enumerate(problem.exclusive))) for name in group}
    return sorted(loads, key=lambda load: first_group.get(load.name, len(problem.exclusive)))
