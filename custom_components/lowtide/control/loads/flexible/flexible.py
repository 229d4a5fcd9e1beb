"""A flexible load: so many hours within each day's window, in any pieces."""

import math
from abc import abstractmethod
from dataclasses import dataclass, replace
from datetime import datetime, time, timedelta
from itertools import takewhile

from ....engine import EnergyLoad, Load
from ....forecast.outlook import Outlook
from ...types.commands import Command
from ...types.readings import LoadReadings
from ...types.reasons import Reason
from ...types.schedule import Run
from ...types.wall_clock import HOUR, Span, daily_spans
from ..load import BaselineRun, ControlContext
from ..switched import SLACK, SwitchedConfig, SwitchedLoad, SwitchedState, Wish

# Less than this is not worth a start. A run that has no more left carries on instead.
REMNANT = timedelta(minutes=2)


@dataclass(frozen=True, slots=True, kw_only=True)
class DailyConfig(SwitchedConfig):
    """What every flexible load's subentry has."""

    start_after: time
    finish_by: time

    @property
    @abstractmethod
    def full_power_hours(self) -> float:
        """How long it has to run each day."""


@dataclass(frozen=True, slots=True, kw_only=True)
class FlexibleConfig(DailyConfig):
    """The subentry data of one that is on or off."""

    hours_per_day: float

    @property
    def full_power_hours(self) -> float:
        """How long it has to run each day."""
        return self.hours_per_day


@dataclass(slots=True, kw_only=True)
class FlexibleState(SwitchedState):
    """What is stored of a flexible load."""

    window: Span | None = None
    hours_run: float = 0.0
    left_window: Span | None = None
    left_hours_run: float = 0.0
    """The window before, and its count, which a change of the times or of the clock can bring back."""
    on_at: datetime | None = None
    """When it was last seen on, unless it has been seen off since."""


