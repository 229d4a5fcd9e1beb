"""Whether an appliance is in the middle of a programme, from its power or its own state."""

from datetime import datetime, timedelta

from ...types.clock import Timer
from ...types.readings import LoadReadings

# Soaking and drying draw next to nothing for a while, so only a longer quiet shows that no programme is under way.
LONGEST_PAUSE = timedelta(minutes=30)
# Once a programme has had its usual time, a shorter quiet ends it.
FINAL_QUIET = timedelta(minutes=12)
# A machine this early in its programme has taken no water and can be held.
JUST_BEGUN = timedelta(minutes=3)


class Activity:
    """`is_active` is None while no sensor tells."""

    _quiet_since: Timer | None = None
    _begun_at: Timer | None = None

    def __init__(self) -> None:
        self.is_active: bool | None = None
        self._is_certain = False
        self._is_stuck = False

    def observe(self, readings: LoadReadings, standby_kw: float, now: datetime) -> None:
        """Take in the sensors."""
        was_idle, was_known = self.is_idle(now), self.is_active is not None
        self._is_certain = readings.cycle_running is not None
        if readings.cycle_running is not None:
            self.is_active = readings.cycle_running
        else:
            self.is_active = None if readings.power_kw is None else readings.power_kw > standby_kw
        if self._is_stuck and self.is_active is not False:
            self.is_active = None
        else:
            self._is_stuck = False
        if self.is_active is not False:
            self._quiet_since = None
        elif self._quiet_since is None:
            self._quiet_since = now if was_known or readings.power_since is None else min(readings.power_since, now)
        if self.is_active and was_idle:
            self._begun_at = now

    def is_quiet_for(self, duration: timedelta, now: datetime) -> bool:
        """Whether it has been quiet that long. A machine's own word needs no waiting."""
        return self._quiet_since is not None and (self._is_certain or now - self._quiet_since >= duration)

    def is_idle(self, now: datetime) -> bool:
        """Whether it is sure that no programme is under way."""
        return self.is_quiet_for(LONGEST_PAUSE, now)

    def has_begun_now(self, now: datetime) -> bool:
        """Whether this very reading shows an idle machine starting."""
        return self._begun_at == now

    def has_just_begun(self, now: datetime) -> bool:
        """Whether a programme is in its first moments."""
        return self._begun_at is not None and now - self._begun_at <= JUST_BEGUN

    def distrust(self) -> None:
        """The sensor is stuck on running, so it tells nothing until it has shown a stop."""
        self._is_stuck, self.is_active = True, None

    def forget_beginning(self) -> None:
        """The programme that has begun is ours, or a person wants it now."""
        self._begun_at = None
