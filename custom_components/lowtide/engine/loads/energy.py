"""A load that needs so much energy in a window, in whichever slots: a car, a pool pump."""

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from ..checks import COST, ENERGY_KWH, RATED_KW, SLOT, Range, check_numbers
from ..program import Program, Terms, terms
from ..series import TOLERANCE, Flags, Schedule, Series
from ..shortfall import Rank, Shortfall, ShortfallKind, count_of, severity
from ..time_limit import spend
from .protocol import Review
from .switching import FREELY, Switching
from .track import Band, Track

if TYPE_CHECKING:
    from ..market import Market
    from ..problem import Problem

NEGLIGIBLE_KWH = 0.99e-4
"""Less than this is not worth another slot."""
TIE_BREAK = 1e-3
"""In mean prices. At equal cost, a load with a range runs soon and in few slots, where chargers lose the least."""
HASTE = 1e-6
"""In mean prices. At equal cost a search takes the earlier slots, which leaves time to make up for a late start."""


@dataclass(frozen=True, kw_only=True, eq=False)
class EnergyLoad:
    """It takes the least that covers its energy, from `earliest` to `deadline` − 1."""

    kind: ClassVar[str] = "energy"
    turn: ClassVar[int] = 1

    name: str
    power_kw: float
    energy_kwh: float
    earliest: int
    deadline: int
    min_power_kw: float | None = None
    """If set, it runs at any power from this up to `power_kw`."""
    delay_cost_per_hour: float = 0.0
    """On the mean delay of its energy, from `earliest`."""
    switching: Switching = FREELY

    def check(self, problem: Problem) -> None:
        """Raise ProblemError if a field is malformed."""
        check_numbers(self, power_kw=RATED_KW, energy_kwh=ENERGY_KWH, earliest=SLOT, deadline=SLOT)
        check_numbers(self, delay_cost_per_hour=COST)
        if self.min_power_kw is not None:
            check_numbers(self, min_power_kw=Range(0, self.power_kw))
        self.switching.check()

    @property
    def least_kw(self) -> float:
        """The least that it draws while it runs. It is never quite zero, so that a schedule shows when it is on."""
        return self.power_kw if self.min_power_kw is None else max(self.min_power_kw, RATED_KW.least)

    def peak_kw(self) -> float:
        """The most that it draws."""
        return self.power_kw

    def stake(self, problem: Problem) -> float:
        """The cost of starting in every slot, at the highest price and after the longest delay."""
        per_hour = self.power_kw * problem.price_scale + self.delay_cost_per_hour
        return problem.slots * (per_hour * problem.slot_hours + self.switching.start_cost)

    def slots_needed(self, slot_hours: float) -> int:
        """The fewest slots that give the energy."""
        return max(math.ceil((self.energy_kwh - NEGLIGIBLE_KWH) / (self.power_kw * slot_hours)), 0)

    def needed_kwh(self, slot_hours: float) -> float:
        """The least that it can take and that covers its energy."""
        hours = self.slots_needed(slot_hours) * slot_hours
        return min(max(self.energy_kwh, hours * self.least_kw), hours * self.power_kw)

    def steady_powers_kw(self, problem: Problem) -> list[float]:
        """Powers at which whole slots give just its energy, from the highest to the lowest that fits its window."""
        fewest, needed_kwh = self.slots_needed(problem.slot_hours), self.needed_kwh(problem.slot_hours)
        if not fewest or self.least_kw == self.power_kw:
            return [self.power_kw]
        window = int(self._may_run(problem)[: self.deadline].sum())
        if window < fewest:
            return [self.power_kw]
        most = max(min(self._most_slots(problem), window), fewest)
        counts = np.array(sorted(set(np.geomspace(fewest, most, 4).round())))
        return list(np.clip(needed_kwh / (counts * problem.slot_hours), self.least_kw, self.power_kw).tolist())

    def at_power(self, power_kw: float) -> EnergyLoad:
        """The load as one that is either off or at this power."""
        return replace(self, power_kw=power_kw, min_power_kw=None)

    def review(self, problem: Problem, schedule: Schedule) -> Review:
        """Judge the energy that it gets, its delay and its switching."""
        power_kw = schedule[self.name]
        on = power_kw > self.least_kw / 2
        given_kwh = float(power_kw[: self.deadline].sum()) * problem.slot_hours
        breaches = self.switching.breaches(power_kw, self.least_kw, self.power_kw) | (on & ~self._may_run(problem))
        shortfalls = count_of(self.name, ShortfallKind.BROKEN_RULE, breaches)
        if given_kwh < self.needed_kwh(problem.slot_hours) - TOLERANCE:
            missing = Shortfall(
                load=self.name,
                kind=ShortfallKind.ENERGY_MISSING,
                amount=self.energy_kwh - given_kwh,
                unit="kWh",
                slot=max(min(self.deadline, problem.slots) - 1, 0),
            )
            shortfalls = (missing, *shortfalls)
        return Review(
            penalty=self.switching.cost_of_starts(on) + float(self._delay_costs(problem) @ power_kw),
            misses=float(self._misses(problem, np.array([given_kwh]))[0] + Rank.RULE * breaches.sum()),
            shortfalls=shortfalls,
        )

    def relax(self, problem: Problem, program: Program) -> Terms:
        """Let it run for any share of each slot."""
        slots = np.flatnonzero(self._may_run(problem))
        pinned = self.switching.pins(problem.slots).on
        sooner = TIE_BREAK * problem.mean_price * problem.slot_hours * slots / problem.slots
        delay_costs = (self._delay_costs(problem)[slots] + sooner) * self.power_kw
        share = program.columns(len(slots), pinned[slots] * self.least_kw / self.power_kw, 1, penalty=delay_costs)
        needed = self.needed_kwh(problem.slot_hours) / (self.power_kw * problem.slot_hours)
        spare = pinned.any() or self.switching.min_run_slots > 1
        total = program.rows(1, needed, np.inf if spare else needed)
        program.add(total, share[slots < self.deadline])
        program.add(total, program.misses(1, Rank.COMFORT))
        if spare and program.is_polishing:
            program.add(total := program.rows(1, -np.inf, needed), share[slots < self.deadline])
            program.add(total, program.misses(1, Rank.RESERVE), -1)
        return terms(slots, share, self.power_kw)

    def held_to(self, problem: Problem, power_kw: Series, *, thinned: bool = False) -> EnergyLoad | None:
        """Its power may still vary in the slots in which it runs."""
        if self.least_kw == self.power_kw:
            return None
        on = power_kw > self.least_kw / 2
        most_slots = self._most_slots(problem)
        if thinned:
            most_slots = max(min(most_slots, int(on.sum()) - 1), self.slots_needed(problem.slot_hours))
        # Where it would rather take less than its least, the dearest slots go.
        costs = problem.bill(problem.unsteered_kw + self.least_kw) - problem.bill(problem.unsteered_kw)
        at_least = np.flatnonzero(on & (power_kw < self.least_kw + TOLERANCE)) if thinned else np.flatnonzero(on)
        order = np.lexsort((problem.unsteered_kw[at_least], costs[at_least].round(9)))
        for slot in at_least[order[::-1]].tolist():
            spend()
            on[slot] = on[: self.deadline].sum() <= most_slots or not self._may_skip(on, slot)
        return replace(self, switching=Switching(forced=tuple(on.tolist())))

    def only_kw(self, problem: Problem) -> Series | None:
        """A range of power leaves a choice even in a forced slot."""
        return self.switching.only_kw(problem.slots, self.power_kw) if self.least_kw == self.power_kw else None

    def plain_kw(self, problem: Problem, placed: Schedule, room_kw: Series) -> Series:
        """Run from the window's start, at the highest power that gives just its energy."""
        power_kw = self.steady_powers_kw(problem)[0]
        slots_left = self.slots_needed(problem.slot_hours)

        def wants(slot: int, was_on: bool) -> bool:
            nonlocal slots_left
            slots_left -= was_on and slot > 0
            return slots_left > 0

        on = self.switching.follow(~self._may_run(problem) | (room_kw < power_kw - TOLERANCE), wants)
        return np.where(on, power_kw, 0.0)

    def unplanned_kw(self, problem: Problem) -> Series:
        """Run at full power from the window's start."""
        power_kw = np.zeros(problem.slots)
        window = self.earliest + np.flatnonzero(problem.supplied(self.name)[self.earliest : self.deadline])
        slots_at_full_power = self.needed_kwh(problem.slot_hours) / (self.power_kw * problem.slot_hours)
        power_kw[window] = self.power_kw * (slots_at_full_power - np.arange(len(window))).round(9).clip(0, 1)
        return power_kw

    def stored_kwh(self, problem: Problem, power_kw: Series) -> float:
        """Every schedule owes it the same energy, so none counts as stored."""
        return 0.0

    def pinned(self, promise: tuple[bool, ...]) -> EnergyLoad:
        """Force the promised slots."""
        return replace(self, switching=self.switching.pinned(promise))

    def cut_off(self, slots: Flags) -> EnergyLoad:
        """Force those slots off."""
        return replace(self, switching=self.switching.cut_off(slots))

    def track(self, market: Market) -> Track:
        """Its level is the energy that it has had."""
        problem, hours = market.problem, market.problem.slot_hours
        may_run, pins = self._may_run(problem), self.switching.pins(problem.slots)
        first, last = np.flatnonzero(may_run)[[0, -1]].tolist() if may_run.any() else (0, 0)
        power_kw = self._options_kw(market)
        haste = HASTE * problem.mean_price * hours * np.arange(problem.slots) / problem.slots
        slot_cost = power_kw * (self._delay_costs(problem) + haste)
        slot_cost[0, pins.on] = np.inf
        slot_cost[1:] += TIE_BREAK * problem.mean_price * self.power_kw * hours
        slot_cost[1:] += np.where(may_run, market.overlap_costs(self.name), np.inf)
        for option in range(2, len(power_kw)):
            slot_cost[option, (power_kw[1:option] == power_kw[option]).any(axis=0)] = np.inf
        in_time = np.arange(problem.slots) < self.deadline
        needed_kwh, step_kwh = self.needed_kwh(hours), self.power_kw * hours
        most_kwh = np.cumsum(step_kwh * (may_run & in_time))
        low_kwh = min(needed_kwh, most_kwh[-1]) - (most_kwh[-1] - most_kwh)
        levels_kwh = low_kwh + np.array([[-1e4], [-2 * TOLERANCE], [-TOLERANCE], [1e4]])
        doomed = problem.stake * Rank.RESERVE * severity(low_kwh - levels_kwh - TOLERANCE / 2)

        def end_cost(given_kwh: Series) -> Series:
            if self.least_kw == self.power_kw:
                return problem.stake * self._misses(problem, given_kwh)
            # Polishing trims what is spare from the dearest slots, so a schedule needn't hit its energy exactly.
            spare_kwh = np.maximum(given_kwh - needed_kwh, 0)
            trimmed_kwh = np.minimum(spare_kwh, step_kwh - self.least_kw * hours)
            costs: Series = (spare_kwh - trimmed_kwh) * problem.price_scale - trimmed_kwh * self._trimmed_price(market)
            return problem.stake * self._misses(problem, given_kwh - spare_kwh) + costs

        return Track(
            name=self.name,
            slots=range(0 if self.switching.running else first, min(last + 2, problem.slots)),
            switching=self.switching,
            power_kw=power_kw,
            slot_cost=slot_cost,
            initial=0,
            keep=1,
            rise=power_kw * hours * in_time,
            band=Band(levels_kwh, doomed, doomed),
            end_cost=end_cost,
            low=low_kwh - TOLERANCE / 2,
            high=np.full(
                problem.slots, needed_kwh + (step_kwh if self.least_kw < self.power_kw else 0) + TOLERANCE / 2
            ),
            present=np.cumsum(market.schedule[self.name] * in_time) * hours,
            step=step_kwh,
        )

    def _most_slots(self, problem: Problem) -> int:
        """The most that it can run in without taking more than it needs."""
        return int(self.needed_kwh(problem.slot_hours) / (self.least_kw * problem.slot_hours) + 1e-9)

    def _may_skip(self, on: Flags, slot: int) -> bool:
        without = on & (np.arange(len(on)) != slot)
        switching = self.switching
        is_dearer = switching.cost_of_starts(without) > switching.cost_of_starts(on)
        too_late = switching.starts(without) & ~switching.may_start(len(on))
        return not (is_dearer or too_late.any() or switching.breaches(without * 1.0, 1, 1).any())

    def _trimmed_price(self, market: Market) -> float:
        """A cautious guess at what it saves to take a kWh less."""
        problem = market.problem
        prices = (market.prices.per_kw + self._delay_costs(problem)) / problem.slot_hours
        dearest = float(prices[market.schedule[self.name] > TOLERANCE].max(initial=-problem.price_scale))
        return min(dearest, dearest / 2) - 0.01 * problem.mean_price

    def _options_kw(self, market: Market) -> Series:
        """The powers to try in each slot. In a range the best lie at its ends, or where a slot's price steps up."""
        off_kw = np.zeros(market.problem.slots)
        if self.least_kw == self.power_kw:
            return np.array([off_kw, off_kw + self.power_kw])
        present_kw = market.schedule[self.name]
        surplus_kw, room_kw = market.room_kw(self.name)
        eased_kw = np.where(room_kw < self.power_kw, room_kw, self.steady_powers_kw(market.problem)[-1])
        between_kw = [surplus_kw, np.where(present_kw > self.least_kw + TOLERANCE, present_kw, eased_kw)]
        return np.array([off_kw, off_kw + self.power_kw, *np.clip(between_kw, self.least_kw, self.power_kw)])

    def _may_run(self, problem: Problem) -> Flags:
        """Its window, where it is pinned on, and the minimum run that such a pin sets off."""
        pins = self.switching.pins(problem.slots)
        may_run = pins.on.copy()
        may_run[self.earliest : self.deadline] = True
        for start in np.flatnonzero(self.switching.starts(pins.on)):
            may_run[start : start + self.switching.min_run_slots] = True
        return may_run & ~pins.off

    def _delay_costs(self, problem: Problem) -> Series:
        """What a kW in each slot adds to the cost of delay."""
        hours: Series = np.maximum(np.arange(problem.slots) - self.earliest, 0) * problem.slot_hours
        needed_kw = self.needed_kwh(problem.slot_hours) / problem.slot_hours or self.power_kw
        return hours * (self.delay_cost_per_hour / needed_kw)

    def _misses(self, problem: Problem, given_kwh: Series) -> Series:
        """The ranked miss of each amount. Only a minimum run or a person makes it take more than it needs."""
        short_kwh = self.needed_kwh(problem.slot_hours) - given_kwh
        return Rank.COMFORT * severity(short_kwh) + Rank.RESERVE * severity(-short_kwh, 1 / problem.slot_hours)