class DailyLoad[ConfigT: DailyConfig](SwitchedLoad[ConfigT, FlexibleState]):
    """Counts the hours that really ran, so that replans and restarts neither add nor lose any."""

    state_type = FlexibleState
    _was_watched = False
    _share = 1.0

    @property
    def remaining(self) -> timedelta:
        """What is left to run in the present or coming window."""
        return max(self.config.full_power_hours - self.state.hours_run, 0.0) * HOUR

    def _window(self, context: ControlContext) -> Span:
        return next(daily_spans(self.config.start_after, self.config.finish_by, context.now, context.zone))

    def observe(self, readings: LoadReadings, context: ControlContext) -> None:
        """Take in the sensors, and count the time since the last reading."""
        super().observe(readings, context)
        state, window, now = self.state, self._window(context), context.now
        if not _overlap(state.window, window) or (state.window and now >= state.window.end):
            is_back = state.left_window and _overlap(state.left_window, window) and now < state.left_window.end
            state.hours_run, state.left_hours_run = state.left_hours_run if is_back else 0.0, state.hours_run
            state.left_window = state.window
        state.window = window
        if self.link and self.controls(context):
            is_on = self.link.reading.setting.on if self.link.reading else None
        else:
            is_on = state.run
        # Across a restart or an outage, only a load that is still on is taken to have run.
        if state.on_at and is_on is not None and (is_on or self._was_watched):
            share = self._share if self._was_watched else self.share_of_full_power(context)
            state.hours_run += share * max((now - max(state.on_at, window.start)) / HOUR, 0.0)
        if is_on is not None:
            state.on_at = now if is_on else None
        self._was_watched, self._share = is_on is not None, self.share_of_full_power(context)

    def act(self, context: ControlContext, held_back: Reason | None) -> Command | None:
        """Settle the status. Where no device will report the change, it counts from now."""
        command = super().act(context, held_back)
        if not (self.link and self.controls(context)):
            self.state.on_at, self._share = context.now if self.state.run else None, self.share_of_full_power(context)
        return command

    def share_of_full_power(self, context: ControlContext) -> float:
        """What its time counts for while it is on."""
        return 1.0

    def own_wish(self, context: ControlContext) -> Wish:
        """What the day's hours and the plan ask for."""
        window, remaining, running = self._window(context), self.remaining, self.state.run
        if remaining <= (timedelta(0) if running else REMNANT):
            return Wish(False, Reason.DONE)
        if context.now not in window:
            return Wish(False, Reason.OUTSIDE_WINDOW)
        planned = self.planned(context)
        if planned and planned.run:
            return Wish(True, planned.reason)
        if running and remaining <= REMNANT:
            return Wish(True, self.status.reason)
        if planned:
            return Wish(False, planned.reason)
        if context.starting_up:
            return Wish(running, Reason.NO_PLAN, untouched=True)
        return Wish(True, Reason.NO_PLAN)

    def needs_run_unplanned(self, context: ControlContext) -> bool:
        """Whether a plain timer would run it now."""
        return context.now in self._window(context) and self.remaining > REMNANT

    def urgency(self, context: ControlContext) -> float:
        """The share of the window's rest that it needs."""
        return min(self.remaining / (self._window(context).end - context.now), 1.0)

    def errand(self, context: ControlContext) -> BaselineRun | None:
        """A plain timer runs the day's hours from the window's start. What a person adds to them saves nothing."""
        config, window = self.config, self._window(context)
        if context.now not in window or not self.remaining:
            return None
        return BaselineRun(
            start=window.start, used_kwh=lambda hours: config.power_kw * min(hours, config.full_power_hours)
        )

    def runs(self, context: ControlContext) -> list[Run]:
        """The planned runs that are not over."""
        done = self.status.reason is Reason.DONE
        return [run for run in super().runs(context) if not (done and run.start < self._window(context).end)]

    def models(self, outlook: Outlook, context: ControlContext) -> list[Load]:
        """One energy load for each window in the horizon."""
        if not self.can_be_planned(context):
            return []
        config, slots = self.config, outlook.slots
        spans = daily_spans(config.start_after, config.finish_by, context.now, context.zone)
        override = self.state.override
        forced = (override.run,) * self.overridden_slots(slots) if override else ()
        switching = self.switching(outlook, forced)
        models: list[Load] = []
        for day, window in enumerate(takewhile(lambda span: span.start < slots.end, spans)):
            earliest = 0 if context.now in window else slots.index_from(window.start)
            deadline = min(max(slots.index_at(window.end), earliest + 1), slots.count)
            need = config.full_power_hours * HOUR * min((slots.end - window.start) / (window.end - window.start), 1.0)
            if day == 0:
                need = self._need_from(slots.start, context.now)
            else:
                # The present run state belongs to the first window alone, but a person's "off" holds for all.
                off = () if any(forced) else forced
                switching = replace(switching, running=False, locked_slots=0, forced=off)
            needed_slots = max(math.ceil((need - SLACK) / slots.length), 0)
            if earliest >= deadline:
                continue
            if window.end > slots.end:
                needed_slots = min(needed_slots, deadline - earliest)
            model = EnergyLoad(
                name=f"{self.id}/{day}",
                power_kw=config.power_kw,
                energy_kwh=needed_slots * slots.hours * config.power_kw,
                earliest=earliest,
                deadline=deadline,
                switching=replace(switching, min_run_slots=max(min(switching.min_run_slots, needed_slots), 1)),
            )
            models.append(self.with_need(model, need))
        return models

    def with_need(self, model: EnergyLoad, need: timedelta) -> EnergyLoad:
        """A window's model, given the time at full power that its whole slots were rounded from."""
        return model

    def _need_from(self, slot_start: datetime, now: datetime) -> timedelta:
        """The planner counts whole slots, so what has run of this one is needed again."""
        if self.state.run and self.remaining:
            return max(self.remaining + self._share * (now - slot_start), REMNANT)
        return self.remaining if self.remaining > REMNANT else timedelta(0)


def _overlap(one: Span | None, other: Span) -> bool:
    return one is not None and one.start < other.end and other.start < one.end


class Flexible(DailyLoad[FlexibleConfig]):
    """A flexible load that is on or off."""

    config_type = FlexibleConfig
