"""What every kind of load shares, and the questions that the home asks of it."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta, tzinfo
from typing import Protocol

import numpy as np

from ...engine import Load, Plan, Shortfall
from ...forecast.outlook import Meters, Outlook
from ..drivers.driver import Driver
from ..types.claim import Claim
from ..types.commands import Command
from ..types.insight import Insight
from ..types.readings import LoadReadings
from ..types.reasons import Fault, Reason
from ..types.schedule import Lane, Run, Schedule
from ..types.series import Series, rounded
from ..types.statement import Tally
from .capabilities import (
    Away,
    Boost,
    Cycles,
    Disinfection,
    Estimator,
    Guests,
    HotWaterLeft,
    Overridable,
    Quota,
    Trips,
    Vehicle,
)
from .config import LoadConfig


@dataclass(slots=True, kw_only=True)
class LoadState:
    """What is stored of every load."""

    variant: str = ""
    """The variant that stored it."""
    revision: int = 0


@dataclass(frozen=True, slots=True, kw_only=True)
class ControlContext:
    """The circumstances of one decision."""

    now: datetime
    zone: tzinfo
    schedule: Schedule | None
    automatic: bool
    starting_up: bool
    """Inputs may still be coming up, so their absence is no reason to act."""
    override_for: timedelta
    loads: Mapping[str, AnyLoad]
    meters: Meters
    away_until: datetime | None = None
    """Nobody is home until then."""
    is_shared: bool = False
    """Loads depend on each other, or on a battery, a limit or a peak charge, so only a joint plan can place them."""

    @property
    def local(self) -> datetime:
        """The time on the home's clock."""
        return self.now.astimezone(self.zone)


@dataclass(frozen=True, slots=True)
class Status:
    """What a load does now, and why."""

    run: bool
    reason: Reason


@dataclass(frozen=True, slots=True, kw_only=True)
class StoredHeat:
    """How a tank or room differs from the same one on a plain thermostat, in electricity. Both can be negative."""

    extra_kwh: float
    extra_loss_kw: float


@dataclass(frozen=True, slots=True, kw_only=True)
class BaselineRun:
    """A job as it would go with no planning: from `start`, which also tells it from the next."""

    start: datetime
    used_kwh: Callable[[float], float]
    """The energy used so many hours after the start."""

    def twin_kwh(self, since: datetime, until: datetime) -> float:
        """The energy that it would use between two moments."""
        earlier, later = (self.used_kwh(max((at - self.start) / timedelta(hours=1), 0.0)) for at in (since, until))
        return later - earlier


def power_lane(models: Sequence[Load], plan: Plan) -> Lane:
    """The power and the cost of some models in a plan, together."""
    nothing = np.zeros(len(plan.grid_kw))
    return Lane(
        power_kw=rounded(sum((plan.power_kw[model.name] for model in models), nothing)),
        cost=rounded(sum((plan.load_cost[model.name] for model in models), nothing)),
    )


@dataclass(frozen=True, slots=True, eq=False)
class Description:
    """A load as the planner sees it, and how to read the planner's answer."""

    models: Sequence[Load]
    """Each name begins with the load's id."""
    should_report: Callable[[Shortfall], bool] = lambda _: True
    """Whether a shortfall is worth telling the household."""
    lane: Callable[[Sequence[Load], Plan], Lane] = power_lane
    priced_kw: float | None = None
    """Asks for the lane's `price`, at this power of the first model."""
    shortfalls: Sequence[Shortfall] = ()
    """What the load knows that it will miss, and so has not asked of the planner."""
    proposed_kw: Series | None = None
    """The first model's best schedule at the lane's last `price`, where the load has worked that out."""
    unsteered: Load | None = None
    """The first model as it would be without Lowtide, where its limits follow that schedule."""


class Runner(Protocol):
    """Carries a load's claim out through its driver: a `Switcher`, or for a programme a `Starter`."""

    @property
    def power_kw(self) -> float:
        """What the load draws now: measured, or else estimated."""

    @property
    def is_running(self) -> bool:
        """Whether the load really runs, by the best evidence that there is."""

    def act(self, context: ControlContext, held_back: Reason | None) -> list[Command]:
        """Settle the status, given why the claim is refused, if it is."""

    def release(self, now: datetime) -> list[Command]:
        """Let go of the device at once, because control is ending."""

    def set_run(self, context: ControlContext, *, run: bool) -> None:
        """Take a person's choice over the plan's."""

    def actual_runs(self, planned: list[Run], now: datetime) -> list[Run]:
        """The planned runs, with the real start of one that is under way."""


