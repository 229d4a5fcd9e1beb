"""Sees a battery's commands through: sends, confirms by power, repeats, renews and gives up."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

from ...forecast.outlook import Meters
from ..types.clock import Timer
from ..types.commands import SetBattery
from ..types.wall_clock import DAY
from .evidence import follows, has_left
from .spec import BatterySpec
from .state import SELF_CONSUMPTION, BatteryState, ModeFault

# Inverters keep their settings in memory that wears out, so a small change of power is not written.
REWRITE_KW, REWRITE_SHARE = 0.3, 0.15
ATTEMPTS = 3
FIRST_RETRY, LONGEST_RETRY = timedelta(seconds=30), timedelta(minutes=15)
# An action that a crash or an error kept from running, or from ending, is never reported.
ANSWER_WITHIN = timedelta(minutes=5)
GIVE_UP_FOR = timedelta(minutes=30)
# A third of a lease leaves time for the retries of a renewal that fails.
RENEW_AFTER_SHARE = 2 / 3
LONG_AGO = datetime.fromtimestamp(0, UTC)


class Commander:
    """Turns the mode that is wanted at each step into as few commands as will keep the battery in it."""

    _contradicted_since: Timer | None = None

    def __init__(self, spec: BatterySpec, state: BatteryState) -> None:
        self._spec = spec
        self._state = state
        self._ignored = 0
        self._is_measured = False

    def faults(self, now: datetime) -> list[ModeFault]:
        """List the modes that were given up lately, and have not worked since."""
        gave_up_at = self._state.gave_up_at
        return self._state.faults if gave_up_at and now - gave_up_at < DAY else []

    def spec_at(self, now: datetime) -> BatterySpec:
        """Describe the battery without the modes that are given up for now."""
        gave_up_at = self._state.gave_up_at
        if gave_up_at is None or now - gave_up_at >= GIVE_UP_FOR:
            return self._spec
        return replace(self._spec, modes=self._spec.modes - {fault.mode for fault in self._state.faults})

    def observe(self, meters: Meters, now: datetime) -> None:
        """Compare the power with the last command, and have that repeated if they disagree for too long."""
        state, agrees = self._state, None
        self._is_measured = meters.battery_kw is not None
        if state.retry_at is None and state.sent != SELF_CONSUMPTION:
            agrees = follows(state.sent, meters, self._spec)
        elif state.retry_at is None and state.leaving:
            agrees = has_left(state.leaving, meters, self._spec)
        if agrees:
            self._ignored, state.leaving = 0, None
            self._clear_fault()
        self._contradicted_since = (self._contradicted_since or now) if agrees is False else None
        if self._contradicted_since and now - self._contradicted_since >= self._spec.responds_within:
            self._contradicted_since, self._ignored = None, self._ignored + 1
            if self._ignored < ATTEMPTS:
                state.retry_at = now
            elif self._ignored == ATTEMPTS:
                self._give_up(ModeFault(state.sent.mode, measured_kw=meters.battery_kw), now)

    def send(self, wish: SetBattery, now: datetime) -> SetBattery | None:
        """Return the command if it is due: it is new, or the last one failed, was ignored or is about to expire."""
        state, spec = self._state, self._spec
        near_kw = max(REWRITE_KW, REWRITE_SHARE * state.sent.power_kw)
        is_as_sent = wish.mode is state.sent.mode and abs(wish.power_kw - state.sent.power_kw) < near_kw
        due_at = state.retry_at or state.renew_at
        if is_as_sent and (due_at is None or now < due_at):
            return None
        self._note_sent(wish, now + ANSWER_WITHIN)
        if spec.lease and wish.mode in spec.leased_modes:
            state.renew_at = now + RENEW_AFTER_SHARE * spec.lease
        return wish

    def hand_back(self) -> SetBattery | None:
        """Return to self-consumption at once. Unless that is reported to have worked, the next start repeats it."""
        if self._state.sent == SELF_CONSUMPTION and self._state.retry_at is None:
            return None
        self._note_sent(SELF_CONSUMPTION, LONG_AGO)
        return SELF_CONSUMPTION

    def report(self, now: datetime, error: str | None, *, is_excused: bool) -> None:
        """Take in how the last call went. An excused failure doesn't count toward giving up."""
        state = self._state
        if error is None:
            state.failures, state.retry_at = 0, None
            if not self._is_measured or any(fault.mode is state.sent.mode and fault.error for fault in state.faults):
                self._clear_fault()
        elif is_excused:
            state.retry_at = now + FIRST_RETRY
        else:
            state.retry_at = now + min(FIRST_RETRY * 2 ** min(state.failures, 10), LONGEST_RETRY)
            state.failures += 1
            if state.failures >= ATTEMPTS:
                self._give_up(ModeFault(state.sent.mode, error), now)

    def _note_sent(self, command: SetBattery, retry_at: datetime) -> None:
        state = self._state
        if command.mode is not state.sent.mode:
            self._ignored, self._contradicted_since = 0, None
            state.leaving = state.sent.mode if command == SELF_CONSUMPTION else None
        state.sent, state.retry_at, state.renew_at = command, retry_at, None

    def _give_up(self, fault: ModeFault, now: datetime) -> None:
        state = self._state
        state.faults = [*(other for other in self.faults(now) if other.mode is not fault.mode), fault]
        state.gave_up_at = now

    def _clear_fault(self) -> None:
        state = self._state
        state.faults = [fault for fault in state.faults if fault.mode is not state.sent.mode]
