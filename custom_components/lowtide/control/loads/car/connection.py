"""Whether a car is at its charger, and whether it takes what it is offered."""

from datetime import datetime, timedelta

from ...types.car import CarReadings, Plug
from ...types.clock import Timer
from ...types.reasons import Reason
from .config import CarState, PlugIn

# A cable that is out for less, or a charger that restarts, begins no new plug-in.
SAME_PLUG_IN_WITHIN = timedelta(minutes=10)
# A charger starts, and resets its settings, as a car is plugged in. The slowest poll, Tesla Fleet's, takes this long.
SETTLES_WITHIN = timedelta(minutes=10)
# One such poll, and time for a car to wake.
DECLINES_AFTER = timedelta(minutes=15)
BLIND_AFTER = timedelta(minutes=15)
_NO_POWER = (Plug.UNPLUGGED, Plug.LOCKED, Plug.IDLE, Plug.FULL)


class Connection:
    """Follows the plug and the car's location. A sensor that drops out keeps its last value for a while."""

    _unread_since: Timer | None = None
    _unsettled_at: Timer | None = None
    _offered_since: Timer | None = None

    def __init__(self, state: CarState, *, is_tracked: bool) -> None:
        self._state = state
        self._is_tracked = is_tracked
        self.declines = False
        """The car is full, or has long taken nothing although it may."""

    @property
    def is_there(self) -> bool:
        """Whether the car is plugged in at home."""
        return self._state.plug is not Plug.UNPLUGGED and (not self._is_tracked or bool(self._state.is_home))

    @property
    def obstacle(self) -> Reason | None:
        """Why the charger is not to be written to now."""
        state = self._state
        if self._is_tracked and not state.is_home:
            return Reason.WAITING_FOR_SENSOR if state.is_home is None else Reason.CAR_AWAY
        return {Plug.UNPLUGGED: Reason.UNPLUGGED, Plug.LOCKED: Reason.CHARGER_LOCKED}.get(state.plug)

    @property
    def draws_nothing(self) -> bool:
        """Whether a power reading is sure to be left over from a charge, or to be of one elsewhere."""
        return not self.is_there or (self._state.plug in _NO_POWER and self._unread_since is None)

    def is_blind(self, now: datetime) -> bool:
        """Whether the plug's state has long been unknown. The car then counts as plugged in, so that it is charged."""
        return self._unread_since is not None and now - self._unread_since >= BLIND_AFTER

    def acts_by_itself(self, now: datetime) -> bool:
        """Whether a change of the charger's settings now is likely the charger's or the car's own doing."""
        return self._unsettled_at is not None and now - self._unsettled_at <= SETTLES_WITHIN

    def observe(self, readings: CarReadings, now: datetime) -> None:
        """Take in the sensors, and begin a new plug-in when the car has come back."""
        state = self._state
        if self.obstacle or Plug.FULL in (state.plug, readings.plug):
            self._unsettled_at = now
        self._unread_since = (self._unread_since or now) if readings.plug is None else None
        state.plug = Plug.PLUGGED if self.is_blind(now) else readings.plug or state.plug
        state.is_home = state.is_home if readings.is_home is None else readings.is_home
        if not self.is_there:
            state.left_at, self._unsettled_at = state.left_at or now, now
            return
        if state.plug_in is None or (state.left_at and now - state.left_at > SAME_PLUG_IN_WITHIN):
            state.plug_in = PlugIn(now)
        state.left_at = None

    def note_offer(self, now: datetime, *, is_refused: bool) -> None:
        """Take in whether the car may charge now and doesn't."""
        self._offered_since = (self._offered_since or now) if is_refused and not self.obstacle else None
        has_waited = self._offered_since is not None and now - self._offered_since >= DECLINES_AFTER
        self.declines = has_waited or (self.is_there and self._state.plug is Plug.FULL)
