"""The home battery: its place in the problem, its mode in each slot, and the commands for that."""

import math
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta

import numpy as np
from numpy.typing import NDArray

from ..engine import Battery, Plan, Problem
from ..engine.shortfall import BATTERY
from .drivers.link import ATTEMPTS_BEFORE_FAULT, retry_delay
from .loads.load import ControlContext, rounded
from .types.claim import Claim
from .types.commands import BatteryMode, SetBattery
from .types.reasons import Fault, FaultKind, Reason
from .types.schedule import BatteryLane
from .types.wall_clock import DAY

NEGLIGIBLE_KW = 0.1
# Inverters keep their settings in memory that wears out, so a small change of power is not written.
REWRITE_KW, REWRITE_SHARE = 0.3, 0.15
LEAST_CHARGE_KW = 1.0
FIRST_RETRY = timedelta(seconds=30)
# An action that a crash or an error kept from running, or from ending, is never reported.
ANSWER_WITHIN = timedelta(minutes=5)
LONG_AGO = datetime.fromtimestamp(0, UTC)
GIVE_UP_FOR = timedelta(minutes=30)
SELF_CONSUMPTION = SetBattery(BatteryMode.SELF_CONSUMPTION)


@dataclass(frozen=True, slots=True, kw_only=True)
class BatterySpec:
    """The battery as its owner describes it. `modes` are those that have an action."""

    capacity_kwh: float
    charge_kw: float
    discharge_kw: float
    min_percent: float
    round_trip_efficiency: float
    wear_per_kwh: float
    modes: frozenset[BatteryMode] = frozenset()

    @property
    def is_steerable(self) -> bool:
        """Whether it can be stopped and let go again, which is the least that steering takes."""
        return {BatteryMode.SELF_CONSUMPTION, BatteryMode.HOLD} <= self.modes

    def stored_kw(self, power_kw: float) -> float:
        """How fast its charge changes at a power, which is positive for charging."""
        one_way = math.sqrt(self.round_trip_efficiency)
        return power_kw * one_way if power_kw > 0 else power_kw / one_way

    def possible_kw(self, wanted_kw: float, percent: float, *, hours: float) -> float:
        """As much of a power as it can keep up for some time."""
        one_way, kw_per_percent = math.sqrt(self.round_trip_efficiency), self.capacity_kwh / 100 / hours
        most_kw = min(self.charge_kw, max(100 - percent, 0.0) * kw_per_percent / one_way)
        least_kw = -min(self.discharge_kw, max(percent - self.min_percent, 0.0) * kw_per_percent * one_way)
        return min(max(wanted_kw, least_kw), most_kw)

    def model(self, percent: float) -> Battery:
        """The battery as the planner sees it."""
        stored_kwh = self.capacity_kwh * min(max(percent, 0.0), 100.0) / 100
        min_kwh = min(self.capacity_kwh * self.min_percent / 100, stored_kwh)
        return Battery(
            min_kwh=min_kwh,
            max_kwh=self.capacity_kwh,
            initial_kwh=stored_kwh,
            # Ending as full as now would make a battery that is full at noon hoard its charge for two days.
            final_kwh=min(stored_kwh, (min_kwh + self.capacity_kwh) / 2),
            charge_kw=self.charge_kw,
            discharge_kw=self.discharge_kw,
            charge_efficiency=math.sqrt(self.round_trip_efficiency),
            discharge_efficiency=math.sqrt(self.round_trip_efficiency),
            wear_per_kwh=self.wear_per_kwh,
            grid_charging=BatteryMode.CHARGE in self.modes,
            grid_export=BatteryMode.DISCHARGE in self.modes,
            steerable=self.is_steerable,
        )

    def lane(self, problem: Problem, plan: Plan) -> BatteryLane | None:
        """The battery's part of a plan."""
        if plan.battery_kw is None or plan.battery_kwh is None:
            return None
        at_limit = _at_import_limit(problem, plan)
        return BatteryLane(
            power_kw=rounded(plan.battery_kw, 3),
            percent=rounded(100 * plan.battery_kwh / self.capacity_kwh, 1),
            mode=tuple(self._mode(problem, plan, slot, at_limit) for slot in range(len(plan.battery_kw))),
        )

    def _mode(self, problem: Problem, plan: Plan, slot: int, at_limit: NDArray[np.bool_]) -> BatteryMode:
        """Self-consumption copes best with a wrong forecast, so it is kept unless the plan gains from another mode."""
        assert plan.battery_kw is not None
        if not (problem.battery and problem.battery.steerable):
            return BatteryMode.SELF_CONSUMPTION
        flow_kw, later_kw = plan.battery_kw[slot], plan.battery_kw[slot + 1 :]
        grid_kw = plan.grid_kw[slot]
        if flow_kw > NEGLIGIBLE_KW and grid_kw > NEGLIGIBLE_KW:
            return BatteryMode.CHARGE if BatteryMode.CHARGE in self.modes else BatteryMode.HOLD
        if flow_kw < -NEGLIGIBLE_KW and grid_kw < -NEGLIGIBLE_KW and BatteryMode.DISCHARGE in self.modes:
            return BatteryMode.DISCHARGE
        if flow_kw < -NEGLIGIBLE_KW and grid_kw > NEGLIGIBLE_KW and at_limit[slot]:
            # Covering the whole home could leave nothing for a later peak, but at the fuse nothing else is safe.
            may_ration = BatteryMode.DISCHARGE in self.modes and grid_kw <= problem.import_limit_kw - NEGLIGIBLE_KW
            rations = may_ration and np.any((later_kw < -NEGLIGIBLE_KW) & at_limit[slot + 1 :])
            return BatteryMode.DISCHARGE if rations else BatteryMode.SELF_CONSUMPTION
        at_export_limit = -plan.grid_kw > problem.export_limit_kw - NEGLIGIBLE_KW
        if grid_kw > max(NEGLIGIBLE_KW, -flow_kw):
            dearer = problem.import_price[slot + 1 :] > problem.import_price[slot]
            gains = np.any((later_kw < -NEGLIGIBLE_KW) & (dearer | at_limit[slot + 1 :]))
        elif -grid_kw > max(NEGLIGIBLE_KW, flow_kw) and not (flow_kw > NEGLIGIBLE_KW and at_export_limit[slot]):
            cheaper = problem.export_price[slot + 1 :] < problem.export_price[slot]
            gains = np.any((later_kw > NEGLIGIBLE_KW) & (cheaper | at_export_limit[slot + 1 :]))
        else:
            return BatteryMode.SELF_CONSUMPTION
        return BatteryMode.HOLD if gains and self._could_move(problem, plan, slot) else BatteryMode.SELF_CONSUMPTION

    @staticmethod
    def _could_move(problem: Problem, plan: Plan, slot: int) -> bool:
        """An empty battery needs no holding at night, nor a full one in the sun."""
        assert problem.battery is not None
        assert plan.battery_kwh is not None
        limit_kwh = problem.battery.min_kwh if plan.grid_kw[slot] > 0 else problem.battery.max_kwh
        return bool(abs(plan.battery_kwh[slot] - limit_kwh) > 0.01 * problem.battery.max_kwh)


