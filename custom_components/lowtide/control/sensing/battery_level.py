"""Checks a battery's level against how fast it could change."""

from datetime import datetime, timedelta

from ..battery.spec import BatterySpec
from ..types.clock import Timer
from ..types.wall_clock import HOUR
from .steady import Lasting

# Chosen, not fitted. Batteries correct their own estimate by some points at once.
CORRECTION_PERCENT = 10.0
# A cloud may report this seldom, so a step can hold all the change since then.
SLOWEST_REPORT = timedelta(minutes=15)
# Longer than a gateway takes to restart.
BRIDGED_FOR = timedelta(minutes=5)
LONGEST_FALSE_ZERO = timedelta(hours=1)


class BatteryLevel:
    """Bridges a fall or a leap to full that no battery could make, with the last level that was believed."""

    _believed: tuple[float, Timer] | None = None

    def __init__(self, battery: BatterySpec) -> None:
        self._percent_per_hour = 100 * max(battery.charge_kw, battery.discharge_kw) / battery.capacity_kwh
        self._never_empties = battery.min_percent > 0
        self._doubt = Lasting()

    def check(self, percent: float | None, now: datetime) -> float | None:
        """Return the level to go by, or None if there is none."""
        if percent is None:
            return None
        self._doubt.update(now, holds=not self._is_possible(percent, now))
        # Zero is what many integrations show for no answer. Any other level that stays is the battery's new estimate.
        patience = LONGEST_FALSE_ZERO if percent == 0 and self._believed else BRIDGED_FOR
        if self._doubt.since is None or self._doubt.has_lasted(patience, now):
            self._believed, self._doubt.since = (percent, now), None
            return percent
        return self._believed[0] if self._believed and not self._doubt.has_lasted(BRIDGED_FOR, now) else None

    def _is_possible(self, percent: float, now: datetime) -> bool:
        if self._believed is None:
            return percent > 0 or not self._never_empties
        before, at = self._believed
        # Time spent at a doubted level doesn't make it likelier.
        unseen = max((self._doubt.since or now) - at, timedelta(0))
        if percent == 0:
            return before <= CORRECTION_PERCENT / 2 + self._percent_per_hour * (unseen / HOUR)
        reach = CORRECTION_PERCENT + self._percent_per_hour * (max(unseen, SLOWEST_REPORT) / HOUR)
        return abs(percent - before) <= reach or before < percent < 100
