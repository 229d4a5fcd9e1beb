"""The conversation with one device: write once, retry with back-off, notice people, and hand back."""

from dataclasses import replace
from datetime import datetime, timedelta

from ..types.clock import Timer
from ..types.commands import SetDevice
from ..types.readings import OFF_MODE, RESUME, DeviceReading, Pause, Setting
from ..types.traits import NO_TRAITS, Traits
from ..types.wall_clock import MINUTE
from .authorship import BY_HAND, Author, Witness, stale_within
from .budget import Budget
from .interpreter import Interpreter
from .link_state import ROUNDING_K, LinkState, Sent
from .normal import Normal

__all__ = ["ATTEMPTS_BEFORE_FAULT", "Author", "Link", "LinkState", "retry_delay"]

# Thermostats and chargers are often polled through a cloud, and take minutes to show a change.
FIRST_RETRY_RELAY = timedelta(seconds=15)
FIRST_RETRY_THERMOSTAT = timedelta(seconds=60)
URGENT_SPEED_UP = 5
LONGEST_RETRY = timedelta(minutes=15)
ATTEMPTS_BEFORE_FAULT = 3
UNAVAILABLE_BEFORE_FAULT = timedelta(minutes=5)
ECHO_WITHIN = timedelta(minutes=10)
# The slowest poll that is allowed for with no profile: MELCloud's quarter-hour, and a little more.
SLOWEST_ANSWER = timedelta(minutes=16)
# An echo this soon after a retry is the retry's, and says nothing of how slow the device is.
PROMPT_ECHO = timedelta(seconds=20)
ANSWER_FADES_TO = 0.9


def retry_delay(first: timedelta, attempts: int) -> timedelta:
    """How long to wait after the given number of attempts."""
    return min(first * (1 << min(max(attempts - 1, 0), 10)), LONGEST_RETRY)


