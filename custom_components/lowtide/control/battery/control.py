"""Commands the battery's planned mode, and lets go of it."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta

from ...engine.shortfall import BATTERY
from ..drivers.link import ATTEMPTS_BEFORE_FAULT, retry_delay
from ..loads.load import ControlContext
from ..types.claim import Claim
from ..types.clock import Timer
from ..types.commands import BatteryMode, SetBattery
from ..types.reasons import Fault, FaultKind, Reason
from ..types.wall_clock import DAY
from .spec import BatterySpec

# Inverters keep their settings in memory that wears out, so a small change of power is not written.
REWRITE_KW, REWRITE_SHARE = 0.3, 0.15
LEAST_CHARGE_KW = 1.0
FIRST_RETRY = timedelta(seconds=30)
# An action that a crash or an error kept from running, or from ending, is never reported.
ANSWER_WITHIN = timedelta(minutes=5)
LONG_AGO = datetime.fromtimestamp(0, UTC)
GIVE_UP_FOR = timedelta(minutes=30)
SELF_CONSUMPTION = SetBattery(BatteryMode.SELF_CONSUMPTION)


@dataclass(slots=True, kw_only=True)
class BatteryState:
    """What is stored of the battery."""

    sent: SetBattery = SELF_CONSUMPTION
    failures: int = 0
    retry_at: Timer | None = None
    """It is set until what was sent is known to have worked."""
    gave_up_at: Timer | None = None


class BatteryControl:
    """Runs the user's action when the planned mode changes."""

    _abandoned_at: Timer | None = None

    def __init__(self, spec: BatterySpec, state: BatteryState) -> None:
        self.spec = spec
        self.state = state
        self._wish = state.sent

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
        is_abandoned = self._abandoned_at is not None and context.now - self._abandoned_at < FIRST_RETRY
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
        near_kw = max(REWRITE_KW, REWRITE_SHARE * state.sent.power_kw)
        is_as_sent = wish.mode is state.sent.mode and abs(wish.power_kw - state.sent.power_kw) < near_kw
        if is_as_sent and (state.retry_at is None or now < state.retry_at):
            return None
        state.sent, state.retry_at = wish, now + ANSWER_WITHIN
        return wish

    def report(self, now: datetime, *, failed: bool, starting_up: bool = False) -> None:
        """How the last action went. After a start the inverter gets its time to come up."""
        state = self.state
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
