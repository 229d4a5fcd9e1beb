"""Charges on the highest power that a home takes from the grid in a billing period."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .checks import COST, ENERGY_KWH, POWER_KW, SLOT, ProblemError, Range, check_numbers, inside
from .program import Program
from .series import TOLERANCE, Indices, Series, padded

if TYPE_CHECKING:
    from .problem import Problem

MOST_DAYS = 366
MOST_STEPS = 20


@dataclass(frozen=True)
class PeakStep:
    """What changes once the billed peak is above a power."""

    above_kw: float
    amount: float = 0.0
    """Due on top of all that lower steps cost."""
    price_per_kw: float | None = None
    """For each further kW. None leaves the price as it is."""


class Tier(NamedTuple):
    """A charge for a plan that is to stay under one step, and the amounts of the steps that it may pass."""

    charge: PeakCharge
    paid: float


@dataclass(frozen=True)
class PeakCharge:
    """A price on the mean of the `top_days` highest daily peaks, in the slots from `earliest` to `deadline` − 1."""

    price_per_kw: float
    earliest: int
    deadline: int
    window_slots: int = 1
    """Import is averaged over windows this long. Each belongs to the day of its first slot."""
    elapsed_slots: int = 0
    """How long before `earliest` the first window began."""
    elapsed_kwh: float = 0.0
    """What it has taken in that time."""
    top_days: int = 1
    day_starts: tuple[int, ...] = ()
    """The slots in which a new day begins."""
    today_kw: float = 0.0
    past_days_kw: tuple[float, ...] = ()
    weights: tuple[float, ...] = ()
    """For each slot from 0, and 1 beyond the list. A window counts by the weight of its first slot."""
    steps: tuple[PeakStep, ...] = ()

    def check(self) -> None:
        """Raise ProblemError if a field is malformed."""
        check_numbers(self, price_per_kw=COST, earliest=SLOT, deadline=SLOT, window_slots=Range(1, SLOT.most))
        check_numbers(self, elapsed_slots=Range(0, self.window_slots - 1), elapsed_kwh=ENERGY_KWH)
        check_numbers(self, top_days=Range(1, MOST_DAYS), day_starts=SLOT, today_kw=POWER_KW, past_days_kw=POWER_KW)
        for field in ("day_starts", "past_days_kw"):
            if (days := len(getattr(self, field))) > MOST_DAYS:
                raise ProblemError(field, f"must have at most {MOST_DAYS} values, not {days}")
        if (backward := np.flatnonzero(np.diff(self.day_starts) <= 0)).size:
            raise ProblemError(f"day_starts[{backward[0] + 1}]", "must be later than the one before")
        check_numbers(self, weights=Range(0, 100))
        self._check_steps()

    def _check_steps(self) -> None:
        if len(self.steps) > MOST_STEPS:
            raise ProblemError("steps", f"must have at most {MOST_STEPS} items, not {len(self.steps)}")
        price = self.price_per_kw
        for index, step in enumerate(self.steps):
            with inside(f"steps[{index}]"):
                check_numbers(step, above_kw=POWER_KW, amount=COST, price_per_kw=COST)
                if index and step.above_kw <= self.steps[index - 1].above_kw:
                    raise ProblemError("above_kw", "must be higher than the one before")
                if step.price_per_kw is not None and step.price_per_kw < price:
                    raise ProblemError("price_per_kw", "must not be lower than the one before")
                price = step.price_per_kw or price

    def terms(self) -> list[Term]:
        """The charge as a sum: its own price from 0 kW, and what each step adds."""
        terms, price = [Term(0.0, 0.0, self.price_per_kw)], self.price_per_kw
        for step in self.steps:
            terms.append(Term(step.above_kw, step.amount, (step.price_per_kw or price) - price))
            price = step.price_per_kw or price
        return terms

    def cost_at(self, peak_kw: float) -> float:
        """The whole charge for a billed peak."""
        return sum(term.cost_at(peak_kw) for term in self.terms())

    def so_far_kw(self) -> float:
        """The billed peak before the horizon."""
        return sum(sorted([self.today_kw, *self.past_days_kw])[-self.top_days :]) / self.top_days

    def tiers(self, problem: Problem) -> list[Tier]:
        """One for each step with an amount that lies ahead, and a last one that may pass them all.

        A linear program knows no amounts. So beyond the step, a kW costs more than it could earn in the horizon.
        """
        wall_per_kw = 2 * problem.price_scale * problem.slots * problem.slot_hours * self.top_days
        tiers: list[Tier] = []
        passed: list[PeakStep] = []
        paid, price = 0.0, self.price_per_kw
        for step in self.steps:
            price = step.price_per_kw or price
            if step.amount and self.so_far_kw() <= step.above_kw + TOLERANCE:
                wall = replace(step, price_per_kw=min(price + wall_per_kw, COST.most))
                tiers.append(Tier(replace(self, steps=(*passed, wall)), paid))
                paid += step.amount
            passed.append(replace(step, amount=0.0))
        return [*tiers, Tier(replace(self, steps=tuple(passed)), paid)]


class Term(NamedTuple):
    """A part of a charge: an amount once the billed peak is above a power, and a price for each kW beyond."""

    above_kw: float
    amount: float
    price_per_kw: float

    def cost_at(self, peak_kw: float) -> float:
        """What it comes to."""
        beyond_kw = max(peak_kw - self.above_kw, 0)
        return beyond_kw * self.price_per_kw + self.amount * (beyond_kw > TOLERANCE)


class Meter:
    """One term of a charge, with its windows and days laid over the horizon. Its readings are weighted."""

    def __init__(self, charge: PeakCharge, term: Term, problem: Problem) -> None:
        self.charge, self._term = charge, term
        slots = np.arange(charge.earliest, min(charge.deadline, problem.slots))
        window = (slots - charge.earliest + charge.elapsed_slots) // charge.window_slots
        firsts = slots[np.diff(window, prepend=-1) > 0]
        weight = padded(charge.weights, problem.slots, 1)[firsts]
        counts = weight > 0
        self.slots = slots[counts[window]]
        self.window = (np.cumsum(counts) - 1)[window[counts[window]]]
        """Of each of its slots."""
        self.day: Indices = np.searchsorted(charge.day_starts, firsts[counts], side="right")
        self.weight = weight[counts]
        """Of each window, as the day is."""
        self.share = np.zeros(problem.slots)
        """What a kW in each slot of the horizon adds to its window's reading."""
        self.share[self.slots] = self.weight[self.window] / charge.window_slots
        self.price_per_kw = term.price_per_kw / charge.top_days
        """Of raising one of the days that count."""
        self.amount = term.amount * (charge.so_far_kw() <= term.above_kw + TOLERANCE)
        """What is yet to pay for passing its step."""
        elapsed_kw = np.zeros(len(firsts))
        elapsed_kw[:1] = charge.elapsed_kwh / (charge.window_slots * problem.slot_hours)
        self._elapsed_kw: Series = (elapsed_kw * weight)[counts]
        self._days_so_far_kw = np.array([charge.today_kw, *[0.0] * len(charge.day_starts), *charge.past_days_kw])

    def averages_kw(self, grid_kw: Series) -> Series:
        """What the meter reads for each window."""
        added_kw = np.bincount(self.window, grid_kw[self.slots].clip(min=0) * self.share[self.slots])
        return self._elapsed_kw + added_kw

    def higher_kw(self, one_kw: Series, other_kw: Series) -> Series:
        """Take each window from the series that reads higher in it. Slot by slot, the reading would exceed both."""
        higher_kw = one_kw.copy()
        slots = self.slots[(self.averages_kw(other_kw) > self.averages_kw(one_kw))[self.window]]
        higher_kw[slots] = other_kw[slots]
        return higher_kw

    def cost(self, grid_kw: Series) -> float:
        """How much the charge rises."""
        return self._term.cost_at(self._billed_kw(self._days_kw(grid_kw))) - self._term.cost_at(self.charge.so_far_kw())

    def has_passed(self, grid_kw: Series) -> bool:
        """Whether the billed peak is above its step."""
        return self._billed_kw(self._days_kw(grid_kw)) > self._term.above_kw + TOLERANCE

    def free_kw(self, grid_kw: Series) -> Series:
        """How high each window's reading can go without costing more than `grid_kw` does."""
        days_kw = self._days_kw(grid_kw)
        if self._billed_kw(days_kw) < self._term.above_kw - TOLERANCE:
            days_kw = self._filled_kw(days_kw)
        return days_kw[self.day].clip(min=self._top_kw(days_kw)[0])

    def allowance_kw(self, grid_kw: Series, peak_kw: Series) -> Series:
        """An import for each slot that brings each window to `peak_kw`. The slots share the change evenly."""
        change_kw = (peak_kw - self.averages_kw(grid_kw)) / np.bincount(self.window, self.share[self.slots])
        allowance_kw = np.full(len(grid_kw), np.inf)
        allowance_kw[self.slots] = np.maximum(grid_kw[self.slots].clip(min=0) + change_kw[self.window], 0)
        return allowance_kw

    def relax(self, program: Program, bought: Indices) -> None:
        """Each day counts by how far it stands above a common level. At best that is the lowest day that counts."""
        days, term = len(self._days_so_far_kw), self._term
        level, above = program.columns(1, 0, np.inf), program.columns(days, 0, np.inf)
        beyond = program.rows(1, -np.inf, max(term.above_kw, self.charge.so_far_kw()))
        program.add(beyond, level)
        program.add(beyond, above, 1 / self.charge.top_days)
        program.add(beyond, program.columns(1, 0, np.inf, term.price_per_kw), -1)
        so_far = program.rows(days, self._days_so_far_kw, np.inf)
        windows = program.rows(len(self.day), self._elapsed_kw, np.inf)
        for rows, day in ((so_far, np.arange(days)), (windows, self.day)):
            program.add(rows, level)
            program.add(rows, above[day])
        program.add(windows[self.window], bought[self.slots], -self.share[self.slots])

    def _days_kw(self, grid_kw: Series) -> Series:
        days_kw = self._days_so_far_kw.copy()
        np.maximum.at(days_kw, self.day, self.averages_kw(grid_kw))
        return days_kw

    def _filled_kw(self, days_kw: Series) -> Series:
        """Raise the horizon's lowest days to the common level at which the billed peak meets the step."""
        is_open = np.bincount(self.day, minlength=len(days_kw)) > 0
        levels_kw = np.unique([0, *days_kw, self._term.above_kw * self.charge.top_days])
        billed_kw = [self._billed_kw(np.maximum(days_kw, is_open * level_kw)) for level_kw in levels_kw]
        level_kw = float(np.interp(self._term.above_kw, billed_kw, levels_kw))
        return np.where(is_open, days_kw.clip(min=level_kw), days_kw)

    def _billed_kw(self, days_kw: Series) -> float:
        return float(self._top_kw(days_kw).sum()) / self.charge.top_days

    def _top_kw(self, days_kw: Series) -> Series:
        """The days that count, lowest first. Those that are yet to come are zero."""
        return np.sort(np.append(days_kw, np.zeros(self.charge.top_days)))[-self.charge.top_days :]


def allowance(problem: Problem, grid_kw: Series, peak_kw: float | None = None) -> Series | None:
    """The most to import in each slot: without raising the peaks of `grid_kw`, or else above `peak_kw`."""
    if not problem.meters:
        return None
    allowances_kw = []
    for meter in problem.meters:
        free_kw = meter.free_kw(grid_kw) if peak_kw is None else meter.free_kw(np.zeros_like(grid_kw)).clip(min=peak_kw)
        allowances_kw.append(meter.allowance_kw(grid_kw, free_kw))
    least_kw: Series = np.min(allowances_kw, axis=0)
    return least_kw
