"""The peaks that a bill charges for: those so far, and what the planner is told of them."""

import math
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from itertools import pairwise
from statistics import fmean

import numpy as np

from ...engine import PeakCharge
from ...forecast.peak_tariff import PeakTariff
from ...forecast.profile import History
from ...forecast.slots import Slots
from ..types.clock import Timer
from ..types.wall_clock import DAY, HOUR, floor_to, instant_of

# The plan stays this far under a peak, so that a small error in the forecast trips nothing.
PLANNED_SHARE = 0.95
DAYS_KEPT = 35
LEAST_DAYS_FOR_HABIT = 3
# A reading is not taken to have lasted longer than this.
LONGEST_STEP = timedelta(minutes=15)


@dataclass(slots=True, kw_only=True)
class PeakDay:
    """A local day's highest mean import in a window."""

    ordinal: int
    peak_kw: float = 0.0
    unsteered_kw: float | None = None
    """The same without our loads, if it was seen live."""
    blind_hours: list[int] = field(default_factory=list)
    """The hours, in UTC, in which the meter was seen to be silent or wrong."""


@dataclass(slots=True, kw_only=True)
class PeakState:
    """What is stored of the peaks."""

    days: list[PeakDay] = field(default_factory=list)
    window: datetime | None = None
    used_kwh: float = 0.0
    unsteered_kwh: float = 0.0
    before_slot_kwh: float = 0.0
    """The part of `used_kwh` from before the present slot."""


class Peaks:
    """Adds the grid meter up over each window, as the utility's meter does."""

    _read_at: Timer | None = None

    def __init__(self, tariff: PeakTariff, state: PeakState) -> None:
        self.tariff = tariff
        self.state = state
        self.grid_kw: float | None = None
        """The latest reading, if the meter is live."""
        self._held_kw = self._held_unsteered_kw = 0.0

    def observe(self, grid_kw: float | None, steered_kw: float, now: datetime, zone: tzinfo) -> None:
        """Take in the meter. While it is silent, nothing is counted."""
        since = now if self._read_at is None or now - self._read_at > LONGEST_STEP else self._read_at
        slot_start = Slots.ahead_of(now).start
        if since < slot_start:
            self._count(since, slot_start, zone)
            self.state.before_slot_kwh = self.state.used_kwh
        self._count(max(since, slot_start), now, zone)
        self._read_at, self.grid_kw = now, grid_kw
        if grid_kw is None:
            hour = floor_to(now, HOUR).astimezone(UTC)
            day = self._day(hour.astimezone(zone).date())
            day.blind_hours = sorted({*day.blind_hours, hour.hour})
        self._held_kw, self._held_unsteered_kw = max(grid_kw or 0.0, 0.0), max((grid_kw or 0.0) - steered_kw, 0.0)

    def _count(self, start: datetime, end: datetime, zone: tzinfo) -> None:
        state, length = self.state, self.tariff.window
        if (window := floor_to(start, length)) != state.window:
            state.window, state.used_kwh, state.unsteered_kwh, state.before_slot_kwh = window, 0.0, 0.0, 0.0
        state.used_kwh += self._held_kw * ((end - start) / HOUR)
        state.unsteered_kwh += self._held_unsteered_kw * ((end - start) / HOUR)
        day = self._day(window.astimezone(zone).date())
        day.peak_kw = max(day.peak_kw, state.used_kwh / (length / HOUR))
        day.unsteered_kw = max(day.unsteered_kw or 0.0, state.unsteered_kwh / (length / HOUR))

    def _day(self, day: date) -> PeakDay:
        days, ordinal = self.state.days, day.toordinal()
        if found := next((known for known in reversed(days) if known.ordinal == ordinal), None):
            return found
        new = PeakDay(ordinal=ordinal)
        self.state.days = [*(known for known in days if known.ordinal > ordinal - DAYS_KEPT), new]
        return new

    def recall(self, imported: History, zone: tzinfo, most_kw: float) -> None:
        """No peak was below its hour's mean, so statistics tell of those from before Lowtide, or while it was off."""
        for start, kw in zip(imported.slots.starts(), imported.values.tolist(), strict=True):
            # The recorder keeps glitches and frozen readings like any other.
            if math.isfinite(kw) and kw <= most_kw:
                day = self._day(start.astimezone(zone).date())
                if start.astimezone(UTC).hour not in day.blind_hours:
                    day.peak_kw = max(day.peak_kw, kw)

    def _of_period(self, today: date) -> dict[int, float]:
        first = self.tariff.period_start(today).toordinal()
        return {day.ordinal: day.peak_kw for day in self.state.days if first <= day.ordinal <= today.toordinal()}

    def billed_kw(self, today: date) -> float:
        """The figure that the bill would charge for, were the period to end now."""
        return fmean(sorted(self._of_period(today).values())[-self.tariff.top_days :] or [0.0])

    def free_kw(self, today: date) -> float:
        """How high a window can go today at no further charge."""
        peaks = self._of_period(today)
        counted = sorted([*peaks.values(), *self._floor(today)])[-self.tariff.top_days :]
        return max(peaks.get(today.toordinal(), 0.0), counted[0])

    def _floor(self, day: date) -> list[float]:
        """Peaks that count as set already: the bill's minimum, or what the household's habits will reach anyway."""
        habit = [known.unsteered_kw for known in self.state.days if known.unsteered_kw is not None]
        days_left, top_days = (self.tariff.next_period_start(day) - day).days, self.tariff.top_days
        expected_kw = 0.0
        if len(habit) >= LEAST_DAYS_FOR_HABIT and days_left > top_days:
            expected_kw = float(np.quantile(habit, 1 - top_days / days_left, method="lower"))
        return [max(self.tariff.minimum_kw, expected_kw)] * top_days

    def charges(self, slots: Slots, zone: tzinfo) -> tuple[PeakCharge, ...]:
        """One charge for each billing period in the horizon."""
        tariff, today = self.tariff, slots.start.astimezone(zone).date()

        def first_slot(day: date) -> int:
            return min(max(slots.index_from(instant_of(day, time.min, zone)), 0), slots.count)

        days = [today + ahead * DAY for ahead in range((slots.end - slots.start).days + 3)]
        charges = []
        for first, following in pairwise([today, tariff.next_period_start(today), days[-1]]):
            if (earliest := first_slot(first)) >= (deadline := first_slot(following)):
                continue
            peaks, start = self._of_period(first), slots.start_of(earliest)
            window = floor_to(start, tariff.window)
            today_kw = peaks.pop(first.toordinal(), 0.0)
            charges.append(
                PeakCharge(
                    price_per_kw=tariff.price_per_kw,
                    earliest=earliest,
                    deadline=deadline,
                    window_slots=tariff.window // slots.length,
                    elapsed_slots=(start - window) // slots.length,
                    elapsed_kwh=self.state.before_slot_kwh if window == self.state.window else 0.0,
                    top_days=tariff.top_days,
                    day_starts=tuple(slot for day in days if earliest < (slot := first_slot(day)) < deadline),
                    today_kw=PLANNED_SHARE * today_kw,
                    past_days_kw=tuple(PLANNED_SHARE * kw for kw in (*peaks.values(), *self._floor(first))),
                )
            )
        return tuple(charges)
