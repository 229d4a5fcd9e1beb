"""A car's charge: the level sensor's last value, advanced by the energy that the charger has given since."""

from datetime import datetime, timedelta

from ...types.clock import Timer
from ...types.wall_clock import HOUR
from ..load import LoadController
from .config import CarConfig, CarState

# Charging from AC loses about a tenth in the car. Each new reading of the level corrects the error.
EFFICIENCY = 0.9
# A car that was gone this long has been driven, so a level that hasn't moved is an old one.
SURELY_DRIVEN_AFTER = timedelta(hours=3)
LONGEST_STEP = timedelta(minutes=20)
# Long enough for a car to ramp up, and for a slow poll to show it.
STEADY_AFTER = timedelta(minutes=10)
# A car on one phase of three takes a third. Less is the end of a charge, or the cabin's heating.
LEAST_TOP_SHARE = 0.3
NEAR_ENOUGH_SHARE = 0.95


class Gauge:
    """Counts the energy of a plug-in, and tells how much more a target takes."""

    _unlimited_since: Timer | None = None

    def __init__(self, load: LoadController[CarConfig, CarState]) -> None:
        self._load = load
        self._state = load.state

    @property
    def percent(self) -> float | None:
        """The charge level, if it is known."""
        state, config = self._state, self._load.config
        if state.percent is None or state.percent_is_stale or not (config.has_level and config.capacity_kwh):
            return None
        return min(state.percent + 100 * EFFICIENCY * state.kwh_since_percent / config.capacity_kwh, 100.0)

    @property
    def given_kwh(self) -> float:
        """What the present plug-in has had."""
        return self._state.plug_in.kwh if self._state.plug_in else 0.0

    @property
    def top_kw(self) -> float:
        """The most that the car takes, which may be less than the charger gives."""
        plug_in, rated_kw = self._state.plug_in, self._load.config.power_kw
        return min((plug_in and plug_in.top_kw) or rated_kw, rated_kw)

    def kwh_to(self, percent: float) -> float | None:
        """The energy from the charger that a level takes, if the present one is known."""
        if (now := self.percent) is None:
            return None
        return max(percent - now, 0.0) / 100 * (self._load.config.capacity_kwh or 0.0) / EFFICIENCY

    def count(self, power_kw: float, now: datetime) -> None:
        """Add the energy since the last reading. Across a restart, only a power that still flows has flowed."""
        state = self._state
        if state.counted_at and state.plug_in:
            passed = now - state.counted_at
            kwh = (state.counted_kw if passed <= LONGEST_STEP else min(state.counted_kw, power_kw)) * (passed / HOUR)
            state.plug_in.kwh += kwh
            state.kwh_since_percent += kwh
        state.counted_at, state.counted_kw = now, max(power_kw, 0.0)

    def read(self, percent: float | None, now: datetime) -> None:
        """Take in the level sensor. Only a new value is news, since many repeat an old one."""
        state = self._state
        if percent is not None and percent != state.percent:
            state.percent, state.percent_at, state.percent_is_stale, state.kwh_since_percent = percent, now, False, 0.0

    def note_return(self, left_at: datetime, now: datetime) -> None:
        """Doubt a level that is from before the car left."""
        state = self._state
        if state.percent_at and state.percent_at <= left_at:
            state.kwh_since_percent = 0.0
            state.percent_is_stale |= now - left_at >= SURELY_DRIVEN_AFTER

    def learn_top(self, measured_kw: float | None, now: datetime) -> None:
        """Take in what the car draws, or None unless it may draw all that it likes."""
        rated_kw, plug_in = self._load.config.power_kw, self._state.plug_in
        if plug_in is None or measured_kw is None or measured_kw < LEAST_TOP_SHARE * rated_kw:
            self._unlimited_since = None
            return
        self._unlimited_since = self._unlimited_since or now
        if now - self._unlimited_since >= STEADY_AFTER:
            plug_in.top_kw = measured_kw if measured_kw < NEAR_ENOUGH_SHARE * rated_kw else None
