"""Learns a tank that has no sensor from its power alone.

When its own thermostat cuts out, it is full. In between, the usual draws are taken to happen. Whatever the thermostat
then shows to be otherwise corrects both the water and the record of use. A second estimate takes the draws to be
heavy, and that one is planned on.
"""

import math
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np

from .....forecast.slots import Slots
from ....types.clock import Timer
from .hot_water_use import OPEN_HOURS, Series, Use, UseRecord
from .layers import LAYERS, Layers, drawn, mean_c
from .physics import USABLE_C
from .reserve import Reserve
from .vessel import Vessel

_HOUR = timedelta(hours=1)
_STEP = timedelta(minutes=15)
_SHORTEST_STEP = timedelta(minutes=1)
_LONGEST_SILENCE = timedelta(hours=1)
# Meters report late, and a heat pump takes minutes to start.
_OPEN_AFTER = timedelta(minutes=10)
_CUT_OUT_AFTER = timedelta(seconds=60)
# A thermostat closes some degrees under where it opens. While it is open, the tank is about this far from full.
OPEN_WITHIN_K = 4.0
# It closes when cold water has risen to it, about a quarter of the way up.
_CLOSES_AT_K = 12.0
# Nobody goes on drawing from a tank whose mean is this low.
_DRAINED_C = 18.0


class _Heavy(NamedTuple):
    """How far above the usual the draws are taken to be, in standard deviations."""

    deviations: float
    first_deviations: float
    """While nothing is known of the household."""
    lag_hours: float
    """It is believed only by and by: heat from below is no use to a draw under way, and the next is seldom at once."""


_HEAVY = {
    Reserve.SMALL: _Heavy(deviations=1.0, first_deviations=1.0, lag_hours=3.0),
    Reserve.NORMAL: _Heavy(deviations=2.0, first_deviations=10.0, lag_hours=2.0),
    Reserve.LARGE: _Heavy(deviations=3.0, first_deviations=10.0, lag_hours=0.5),
}


def _lukewarm() -> list[float]:
    return [USABLE_C] * LAYERS


@dataclass(slots=True, kw_only=True)
class MeteredRecord:
    """What is stored."""

    use: UseRecord = field(default_factory=UseRecord)
    water: list[float] = field(default_factory=_lukewarm)
    least_water: list[float] = field(default_factory=_lukewarm)
    """The same, if the draws since the thermostat was last open were heavy."""
    doubt_kwh2: float = 0.0
    """The variance of those draws."""
    pending_kwh: float = 0.0
    """The part of them that is not yet taken from `least_water`."""
    followed_until: Timer | None = None
    full_at: Timer | None = None
    """When the thermostat last cut out, or was first found open."""
    open_at: Timer | None = None
    heated_at: Timer | None = None
    is_balanced: bool = False
    """All heat since it was last full has been counted."""
    is_overdrawn: bool = False
    """A heating has outlasted even `least_water`, so nothing tells how much is missing until the cut-out."""

    def __post_init__(self) -> None:
        if {len(self.water), len(self.least_water)} != {LAYERS} or self.doubt_kwh2 < 0:
            raise ValueError("the tank's model is damaged")


