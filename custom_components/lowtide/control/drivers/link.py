"""The conversation with one device: write once, retry with back-off, notice people, and hand back."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta

from ..types.clock import Timer
from ..types.commands import SetDevice
from ..types.readings import OFF, ON, DeviceReading, DeviceRef, Setting

# Thermostats and chargers are often polled through a cloud, and take minutes to show a change.
FIRST_RETRY_RELAY = timedelta(seconds=15)
FIRST_RETRY_THERMOSTAT = timedelta(seconds=60)
URGENT_SPEED_UP = 5
LONGEST_RETRY = timedelta(minutes=15)
ATTEMPTS_BEFORE_FAULT = 3
UNAVAILABLE_BEFORE_FAULT = timedelta(minutes=5)
# An integration that shows a command as done before it is takes that back within this time.
TAKEN_BACK_WITHIN = timedelta(seconds=10)
ECHO_WITHIN = timedelta(minutes=10)
# A thermostat may round a setpoint to a step that it doesn't declare.
ROUNDING_K = 0.51


def retry_delay(first: timedelta, attempts: int) -> timedelta:
    """How long to wait after the given number of attempts."""
    return min(first * (1 << min(max(attempts - 1, 0), 10)), LONGEST_RETRY)


@dataclass(slots=True)
class Sent:
    """A command, when it went out, and the setting that the device had then."""

    setting: Setting
    at: Timer
    replaces: Setting | None = None


@dataclass(slots=True)
class LinkState:
    """What is stored of a link."""

    device: DeviceRef
    normal: Setting | None = None
    """What to hand back. It is set for as long as we hold the device."""
    last_sent: Sent | None = None
    attempts: int = 0
    unanswered: list[Sent] = field(default_factory=list)


class Link:
    """Brings a device to the wanted setting."""

    _unavailable_since: Timer | None = None

    def __init__(self, state: LinkState) -> None:
        self.state = state
        self.reading: DeviceReading | None = None
        self.changed_by_hand = False
        """The latest reading shows a change that was not ours."""
        self.ignored: Setting | None = None
        """The setting that the device has ignored too often."""
        self._handed_back: Setting | None = None

    @property
    def held(self) -> bool:
        """Whether the device has to be handed back."""
        return self.state.normal is not None

    @property
    def awaits_answer(self) -> bool:
        """Whether the last command may yet be obeyed."""
        last = self.state.last_sent
        return bool(last and self.held and self.reading and not self.ignored and not self.is_at(last.setting))

    def is_done(self, now: datetime) -> bool:
        """Whether the device is let go, and no command can still land or be taken back."""
        last = self.state.last_sent
        return not (self.held or self.state.unanswered or (last and now - last.at < TAKEN_BACK_WITHIN))

    def is_faulty(self, now: datetime) -> bool:
        """Whether the device has ignored us, or been unavailable, for too long to count on."""
        if self._unavailable_since is not None:
            return now - self._unavailable_since >= UNAVAILABLE_BEFORE_FAULT
        return self.ignored is not None

    def observe(self, reading: DeviceReading | None, now: datetime) -> None:
        """Take in a reading."""
        state, before = self.state, self.reading
        self.reading, self.changed_by_hand = reading, False
        state.unanswered = [sent for sent in state.unanswered if now - sent.at < ECHO_WITHIN]
        if reading is None:
            self._unavailable_since = self._unavailable_since or now
            return
        self._unavailable_since = None
        if before is None or not (before.in_service and reading.in_service):
            # It may have lost power or changed mode, so its setting says nothing of what people want.
            self._answer(reading.setting)
            self.ignored, state.attempts = None, 0
        elif not reading.setting.is_near(before.setting):
            self._note_change(reading, now)
        last = state.last_sent
        if last and now - last.at >= TAKEN_BACK_WITHIN and last.setting.is_near(reading.setting):
            state.attempts = 0

    def _note_change(self, reading: DeviceReading, now: datetime) -> None:
        last = self.state.last_sent
        ours = self._answer(reading.setting) and not reading.by_person
        undoes_last = last and now - last.at < TAKEN_BACK_WITHIN and reading.setting.is_near(last.replaces)
        taken_back = undoes_last and not reading.by_person
        self.changed_by_hand = not ours and not taken_back
        if ours or self.changed_by_hand:
            self.ignored = None
        if self.changed_by_hand:
            self.state.last_sent, self.state.attempts, self.state.unanswered = None, 0, []
        elif self._handed_back and not self.held and not self.is_at(self._handed_back):
            # The hand-back was taken back, or an earlier command has landed after it.
            self.state.normal = self._handed_back

    def _answer(self, setting: Setting) -> bool:
        """Strike the command that explains `setting`, and the older ones that it overtook."""
        unanswered = self.state.unanswered
        for index, sent in enumerate(unanswered):
            if sent.setting.is_near(setting, ROUNDING_K):
                del unanswered[: index + 1]
                return True
        return False

    def drive(
        self, wanted: Setting, normal: Setting | None, now: datetime, *, urgent: bool = False
    ) -> SetDevice | None:
        """Hold the device at `wanted`. `normal` is what to hand back later, or None for what it is set to now."""
        if self.reading is None or not self.reading.in_service:
            return None
        takes_hold = not self.held
        self.state.normal = normal or self.state.normal or self.reading.setting
        return SetDevice(self.state.device, wanted, takes_hold) if self._needs_write(wanted, now, urgent) else None

    def hand_back(self, now: datetime, *, at_once: bool = False) -> SetDevice | None:
        """Return the device to its normal setting, `at_once` if no retry will follow. It is held until seen there."""
        normal = self.state.normal
        if normal is None or self.reading is None or not self.reading.in_service:
            return None
        if at_once:
            self.state.attempts = 0
        if self.changed_by_hand:
            self.let_go()
        elif self._needs_write(normal, now):
            return SetDevice(self.state.device, normal, hands_back=True)
        elif self.is_at(normal):
            self.let_go()
            self._handed_back = normal
        return None

    def let_go(self) -> None:
        """Leave the device as it is."""
        self.state.normal = self.ignored = self._handed_back = None

    def is_at(self, setting: Setting) -> bool:
        """Whether the device shows `setting`, or its own rounding of it."""
        if self.reading is None:
            return False
        state, last, shown = self.state, self.state.last_sent, self.reading.setting
        if last is None or not last.setting.is_near(setting):
            return setting.is_near(shown)
        # A device that hasn't moved may have missed the command, and nothing would put a hand-back right later.
        is_unmoved = setting == state.normal and shown.is_near(last.replaces)
        is_doubtful = is_unmoved and state.attempts < ATTEMPTS_BEFORE_FAULT
        return setting.is_near(shown) if is_doubtful else setting.is_near(shown, ROUNDING_K)

    def _needs_write(self, wanted: Setting, now: datetime, urgent: bool = False) -> bool:
        state, last = self.state, self.state.last_sent
        is_repeat = last is not None and last.setting.is_near(wanted)
        # A command for another setting may still be on its way, and must be overtaken.
        overtakes = bool(state.unanswered) and not is_repeat and state.attempts <= 1
        if self.is_at(wanted) and not overtakes:
            return False
        if last is not None and is_repeat:
            first = FIRST_RETRY_RELAY if wanted in (ON, OFF) else FIRST_RETRY_THERMOSTAT
            first = first / URGENT_SPEED_UP if urgent else first
            if state.attempts and now - last.at < retry_delay(first, state.attempts):
                return False
            if state.attempts >= ATTEMPTS_BEFORE_FAULT:
                self.ignored = wanted
            state.unanswered = [sent for sent in state.unanswered if not sent.setting.is_near(wanted)]
        state.attempts = state.attempts + 1 if is_repeat else 1
        state.last_sent = Sent(wanted, now, self.reading.setting if self.reading else None)
        if not wanted.is_near(state.last_sent.replaces):
            state.unanswered.append(state.last_sent)
        return True
