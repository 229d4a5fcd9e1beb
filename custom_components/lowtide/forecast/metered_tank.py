"""Learns a tank that has no sensor from its power alone.

When its own thermostat cuts out, it is full. In between, the usual draws are taken to happen. Whatever the thermostat
then shows to be otherwise corrects both the water and the record of use.
"""

import math
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from .hot_water_use import OPEN_HOURS, Use, UseRecord
from .layers import LAYERS, Layers, drawn, mean_c
from .tank import USABLE_C
from .tank_model import Vessel

_HOUR = timedelta(hours=1)
_STEP = timedelta(minutes=15)
_SHORTEST_STEP = timedelta(minutes=1)
_LONGEST_SILENCE = timedelta(hours=1)
# Meters report late, and a heat pump takes minutes to start.
_OPEN_AFTER = timedelta(minutes=10)
_CUT_OUT_AFTER = timedelta(seconds=60)
# A thermostat closes some degrees under where it opens. While it is open, the tank is about this far from full.
OPEN_WITHIN_K = 4.0


@dataclass(slots=True, kw_only=True)
class MeteredRecord:
    """What is stored."""

    use: UseRecord = field(default_factory=UseRecord)
    water: list[float] = field(default_factory=lambda: [USABLE_C] * LAYERS)
    followed_until: datetime | None = None
    full_at: datetime | None = None
    """When the thermostat last cut out, or was first found open."""
    open_at: datetime | None = None
    heated_at: datetime | None = None
    is_balanced: bool = False
    """All heat since it was last full has been counted."""

    def __post_init__(self) -> None:
        if len(self.water) != LAYERS:
            raise ValueError("the tank's model is damaged")


class MeteredModel:
    """Reads and extends a record."""

    def __init__(self, record: MeteredRecord, vessel: Vessel, use: Use, thermostat_c: float) -> None:
        self.record = record
        self.use = use
        self.is_open = False
        """Its thermostat takes no power although the relay is on."""
        self.has_cut_out = False
        """The latest reading shows the end of a heating."""
        self._vessel = vessel
        self._full_c = thermostat_c
        self._power_kw: float | None = None
        self._was_heating = False
        self._idle_since: datetime | None = None

    def follow(self, now: datetime, power_kw: float | None, *, relay_on: bool, away: bool = False) -> None:
        """Take in a reading. The power is 0 for mere standby, and holds until the next reading."""
        record, self.has_cut_out = self.record, False
        record.heated_at = now if power_kw or record.heated_at is None else record.heated_at
        since = record.followed_until
        if since is None or power_kw != self._power_kw or not timedelta(0) <= now - since < _SHORTEST_STEP:
            self._advance(now, away=away)
        self._power_kw = power_kw
        if power_kw or power_kw is None or not relay_on:
            self._was_heating, self._idle_since, self.is_open = bool(power_kw), None, False
        else:
            self._watch_thermostat(now)
        # For as long as it takes heat, it isn't full, and a plan may ask for another slot.
        most_c = self._full_c - max(OPEN_WITHIN_K, 1.1 * self._vessel.k_per_hour * (_STEP / _HOUR))
        if power_kw and mean_c(record.water) > most_c:
            self._settle([most_c] * LAYERS, now, record.open_at)

    def _watch_thermostat(self, now: datetime) -> None:
        record = self.record
        self._idle_since = self._idle_since or now
        if now - self._idle_since < (_CUT_OUT_AFTER if self._was_heating else _OPEN_AFTER):
            return
        if self._was_heating or record.full_at is None:
            self._settle([self._full_c] * LAYERS, now, record.open_at)
            self.has_cut_out, self._was_heating = self._was_heating, False
            self._idle_since = now - _OPEN_AFTER
            record.full_at, record.is_balanced = now, True
        elif mean_c(record.water) < self._full_c - OPEN_WITHIN_K:
            self._settle([self._full_c - OPEN_WITHIN_K] * LAYERS, now, record.open_at)
        record.open_at, self.is_open = now, True

    def _settle(self, water: Layers, now: datetime, last_known_at: datetime | None) -> None:
        """The water is other than thought, so the draws since it was last known were too."""
        record = self.record
        drawn_kwh = (mean_c(record.water) - mean_c(water)) * self._vessel.capacity_kwh_per_k
        record.water = water
        if record.is_balanced and last_known_at:
            self.use.correct(drawn_kwh, math.ceil((now - last_known_at) / _HOUR + 0.5))

    def _advance(self, now: datetime, *, away: bool) -> None:
        record, vessel = self.record, self._vessel
        at = min(max(record.followed_until or now, now - 2 * OPEN_HOURS * _HOUR), now)
        if self._power_kw is None or now - at > _LONGEST_SILENCE:
            # Heat may have gone in unseen. Counting none is safe, but teaches nothing.
            self._power_kw, record.is_balanced = 0.0, record.is_balanced and now - at < _STEP
        while at < now:
            step = min(now - at, _STEP)
            hours, middle = step / _HOUR, at + step / 2
            drawn_kwh = 0.0 if away else self.use.usual_kw(middle) * hours
            after = drawn(record.water, drawn_kwh / vessel.capacity_kwh_per_k, vessel.inlet_c)
            drawn_kwh = (mean_c(record.water) - mean_c(after)) * vessel.capacity_kwh_per_k
            record.water = vessel.passage(hours, self._power_kw * hours).of(after)
            self.use.note(drawn_kwh if record.is_balanced and not away else None, middle)
            at += step
        if record.open_at and now - record.open_at > OPEN_HOURS * _HOUR:
            # Those hours are only guesses, which nothing has confirmed in time.
            self.use.forget_last(OPEN_HOURS)
        record.followed_until = now