class MeteredModel:
    """Reads and extends a record."""

    _idle_since: Timer | None = None
    _heating_since: Timer | None = None

    def __init__(self, record: MeteredRecord, vessel: Vessel, use: Use, thermostat_c: float) -> None:
        self.record = record
        self.use = use
        self.reserve = Reserve.NORMAL
        self.is_open = False
        """Its thermostat takes no power although the relay is on."""
        self.has_cut_out = False
        """The latest reading shows the end of a heating."""
        self._vessel = vessel
        self._full_c = thermostat_c
        self._power_kw: float | None = None
        self._was_heating = False

    def follow(self, now: datetime, power_kw: float | None, *, relay_on: bool, away: bool = False) -> None:
        """Take in a reading. The power is 0 for mere standby, and holds until the next reading."""
        record, self.has_cut_out = self.record, False
        record.heated_at = now if power_kw or record.heated_at is None else record.heated_at
        since = record.followed_until
        if since is None or power_kw != self._power_kw or now - since >= _SHORTEST_STEP:
            self._advance(now, away=away)
        if power_kw and not self._power_kw:
            self._heating_since = now
            if self.is_open and not away:
                self._note_closing(now)
        self._power_kw = power_kw
        if power_kw or power_kw is None or not relay_on:
            self._was_heating, self._idle_since, self.is_open = bool(power_kw), None, False
        else:
            self._watch_thermostat(now)
        # For as long as it takes heat, it isn't full, and a plan may ask for another slot.
        most_c = self._full_c - max(OPEN_WITHIN_K, 1.1 * self._vessel.k_per_hour * (_STEP / _HOUR))
        most_c = max(most_c, self._vessel.inlet_c)
        if power_kw and mean_c(record.water) > most_c:
            self._settle([most_c] * LAYERS, now)
        if power_kw and mean_c(record.least_water) > most_c:
            record.least_water, record.is_overdrawn = [most_c] * LAYERS, True

    def _note_closing(self, now: datetime) -> None:
        """Count the one draw whose time is seen."""
        record, vessel = self.record, self._vessel
        drawn_k = max(mean_c(record.water) - (self._full_c - _CLOSES_AT_K), 0.0)
        record.least_water = record.water = drawn(record.water, drawn_k, vessel.inlet_c)
        self.use.note(drawn_k * vessel.capacity_kwh_per_k if record.is_balanced else None, now)

    def _watch_thermostat(self, now: datetime) -> None:
        record = self.record
        self._idle_since = self._idle_since or now
        if now - self._idle_since < (_CUT_OUT_AFTER if self._was_heating else _OPEN_AFTER):
            return
        if self._was_heating or record.full_at is None:
            self._settle([self._full_c] * LAYERS, now)
            self.has_cut_out, self._was_heating = self._was_heating, False
            self._idle_since = now - _OPEN_AFTER
            record.full_at, record.is_balanced = now, True
        elif mean_c(record.water) < self._full_c - OPEN_WITHIN_K:
            self._settle([self._full_c - OPEN_WITHIN_K] * LAYERS, now)
        record.open_at, record.is_overdrawn, self.is_open = now, False, True
        record.least_water, record.doubt_kwh2, record.pending_kwh = record.water, 0.0, 0.0

    def _settle(self, water: Layers, now: datetime) -> None:
        """The water is other than thought, so the draws since it was last known were too."""
        record, hour_of = self.record, self.use.hour_of
        drawn_kwh = (mean_c(record.water) - mean_c(water)) * self._vessel.capacity_kwh_per_k
        record.water = water
        if record.is_balanced and record.open_at:
            # What a heating makes up for was mostly drawn before it began.
            began_at = max(self._heating_since or now, record.open_at)
            hours, heating_hours = ((hour_of(now) - hour_of(at)) // _HOUR for at in (record.open_at, began_at))
            self.use.correct(drawn_kwh, hours + 1, unlikely_hours=heating_hours)

    def _advance(self, now: datetime, *, away: bool) -> None:
        record, vessel = self.record, self._vessel
        at = max(record.followed_until or now, now - 2 * OPEN_HOURS * _HOUR)
        if self._power_kw is None or now - at > _LONGEST_SILENCE:
            # Heat may have gone in unseen. Counting none is safe, but teaches nothing.
            self._power_kw, record.is_balanced = 0.0, record.is_balanced and now - at < _STEP
        while at < now:
            step = min(now - at, _STEP)
            hours, middle = step / _HOUR, at + step / 2
            usual_kwh = 0.0 if away else self.use.usual_kw(middle) * hours
            record.pending_kwh *= not away
            heavy_kwh = 0.0 if away else usual_kwh + self._excess_kwh(middle, hours)
            after, least = (
                drawn(water, kwh / vessel.capacity_kwh_per_k, vessel.inlet_c)
                for water, kwh in ((record.water, usual_kwh), (record.least_water, heavy_kwh))
            )
            drawn_kwh = (mean_c(record.water) - mean_c(after)) * vessel.capacity_kwh_per_k
            heat_step = vessel.heat_step(hours, self._power_kw * hours)
            record.water, record.least_water = heat_step.apply(after), heat_step.apply(least)
            self.use.note(drawn_kwh if record.is_balanced and not away else None, middle)
            at += step
        if record.open_at and now - record.open_at > OPEN_HOURS * _HOUR:
            # Those hours are only guesses, which nothing has confirmed in time.
            self.use.forget_last(OPEN_HOURS)
        record.followed_until = now

    def pending_kw(self, slots: Slots) -> Series:
        """How `least_water` will lose the heavy use that it has not lost yet."""
        hours = np.arange(slots.count + 1) * slots.hours
        left_kwh = self.record.pending_kwh * np.exp(-hours / _HEAVY[self.reserve].lag_hours)
        return np.asarray(-np.diff(left_kwh) / slots.hours)

    def _excess_kwh(self, at: datetime, hours: float) -> float:
        """What heavy use takes beyond the usual in a step."""
        record, heavy = self.record, _HEAVY[self.reserve]
        deviations = heavy.deviations + (heavy.first_deviations - heavy.deviations) * record.use.newness**2
        before_kwh2, record.doubt_kwh2 = record.doubt_kwh2, record.doubt_kwh2 + self.use.variance_kwh2(at) * hours
        record.pending_kwh += deviations * (math.sqrt(record.doubt_kwh2) - math.sqrt(before_kwh2))
        left_kwh = max(mean_c(record.least_water) - _DRAINED_C, 0.0) * self._vessel.capacity_kwh_per_k
        record.pending_kwh = min(record.pending_kwh, left_kwh)
        excess_kwh = -record.pending_kwh * math.expm1(-hours / heavy.lag_hours)
        record.pending_kwh -= excess_kwh
        return excess_kwh
