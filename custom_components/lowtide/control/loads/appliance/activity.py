"""Whether an appliance is in the middle of a programme, from its power or its own state."""

from datetime import datetime, timedelta

from ...types.clock import Timer
from ...types.machine import MachineState, Stance
from ...types.readings import LoadReadings
from .power_trace import LONGEST_PAUSE, PowerTrace

# Once a programme has had its usual time, a shorter quiet ends it.
FINAL_QUIET = timedelta(minutes=12)
# A machine this early in its programme has taken no water and can be held.
JUST_BEGUN = timedelta(minutes=3)
_NEEDS_POWER = (Stance.UPKEEP, Stance.INTERRUPTED, Stance.UNKNOWN)


class Activity:
    """Goes by the machine's own word, and else by its power. `is_active` is None while neither tells.

    That no programme runs is one thing, and that the plug may be cut is another: only `is_idle` says that.
    """

    quiet_since: Timer | None = None
    """Since when no programme has shown. Crease guard is no programme."""
    _begun_at: Timer | None = None
    _busy_at: Timer | None = None
    _unknown_since: Timer | None = None

    def __init__(self) -> None:
        self.is_active: bool | None = None
        self.machine: MachineState | None = None
        self._trace = PowerTrace()
        self._is_certain = False
        self._is_stuck = False
        self._may_hold = False

    def observe(self, readings: LoadReadings, standby_kw: float, now: datetime) -> None:
        """Take in the sensors."""
        was_known, was_idle = self.is_active is not None, self.is_idle(now)
        was_over = self.is_quiet_for(LONGEST_PAUSE, now) and self.stance is not Stance.INTERRUPTED
        self.machine = readings.machine
        self._unknown_since = (self._unknown_since or now) if self.stance is Stance.UNKNOWN else None
        self._trace.observe(readings.power_kw, standby_kw, now)
        self._is_certain = self.stance not in (None, Stance.UNKNOWN)
        self.is_active = self.stance is Stance.RUNNING if self._is_certain else self._trace.is_working
        if self._is_stuck and self.is_active is not False:
            self.is_active = None
        else:
            self._is_stuck = False
        if self.is_active is not False:
            self.quiet_since = None
        elif self.quiet_since is None:
            self.quiet_since = now if was_known or readings.power_since is None else min(readings.power_since, now)
        if self.needs_power:
            self._busy_at = now
        elif self._is_certain:
            self._busy_at = None
        if self.quiet_since and not self._is_certain and self._trace.tumbling_since:
            self.quiet_since = min(self.quiet_since, self._trace.tumbling_since)
        if self.is_active and was_over:
            self._begun_at, self._may_hold = now, was_idle

    @property
    def stance(self) -> Stance | None:
        """What the machine's own word means, if it gives one."""
        return self.machine.stance if self.machine else None

    @property
    def needs_power(self) -> bool:
        """Whether the machine's word forbids a cut. A word that isn't known may well name a step of a programme."""
        return self.stance in _NEEDS_POWER

    def lasting_unknown_word(self, now: datetime) -> str | None:
        """The machine's word, if it isn't known and is more than a passing one."""
        has_lasted = self._unknown_since is not None and now - self._unknown_since >= FINAL_QUIET
        return self.machine.word if self.machine and has_lasted else None

    def is_quiet_for(self, duration: timedelta, now: datetime) -> bool:
        """Whether no programme has shown for that long. A machine's own word needs no waiting."""
        return self.quiet_since is not None and (self._is_certain or now - self.quiet_since >= duration)

    def _is_undisturbed_for(self, duration: timedelta, now: datetime) -> bool:
        """A soak turns the drum as crease guard does, and a word that has gone out of reach may still hold."""
        tumbled_at = None if self._is_certain else self._trace.tumbled_at
        return all(at is None or now - at >= duration for at in (self._busy_at, tumbled_at))

    def is_idle(self, now: datetime) -> bool:
        """Whether it is sure that nothing is under way, so that the plug may be cut."""
        return self.is_quiet_for(LONGEST_PAUSE, now) and self._is_undisturbed_for(LONGEST_PAUSE, now)

    def seems_idle(self, now: datetime) -> bool:
        """Whether nothing speaks against a person who says that the machine is loaded."""
        return self.is_active is False and self._is_undisturbed_for(FINAL_QUIET, now)

    def has_begun_now(self, now: datetime) -> bool:
        """Whether this very reading shows a programme starting."""
        return self._begun_at == now

    def has_just_begun(self, now: datetime) -> bool:
        """Whether a machine that was surely idle is in the first moments of a programme."""
        is_early = self._begun_at is not None and now - self._begun_at <= JUST_BEGUN
        return is_early and self._may_hold and not self.needs_power

    def distrust(self) -> None:
        """Ignore a sensor that is stuck on running, until it has shown a stop."""
        self._is_stuck, self.is_active = True, None

    def forget_beginning(self) -> None:
        """Note that the programme that has begun is ours, or that a person wants it now."""
        self._begun_at = None
