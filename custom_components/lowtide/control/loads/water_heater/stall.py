"""Notices that a tank takes no heat although we ask for it, as when its own thermostat has opened."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from ...types.clock import Timer

NO_POWER_FOR = timedelta(minutes=10)
NO_RISE_FOR = timedelta(minutes=60)
# With no meter: it rose by less than this share of what the heater should give, and no tap cooled it.
RISE_SHARE = 0.15
DRAW_K = 1.0
PEAK_REMEMBERED = timedelta(days=2)
# The thermostat may have been turned up since, and only trying shows that.
LIMIT_REMEMBERED = timedelta(days=3)
ABOVE_LIMIT_K = 1.0


@dataclass(slots=True, kw_only=True)
class Stall:
    """What is known of the tank's own limit."""

    limit_c: float | None = None
    limit_seen_at: Timer | None = None
    peak_c: float | None = None
    peak_at: Timer | None = None
    was_heated_to_peak: bool = False
    since: Timer | None = None
    since_c: float | None = None
    has_risen: bool = False
    """This heating has reached the sensor, so no cold water lies below it."""
    is_stalled: bool = False

    def observe(
        self, celsius: float, now: datetime, *, asked: bool, drawing: bool | None, k_per_hour: float, below_k: float
    ) -> None:
        """Take in a reading. `drawing` is None when nothing but the temperature tells.

        `below_k` is the most heat that could go in below the sensor before it shows.
        """
        if (
            self.peak_c is None
            or self.peak_at is None
            or celsius >= self.peak_c
            or now - self.peak_at > PEAK_REMEMBERED
        ):
            if self.peak_c is not None and celsius != self.peak_c:
                self.was_heated_to_peak = asked and celsius > self.peak_c
            self.peak_c, self.peak_at = celsius, now
        expired = self.limit_seen_at is not None and now - self.limit_seen_at > LIMIT_REMEMBERED
        if self.limit_c is not None and (expired or celsius > self.limit_c + ABOVE_LIMIT_K):
            self.limit_c = self.limit_seen_at = None
        if not asked or self.since is None or self.since_c is None or drawing:
            self.since, self.since_c, self.is_stalled = now if asked else None, celsius, False
            self.has_risen = False
            return
        rise_k = celsius - self.since_c
        no_rise_for = NO_RISE_FOR if self.has_risen else max(NO_RISE_FOR, timedelta(hours=below_k / k_per_hour))
        if drawing is None and not -DRAW_K < rise_k < RISE_SHARE * k_per_hour:
            self.since, self.since_c, self.is_stalled = now, celsius, self.is_stalled and rise_k < 0
            self.has_risen = rise_k > 0
        elif now - self.since >= (no_rise_for if drawing is None else NO_POWER_FOR):
            self.is_stalled = True

    def note_limit(self, now: datetime) -> None:
        """A thermostat closes some degrees under where it opens, so the limit is the recent peak."""
        self.limit_c, self.limit_seen_at = self.peak_c, now
