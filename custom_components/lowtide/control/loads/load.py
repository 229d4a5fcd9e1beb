"""What every kind of load shares, and the questions that the home asks of it."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta, tzinfo
from enum import StrEnum
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from ...engine import Load, Plan, Shortfall
from ...forecast.outlook import Meters, Outlook
from ...forecast.past import Past
from ..drivers.link import Link
from ..types.claim import Claim
from ..types.commands import Command
from ..types.readings import DeviceRef, Dial, LoadReadings
from ..types.reasons import Fault, FaultKind, Reason
from ..types.schedule import Lane, Run, Schedule

type Series = NDArray[np.float64]


class Phase(StrEnum):
    """Which phase of a three-phase supply a load is on."""

    UNKNOWN = "unknown"
    L1 = "l1"
    L2 = "l2"
    L3 = "l3"
    ALL = "all"


PHASE_NUMBERS = {Phase.UNKNOWN: (), Phase.L1: (1,), Phase.L2: (2,), Phase.L3: (3,), Phase.ALL: (1, 2, 3)}


@dataclass(frozen=True, slots=True, kw_only=True)
class LoadConfig:
    """A load's subentry data, in metric units."""

    power_kw: float
    control: bool = True
    device: str | None = None
    power_sensor: str | None = None
    phase: Phase = Phase.UNKNOWN
    never_with: tuple[str, ...] = ()
    """The loads that it can't run together with."""

    @property
    def device_ref(self) -> DeviceRef | None:
        """The device whose setting we hold."""
        return DeviceRef(self.device) if self.device else None

    @property
    def second_device_ref(self) -> DeviceRef | None:
        """A further entity of it that we hold."""
        return None


@dataclass(slots=True, kw_only=True)
class LoadState:
    """What is stored of every load."""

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


class LoadController[ConfigT: LoadConfig, StateT: LoadState](ABC):
    """Describes a load to the planner, and carries its plan out."""

    config_type: ClassVar[type[LoadConfig]]
    state_type: ClassVar[type[LoadState]]

    def __init__(self, load_id: str, config: ConfigT, state: StateT, link: Link | None) -> None:
        self.id = load_id
        self.config = config
        self.state = state
        self.link = link
        self.second_link: Link | None = None
        self.readings = LoadReadings()
        self.status = Status(run=False, reason=Reason.NO_PLAN)
        self.granted_kw = math.inf
        """The most that the breaker guard lets a load with a power range be set to."""
        self.needs_replan = False
        self.has_strayed = False
        """Its measurements have left the plan's course, which calls for a new plan with less haste."""
        self._was_plannable: bool | None = None

    @property
    def dial(self) -> Dial | None:
        """The setpoints that its device takes, if that is a thermostat and can be read."""
        return self.link.reading.dial if self.link and self.link.reading else None

    def controls(self, context: ControlContext) -> bool:
        """Whether we may write to the device."""
        return context.automatic and self.config.control and self.link is not None

    def is_out_of_order(self, context: ControlContext) -> bool:
        """Whether the device has stopped answering."""
        return self.link is not None and self.controls(context) and self.link.is_faulty(context.now)

    def can_be_planned(self, context: ControlContext) -> bool:
        """Whether the plan may count on it."""
        return not self.is_out_of_order(context)

    def note_if_plannable(self, context: ControlContext) -> None:
        """Ask for a plan when the load drops out, or comes back."""
        before, self._was_plannable = self._was_plannable, self.can_be_planned(context)
        self.needs_replan |= before not in (None, self._was_plannable)

    def reconfigure(self, config: ConfigT, context: ControlContext) -> None:
        """Take over changed settings."""
        self.config = config
        self.revise()

    def fingerprint(self) -> object:
        """Changes whenever the state has changed enough to be stored and shown."""
        return self.status, self.state.revision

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
        return [run for run in context.schedule.runs(self.id) if run.end > context.now] if context.schedule else []

    def lane(self, models: Sequence[Load], plan: Plan) -> Lane:
        """The load's part of a plan."""
        nothing = np.zeros(len(plan.grid_kw))
        return Lane(
            power_kw=rounded(sum((plan.power_kw[model.name] for model in models), nothing)),
            cost=rounded(sum((plan.load_cost[model.name] for model in models), nothing)),
        )

    def should_report(self, shortfall: Shortfall) -> bool:
        """Whether a shortfall is worth telling the household."""
        return True

    def faults(self, context: ControlContext) -> list[Fault]:
        """What is wrong now."""
        if self.link and self.is_out_of_order(context):
            return [Fault(FaultKind.DEVICE_FAULT, self.id, self.link.state.device.entity_id)]
        return []

    @property
    def is_waiting_for_input(self) -> bool:
        """Whether a plan made now would lack something that may yet come up."""
        return self.link is not None and self.link.reading is None

    @property
    def error_unit(self) -> str | None:
        """The unit of `model_error`: "K", "kWh" or "min". None for a load that learns nothing."""
        return None

    @property
    def model_error(self) -> float | None:
        """How far off its recent predictions were, once there are any."""
        return None

    @property
    def wants_history(self) -> bool:
        """Whether its model has yet to learn anything, so that the recorder's history would help."""
        return False

    def fit_history(self, past: Past, zone: tzinfo) -> Callable[[], None]:
        """Learn from history. This changes nothing, so it can run in another thread; calling the result adopts it."""
        return lambda: None

    def reset_model(self) -> None:
        """Forget what was learned, and don't ask for the history again."""
        self.needs_replan = True

    def stored_heat(self, context: ControlContext) -> StoredHeat | None:
        """What the saving's account needs of a tank or room, while that is known."""
        return None

    def errand(self, context: ControlContext) -> BaselineRun | None:
        """What the saving's account needs of a job, while there is one."""
        return None

    @property
    @abstractmethod
    def power_kw(self) -> float:
        """What it draws now: measured, or else estimated."""

    @property
    @abstractmethod
    def override_until(self) -> datetime | None:
        """When a person's choice gives way to the plan again."""

    @abstractmethod
    def observe(self, readings: LoadReadings, context: ControlContext) -> None:
        """Take in the sensors, and the reading that the link has just had."""

    @abstractmethod
    def claim(self, context: ControlContext) -> Claim:
        """Work out what the load would do with power to spare."""

    @abstractmethod
    def act(self, context: ControlContext, held_back: Reason | None) -> Command | None:
        """Settle the status, given why the claim is refused, if it is."""

    @abstractmethod
    def hand_back(self, now: datetime) -> Command | None:
        """Let go of the device at once, because control is ending."""

    @abstractmethod
    def models(self, outlook: Outlook, context: ControlContext) -> list[Load]:
        """The load as the planner sees it. Each name begins with the load's id."""

    @abstractmethod
    def set_run(self, context: ControlContext, *, run: bool) -> None:
        """A person overrides the plan."""

    @abstractmethod
    def resume(self) -> None:
        """End an override."""


type AnyLoad = LoadController[LoadConfig, LoadState]


def rounded(series: Series, digits: int = 5) -> tuple[float, ...]:
    """A series in the precision that is worth storing."""
    return tuple((np.round(series, digits) + 0.0).tolist())


def typical_price(outlook: Outlook) -> float:
    """A price level that turns preferences into money, whatever the currency."""
    return float(np.mean(np.abs(outlook.import_price)))
