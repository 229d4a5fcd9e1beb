"""An appliance's job, from the request to its end, as people and the sensors move it on."""

from dataclasses import dataclass, field
from datetime import datetime, time, timedelta
from typing import Any

from ....forecast.tariff import WEEKDAYS
from ...drivers.link import Link, retry_delay
from ...types.readings import ON, DeviceRef, LoadReadings
from ...types.reasons import RefusedError
from ...types.wall_clock import DAY, HOUR, MINUTE, daily_spans, next_time
from ..load import ControlContext, LoadConfig, LoadController, LoadState
from .activity import FINAL_QUIET, JUST_BEGUN, LONGEST_PAUSE, Activity
from .cycle import Cycle
from .cycle_log import CycleLog, CycleRecorder
from .job import Job, Stage

CONFIRM_WITHIN = timedelta(minutes=10)
# A sensor that is stuck on "running" must not block the appliance for good.
LONGEST_OVERRUN = timedelta(hours=12)


@dataclass(frozen=True, slots=True, kw_only=True)
class ApplianceConfig(LoadConfig):
    """An appliance's subentry data. `power_kw` is its highest power."""

    cycle_minutes: float
    cycle_kwh: float
    finish_by: time
    start_action: list[Any] = field(default_factory=list)
    standby_w: float = 10.0
    running_sensor: str | None = None
    remote_start_sensor: str | None = None
    hold_when_started: bool = False
    weekdays: tuple[str, ...] = ()
    weekly_from: time | None = None
    quiet_from: time | None = None
    quiet_until: time | None = None
    follows: str | None = None

    @property
    def device_ref(self) -> DeviceRef | None:
        """The plug. A button has no setting to hold."""
        return DeviceRef(self.device) if self.device and "button." not in self.device else None

    @property
    def stated_cycle(self) -> Cycle:
        """The programme as the user has described it."""
        return Cycle(minutes=self.cycle_minutes, energy_kwh=self.cycle_kwh)


@dataclass(slots=True, kw_only=True)
class ApplianceState(LoadState):
    """What is stored of an appliance."""

    job: Job | None = None
    weekly_until: datetime | None = None
    """The end of the last window that the weekly rule has dealt with."""
    did_not_start_at: datetime | None = None
    was_armed: bool | None = None
    log: CycleLog = field(default_factory=CycleLog)


