"""The peaks that a bill charges for: those so far, and what the planner is told of them."""

import math
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from itertools import chain, pairwise
from statistics import fmean

import numpy as np

from ...engine import PeakCharge, PeakStep
from ...forecast.outlook import Outlook
from ...forecast.peak_tariff import IN_FULL, PeakTariff
from ...forecast.profile import History
from ...forecast.slots import Slots
from ..types.clock import Timer
from ..types.series import Series
from ..types.wall_clock import DAY, HOUR, floor_to, instant_of

# The plan stays this far under a peak, so that a small error in the forecast trips nothing.
PLANNED_SHARE = 0.95
# A step is lost by a hair, so the guard stops just short of it.
GUARDED_SHARE_OF_STEP = 0.99
# A plan that must come closer to a step than `PLANNED_SHARE` pays this share of it, and so still stays under it.
RISK_NEAR_A_STEP = 0.2
DAYS_KEPT = 35
LEAST_DAYS_FOR_HABIT = 3
# A reading is not taken to have lasted longer than this.
LONGEST_STEP = timedelta(minutes=15)


@dataclass(slots=True, kw_only=True)
class PeakDay:
    """A local day's highest mean import in a window, times that window's weight."""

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
    weighted_by: str = ""
    """The weights that `days` were counted with. Empty if all times count in full."""
    holidays: list[int] = field(default_factory=list)
    """Their ordinals, as of the last plan."""


