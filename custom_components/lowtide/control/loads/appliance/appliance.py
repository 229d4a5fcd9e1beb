"""An appliance whose programme, once started, runs to its end: when it starts, and what the planner is told."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, tzinfo

import numpy as np

from ....engine import CycleLoad, Load, Shortfall
from ....engine.shortfall import ShortfallKind
from ....forecast.outlook import Outlook
from ....forecast.past import Past
from ....forecast.slots import Slots
from ...drivers.link import ATTEMPTS_BEFORE_FAULT
from ...types.claim import Claim
from ...types.commands import Command, StartCycle
from ...types.readings import OFF, ON
from ...types.reasons import OF_THE_PLAN, Fault, FaultKind, Reason
from ...types.schedule import Run
from ...types.wall_clock import DAY, MINUTE
from ..load import PHASE_NUMBERS, BaselineRun, ControlContext, Status, typical_price
from .cycle_log import CycleLog, cycles_in
from .job import OVERRUN, Job, QuietHours, Stage
from .job_keeper import JobKeeper

# Each hour of waiting counts as this share of the cycle's cost, so that of equal times the first is taken.
DELAY_SHARE_PER_HOUR = 0.001


class Appliance(JobKeeper):
    """Starts a job once, at the best time, and never cuts it."""

    _wish = Status(run=False, reason=Reason.NO_CYCLE)

    @property
    def error_unit(self) -> str | None:
        """What it predicts is a programme's length."""
        return "min" if self.has_sensor else None

    @property
    def model_error(self) -> float | None:
        """How far off the lengths of the recent programmes were."""
        return self.state.log.error_minutes

    @property
    def wants_history(self) -> bool:
        """Whether its plug's history has yet to be read."""
        log = self.state.log
        return self.config.power_sensor is not None and not (log.history_is_read or log.cycles)

    def fit_history(self, past: Past, zone: tzinfo) -> Callable[[], None]:
        """Find the programmes in its plug's history."""
        log = CycleLog(history_is_read=True)
        for cycle in cycles_in(past, self.config.standby_w / 1000):
            log.add(cycle, self.config.stated_cycle)

        def adopt() -> None:
            self.state.log = log

        return adopt

    def reset_model(self) -> None:
        """Go back to the programme that the user has stated."""
        self.state.log = CycleLog(history_is_read=True)
        self.revise()

    def _quiet_hours(self, context: ControlContext) -> QuietHours | None:
        start, end = self.config.quiet_from, self.config.quiet_until
        return None if start is None or end is None else QuietHours(start, end, context.zone)

    def _first_start(self, job: Job, context: ControlContext) -> datetime:
        earliest, quiet = max(job.start_after, context.now), self._quiet_hours(context)
        if job.at_once:
            return context.now
        return quiet.first_start(earliest, job.duration) if quiet else earliest

    def _leader(self, context: ControlContext) -> Appliance | None:
        """The appliance that this one follows, while that has a job."""
        leader = context.loads.get(self.config.follows or "")
        return leader if isinstance(leader, Appliance) and leader.state.job else None

    def _wish_for(self, job: Job, context: ControlContext) -> Status:
        now, schedule = context.now, context.schedule
        planned = self.planned(context) if self.plan_is_current(context) else None
        if job.at_once:
            wish = Status(True, Reason.MANUAL)
        elif self._leader(context):
            return Status(False, Reason.WAITING_FOR_APPLIANCE)
        elif now >= job.start_after and self._first_start(job, context) > now:
            return Status(False, Reason.QUIET_HOURS)
        elif now < job.start_after:
            return Status(False, Reason.WAITING_FOR_BETTER_TIME)
        elif job.was_due or now >= job.last_start:
            wish = Status(True, Reason.NEEDED_NOW)
        else:
            wish = planned or Status(False, Reason.WAITING_FOR_BETTER_TIME if schedule else Reason.NO_PLAN)
        if self.config.remote_start_sensor and not self.readings.armed:
            job.was_due |= wish.run
            return Status(False, Reason.NOT_ARMED)
        is_unavailable = self.link is not None and self.controls(context) and self.link.reading is None
        if wish.run and (is_unavailable or now < (job.retry_at or now)):
            return Status(False, Reason.DEVICE_FAULT)
        return wish

    def _waits_for_plug(self, job: Job, context: ControlContext) -> bool:
        """Its plug doesn't go on. That may last for days, in which nothing else must wait for it."""
        is_held = job.stage is Stage.STARTING and self.link is not None and self.link.held
        return is_held and self.is_out_of_order(context) and not self.activity.is_active

    def claim(self, context: ControlContext) -> Claim:
        """Work out whether it would start with power to spare."""
        job = self.state.job
        if job is None:
            self._wish = Status(False, Reason.NO_CYCLE)
        elif job.stage is Stage.WAITING:
            self._wish = self._wish_for(job, context)
        elif self._waits_for_plug(job, context):
            self._wish = Status(False, Reason.DEVICE_FAULT)
        else:
            self._wish = Status(True, Reason.CYCLE_STARTING if job.stage is Stage.STARTING else Reason.CYCLE_RUNNING)
        return Claim(
            id=self.id,
            power_kw=self.config.power_kw,
            drawing_kw=0.0,
            is_on=job is not None and job.stage is not Stage.WAITING and self._wish.run,
            wants_on=self._wish.run,
            urgency=1.5,
            phases=PHASE_NUMBERS[self.config.phase],
            can_stop=False,
            is_programme=True,
            is_pressing=self._wish.reason is Reason.NEEDED_NOW or self._wish.reason not in OF_THE_PLAN,
            is_by_hand=job is not None and job.at_once,
        )

    def act(self, context: ControlContext, held_back: Reason | None) -> Command | None:
        """Start it if its time has come, and keep its plug off until then."""
        job, link, now = self.state.job, self.link, context.now
        self.status = Status(False, held_back) if held_back else self._wish
        if job and job.stage is Stage.WAITING and self.status.run:
            self._begin(job, now, Stage.STARTING)
            self.status = Status(True, Reason.CYCLE_STARTING)
            if link is None and self.controls(context):
                return StartCycle(self.id)
        if link is None:
            return None
        if job and self.controls(context):
            if job.stage is Stage.WAITING:
                return link.drive(OFF, ON, now) if job.plug_is_off or self._may_cut(job, now) else None
            if job.stage is Stage.STARTING and not link.held and not link.is_at(ON) and job.started_at == now:
                return link.drive(ON, ON, now)
        return link.hand_back(now)

    def hand_back(self, now: datetime) -> Command | None:
        """Give the plug its power back. A machine that was held then starts."""
        command = self.link.hand_back(now, at_once=True) if self.link else None
        if command and (job := self.state.job) and job.stage is Stage.WAITING:
            self._begin(job, now, Stage.STARTING)
        return command

    def faults(self, context: ControlContext) -> list[Fault]:
        """What is wrong now."""
        state, config, job = self.state, self.config, self.state.job
        faults = super().faults(context) if job else []
        if job and job.stage is Stage.WAITING and self.controls(context):
            if config.remote_start_sensor and not self.readings.armed and not context.starting_up:
                faults.append(Fault(FaultKind.NOT_ARMED, self.id, config.remote_start_sensor))
            if job.failed_starts >= ATTEMPTS_BEFORE_FAULT:
                faults.append(Fault(FaultKind.DID_NOT_START, self.id))
        if state.did_not_start_at and context.now - state.did_not_start_at < DAY:
            faults.append(Fault(FaultKind.DID_NOT_START, self.id))
        return faults

    def errand(self, context: ControlContext) -> BaselineRun | None:
        """With no planning, a job starts when it is asked for. One that did so here too has nothing to compare."""
        job = self.state.job
        if job is None or (job.started_at is not None and job.started_at - job.start_after < OVERRUN):
            return None
        return BaselineRun(
            start=job.start_after, used_kwh=lambda hours: float(job.used_kwh(np.array(hours), self.config.power_kw))
        )

    def should_report(self, shortfall: Shortfall) -> bool:
        """A job that only eats into its margin is not late."""
        job = self.state.job
        return job is None or shortfall.kind is not ShortfallKind.LATE or 60 * shortfall.amount > job.margin_minutes

    def runs(self, context: ControlContext) -> list[Run]:
        """The job's run. One that is under way shows its real start."""
        job, runs = self.state.job, super().runs(context)
        if job is None or not runs:
            return []
        start = job.started_at or runs[0].start
        return [replace(runs[0], start=start, end=max(start + job.duration, context.now + MINUTE))]

    def is_planned(self, slots: Slots, context: ControlContext) -> bool:
        """Whether it has a job for the planner."""
        job = self.state.job
        if job is None or job.stage is not Stage.WAITING:
            return job is not None and not self._waits_for_plug(job, context)
        fits = self._first_start(job, context) + job.duration + 2 * slots.length <= slots.end
        return fits and self.can_be_planned(context)

    def models(self, outlook: Outlook, context: ControlContext) -> list[Load]:
        """The job as the planner sees it."""
        job, slots, now = self.state.job, outlook.slots, context.now
        if job is None or not self.is_planned(slots, context):
            return []
        if job.stage is not Stage.WAITING or job.at_once:
            profile_kw = job.profile_kw(self.config.power_kw, slots.start - (job.started_at or now))
            return [CycleLoad(name=self.id, profile_kw=profile_kw, earliest=0, deadline=slots.count, started=True)]
        profile_kw, first_start = job.profile_kw(self.config.power_kw), self._first_start(job, context)
        earliest = 0 if first_start <= now else slots.index_from(first_start)
        # The last slot is only partly used, so the latest start is what counts.
        latest = slots.index_at(job.last_start)
        deadline = min(max(latest + len(profile_kw), earliest + 1), slots.count)
        quiet, leader = self._quiet_hours(context), self._leader(context)
        spans = quiet.spans(slots.start, slots.end) if quiet else []
        return [
            CycleLoad(
                name=self.id,
                profile_kw=profile_kw,
                earliest=earliest,
                deadline=deadline,
                after=leader.id if leader and leader.is_planned(slots, context) else None,
                delay_cost_per_hour=DELAY_SHARE_PER_HOUR * job.energy_kwh * typical_price(outlook),
                blocked=tuple(
                    any(span.start < start + slots.length - OVERRUN and start < span.end for span in spans)
                    for start in slots.starts()
                ),
            )
        ]