class JobKeeper(LoadController[ApplianceConfig, ApplianceState]):
    """The part of an appliance that knows how far its job has come."""

    config_type = ApplianceConfig
    state_type = ApplianceState

    def __init__(self, load_id: str, config: ApplianceConfig, state: ApplianceState, link: Link | None) -> None:
        super().__init__(load_id, config, state, link)
        self.activity = Activity()
        self._recorder = CycleRecorder()

    def controls(self, context: ControlContext) -> bool:
        """Whether we may start the machine."""
        return context.automatic and self.config.control and bool(self.config.device or self.config.start_action)

    @property
    def has_sensor(self) -> bool:
        """Whether anything tells if the machine runs."""
        return bool(self.config.power_sensor or self.config.running_sensor)

    @property
    def power_kw(self) -> float:
        """What it draws now: measured, or else a programme's mean."""
        if self.readings.power_kw is not None:
            return self.readings.power_kw
        job = self.state.job
        return job.energy_kwh / (job.duration / HOUR) if job and job.stage is not Stage.WAITING else 0.0

    @property
    def override_until(self) -> None:
        """A person's choice changes the job itself, so there is nothing to run out."""

    def schedule_cycle(
        self,
        context: ControlContext,
        *,
        finish_by: datetime | None = None,
        start_after: datetime | None = None,
        minutes: float | None = None,
        energy_kwh: float | None = None,
    ) -> Job:
        """A person has loaded the machine. Asking again changes the waiting job only in what is given."""
        old, now = self.state.job, context.now
        can_be_held = self.link is not None and self.controls(context) and self.activity.has_just_begun(now)
        if (self.activity.is_active or (old and old.stage is not Stage.WAITING)) and not can_be_held:
            raise RefusedError("cycle_running")
        earliest = max(start_after or now, now)
        if finish_by is not None and finish_by <= earliest:
            raise RefusedError("finish_too_early")
        job = self._new_job(context, earliest, finish_by)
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
        if can_be_held or self.activity.is_active is False or not self.has_sensor:
            job.may_cut_until = now + JUST_BEGUN
        return job

    def _new_job(self, context: ControlContext, start_after: datetime, finish_by: datetime | None = None) -> Job:
        config = self.config
        usual, margin_minutes = self.state.log.expected(config.stated_cycle)
        self.state.job = Job(
            start_after=start_after,
            finish_by=finish_by or next_time(start_after, config.finish_by, context.zone),
            minutes=usual.minutes,
            margin_minutes=margin_minutes,
            energy_kwh=usual.energy_kwh or config.cycle_kwh,
            shape=usual.shape,
        )
        self.state.did_not_start_at = None
        self.revise()
        return self.state.job

    def cancel_cycle(self) -> None:
        """Drop a job that is still waiting."""
        if self.state.job and self.state.job.stage is not Stage.WAITING:
            raise RefusedError("cycle_running")
        self.state.did_not_start_at = None
        self._end_job()

    def reconfigure(self, config: ApplianceConfig, context: ControlContext) -> None:
        """Take over changed settings. A waiting job follows a new finish-by time."""
        if (job := self.state.job) and job.stage is Stage.WAITING and config.finish_by != self.config.finish_by:
            job.finish_by = next_time(max(job.start_after, context.now), config.finish_by, context.zone)
        super().reconfigure(config, context)

    def set_run(self, context: ControlContext, *, run: bool) -> None:
        """On starts it now. Off puts a waiting job off for a while, as far as its deadline allows."""
        job = self.state.job
        if job and job.stage is not Stage.WAITING:
            if not run:
                raise RefusedError("cycle_running")
        elif run:
            (job or self._new_job(context, context.now)).at_once = True
        elif job:
            job.start_after = max(min(context.now + context.override_for, job.last_start), job.start_after)
            job.at_once = job.was_due = False
        self.revise()

    def resume(self) -> None:
        """Take back a "run now" that is still waiting."""
        if self.state.job:
            self.state.job.at_once = False
        self.revise()

    def start_failed(self, now: datetime) -> None:
        """The start button or action raised an error, so it is tried again later."""
        job = self.state.job
        if job and job.started_at and now - job.started_at < CONFIRM_WITHIN and not self.activity.is_active:
            job.stage, job.started_at, job.was_due = Stage.WAITING, None, True
            job.failed_starts += 1
            job.retry_at = now + retry_delay(MINUTE, job.failed_starts)
            self.revise()

    def _end_job(self) -> None:
        self.state.job = None
        self.revise()

    def _begin(self, job: Job, now: datetime, stage: Stage) -> None:
        job.stage, job.started_at = stage, now
        self.state.did_not_start_at = None
        self.revise()

    def observe(self, readings: LoadReadings, context: ControlContext) -> None:
        """Take in the sensors, and move the job on."""
        self.readings = readings
        self.activity.observe(readings, self.config.standby_w / 1000, context.now)
        if cycle := self._recorder.observe(self.activity, readings.power_kw, context.now):
            self.state.log.add(cycle, self.config.stated_cycle)
        if job := self.state.job:
            advance = {Stage.WAITING: self._wait, Stage.STARTING: self._confirm, Stage.RUNNING: self._watch}
            advance[job.stage](job, context)
        self._look_for_requests(context)

    def _look_for_requests(self, context: ControlContext) -> None:
        state, config, now, armed = self.state, self.config, context.now, self.readings.armed
        if state.job is None and self.activity.is_active:
            job = self._new_job(context, now)
            may_hold = config.hold_when_started and self.link is not None and self.controls(context)
            if may_hold and self.activity.has_begun_now(now):
                job.may_cut_until = now + JUST_BEGUN
            else:
                self._begin(job, now, Stage.RUNNING)
        if state.job is None and armed and state.was_armed is False:
            self._new_job(context, now).by_arming = True
        state.was_armed = state.was_armed if armed is None else armed
        if config.weekdays and config.weekly_from is not None:
            window = next(daily_spans(config.weekly_from, config.finish_by, now, context.zone))
            is_its_day = WEEKDAYS[window.start.astimezone(context.zone).weekday()] in config.weekdays
            # A window that a later finish time has opened again is not a new one.
            if now in window and is_its_day and (state.weekly_until is None or state.weekly_until <= window.start):
                state.weekly_until = window.end
                if state.job is None:
                    self._new_job(context, now, window.end)

    def _wait(self, job: Job, context: ControlContext) -> None:
        now, plug = context.now, self.link.reading if self.link and self.controls(context) else None
        switched_on = plug is not None and plug.setting.on and job.plug_is_off
        if plug and not plug.setting.on and not job.plug_is_off:
            # The meter takes a moment to show the cut.
            job.plug_is_off, job.may_cut_until = True, now + JUST_BEGUN
            self._recorder.drop()
        is_cut = job.plug_is_off and (plug is None or not plug.setting.on) and self.controls(context)
        if switched_on:
            self._begin(job, now, Stage.STARTING)
        elif self.activity.is_active and not is_cut and not self._may_cut(job, now):
            self._begin(job, now, Stage.RUNNING)
        elif (job.by_arming and self.readings.armed is False) or now >= job.finish_by + DAY:
            self._end_job()

    def _may_cut(self, job: Job, now: datetime) -> bool:
        return self.activity.is_idle(now) or (job.may_cut_until is not None and now <= job.may_cut_until)

    def _confirm(self, job: Job, context: ControlContext) -> None:
        now, link = context.now, self.link
        if link and self.controls(context) and link.held and not link.is_at(ON):
            job.started_at = now
        elif self.activity.is_active or not self.has_sensor:
            job.stage = Stage.RUNNING
            self.activity.forget_beginning()
        elif self.activity.is_active is None or not self.controls(context):
            if now - (job.started_at or now) >= job.duration:
                self._end_job()
        elif now - (job.started_at or now) >= CONFIRM_WITHIN:
            self.state.did_not_start_at = now
            self._end_job()

    def _watch(self, job: Job, context: ControlContext) -> None:
        now, activity = context.now, self.activity
        overrun = now - (job.started_at or now) - job.duration
        if activity.is_active is None:
            is_over = overrun >= (LONGEST_PAUSE if self.has_sensor else timedelta(0))
        else:
            is_over = activity.is_quiet_for(FINAL_QUIET if overrun >= timedelta(0) else LONGEST_PAUSE, now)
        if activity.is_active and overrun >= LONGEST_OVERRUN:
            activity.distrust()
        if is_over or overrun >= LONGEST_OVERRUN:
            self._end_job()
