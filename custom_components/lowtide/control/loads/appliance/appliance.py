"""An appliance whose programme, once started, runs to its end."""

from collections.abc import Sequence
from datetime import datetime
from typing import override

import numpy as np

from ....engine import CycleLoad, Shortfall, ShortfallKind
from ....forecast.outlook import Outlook
from ....forecast.slots import Slots
from ...drivers.driver import Driver
from ...drivers.link import ATTEMPTS_BEFORE_FAULT
from ...types.claim import Claim
from ...types.insight import Fact, Insight
from ...types.reasons import Fault, FaultKind, Reason
from ...types.wall_clock import DAY, next_time
from ..load import BaselineRun, ControlContext, Description, LoadController, typical_price
from .config import ApplianceConfig, ApplianceState
from .estimator import CycleEstimator
from .job import OVERRUN, Job, Stage
from .job_keeper import JobKeeper
from .starter import Starter

# Each hour of waiting counts as this share of the cycle's cost, so that of equal times the first is taken.
DELAY_SHARE_PER_HOUR = 0.001
# What the repair shows of a start that raised no error.
NO_ERROR = "–"


class Appliance(LoadController[ApplianceConfig, ApplianceState]):
    """Plans a job for the best time before its deadline."""

    cycles: JobKeeper
    runner: Starter

    def __init__(self, load_id: str, config: ApplianceConfig, state: ApplianceState, drivers: Sequence[Driver]) -> None:
        super().__init__(load_id, config, state, drivers)
        self._estimator = CycleEstimator(config, state)
        self.estimator = self._estimator if config.has_sensor else None
        self.cycles = JobKeeper(self, self._estimator)
        self.runner = Starter(self, self.cycles)

    @property
    @override
    def deadline(self) -> datetime | None:
        return self.state.job.finish_by if self.state.job else None

    def _leader(self, context: ControlContext) -> Appliance | None:
        """The appliance that this one follows, while that has a job."""
        leader = context.loads.get(self.config.follows or "")
        return leader if isinstance(leader, Appliance) and leader.state.job else None

    @override
    def _update(self, context: ControlContext) -> None:
        self._estimator.observe(self.readings, context.now)
        self.cycles.advance(context)

    @override
    def claim(self, context: ControlContext) -> Claim:
        return self.runner.claim(context, follows_a_job=self._leader(context) is not None)

    @override
    def reconfigure(self, config: ApplianceConfig, context: ControlContext) -> None:
        """Take over changed settings. A waiting job follows a new finish-by time."""
        if (job := self.state.job) and job.stage is Stage.WAITING and config.finish_by != self.config.finish_by:
            job.finish_by = next_time(max(job.start_after, context.now), config.finish_by, context.zone)
        super().reconfigure(config, context)

    @override
    def run_reason(self, context: ControlContext) -> Reason | None:
        """Ask the plan, because the status says only that a programme runs."""
        if (job := self.state.job) is None:
            return None
        planned = self.planned(context)
        return Reason.MANUAL if job.at_once else planned.reason if planned and planned.run else None

    @override
    def faults(self, context: ControlContext) -> list[Fault]:
        state, config, job = self.state, self.config, self.state.job
        faults = super().faults(context) if job else []
        if job and job.stage is Stage.WAITING and self.controls(context):
            if config.remote_start_sensor and not self.readings.armed and not context.starting_up:
                faults.append(Fault(FaultKind.NOT_ARMED, self.id, config.remote_start_sensor))
            if job.failed_starts >= ATTEMPTS_BEFORE_FAULT:
                faults.append(Fault(FaultKind.DID_NOT_START, self.id, error=job.start_error or NO_ERROR))
            if self.driver.is_on and (word := self.cycles.activity.lasting_unknown_word(context.now)):
                faults.append(Fault(FaultKind.UNKNOWN_STATE, self.id, config.running_sensor, error=word))
        if state.did_not_start_at and context.now - state.did_not_start_at < DAY:
            faults.append(Fault(FaultKind.DID_NOT_START, self.id, error=NO_ERROR))
        return faults

    @override
    def insight(self, context: ControlContext) -> Insight:
        usual, _ = self.state.log.expected(self.config.stated_cycle)
        return Insight(
            [
                Fact("cycles_seen", len(self.state.log.cycles)),
                Fact("usual_length", usual.minutes, "min"),
                Fact("usual_energy", usual.energy_kwh or self.config.cycle_kwh, "kWh"),
            ]
        )

    @override
    def baseline_run(self, context: ControlContext) -> BaselineRun | None:
        """With no planning, a job starts when it is asked for. A job that did so here has nothing to compare."""
        job = self.state.job
        if job is None or (job.started_at is not None and job.started_at - job.start_after < OVERRUN):
            return None
        return BaselineRun(
            start=job.start_after, used_kwh=lambda hours: float(job.used_kwh(np.array(hours), self.config.power_kw))
        )

    def is_planned(self, slots: Slots, context: ControlContext) -> bool:
        """Whether it has a job for the planner."""
        job = self.state.job
        if job is None or job.stage is not Stage.WAITING:
            return job is not None and not self.runner.waits_for_plug(job, context)
        fits = self.runner.first_start(job, context) + job.duration + 2 * slots.length <= slots.end
        return fits and self.can_be_planned(context)

    @override
    def describe(self, outlook: Outlook, context: ControlContext) -> Description | None:
        if (job := self.state.job) is None or not self.is_planned(outlook.slots, context):
            return None

        def should_report(shortfall: Shortfall) -> bool:
            """A job that only eats into its margin is not late."""
            return shortfall.kind is not ShortfallKind.LATE or 60 * shortfall.amount > job.margin_minutes

        return Description([self._model(job, outlook, context)], should_report)

    def _model(self, job: Job, outlook: Outlook, context: ControlContext) -> CycleLoad:
        slots, now = outlook.slots, context.now
        if job.stage is not Stage.WAITING or job.at_once:
            profile_kw = job.profile_kw(self.config.power_kw, slots.start - (job.started_at or now))
            return CycleLoad(name=self.id, profile_kw=profile_kw, earliest=0, deadline=slots.count, started=True)
        profile_kw, first_start = job.profile_kw(self.config.power_kw), self.runner.first_start(job, context)
        earliest = 0 if first_start <= now else slots.index_from(first_start)
        # The last slot is only partly used, so the latest start is what counts.
        latest = slots.index_at(job.last_start)
        quiet, leader = self.runner.quiet_hours(context), self._leader(context)
        spans = quiet.spans(slots.start, slots.end) if quiet else []
        return CycleLoad(
            name=self.id,
            profile_kw=profile_kw,
            earliest=earliest,
            deadline=min(max(latest + len(profile_kw), earliest + 1), slots.count),
            after=leader.id if leader and leader.is_planned(slots, context) else None,
            delay_cost_per_hour=DELAY_SHARE_PER_HOUR * job.energy_kwh * typical_price(outlook),
            blocked=tuple(
                any(span.start < start + slots.length - OVERRUN and start < span.end for span in spans)
                for start in slots.starts()
            ),
        )
