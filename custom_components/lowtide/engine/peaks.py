"""Charges on the highest power that a home takes from the grid in a billing period."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from .checks import COST, ENERGY_KWH, POWER_KW, SLOT, ProblemError, Range, check_numbers
from .program import Program
from .series import Indices, Series

if TYPE_CHECKING:
    from .problem import Problem

MOST_DAYS = 366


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


class Meter:
    """A charge's windows and days, laid over the horizon."""

    def __init__(self, charge: PeakCharge, problem: Problem) -> None:
        self.charge = charge
        self.slots = np.arange(charge.earliest, min(charge.deadline, problem.slots))
        self.window = (self.slots - charge.earliest + charge.elapsed_slots) // charge.window_slots
        """Of each of its slots."""
        self.day = np.searchsorted(charge.day_starts, self.slots[np.diff(self.window, prepend=-1) > 0], side="right")
        """Of each window."""
        self.price_per_kw = charge.price_per_kw / charge.top_days
        """Of raising one of the days that count."""
        self._elapsed_kw = np.zeros(len(self.day))
        self._elapsed_kw[:1] = charge.elapsed_kwh / (charge.window_slots * problem.slot_hours)
        self._days_so_far_kw = np.array([charge.today_kw, *[0.0] * len(charge.day_starts), *charge.past_days_kw])
        self._cost_so_far = self.price_per_kw * float(self._top_kw(self._days_so_far_kw).sum())

    def averages_kw(self, grid_kw: Series) -> Series:
        """What the meter reads for each window."""
        return self._elapsed_kw + np.bincount(self.window, grid_kw[self.slots].clip(min=0)) / self.charge.window_slots

    def cost(self, grid_kw: Series) -> float:
        """How much the charge rises."""
        return self.price_per_kw * float(self._top_kw(self._days_kw(grid_kw)).sum()) - self._cost_so_far

    def free_kw(self, grid_kw: Series) -> Series:
        """How high each window can go without costing more than `grid_kw` does."""
        days_kw = self._days_kw(grid_kw)
        return days_kw[self.day].clip(min=self._top_kw(days_kw)[0])

    def allowance_kw(self, grid_kw: Series, peak_kw: Series) -> Series:
        """An import for each slot that brings each window to `peak_kw`. The slots share the change evenly."""
        change_kw = (peak_kw - self.averages_kw(grid_kw)) * self.charge.window_slots / np.bincount(self.window)
        allowance_kw = np.full(len(grid_kw), np.inf)
        allowance_kw[self.slots] = np.maximum(grid_kw[self.slots].clip(min=0) + change_kw[self.window], 0)
        return allowance_kw

    def relax(self, program: Program, bought: Indices) -> None:
        """Each day pays for how far it stands above a common level. At best that is the lowest day that counts."""
        days = len(self._days_so_far_kw)
        level = program.columns(1, 0, np.inf, self.charge.price_per_kw)
        above = program.columns(days, 0, np.inf, self.price_per_kw)
        program.columns(1, 1, 1, -self._cost_so_far)
        so_far = program.rows(days, self._days_so_far_kw, np.inf)
        windows = program.rows(len(self.day), self._elapsed_kw, np.inf)
        for rows, day in ((so_far, np.arange(days)), (windows, self.day)):
            program.add(rows, level)
            program.add(rows, above[day])
        program.add(windows[self.window], bought[self.slots], -1 / self.charge.window_slots)

    def _days_kw(self, grid_kw: Series) -> Series:
        days_kw = self._days_so_far_kw.copy()
        np.maximum.at(days_kw, self.day, self.averages_kw(grid_kw))
        return days_kw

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
