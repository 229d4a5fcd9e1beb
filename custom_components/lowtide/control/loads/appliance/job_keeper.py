"""An appliance's job, from the request to its end, as people and the sensors move it on."""

from datetime import datetime, timedelta
from typing import Any

from ....forecast.tariff import WEEKDAYS
from ...drivers.link import retry_delay
from ...types.reasons import RefusedError
from ...types.wall_clock import DAY, MINUTE, daily_spans, next_time
from ..load import ControlContext, LoadController
from .activity import FINAL_QUIET, JUST_BEGUN
from .config import ApplianceConfig, ApplianceState
from .cycle_log import SHORTEST
from .estimator import CycleEstimator
from .job import Job, Stage
from .power_trace import LONGEST_PAUSE

CONFIRM_WITHIN = timedelta(minutes=10)
# A sensor that is stuck on "running" must not block the appliance for good.
LONGEST_OVERRUN = timedelta(hours=12)


class JobKeeper:
    """Knows how far an appliance's job has come."""

    def __init__(self, load: LoadController[ApplianceConfig, ApplianceState], estimator: CycleEstimator) -> None:
        self._load = load
        self._state = load.state
        self.activity = estimator.activity
        self._recorder = estimator.recorder

    @property
    def start_action(self) -> list[Any]:
        """The user's action that starts the machine, if there is one."""
        return self._load.config.start_action

    @property
    def stated_duration(self) -> timedelta:
        """The programme's length, as the user has given it."""
        return self._load.config.cycle_minutes * MINUTE

    def _holds_plug(self, context: ControlContext) -> bool:
        return bool(self._load.driver.links) and self._load.controls(context)

    def schedule_cycle(
        self,
        context: ControlContext,
        *,
        finish_by: datetime | None = None,
        start_after: datetime | None = None,
        minutes: float | None = None,
        energy_kwh: float | None = None,
    ) -> Job:
        """Ask for a programme. Asking again changes the waiting job only in what is given."""
        old, now = self._state.job, context.now
        can_be_held = self._holds_plug(context) and self.activity.has_just_begun(now)
        if (self.activity.is_active or (old and old.stage is not Stage.WAITING)) and not can_be_held:
            raise RefusedError("cycle_running")
        earliest = max(start_after or now, now)
        if finish_by is not None and finish_by <= earliest:
            raise RefusedError("finish_too_early")
        job = self.new_job(context, earliest, finish_by)
        waiting = old if old and old.stage is Stage.WAITING else None
        if waiting:
            job.minutes, job.margin_minutes = waiting.minutes, waiting.margin_minutes
            job.energy_kwh, job.plug_is_off = waiting.energy_kwh, waiting.plug_is_off
        job.energy_kwh = energy_kwh or job.energy_kwh
        if minutes:
            job.minutes, job.margin_minutes = minutes, 0.0
        # An earlier request's times give way where the new one leaves the cycle no room.
        if waiting and finish_by is None and waiting.finish_by >= earliest + job.duration:
            job.finish_by = waiting.finish_by
        if waiting and start_after is None:
            job.start_after = max(min(waiting.start_after, job.last_start), now)
        if can_be_held or self.activity.seems_idle(now) or not self._load.config.has_sensor:
            job.may_cut_until = now + JUST_BEGUN
        return job

    def new_job(self, context: ControlContext, start_after: datetime, finish_by: datetime | None = None) -> Job:
        """Make a job of the usual programme."""
        config = self._load.config
        usual, margin_minutes = self._state.log.expected(config.stated_cycle)
        self._state.job = Job(
            start_after=start_after,
            finish_by=finish_by or next_time(start_after, config.finish_by, context.zone),
            minutes=usual.minutes,
            margin_minutes=margin_minutes,
            energy_kwh=usual.energy_kwh or config.cycle_kwh,
            shape=usual.shape,
        )
        self._state.did_not_start_at = None
        self._load.revise()
        return self._state.job

    def cancel_cycle(self) -> None:
        """Drop a job that is still waiting."""
        if self._state.job and self._state.job.stage is not Stage.WAITING:
            raise RefusedError("cycle_running")
        self._state.did_not_start_at = None
        self._end_job()

    def start_failed(self, now: datetime, error: str) -> None:
        """Try again later, after the start button or action has raised an error."""
        job = self._state.job
        if job and job.started_at and now - job.started_at < CONFIRM_WITHIN and not self.activity.is_active:
            job.stage, job.started_at, job.was_due = Stage.WAITING, None, True
            job.failed_starts, job.start_error = job.failed_starts + 1, error
            job.retry_at = now + retry_delay(MINUTE, job.failed_starts)
            self._load.revise()

    def _end_job(self) -> None:
        self._state.job = None
        self._load.revise()

    def begin(self, job: Job, now: datetime, stage: Stage) -> None:
        """Note that a job has been started."""
        job.stage, job.started_at, job.by_itself = stage, now, False
        job.word_at_start = self.activity.machine.word if self.activity.machine else None
        self._state.did_not_start_at = None
        self._load.revise()

    def advance(self, context: ControlContext) -> None:
        """Move the job on by what the sensors show."""
        if job := self._state.job:
            advance = {Stage.WAITING: self._wait, Stage.STARTING: self._confirm, Stage.RUNNING: self._watch}
            advance[job.stage](job, context)
        self._look_for_requests(context)

    def _look_for_requests(self, context: ControlContext) -> None:
        state, config, now, armed = self._state, self._load.config, context.now, self._load.readings.armed
        if state.job is None and self.activity.is_active:
            job = self.new_job(context, now)
            may_hold = config.hold_when_started and self._holds_plug(context)
            if may_hold and self.activity.has_begun_now(now) and self.activity.has_just_begun(now):
                job.may_cut_until = now + JUST_BEGUN
            else:
                self.begin(job, now, Stage.RUNNING)
        if state.job is None and armed and state.was_armed is False:
            self.new_job(context, now).by_arming = True
        state.was_armed = state.was_armed if armed is None else armed
        if config.weekdays and config.weekly_from is not None:
            window = next(daily_spans(config.weekly_from, config.finish_by, now, context.zone))
            is_its_day = WEEKDAYS[window.start.astimezone(context.zone).weekday()] in config.weekdays
            # A window that a later finish time has opened again is not a new one.
            if now in window and is_its_day and (state.weekly_until is None or state.weekly_until <= window.start):
                state.weekly_until = window.end
                if state.job is None:
                    self.new_job(context, now, window.end)

    def _wait(self, job: Job, context: ControlContext) -> None:
        now, is_on = context.now, self._load.driver.is_on if self._load.controls(context) else None
        switched_on = is_on and job.plug_is_off
        if is_on is False and not job.plug_is_off:
            # The meter takes a moment to show the cut.
            job.plug_is_off, job.may_cut_until = True, now + JUST_BEGUN
            self._recorder.drop()
        is_cut = job.plug_is_off and not is_on and self._load.controls(context)
        if switched_on:
            self.begin(job, now, Stage.STARTING)
        elif self.activity.is_active and not is_cut and not self.may_cut(job, now):
            self.begin(job, now, Stage.RUNNING)
            job.by_itself = True
        elif (job.by_arming and self._load.readings.armed is False) or now >= job.finish_by + DAY:
            self._end_job()

    def may_cut(self, job: Job, now: datetime) -> bool:
        """Whether the plug can be switched off without cutting a programme."""
        is_early = job.may_cut_until is not None and now <= job.may_cut_until
        return self.activity.is_idle(now) or (is_early and not self.activity.needs_power)

    def _confirm(self, job: Job, context: ControlContext) -> None:
        now, driver = context.now, self._load.driver
        if self._load.controls(context) and driver.is_held and not driver.is_on:
            job.started_at = now
        elif self.activity.is_active or not self._load.config.has_sensor or self._has_new_word(job):
            job.stage = Stage.RUNNING
            self.activity.forget_beginning()
        elif self.activity.is_active is None or not self._load.controls(context):
            if now - (job.started_at or now) >= job.duration:
                self._end_job()
        elif now - (job.started_at or now) >= CONFIRM_WITHIN:
            self._state.did_not_start_at = now
            self._end_job()

    def _has_new_word(self, job: Job) -> bool:
        """With no meter to ask, a word that isn't known confirms a start that it follows."""
        machine = self.activity.machine
        return self.activity.is_active is None and machine is not None and machine.word != job.word_at_start

    def _was_false_start(self, job: Job) -> bool:
        """A panel or a drum light that was on while the machine was loaded must not use the job up."""
        quiet_since, started_at = self.activity.quiet_since, job.started_at
        return job.by_itself and quiet_since is not None and quiet_since - (started_at or quiet_since) < SHORTEST

    def _watch(self, job: Job, context: ControlContext) -> None:
        now, activity = context.now, self.activity
        overrun = now - (job.started_at or now) - job.duration
        if activity.is_active is None:
            is_over = overrun >= (LONGEST_PAUSE if self._load.config.has_sensor else timedelta(0))
        else:
            is_over = activity.is_quiet_for(FINAL_QUIET if overrun >= timedelta(0) else LONGEST_PAUSE, now)
        if activity.is_active and overrun >= LONGEST_OVERRUN:
            activity.distrust()
        if is_over and self._was_false_start(job):
            job.stage, job.started_at = Stage.WAITING, None
            self._load.revise()
        elif is_over or overrun >= LONGEST_OVERRUN:
            self._end_job()
