"""A flexible load: so many hours or so much energy within each day's window, in any pieces."""

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import takewhile
from typing import override

from ....engine import EnergyLoad, Shortfall
from ....forecast.outlook import Outlook
from ...drivers.driver import Driver
from ...types.claim import Claim
from ...types.commands import Command
from ...types.reasons import Fault, Reason
from ...types.schedule import Run
from ...types.wall_clock import HOUR, Span, daily_spans
from ..load import BaselineRun, ControlContext, Description, LoadController
from ..switcher import SLACK, Need, Switcher, Wish
from .config import FlexibleConfig, FlexibleState
from .quota import DailyQuota
from .session import SessionSwitch

# Less than this is not worth a start. A run that has no more left carries on instead.
REMNANT = timedelta(minutes=2)


class FlexibleLoad(LoadController[FlexibleConfig, FlexibleState]):
    """Runs its daily quota. With a power range, it runs at the planned power, and else at its highest."""

    quota: DailyQuota
    runner: Switcher[FlexibleConfig, FlexibleState]

    def __init__(self, load_id: str, config: FlexibleConfig, state: FlexibleState, drivers: Sequence[Driver]) -> None:
        super().__init__(load_id, config, state, drivers)
        self.runner = self.override = Switcher(self)
        self.quota = DailyQuota(self)
        self._session = SessionSwitch(*self.driver.links) if config.powers and config.device else None

    @property
    def _has_no_car(self) -> bool:
        return self._session is not None and self._session.has_no_car and not self.driver.is_on

    @override
    def is_out_of_order(self, context: ControlContext) -> bool:
        return not (self._session and self._session.has_no_car) and super().is_out_of_order(context)

    @override
    def faults(self, context: ControlContext) -> list[Fault]:
        return [] if self._session and self._session.has_no_car else super().faults(context)

    @property
    @override
    def deadline(self) -> datetime | None:
        return self.state.window.end if self.state.window else None

    def _window(self, context: ControlContext) -> Span:
        return next(daily_spans(self.config.start_after, self.config.finish_by, context.now, context.zone))

    def _wanted_kw(self, context: ControlContext) -> float:
        config, schedule, powers = self.config, context.schedule, self.config.powers
        if ignored_kw := self.driver.ignored_kw:
            # Only a value that it obeys can show that it works again.
            return ignored_kw
        lane = schedule.lanes.get(self.id) if schedule else None
        slot = schedule.slot_to_follow(context.now) if schedule else None
        if powers is None or self.state.override or lane is None or slot is None:
            return config.power_kw
        return min(max(lane.power_kw[slot], powers.lowest_kw), powers.highest_kw)

    def _share_of_full_power(self, context: ControlContext) -> float:
        """Count the power that there really is, because a car that isn't plugged in has had nothing."""
        if self.config.powers is None:
            return 1.0
        is_known = self.controls(context) or self.readings.power_kw is not None
        return max(self.power_kw if is_known else self._wanted_kw(context), 0.0) / self.config.power_kw

    @override
    def _update(self, context: ControlContext) -> None:
        was_asked = self.state.run
        if self._session:
            self._session.excuse_start(context.now)
        self.runner.observe(context)
        if self._session and self.state.run and not was_asked:
            # A start that Lowtide didn't ask for is owed no shortest run.
            self.state.started_at = None
        window, is_on = self._window(context), self.driver.is_on if self.controls(context) else self.state.run
        self.quota.enter(window, context.now)
        self.quota.count(window.start, context.now, self._share_of_full_power(context), is_on=is_on)

    @override
    def claim(self, context: ControlContext) -> Claim:
        window, remaining = self._window(context), self.quota.remaining
        wish = self._wish(window, context)
        if self._session and self._has_no_car and self.controls(context):
            is_due = wish.run and self._session.may_try(context.now)
            wish = Wish(wish.run, Reason.UNPLUGGED, ends_minimum_run=True, untouched=not is_due)
        need = Need(
            wish=wish,
            urgency=min(remaining / (window.end - context.now), 1.0),
            runs_unplanned=context.now in window and remaining > REMNANT,
            power_kw=self._wanted_kw(context),
        )
        return self.runner.claim(need, context)

    def _wish(self, window: Span, context: ControlContext) -> Wish:
        remaining, running = self.quota.remaining, self.state.run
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

    @override
    def act(self, context: ControlContext, held_back: Reason | None) -> list[Command]:
        """Settle the status. Where no device will report the change, it counts from now."""
        commands = super().act(context, held_back)
        if not self.controls(context):
            self.state.on_at = context.now if self.state.run else None
            self.quota.share = self._share_of_full_power(context)
        return commands

    @override
    def baseline_run(self, context: ControlContext) -> BaselineRun | None:
        """A plain timer runs the day's hours from the window's start. What a person adds to them saves nothing."""
        power_kw, daily_hours, window = self.config.power_kw, self.config.full_power_hours, self._window(context)
        if context.now not in window or not self.quota.remaining:
            return None
        return BaselineRun(start=window.start, used_kwh=lambda hours: power_kw * min(hours, daily_hours))

    @override
    def runs(self, context: ControlContext) -> list[Run]:
        done = self.status.reason is Reason.DONE
        return [run for run in super().runs(context) if not (done and run.start < self._window(context).end)]

    @override
    def describe(self, outlook: Outlook, context: ControlContext) -> Description | None:
        models = self._models(outlook, context) if self.can_be_planned(context) else []
        return Description(models, self._should_report) if models else None

    def _should_report(self, _: Shortfall) -> bool:
        """A device with a power range that is on and takes nothing is full, or not there."""
        takes_nothing = self.state.run and self.readings.power_kw is not None and not self.runner.is_running
        return not (self.config.powers and (takes_nothing or self._has_no_car))

    def _models(self, outlook: Outlook, context: ControlContext) -> list[EnergyLoad]:
        """An energy load for each window in the horizon."""
        config, slots, by_person = self.config, outlook.slots, self.state.override
        spans = daily_spans(config.start_after, config.finish_by, context.now, context.zone)
        forced = (by_person.run,) * self.runner.overridden_slots(slots) if by_person else ()
        switching = self.runner.switching(outlook, forced)
        models = []
        for day, window in enumerate(takewhile(lambda span: span.start < slots.end, spans)):
            earliest = 0 if context.now in window else slots.index_from(window.start)
            deadline = min(max(slots.index_at(window.end), earliest + 1), slots.count)
            need = config.full_power_hours * HOUR * min((slots.end - window.start) / (window.end - window.start), 1.0)
            if day == 0:
                need = self._need_from(slots.start, context.now)
            else:
                # The present run state belongs to the first window alone, but a person's "off" holds for all.
                switching = replace(switching, running=False, locked_slots=0, forced=() if any(forced) else forced)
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
            if powers := config.powers:
                # It needs no whole slots, since it can run at less.
                energy_kwh = min(config.power_kw * (need / HOUR), model.energy_kwh)
                model = replace(model, energy_kwh=energy_kwh, min_power_kw=powers.lowest_kw)
            models.append(model)
        return models

    def _need_from(self, slot_start: datetime, now: datetime) -> timedelta:
        """The planner counts whole slots, so what has run of this one is needed again."""
        remaining = self.quota.remaining
        if self.state.run and remaining:
            return max(remaining + self.quota.share * (now - slot_start), REMNANT)
        return remaining if remaining > REMNANT else timedelta(0)
