"""A temperature sensor, with its spikes taken out and its lasting faults noticed."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from ...types.clock import Timer

JUMP_BELIEVED_AFTER = timedelta(minutes=2)
LOST_AFTER = timedelta(minutes=15)
# One-wire sensors and their bridges report these when they reset.
RESET_VALUES_C = (0.0, 85.0)


@dataclass(frozen=True, slots=True, kw_only=True)
class Plausible:
    """What a working sensor can do."""

    lowest_c: float
    highest_c: float
    jump_k: float
    still_for: timedelta
    still_while_running_for: timedelta


class Thermometer:
    """`celsius` is the last believable reading, and None before the first or during a fault."""

    _doubted_since: Timer | None = None
    _jump: tuple[float, Timer] | None = None
    _changed_at: Timer | None = None
    _read_at: Timer | None = None

    def __init__(self) -> None:
        self.celsius: float | None = None
        self.is_faulty = False
        self._believed_c: float | None = None
        self._ran_for = timedelta(0)

    def read(self, celsius: float | None, plausible: Plausible, now: datetime, *, running: bool) -> None:
        """Take in a reading."""
        if running and self._read_at:
            self._ran_for += now - self._read_at
        self._read_at = now
        if celsius is not None and self._is_believable(celsius, plausible, now):
            if celsius != self._believed_c:
                self._changed_at, self._ran_for = now, timedelta(0)
            self._believed_c, self._doubted_since, self._jump = celsius, None, None
        else:
            self._doubted_since = self._doubted_since or now
        lost = self._doubted_since is not None and now - self._doubted_since >= LOST_AFTER
        frozen = self._changed_at is not None and (
            now - self._changed_at >= plausible.still_for or self._ran_for >= plausible.still_while_running_for
        )
        self.is_faulty = lost or frozen
        self.celsius = None if self.is_faulty else self._believed_c

    def _is_believable(self, celsius: float, plausible: Plausible, now: datetime) -> bool:
        if not plausible.lowest_c <= celsius <= plausible.highest_c:
            return False
        if self._believed_c is not None and abs(celsius - self._believed_c) <= plausible.jump_k:
            return True
        if any(abs(celsius - reset) < 0.01 for reset in RESET_VALUES_C):
            return False
        if self._believed_c is None:
            return True
        if self._jump is None or abs(celsius - self._jump[0]) > plausible.jump_k:
            self._jump = (celsius, now)
        return now - self._jump[1] >= JUMP_BELIEVED_AFTER