class LoadController[ConfigT: LoadConfig, StateT: LoadState](ABC):
    """Describes a load to the planner, and carries its plan out. A kind of load subclasses this and nothing else."""

    runner: Runner
    estimator: Estimator | None = None
    override: Overridable | None = None
    away: Away | None = None
    boost: Boost | None = None
    guests: Guests | None = None
    disinfection: Disinfection | None = None
    hot_water: HotWaterLeft | None = None
    quota: Quota | None = None
    cycles: Cycles | None = None
    car: Vehicle | None = None
    trips: Trips | None = None

    def __init__(self, load_id: str, config: ConfigT, state: StateT, drivers: Sequence[Driver]) -> None:
        self.id = load_id
        self.config = config
        self.state = state
        self._drivers = drivers
        self.driver = drivers[-1]
        self.readings = LoadReadings()
        self.status = Status(run=False, reason=Reason.NO_PLAN)
        self.granted_kw = math.inf
        """The most that the fuse guard lets a load with a power range be set to."""
        self.tally = Tally()
        """What it has saved and used so far. The account keeps it."""
        self.needs_replan = False
        self.has_strayed = False
        """Its measurements have left the plan's course, which calls for a new plan with less haste."""
        self._was_plannable: bool | None = None

    @property
    def power_kw(self) -> float:
        """What it draws now: measured, or else estimated."""
        return self.runner.power_kw

    @property
    def measured_c(self) -> float | None:
        """The temperature that its sensor shows now, if it has one that can be believed."""
        return None

    @property
    def cools(self) -> bool:
        """Whether running lowers its temperature."""
        return False

    @property
    def deadline(self) -> datetime | None:
        """When its present job has to be done."""
        return None

    @property
    def is_waiting_for_input(self) -> bool:
        """Whether a plan made now would lack something that may yet come up."""
        return self.driver.is_unavailable

    @property
    def wants_history(self) -> bool:
        """Whether it has an estimator that the recorder's history would help."""
        return self.estimator is not None and self.estimator.wants_history

    def controls(self, context: ControlContext) -> bool:
        """Whether Lowtide may write to the device."""
        return context.automatic and self.config.control and self.driver.can_steer

    def is_out_of_order(self, context: ControlContext) -> bool:
        """Whether the device has stopped answering."""
        return self.controls(context) and self.driver.faulty_entity(context.now) is not None

    def can_be_planned(self, context: ControlContext) -> bool:
        """Whether the plan may count on it."""
        return not self.is_out_of_order(context)

    def observe(self, readings: LoadReadings, context: ControlContext) -> None:
        """Take in the sensors and the device, and ask for a plan when the load drops out or comes back."""
        self.readings = readings
        self.driver = next(driver for driver in self._drivers if driver.fits)
        self._update(context)
        before, self._was_plannable = self._was_plannable, self.can_be_planned(context)
        self.needs_replan |= before not in (None, self._was_plannable)

    @abstractmethod
    def _update(self, context: ControlContext) -> None:
        """Bring the load's parts up to date with its readings."""

    @abstractmethod
    def claim(self, context: ControlContext) -> Claim:
        """Work out what the load would do with power to spare."""

    def act(self, context: ControlContext, held_back: Reason | None) -> list[Command]:
        """Settle the status, given why the claim is refused, if it is."""
        return self.runner.act(context, held_back)

    def prepare_plan(self, outlook: Outlook, context: ControlContext) -> None:  # noqa: B027
        """Make the load's own decisions that a new plan has to allow for."""

    @abstractmethod
    def describe(self, outlook: Outlook, context: ControlContext) -> Description | None:
        """Describe the load to the planner, if there is anything to plan. This changes nothing."""

    def reconfigure(self, config: ConfigT, context: ControlContext) -> None:
        """Take over changed daily settings."""
        self.config = config
        self.revise()

    def insight(self, context: ControlContext) -> Insight | None:
        """What it has learned, and how well that has held lately."""
        return None

    def reset_model(self) -> None:
        """Forget what was learned."""
        if self.estimator:
            self.estimator.reset()
        self.revise()

    def fingerprint(self) -> object:
        """A value that changes whenever the state has changed enough to be stored and shown."""
        return self.status, self.state.revision, self.runner.is_running

    def revise(self) -> None:
        """Note a change that the present plan knows nothing of."""
        self.state.revision += 1
        self.needs_replan = True

    def plan_is_current(self, context: ControlContext) -> bool:
        """Whether the plan has the load as it is now."""
        lane = context.schedule.lanes.get(self.id) if context.schedule else None
        return lane is not None and lane.revision == self.state.revision

    def planned(self, context: ControlContext) -> Status | None:
        """What the plan says for now, if it says anything."""
        schedule = context.schedule
        if schedule is None or self.id not in schedule.lanes or (slot := schedule.slot_to_follow(context.now)) is None:
            return None
        return Status(schedule.lanes[self.id].power_kw[slot] > 0, schedule.reason(self.id, slot))

    def runs(self, context: ControlContext) -> list[Run]:
        """The planned runs that are not over."""
        planned = context.schedule.runs(self.id) if context.schedule else ()
        return self.runner.actual_runs([run for run in planned if run.end > context.now], context.now)

    def run_reason(self, context: ControlContext) -> Reason | None:
        """Why it runs now, if that is Lowtide's or a person's doing."""
        return self.status.reason if self.status.run else None

    def faults(self, context: ControlContext) -> list[Fault]:
        """What is wrong now."""
        return self.driver.faults(self.id, context.now) if self.controls(context) else []

    def stored_heat(self, context: ControlContext) -> StoredHeat | None:
        """What the saving's account needs of a tank or room, while that is known."""
        return None

    @property
    def spread_share(self) -> float | None:
        """For a load whose twin spreads its energy over the day: the share of `power_kw` that it is taken to use."""
        return None

    def baseline_run(self, context: ControlContext) -> BaselineRun | None:
        """What the saving's account needs of a job, while there is one."""
        return None


type AnyLoad = LoadController[LoadConfig, LoadState]


def typical_price(outlook: Outlook) -> float:
    """A price level that turns preferences into money, whatever the currency."""
    return float(np.mean(np.abs(outlook.import_price)))
