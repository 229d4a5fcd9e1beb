"""A charger that is set up as a flexible load, with nothing to tell whether a car is plugged in."""

from datetime import datetime, timedelta

from ...drivers.link import ATTEMPTS_BEFORE_FAULT, Link
from ...types.clock import Timer
from ...types.readings import LevelUnit

# Someone who starts it again this soon after the last unexplained change means it.
INSISTS_WITHIN = timedelta(minutes=10)
# A session starts by itself when a car is plugged in, so tries are only for a car that was asleep. Each may wake it.
FIRST_TRY_AFTER, LONGEST_WAIT = timedelta(minutes=30), timedelta(hours=2)


class SessionSwitch:
    """Allows for a switch that shows a session: it comes on with a car, and can't be turned on without one."""

    _changed_at: Timer | None = None

    def __init__(self, switch: Link, number: Link) -> None:
        self._switch = switch
        self._number = number

    def excuse_start(self, now: datetime) -> None:
        """Take a start that nothing explains for a car that has been plugged in."""
        switch = self._switch
        if switch.changed_by_hand and switch.reading:
            is_first = self._changed_at is None or now - self._changed_at > INSISTS_WITHIN
            self._changed_at = now
            if is_first and switch.reading.setting.on:
                switch.excuse()

    @property
    def has_no_car(self) -> bool:
        """Whether the charger is there, as its current shows, and its switch is hidden or refuses to come on."""
        switch, number = self._switch, self._number.reading
        if number is None or number.levels is None or number.levels.unit is not LevelUnit.AMPS:
            return False
        return switch.reading is None or bool(switch.ignored and switch.ignored.on)

    def may_try(self, now: datetime) -> bool:
        """Whether it is time to try another start."""
        state = self._switch.state
        tries = min(max(state.attempts - ATTEMPTS_BEFORE_FAULT - 1, 0), 8)
        return state.last_sent is None or now - state.last_sent.at >= min(FIRST_TRY_AFTER * 2**tries, LONGEST_WAIT)