def _at_import_limit(problem: Problem, plan: Plan) -> NDArray[np.bool_]:
    """The slots in which more import would overload the fuse, or raise a peak that is charged for."""
    at_limit = plan.grid_kw > problem.import_limit_kw - NEGLIGIBLE_KW
    for meter in problem.meters:
        at_peak = meter.averages_kw(plan.grid_kw) > meter.free_kw(plan.grid_kw) - NEGLIGIBLE_KW
        at_limit[meter.slots] |= at_peak[meter.window]
    return at_limit


@dataclass(slots=True, kw_only=True)
class BatteryState:
    """What is stored of the battery."""

    sent: SetBattery = SELF_CONSUMPTION
    failures: int = 0
    retry_at: datetime | None = None
    """It is set until what was sent is known to have worked."""
    gave_up_at: datetime | None = None


class BatteryControl:
    """Runs the user's action when the planned mode changes."""

    def __init__(self, spec: BatterySpec, state: BatteryState) -> None:
        self.spec = spec
        self.state = state
        self._wish = state.sent
        self._awaits_report = False
        self._abandoned_at: datetime | None = None

    def spec_at(self, now: datetime) -> BatterySpec:
        """The battery as it can be counted on. While its actions fail, that is as one that can't be steered."""
        gave_up_at = self.state.gave_up_at
        return replace(self.spec, modes=frozenset()) if gave_up_at and now - gave_up_at < GIVE_UP_FOR else self.spec

    def faults(self, now: datetime) -> list[Fault]:
        """What is wrong now."""
        gave_up_at = self.state.gave_up_at
        return [Fault(FaultKind.BATTERY_ACTION)] if gave_up_at and now - gave_up_at < DAY else []

    def claim(self, context: ControlContext) -> Claim:
        """Work out the mode that the plan asks for. Charging from the grid is the least urgent of all loads."""
        schedule, sent = context.schedule, self.state.sent
        slot = schedule.slot_to_follow(context.now) if schedule else None
        self._wish = SELF_CONSUMPTION
        is_abandoned = self._abandoned_at is not None and abs(context.now - self._abandoned_at) < FIRST_RETRY
        if context.automatic and not is_abandoned and schedule and schedule.battery and slot is not None:
            mode = schedule.battery.mode[slot]
            moves = mode in (BatteryMode.CHARGE, BatteryMode.DISCHARGE)
            if mode in self.spec_at(context.now).modes:
                self._wish = SetBattery(mode, round(abs(schedule.battery.power_kw[slot]), 2) if moves else 0.0)
        is_charging = sent.mode is BatteryMode.CHARGE
        power_kw = self._wish.power_kw if self._wish.mode is BatteryMode.CHARGE else sent.power_kw
        return Claim(
            id=BATTERY,
            power_kw=power_kw,
            drawing_kw=sent.power_kw if is_charging else 0.0,
            supplying_kw=0.0 if is_charging else max(-(context.meters.battery_kw or 0.0), 0.0),
            is_on=is_charging,
            wants_on=self._wish.mode is BatteryMode.CHARGE,
            urgency=-1.0,
            least_kw=min(LEAST_CHARGE_KW, power_kw),
            set_kw=sent.power_kw,
        )

    def act(self, now: datetime, held_back: Reason | None, granted_kw: float) -> SetBattery | None:
        """The command that is due, given why the claim is refused, if it is."""
        state, wish = self.state, self._wish
        if wish.mode is BatteryMode.CHARGE:
            wish = replace(wish, power_kw=round(min(wish.power_kw, granted_kw), 2))
        if held_back:
            keeps_holding = held_back is Reason.WAITING_FOR_CAPACITY and state.sent.mode is BatteryMode.HOLD
            wish = state.sent if keeps_holding else SELF_CONSUMPTION
        return self._send(wish, now)

    def _send(self, wish: SetBattery, now: datetime) -> SetBattery | None:
        state = self.state
        # A clock that was set back must not draw out a wait.
        longest = ANSWER_WITHIN if self._awaits_report else retry_delay(FIRST_RETRY, state.failures)
        state.retry_at = state.retry_at and min(state.retry_at, now + longest)
        state.gave_up_at = state.gave_up_at and min(state.gave_up_at, now)
        near_kw = max(REWRITE_KW, REWRITE_SHARE * state.sent.power_kw)
        is_as_sent = wish.mode is state.sent.mode and abs(wish.power_kw - state.sent.power_kw) < near_kw
        if is_as_sent and (state.retry_at is None or now < state.retry_at):
            return None
        state.sent, state.retry_at, self._awaits_report = wish, now + ANSWER_WITHIN, True
        return wish

    def report(self, now: datetime, *, failed: bool, starting_up: bool = False) -> None:
        """How the last action went. After a start the inverter gets its time to come up."""
        state, self._awaits_report = self.state, False
        if failed and starting_up:
            state.retry_at = now + FIRST_RETRY
            return
        state.failures = state.failures + 1 if failed else 0
        state.retry_at = now + retry_delay(FIRST_RETRY, state.failures) if failed else None
        if state.failures >= ATTEMPTS_BEFORE_FAULT:
            state.gave_up_at = now
        elif not failed and state.sent != SELF_CONSUMPTION:
            state.gave_up_at = None

    def abandon(self, now: datetime) -> SetBattery | None:
        """Keep it on self-consumption for as long as this is called, with the usual pauses between tries."""
        self._abandoned_at = now
        return self._send(SELF_CONSUMPTION, now)

    def hand_back(self) -> SetBattery | None:
        """Return it to self-consumption at once. Unless that is reported to have worked, the next start repeats it."""
        if self.state.sent == SELF_CONSUMPTION and self.state.retry_at is None:
            return None
        self.state.sent, self.state.retry_at = SELF_CONSUMPTION, LONG_AGO
        return SELF_CONSUMPTION