class Link:
    """Brings a device to the wanted setting."""

    _unavailable_since: Timer | None = None
    _first_sent_at: Timer | None = None
    paused_since: Timer | None = None
    """When the device went out of service for its present cause."""

    def __init__(self, state: LinkState) -> None:
        self.state = state
        self.normal = Normal(state)
        self.reading: DeviceReading | None = None
        self.author: Author | None = None
        """Who made the change that the latest reading shows, if it shows one."""
        self.ignored: Setting | None = None
        """The setting that the device has ignored too often."""
        self.error: str | None = None
        """What the last call failed with."""
        self.is_out_of_writes = False
        """A write was refused for the day's budget, and none has come free since."""
        self.traits = NO_TRAITS
        self._chosen = Traits(inverted=state.inverted or None)
        self._assumed = self._of_profile = NO_TRAITS
        self._interpreter = Interpreter(state)

    def choose(self, traits: Traits) -> None:
        """Take the traits that the load's form sets."""
        self._chosen = traits
        self._merge_traits()

    def assume(self, traits: Traits) -> None:
        """Take traits that hold unless the form or the device's profile says otherwise."""
        self._assumed = traits
        self._merge_traits()

    def _merge_traits(self) -> None:
        self.traits = self._chosen.over(self._of_profile.over(self._assumed))

    @property
    def budget(self) -> Budget:
        """The writes that the device can bear."""
        return Budget(self.state.written, self.traits)

    @property
    def held(self) -> bool:
        """Whether the device has to be handed back."""
        return self.state.normal is not None

    @property
    def changed_by_hand(self) -> bool:
        """Whether the latest reading shows a change that has to be respected as a person's."""
        return self.author in BY_HAND

    @property
    def awaits_answer(self) -> bool:
        """Whether the last command may yet be obeyed."""
        last = self.state.last_sent
        return bool(last and self.held and self.reading and not self.ignored and not self.is_at(last.setting))

    def is_done(self, now: datetime) -> bool:
        """Whether the device is let go, and no command can still land or be taken back."""
        return not (self.held or self.state.unanswered or self.state.recent)

    def is_faulty(self, now: datetime) -> bool:
        """Whether the device has ignored Lowtide, or been unavailable, for too long to count on."""
        if self._unavailable_since is not None:
            return now - self._unavailable_since >= UNAVAILABLE_BEFORE_FAULT
        return self.ignored is not None

    def may_write(self, now: datetime) -> bool:
        """Whether the budget has room for a write that is neither urgent nor a hand-back."""
        return self.budget.left(now) != 0 and not self.budget.is_too_soon(now)

    def excuse(self) -> None:
        """Take the latest change for the device's own doing, unless its context shows a person."""
        if self.changed_by_hand and self.author is not Author.PERSON:
            self.author = Author.DEVICE

    def observe(self, shown: DeviceReading | None, now: datetime) -> None:
        """Take in a reading."""
        state, before, self.author = self.state, self.reading, None
        self._forget_old_commands(now)
        if shown is None:
            self.reading, self._unavailable_since = None, self._unavailable_since or now
            return
        if (shown.traits is not self._of_profile and shown.traits != self._of_profile) or before is None:
            self._of_profile = shown.traits
            self._merge_traits()
            state.inverted = bool(self.traits.inverted)
            state.habits.overlays |= bool(self.traits.overlays)
        last, self._unavailable_since = state.last_sent, None
        if before is None and last and last.setting.on and not (self.held or state.recent):
            self._note_if_turned_off(shown)
        self.reading = reading = self._interpreter.read(shown, self.traits, now, has_failed=self.error is not None)
        if reading.pause is None or before is None or before.pause is not reading.pause:
            self.paused_since = now if reading.pause else None
        self.is_out_of_writes = self.is_out_of_writes and self.budget.left(now) == 0
        if before is None or not (before.in_service and reading.in_service):
            # It may have lost power or changed mode, so its setting says nothing of what people want.
            self._answer()
            self.ignored, state.attempts = None, 0
            state.doubts *= bool(state.recent)
            self.normal.note_return(reading, now)
        elif not reading.setting.is_near(before.setting) or reading.period != before.period:
            self._note_change(before, reading, now)
        elif reading.on_programme != before.on_programme:
            self._answer()
        self.normal.observe(before, reading, now)
        last = state.last_sent
        if last and state.attempts and not state.recent and self._shows(last.setting):
            state.attempts = state.doubts = 0
        if self.is_done(now) and state.handed_back and self.is_at(state.handed_back):
            state.handed_back = None

    def _forget_old_commands(self, now: datetime) -> None:
        state = self.state
        if state.unanswered:
            within = max(SLOWEST_ANSWER, self.traits.shows_within or ECHO_WITHIN)
            state.unanswered = [sent for sent in state.unanswered if now - sent.at < within]
        if state.recent:
            state.recent = [one for one in state.recent if now - one.at < stale_within(one.setting, state, self.traits)]

    def _note_if_turned_off(self, reading: DeviceReading) -> None:
        """A water heater that a person turns off stays off, unlike a relay, which is only overridden."""
        is_off = not reading.setting.on and reading.setting.mode in (None, OFF_MODE)
        if is_off and reading.can_turn_off and reading.dial is None:
            self.state.turned_off = True

    def _note_change(self, before: DeviceReading, reading: DeviceReading, now: datetime) -> None:
        state = self.state
        if reading.period == before.period and self._answer():
            self.author = Author.PROGRAMME if self._has_resumed else Author.LOWTIDE
            self._learn_delay(now)
        else:
            self.author = Witness(state, self.normal.programme, self.traits, now).author(before, reading)
        if self.author is Author.PROGRAMME:
            self.normal.take_programme(before, reading, now)
        if self.author is Author.PROGRAMME or self.changed_by_hand:
            state.last_sent, state.attempts, state.doubts, state.unanswered, state.recent = None, 0, 0, [], []
            self.ignored = state.handed_back = None
            if self.changed_by_hand:
                self._note_if_turned_off(reading)
        elif state.handed_back and not self.held and not self.is_at(state.handed_back):
            # The hand-back was taken back, or an earlier command has landed after it.
            state.normal = state.handed_back
        elif self.author is Author.LOWTIDE and state.last_sent and self.is_at(state.last_sent.setting):
            self.ignored = None

    @property
    def _has_resumed(self) -> bool:
        last = self.state.last_sent
        return last is not None and last.setting == RESUME and self._shows(RESUME)

    def _shows(self, setting: Setting, tolerance_k: float = 0.1) -> bool:
        if self.reading is None:
            return False
        return (
            bool(self.reading.on_programme) if setting.resumes else setting.is_near(self.reading.setting, tolerance_k)
        )

    def _answer(self) -> bool:
        """Strike the command that explains the reading, and the older ones that it overtook."""
        unanswered = self.state.unanswered
        for index, sent in enumerate(unanswered):
            if self._shows(sent.setting, ROUNDING_K):
                del unanswered[: index + 1]
                return True
        return False

    def _learn_delay(self, now: datetime) -> None:
        habits, last = self.state.habits, self.state.last_sent
        if last and self._first_sent_at and not last.setting.is_plain:
            took = min(now - self._first_sent_at, SLOWEST_ANSWER) if now - last.at > PROMPT_ECHO else timedelta(0)
            habits.answer_minutes = max(took / MINUTE, ANSWER_FADES_TO * habits.answer_minutes)

    def drive(
        self, wanted: Setting, normal: Setting | None, now: datetime, *, urgent: bool = False, needed: bool = False
    ) -> SetDevice | None:
        """Hold the device at `wanted`. `normal` is what to hand back later, or None for what it is set to now.

        A write that is `urgent` is repeated sooner. Neither that nor one that is `needed` waits for the budget.
        """
        if self.reading is None or not self.reading.in_service:
            return None
        takes_hold = not self.held
        self.normal.hold(normal, self.reading, now)
        if not self._needs_write(wanted, now, urgent=urgent):
            return None
        if urgent or needed:
            return self._send(wanted, now, takes_hold=takes_hold)
        if wanted.is_near(self.state.normal):
            is_allowed = not self.budget.is_too_soon(now) and self._may_hand_back(wanted, now)
        else:
            is_allowed, self.is_out_of_writes = self.may_write(now), self.budget.left(now) == 0
        if takes_hold and not is_allowed:
            # The hold has to be stored with the command that first moves the device.
            self.state.normal = None
        return self._send(wanted, now, takes_hold=takes_hold) if is_allowed else None

    def put_back(self, by_hand: Setting, now: datetime) -> SetDevice | None:
        """Return the device to a person's setting. That is then its normal one, and no hold to end by resuming."""
        command = self.drive(by_hand, by_hand, now, needed=True)
        self.state.normal_is_programme = False
        return command

    def hand_back(self, now: datetime, *, at_once: bool = False) -> SetDevice | None:
        """Return the device to its normal setting, `at_once` if no retry will follow. It is held until seen there."""
        state, reading = self.state, self.reading
        if state.normal is None or reading is None:
            return None
        if not reading.in_service:
            # A setpoint can't turn on a heater that has no way to be turned off. Nothing will confirm it.
            may_write = reading.pause is Pause.OFF and reading.dial is not None and not reading.can_turn_off
            is_sent = state.last_sent is None or state.normal.is_near(state.last_sent.setting)
            return self._send(state.normal, now, hands_back=True) if may_write and not is_sent else None
        if at_once:
            state.attempts = 0
        wanted = RESUME if self.normal.needs_resume(reading) else state.normal
        if self.changed_by_hand:
            self.let_go()
        elif self._needs_write(wanted, now):
            return self._send(wanted, now, hands_back=True) if at_once or self._may_hand_back(wanted, now) else None
        elif self.is_at(wanted):
            state.handed_back, state.normal, self.ignored = state.normal, None, None
        return None

    def _may_hand_back(self, wanted: Setting, now: datetime) -> bool:
        return not self._is_repeat(wanted) or self.budget.may_retry_hand_back(now)

    def let_go(self) -> None:
        """Leave the device as it is: as a person has set it, or as it was handed back."""
        state = self.state
        is_back = state.normal is not None and not self.changed_by_hand and self.is_at(state.normal)
        state.handed_back, state.normal, self.ignored = state.normal if is_back else None, None, None

    def is_at(self, setting: Setting) -> bool:
        """Whether the device shows `setting`, or its own rounding of it."""
        state, last = self.state, self.state.last_sent
        if self.reading is None or last is None or not last.setting.is_near(setting):
            return self._shows(setting)
        # A device that hasn't moved may have missed the command, and nothing would put a hand-back right later.
        is_unmoved = setting == state.normal and self.reading.setting.is_near(last.replaces)
        is_doubtful = is_unmoved and state.attempts < ATTEMPTS_BEFORE_FAULT
        return self._shows(setting) if is_doubtful else self._shows(setting, ROUNDING_K)

    def _is_repeat(self, wanted: Setting) -> bool:
        return self.state.last_sent is not None and self.state.last_sent.setting.is_near(wanted)

    def _needs_write(self, wanted: Setting, now: datetime, *, urgent: bool = False) -> bool:
        state, last, is_repeat = self.state, self.state.last_sent, self._is_repeat(wanted)
        # A command for another setting may still be on its way, and must be overtaken.
        overtakes = bool(state.unanswered) and not is_repeat and state.attempts <= 1
        if self.is_at(wanted) and not overtakes:
            return False
        if last is None or not is_repeat or not state.attempts:
            return True
        first = FIRST_RETRY_RELAY if wanted.is_plain else FIRST_RETRY_THERMOSTAT
        wait = retry_delay(first / URGENT_SPEED_UP if urgent else first, state.attempts)
        may_yet_show = bool(state.unanswered) and self.error is None and not urgent
        if may_yet_show:
            wait = max(wait, self.traits.shows_within or state.habits.answer_minutes * MINUTE)
        if now - last.at < wait:
            return False
        is_early = wanted.setpoint_c is not None and now - (self._first_sent_at or last.at) < SLOWEST_ANSWER
        if state.attempts >= ATTEMPTS_BEFORE_FAULT and not (may_yet_show and is_early):
            self.ignored = wanted
        return True

    def _send(self, wanted: Setting, now: datetime, *, takes_hold: bool = False, hands_back: bool = False) -> SetDevice:
        state, is_repeat = self.state, self._is_repeat(wanted)
        state.unanswered = [sent for sent in state.unanswered if not (is_repeat and sent.setting.is_near(wanted))]
        state.attempts = state.attempts + 1 if is_repeat else 1
        state.doubts *= is_repeat
        if state.attempts == 1:
            self._first_sent_at = now
        state.last_sent = Sent(wanted, now, self.reading.setting if self.reading else None)
        state.recent.append(replace(state.last_sent))
        if not self._shows(wanted):
            state.unanswered.append(replace(state.last_sent))
        self.budget.spend(now)
        setting = Setting(on=not wanted.on) if state.inverted and wanted.is_plain else wanted
        return SetDevice(state.device, setting, takes_hold, hands_back)
