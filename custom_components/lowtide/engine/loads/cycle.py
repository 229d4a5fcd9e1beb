"""An appliance that runs its programme once, unbroken: a washer, a dryer, a dishwasher."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from ..checks import COST, MAX_SLOTS, POWER_KW, SLOT, ProblemError, check_numbers
from ..program import Program, Terms, terms
from ..series import TOLERANCE, Flags, Indices, Schedule, Series
from ..shortfall import Rank, Shortfall, ShortfallKind, count_of, severity
from .protocol import Load, Review

if TYPE_CHECKING:
    from ..market import Market
    from ..problem import Problem


@dataclass(frozen=True, kw_only=True, eq=False)
class CycleLoad:
    """It runs in the slots from `earliest` to `deadline` − 1.

    A start at the horizon's end means that it doesn't run, which is better only than tripping the breaker.
    """

    kind: ClassVar[str] = "cycle"
    turn: ClassVar[int] = 0

    name: str
    profile_kw: Series
    earliest: int
    deadline: int
    after: str | None = None
    """The cycle that must have ended first."""
    delay_cost_per_hour: float = 0.0
    """From `earliest` to its start."""
    started: bool = False
    """It is under way: `profile_kw` is what remains, and runs from slot 0 whatever else holds."""
    blocked: tuple[bool, ...] = ()
    """The slots, from 0, that it avoids if any start in its window can."""

    def check(self, problem: Problem) -> None:
        """Raise ProblemError if a field is malformed."""
        if not 1 <= len(self.profile_kw) <= MAX_SLOTS:
            raise ProblemError("profile_kw", f"must have 1 to {MAX_SLOTS} values, not {len(self.profile_kw)}")
        check_numbers(self, profile_kw=POWER_KW, earliest=SLOT, deadline=SLOT, delay_cost_per_hour=COST)
        if self.after is not None and not isinstance(problem.loads_by_name.get(self.after), CycleLoad):
            raise ProblemError("after", f"no cycle is named {self.after!r}")
        ahead: Load | None = self
        for _ in problem.loads:
            ahead = problem.loads_by_name.get(ahead.after or "") if isinstance(ahead, CycleLoad) else None
            if ahead is self:
                raise ProblemError("after", f"{self.name!r} would have to wait for itself")

    def peak_kw(self) -> float:
        """The most that it draws."""
        return float(self.profile_kw.max())

    def stake(self, problem: Problem) -> float:
        """The cost of its energy at the highest price, and of the longest delay."""
        energy_cost = float(self.profile_kw.sum()) * problem.price_scale
        return (energy_cost + self.delay_cost_per_hour * problem.slots) * problem.slot_hours

    def power_from(self, start: int, slots: int) -> Series:
        """Its power over a horizon of so many slots, which may cut it off."""
        power_kw = np.zeros(slots)
        power_kw[start : start + len(self.profile_kw)] = self.profile_kw[: max(slots - start, 0)]
        return power_kw

    def first_start(self, problem: Problem) -> int:
        """The soonest that it can start, when all that it waits for does the same."""
        if self.started:
            return 0
        leader = self.leader(problem)
        ready = leader.first_start(problem) + len(leader.profile_kw) if leader else 0
        return min(max(self.earliest, ready), problem.slots)

    def start_in(self, problem: Problem, schedule: Schedule) -> int:
        """The slot in which a schedule starts it."""
        if (drawing := np.flatnonzero(schedule[self.name] > TOLERANCE)).size:
            return max(int(drawing[0] - np.argmax(self.profile_kw > TOLERANCE)), 0)
        first = self.first_start(problem)
        return problem.slots if self.power_from(first, problem.slots).max() > TOLERANCE else first

    def review(self, problem: Problem, schedule: Schedule) -> Review:
        """Judge its start."""
        start = self.start_in(problem, schedule)
        breaches = np.abs(schedule[self.name] - self.power_from(start, problem.slots)) > TOLERANCE
        ready = self.first_start(problem)
        if leader := self.leader(problem):
            ready = max(ready, leader.start_in(problem, schedule) + len(leader.profile_kw))
        breaches[start:ready] = True
        breaches[0] |= self.started and start > 0
        starts = np.array([start])
        return Review(
            penalty=float(self._delay_costs(problem, starts)[0]),
            misses=float(self._misses(problem, starts)[0] + Rank.RULE * breaches.sum()),
            shortfalls=(*self._shortfalls(problem, start), *count_of(self.name, ShortfallKind.BROKEN_RULE, breaches)),
        )

    def relax(self, problem: Problem, program: Program) -> Terms:
        """Let it split itself among the starts in its window."""
        starts = self._starts(problem)
        starts = starts[: max(np.count_nonzero(self._hours_late(problem, starts) <= 0), 1)]
        share = program.columns(len(starts), 0, 1)
        program.add(program.rows(1, 1, 1), share)
        profile_kw = self.profile_kw[: problem.slots - starts[-1]]
        program.expect(len(starts) * len(profile_kw))
        return terms(starts[:, None] + np.arange(len(profile_kw)), share[:, None], profile_kw)

    def held_to(self, problem: Problem, power_kw: Series, *, thinned: bool = False) -> None:
        """It has no power to vary."""

    def only_kw(self, problem: Problem) -> Series | None:
        """A cycle that is under way has no choice."""
        return self.power_from(0, problem.slots) if self.started else None

    def plain_kw(self, problem: Problem, placed: Schedule, room_kw: Series) -> Series:
        """Take the first start that has room for its highest power all the way."""
        starts = self._starts(problem)
        if leader := self.leader(problem):
            starts = starts[starts >= min(leader.start_in(problem, placed) + len(leader.profile_kw), starts[-1])]
        cramped = np.append(0, np.cumsum(room_kw < self.peak_kw() - TOLERANCE))
        fits = cramped.take(starts + len(self.profile_kw), mode="clip") == cramped[starts]
        return self.power_from(int(starts[np.lexsort((self._misses(problem, starts), ~fits))[0]]), problem.slots)

    def unplanned_kw(self, problem: Problem) -> Series:
        """Start at once, or as soon as it has a supply."""
        if not (supplied := problem.supplied(self.name)).all():
            leader = self.leader(problem)
            placed = {leader.name: leader.unplanned_kw(problem)} if leader else {}
            return self.plain_kw(problem, placed, np.where(supplied, np.inf, 0.0))
        return self.power_from(self.first_start(problem), problem.slots)

    def stored_kwh(self, problem: Problem, power_kw: Series) -> float:
        """A cycle stores nothing."""
        return 0.0

    def pinned(self, promise: tuple[bool, ...]) -> CycleLoad:
        """Start in the first slot that was promised, or else after them all."""
        if self.started:
            return self
        if True not in promise:
            return replace(self, earliest=max(self.earliest, len(promise)))
        start = max(promise.index(True), self.earliest)
        return replace(self, earliest=start, deadline=start + len(self.profile_kw))

    def cut_off(self, slots: Flags) -> CycleLoad:
        """A cycle has no slots of its own to force. Its meter's limit of zero keeps it out of these."""
        return self

    def moves_with(self, problem: Problem) -> tuple[str, ...]:
        """The last cycle of a line moves all that it waits for."""
        return () if self._followers(problem) else tuple(cycle.name for cycle in self._line(problem))

    def respond(self, market: Market) -> dict[str, Series]:
        """Scan the starts of each cycle in its line, each on top of the best that ends in time for it."""
        problem, slots = market.problem, market.problem.slots
        line = self._line(problem)
        totals = []
        cost_until = np.zeros(slots + 1)
        for cycle in line:
            totals.append(cycle.start_costs(market, line) + cost_until)
            best_so_far = np.minimum.accumulate(totals[-1])
            cost_until = np.append(np.full(len(cycle.profile_kw), np.inf), best_so_far)[: slots + 1]
            cost_until[slots] = best_so_far[slots]
        schedule, start = {}, slots
        for cycle, total in zip(reversed(line), reversed(totals), strict=True):
            start = int(total[: cycle.last_start_before(start, slots) + 1].argmin())
            schedule[cycle.name] = cycle.power_from(start, slots)
        return schedule

    def start_costs(self, market: Market, line: list[CycleLoad]) -> Series:
        """What each start adds to the objective, while its followers outside `line` stay where they are."""
        problem = market.problem
        starts = self._starts(problem)
        for follower in self._followers(problem):
            if follower not in line and follower.name in market.placed:
                starts = starts[
                    starts <= self.last_start_before(follower.start_in(problem, market.schedule), problem.slots)
                ]
        costs = np.full(problem.slots + 1, np.inf)
        costs[starts] = np.append(market.run_costs(self.name, self.profile_kw), 0)[starts]
        if problem.rivals[self.name] or market.is_shunning or self.name in market.start.promised:
            overlap_costs = np.append(market.overlap_costs(self.name), np.zeros(len(self.profile_kw)))
            costs += np.correlate(overlap_costs, self.profile_kw > TOLERANCE)
        costs[starts] += self._delay_costs(problem, starts) + problem.stake * self._misses(problem, starts)
        return costs

    def last_start_before(self, follower_start: int, slots: int) -> int:
        """Its last start that ends in time for a follower. One that doesn't run needs no time."""
        return slots if follower_start == slots else follower_start - len(self.profile_kw)

    def _line(self, problem: Problem) -> list[CycleLoad]:
        line = [self]
        while leader := line[0].leader(problem):
            line.insert(0, leader)
        return line

    def _followers(self, problem: Problem) -> list[CycleLoad]:
        return [load for load in problem.loads if isinstance(load, CycleLoad) and load.leader(problem) is self]

    def _starts(self, problem: Problem) -> Indices:
        """The starts that it may choose from, late ones and not running at all included."""
        first = self.first_start(problem)
        if self.started or self.peak_kw() <= TOLERANCE:
            return np.array([first])
        return np.array(sorted({first, *range(first, problem.slots - len(self.profile_kw) + 1), problem.slots}))

    def leader(self, problem: Problem) -> CycleLoad | None:
        """The cycle that it has yet to wait for."""
        leader = None if self.started or self.after is None else problem.loads_by_name[self.after]
        return leader if isinstance(leader, CycleLoad) else None

    def _delay_costs(self, problem: Problem, starts: Indices) -> Series:
        hours: Series = np.maximum(starts - self.earliest, 0) * problem.slot_hours
        return hours * self.delay_cost_per_hour

    def _hours_late(self, problem: Problem, starts: Indices) -> Series:
        slots_late = starts + len(self.profile_kw) - min(self.deadline, problem.slots)
        return slots_late.astype(np.float64) * problem.slot_hours

    def _hours_blocked(self, problem: Problem, starts: Indices) -> Series:
        blocked = () if self.started else self.blocked
        hours_before: Series = np.cumsum((0, *blocked), dtype=float) * problem.slot_hours
        return hours_before.take(starts + len(self.profile_kw), mode="clip") - hours_before.take(starts, mode="clip")

    def _misses(self, problem: Problem, starts: Indices) -> Series:
        """The ranked misses of each start."""
        late = Rank.COMFORT * severity(self._hours_late(problem, starts))
        return late + Rank.NUISANCE * severity(self._hours_blocked(problem, starts))

    def _shortfalls(self, problem: Problem, start: int) -> list[Shortfall]:
        def missed(kind: ShortfallKind, amount: float, unit: str, slot: int) -> Shortfall:
            return Shortfall(load=self.name, kind=kind, amount=amount, unit=unit, slot=min(slot, problem.slots - 1))

        if start == problem.slots:
            energy_kwh = float(self.profile_kw.sum()) * problem.slot_hours
            return [missed(ShortfallKind.ENERGY_MISSING, energy_kwh, "kWh", self.earliest)]
        shortfalls = []
        if (late := float(self._hours_late(problem, np.array([start]))[0])) > 0:
            shortfalls.append(missed(ShortfallKind.LATE, late, "h", self.deadline))
        if (blocked := float(self._hours_blocked(problem, np.array([start]))[0])) > 0:
            shortfalls.append(missed(ShortfallKind.QUIET_HOURS, blocked, "h", self.blocked.index(True, start)))
        return shortfalls