class Peaks:
    """Adds the grid meter up over each window, as the utility's meter does."""

    _read_at: Timer | None = None

    def __init__(self, tariff: PeakTariff, state: PeakState) -> None:
        self.tariff = tariff
        self.state = state
        self.grid_kw: float | None = None
        """The latest reading, if the meter is live."""
        self._held_kw = self._held_unsteered_kw = 0.0
        weights = [
            (one.start, one.end, one.value, *map(sorted, (one.weekdays, one.months))) for one in tariff.weights.periods
        ]
        weighted_by = "" if tariff.weights == IN_FULL else " ".join(map(str, chain([tariff.weights.usual], *weights)))
        if weighted_by != state.weighted_by:
            # The recorder's statistics fill the days in again.
            state.days = [PeakDay(ordinal=day.ordinal, blind_hours=day.blind_hours) for day in state.days]
            state.weighted_by = weighted_by

    @property
    def _holidays(self) -> frozenset[date]:
        return frozenset(map(date.fromordinal, self.state.holidays))

    def weight_at(self, instant: datetime, zone: tzinfo) -> float:
        """Give the share that counts of the window that holds an instant."""
        return self.tariff.weights.at(floor_to(instant, self.tariff.window), zone, self._holidays)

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
        kw_per_kwh = self.weight_at(window, zone) / (length / HOUR)
        day.peak_kw = max(day.peak_kw, state.used_kwh * kw_per_kwh)
        if kw_per_kwh:
            day.unsteered_kw = max(day.unsteered_kw or 0.0, state.unsteered_kwh * kw_per_kwh)

    def _day(self, day: date) -> PeakDay:
        days, ordinal = self.state.days, day.toordinal()
        if found := next((known for known in reversed(days) if known.ordinal == ordinal), None):
            return found
        new = PeakDay(ordinal=ordinal)
        self.state.days = [*(known for known in days if known.ordinal > ordinal - DAYS_KEPT), new]
        return new

    def prepare_plan(self, outlook: Outlook, zone: tzinfo, most_kw: float | None) -> None:
        """Take in the holidays, and the statistics up to `most_kw`. None means that they measure more than the bill."""
        self.state.holidays = sorted(day.toordinal() for day in outlook.holidays)
        if outlook.imported and most_kw is not None:
            self._recall(outlook.imported, zone, most_kw)

    def _recall(self, imported: History, zone: tzinfo, most_kw: float) -> None:
        """No peak was below its hour's mean, so statistics tell of those from before Lowtide, or while it was off."""
        hours, window = imported.slots, self.tariff.window
        windows = Slots(hours.start, hours.count * (hours.length // window), window)
        # Nothing tells in which of an hour's windows its energy was taken.
        weights = self._weights(windows, zone).reshape(hours.count, -1).min(axis=1)
        for start, kw, weight in zip(hours.starts(), imported.values.tolist(), weights.tolist(), strict=True):
            # The recorder keeps glitches and frozen readings like any other.
            if math.isfinite(kw) and kw <= most_kw:
                day = self._day(start.astimezone(zone).date())
                if start.astimezone(UTC).hour not in day.blind_hours:
                    day.peak_kw = max(day.peak_kw, kw * weight)

    def _weights(self, slots: Slots, zone: tzinfo) -> Series:
        starts = [floor_to(start, self.tariff.window) for start in slots.starts()]
        return self.tariff.weights.at_each(starts, zone, self._holidays)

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

    def charge_so_far(self, today: date) -> float:
        """Work out what the bill would charge, were the period to end now."""
        tariff, billed_kw = self.tariff, max(self.billed_kw(today), self.tariff.minimum_kw)
        steps = [step for step in tariff.steps_on(today) if step.from_kw <= billed_kw]
        amount = max((step.amount or 0.0 for step in steps), default=0.0)
        blocks = [
            (0.0, tariff.price_per_kw),
            *((s.from_kw, s.price_per_kw) for s in steps if s.price_per_kw is not None),
        ]
        edges = pairwise([*(from_kw for from_kw, _ in blocks), billed_kw])
        by_power = sum((high - low) * price for (low, high), (_, price) in zip(edges, blocks, strict=True))
        return (amount + by_power) * tariff.times_charged(today)

    def under_step_kw(self, today: date, planned_kw: float) -> float:
        """Find how high a window can go today without passing the first step that `planned_kw` stays under."""
        peaks, top_days = self._of_period(today), self.tariff.top_days
        peaks.pop(today.toordinal(), None)
        others_kw = sum(sorted(peaks.values(), reverse=True)[: top_days - 1])
        steps = (step for step in self.tariff.steps_on(today) if step.amount)
        levels_kw = (GUARDED_SHARE_OF_STEP * step.from_kw * top_days - others_kw for step in steps)
        return next((kw for kw in levels_kw if kw >= planned_kw * GUARDED_SHARE_OF_STEP), math.inf)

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
        weights = () if tariff.weights == IN_FULL else tuple(self._weights(slots, zone).tolist())
        for first, following in pairwise([today, tariff.next_period_start(today), days[-1]]):
            if (earliest := first_slot(first)) >= (deadline := first_slot(following)):
                continue
            peaks, start = self._of_period(first), slots.start_of(earliest)
            window = floor_to(start, tariff.window)
            today_kw = peaks.pop(first.toordinal(), 0.0)
            # Steps have a margin of their own.
            share = 1.0 if any(step.amount for step in tariff.steps) else PLANNED_SHARE
            charges.append(
                PeakCharge(
                    price_per_kw=tariff.price_per_kw * tariff.times_charged(first),
                    earliest=earliest,
                    deadline=deadline,
                    window_slots=tariff.window // slots.length,
                    elapsed_slots=(start - window) // slots.length,
                    elapsed_kwh=self.state.before_slot_kwh if window == self.state.window else 0.0,
                    top_days=tariff.top_days,
                    day_starts=tuple(slot for day in days if earliest < (slot := first_slot(day)) < deadline),
                    today_kw=share * today_kw,
                    past_days_kw=tuple(share * kw for kw in (*peaks.values(), *self._floor(first))),
                    weights=weights,
                )
            )
            charges[-1] = _with_steps(charges[-1], tariff, first)
        return tuple(charges)


def _with_steps(charge: PeakCharge, tariff: PeakTariff, day: date) -> PeakCharge:
    """Turn the bill's steps into the planner's, which say what each adds. The next one gets a margin below it."""
    times, so_far_kw = tariff.times_charged(day), charge.so_far_kw()
    steps: list[PeakStep] = []
    below, has_margin = 0.0, False
    for step in tariff.steps_on(day):
        rise, below = (0.0, below) if step.amount is None else ((step.amount - below) * times, step.amount)
        price = None if step.price_per_kw is None else step.price_per_kw * times
        if not step.from_kw:
            charge = charge if price is None else replace(charge, price_per_kw=price)
        elif not rise or so_far_kw >= step.from_kw:
            steps.append(PeakStep(step.from_kw, 0.0, price))
        else:
            near_kw = PLANNED_SHARE * step.from_kw
            if not has_margin and near_kw > max([so_far_kw, *(lower.above_kw for lower in steps)]):
                steps.append(PeakStep(near_kw, RISK_NEAR_A_STEP * rise))
                rise -= steps[-1].amount
            steps.append(PeakStep(max(GUARDED_SHARE_OF_STEP * step.from_kw, so_far_kw), rise, price))
            has_margin = True
    return replace(charge, steps=tuple(steps))
