"""Starts an appliance's job when its time has come, and keeps its plug off until then."""

from dataclasses import replace
from datetime import datetime

from ...drivers.driver import Action, Demand
from ...types.claim import Claim
from ...types.commands import Command
from ...types.reasons import OF_THE_PLAN, Reason, RefusedError
from ...types.schedule import Run
from ...types.wall_clock import HOUR, MINUTE
from ..config import PHASE_NUMBERS
from ..load import ControlContext, LoadController, Status
from .config import ApplianceConfig, ApplianceState
from .job import Job, QuietHours, Stage
from .job_keeper import JobKeeper

# Above any interruptible load's, and below a person's.
URGENCY = 1.5


class Starter:
    """Starts a job once, and never cuts it."""

    def __init__(self, load: LoadController[ApplianceConfig, ApplianceState], jobs: JobKeeper) -> None:
        self._load = load
        self._state = load.state
        self._jobs = jobs
        self._wish = Status(run=False, reason=Reason.NO_CYCLE)

    @property
    def power_kw(self) -> float:
        """What the machine draws now: measured, or else a programme's mean."""
        if self._load.readings.power_kw is not None:
            return self._load.readings.power_kw
        job = self._state.job
        return job.energy_kwh / (job.duration / HOUR) if job and job.stage is not Stage.WAITING else 0.0

    @property
    def is_running(self) -> bool:
        """Whether a programme is under way."""
        return self._load.status.run

    def quiet_hours(self, context: ControlContext) -> QuietHours | None:
        """The part of the day in which it is not to run."""
        start, end = self._load.config.quiet_from, self._load.config.quiet_until
        return None if start is None or end is None else QuietHours(start, end, context.zone)

    def first_start(self, job: Job, context: ControlContext) -> datetime:
        """The earliest that a job may start."""
        earliest, quiet = max(job.start_after, context.now), self.quiet_hours(context)
        if job.at_once:
            return context.now
        return quiet.first_start(earliest, job.duration) if quiet else earliest

    def waits_for_plug(self, job: Job, context: ControlContext) -> bool:
        """Whether the plug fails to go on. That may last for days, in which nothing else must wait for it."""
        is_held = job.stage is Stage.STARTING and self._load.driver.is_held
        return is_held and self._load.is_out_of_order(context) and not self._jobs.activity.is_active

    def _wish_for(self, job: Job, context: ControlContext, *, follows_a_job: bool) -> Status:
        load, now = self._load, context.now
        planned = load.planned(context) if load.plan_is_current(context) else None
        if job.at_once:
            wish = Status(True, Reason.MANUAL)
        elif follows_a_job:
            return Status(False, Reason.WAITING_FOR_APPLIANCE)
        elif now >= job.start_after and self.first_start(job, context) > now:
            return Status(False, Reason.QUIET_HOURS)
        elif now < job.start_after:
            return Status(False, Reason.WAITING_FOR_BETTER_TIME)
        elif job.was_due or now >= job.last_start:
            wish = Status(True, Reason.NEEDED_NOW)
        else:
            wish = planned or Status(False, Reason.WAITING_FOR_BETTER_TIME if context.schedule else Reason.NO_PLAN)
        if load.config.remote_start_sensor and not load.readings.armed:
            job.was_due |= wish.run
            return Status(False, Reason.NOT_ARMED)
        is_unavailable = load.controls(context) and load.driver.is_unavailable
        if wish.run and (is_unavailable or now < (job.retry_at or now)):
            return Status(False, Reason.DEVICE_FAULT)
        return wish

    def claim(self, context: ControlContext, *, follows_a_job: bool) -> Claim:
        """Work out whether it would start with power to spare."""
        job, config = self._state.job, self._load.config
        if job is None:
            self._wish = Status(False, Reason.NO_CYCLE)
        elif job.stage is Stage.WAITING:
            self._wish = self._wish_for(job, context, follows_a_job=follows_a_job)
        elif self.waits_for_plug(job, context):
            self._wish = Status(False, Reason.DEVICE_FAULT)
        else:
            self._wish = Status(True, Reason.CYCLE_STARTING if job.stage is Stage.STARTING else Reason.CYCLE_RUNNING)
        return Claim(
            id=self._load.id,
            power_kw=config.power_kw,
            drawing_kw=0.0,
            is_on=job is not None and job.stage is not Stage.WAITING and self._wish.run,
            wants_on=self._wish.run,
            urgency=URGENCY,
            phases=PHASE_NUMBERS[config.phase],
            can_stop=False,
            is_programme=True,
            is_pressing=self._wish.reason is Reason.NEEDED_NOW or self._wish.reason not in OF_THE_PLAN,
            is_by_hand=job is not None and job.at_once,
        )

    def act(self, context: ControlContext, held_back: Reason | None) -> list[Command]:
        """Start the job if its time has come, and keep the plug off until then."""
        load, job, driver, now = self._load, self._state.job, self._load.driver, context.now
        load.status = Status(False, held_back) if held_back else self._wish
        starts = job is not None and job.stage is Stage.WAITING and load.status.run
        if job and starts:
            self._jobs.begin(job, now, Stage.STARTING)
            load.status = Status(True, Reason.CYCLE_STARTING)
        if job and load.controls(context):
            if job.stage is Stage.WAITING:
                return driver.apply(Demand(Action.IDLE), now) if job.plug_is_off or self._jobs.may_cut(job, now) else []
            # A plug that is held goes on by being handed back.
            if starts and not (driver.is_held or driver.is_on):
                return driver.apply(Demand(Action.RUN), now)
        return driver.hand_back(now)

    def release(self, now: datetime) -> list[Command]:
        """Give the plug its power back. A machine that was held then starts."""
        commands = self._load.driver.release(now)
        if commands and (job := self._state.job) and job.stage is Stage.WAITING:
            self._jobs.begin(job, now, Stage.STARTING)
        return commands

    def set_run(self, context: ControlContext, *, run: bool) -> None:
        """Start it now, or put a waiting job off for a while, as far as its deadline allows."""
        job = self._state.job
        if job and job.stage is not Stage.WAITING:
            if not run:
                raise RefusedError("cycle_running")
        elif run:
            (job or self._jobs.new_job(context, context.now)).at_once = True
        elif job:
            job.start_after = max(min(context.now + context.override_for, job.last_start), job.start_after)
            job.at_once = job.was_due = False
        self._load.revise()

    def actual_runs(self, planned: list[Run], now: datetime) -> list[Run]:
        """The job's one run, from its real start once it is under way."""
        if (job := self._state.job) is None or not planned:
            return []
        start = job.started_at or planned[0].start
        return [replace(planned[0], start=start, end=max(start + job.duration, now + MINUTE))]
