"""Gathers a tank's readings into each slot's evidence, and keeps the belief up to date."""

import math
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta, tzinfo

from .....forecast.slots import SLOT, Slots
from ....types.clock import Timer
from .belief import Belief, BeliefRecord, Water
from .particles import Evidence
from .physics import Vessel
from .use import Use, UseRecord, bin_of

_HOUR = timedelta(hours=1)
# A meter may report this late, so only a longer stop shows that the thermostat is open.
OPEN_AFTER = timedelta(minutes=2)
# After a longer gap nothing is known of the water.
_LONGEST_GAP = timedelta(hours=6)
# A reading that falls this far within a slot is a shower or a bath, which is answered at once.
_NOTABLE_K = 3.0
_COARSEST_K, _FINEST_K = 1.0, 0.1
# With no sensor, a tank is first taken to be this far under its thermostat.
_UNDER_THERMOSTAT_K = 4.0
_THERMOSTAT_MAY_ACT_K, _MOST_OF_A_SLOT_HOURS = 10.0, 0.2


@dataclass(slots=True, kw_only=True)
class TankRecord:
    """What is stored."""

    use: UseRecord = field(default_factory=UseRecord)
    belief: BeliefRecord = field(default_factory=BeliefRecord)
    followed_until: Timer | None = None
    full_at: Timer | None = None
    """When a meter last showed that the thermostat was open."""
    heated_at: Timer | None = None
    """When a meter last showed power."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Sample:
    """A tank's readings, which hold until the next ones."""

    is_powered: bool
    """Its thermostat decides whether it heats."""
    opens_c: float
    power_kw: float | None = None
    """What the heater takes, if that is measured. Standby counts as 0."""
    celsius: float | None = None
    reads_thermostat: bool = False
    away: bool = False


class Tracker:
    """Reads and extends a record."""

    _idle_since: Timer | None = None

    def __init__(self, record: TankRecord, label: Vessel, people: float, *, has_sensor: bool) -> None:
        self.record = record
        self.use = Use(record.use, people)
        self.belief = Belief(record.belief, label, self.use, has_sensor=has_sensor)
        self.is_open = False
        """The meter shows that the tank has power and takes none."""
        self.has_cut_out = False
        """The last sample showed that a heating was ended by the thermostat."""
        self._has_sensor = has_sensor
        self._held: Sample | None = None
        self._seen = Evidence(powered_hours=0.0, opens_c=0.0, energy_kwh=0.0)
        self._was_heating = self._was_open = False
        self.resolution_k = _COARSEST_K
        """The sensor's step, as far as its readings show."""
        self._judged_c: float | None = None

    @property
    def water(self) -> Water | None:
        """The water, once there has been a reading."""
        return self.belief.water

    def observe(self, sample: Sample, now: datetime, zone: tzinfo) -> None:
        """Take in the readings."""
        held, since = self._held, self.record.followed_until
        if since is None or held is None or not timedelta(0) <= now - since <= _LONGEST_GAP:
            if (sample.celsius if self._has_sensor else sample.power_kw) is None:
                return
            held, since = self._start(sample, now)
        if sample.celsius is not None:
            self.resolution_k = min(self.resolution_k, _step_of(sample.celsius))
        while (end := Slots.ahead_of(since).start + SLOT) + SLOT <= now:
            self._add(held, end - since)
            self._close(held, None, since, zone)
            since = end
        self._add(held, now - since)
        is_news = self._watch_thermostat(sample, now)
        self._held, self.record.followed_until = sample, now
        if end <= now:
            self._close(held, sample.celsius, since, zone)
        elif is_news or self._has_jumped(sample.celsius):
            self.glance(now, zone)

    def _has_jumped(self, celsius: float | None) -> bool:
        if celsius is None or self._judged_c is None:
            return False
        return self._judged_c - celsius >= _NOTABLE_K or (
            celsius - self._judged_c >= _NOTABLE_K and not self._seen.powered_hours
        )

    def glance(self, now: datetime, zone: tzinfo) -> None:
        """Bring the water up to date with the last readings, without waiting for the slot's end."""
        if (held := self._held) is not None:
            self.belief.glance(self._evidence(held, held.celsius), None if held.away else bin_of(now, zone))
            self._judged_c = held.celsius

    def _start(self, sample: Sample, now: datetime) -> tuple[Sample, datetime]:
        """Go on from what was stored, if that is recent. The time since then is followed with no readings."""
        record, since, self._idle_since = self.record, self.record.followed_until, None
        self._seen, self._judged_c = Evidence(powered_hours=0.0, opens_c=0.0, energy_kwh=0.0), sample.celsius
        if since and record.belief.waters and timedelta(0) <= now - since <= _LONGEST_GAP:
            self.belief.resume()
            self._judged_c = sample.celsius and self.belief.reading_c
            return replace(sample, celsius=None, power_kw=None), since
        self.belief.begin(sample.opens_c - _UNDER_THERMOSTAT_K if sample.celsius is None else sample.celsius)
        # With nobody home, nothing can have been drawn in the gap.
        record.full_at, record.heated_at = record.full_at if sample.away else None, now
        return sample, now

    def _add(self, held: Sample, time: timedelta) -> None:
        if not time or not (held.is_powered or held.power_kw):
            return
        seen, hours = self._seen, time / _HOUR
        is_unknown = seen.energy_kwh is None or held.power_kw is None
        energy_kwh = None if is_unknown else (seen.energy_kwh or 0.0) + (held.power_kw or 0.0) * hours
        self._seen = replace(seen, powered_hours=seen.powered_hours + hours, energy_kwh=energy_kwh)

    def _watch_thermostat(self, sample: Sample, now: datetime) -> bool:
        """Note what the meter shows of the thermostat. Returns whether that has switched."""
        self.has_cut_out = self.is_open = False
        if sample.power_kw:
            has_cut_in, self._was_open, self._was_heating = self._was_open, False, True
            self._idle_since, self.record.heated_at = None, now
            if has_cut_in or self._seen.is_open is not False:
                self._seen = replace(self._seen, is_open=False, has_cut_in=has_cut_in or self._seen.has_cut_in)
            return has_cut_in
        if sample.power_kw is None or not sample.is_powered:
            self._idle_since, self._was_heating = None, False
            return False
        self._idle_since = min(self._idle_since or now, now)
        if now - self._idle_since < OPEN_AFTER:
            return False
        self.has_cut_out, self._was_heating = self._was_heating, False
        self.is_open = self._was_open = True
        self.record.full_at = now
        if self.has_cut_out or not self._seen.is_open:
            self._seen = replace(self._seen, is_open=True, has_cut_out=self.has_cut_out or self._seen.has_cut_out)
        return self.has_cut_out

    def _evidence(self, held: Sample, celsius: float | None) -> Evidence:
        seen = self._seen
        return replace(
            seen,
            opens_c=held.opens_c,
            celsius=celsius,
            resolution_k=self.resolution_k,
            reads_thermostat=held.reads_thermostat,
            has_stopped=seen.powered_hours > 0 and (not held.is_powered or held.power_kw == 0),
            has_cut_out=seen.has_cut_out and bool(seen.is_open),
            has_cut_in=seen.has_cut_in and not (seen.has_cut_out and not seen.is_open),
        )

    def _close(self, held: Sample, celsius: float | None, within: datetime, zone: tzinfo) -> None:
        is_read = (held.celsius if self._has_sensor else held.power_kw) is not None
        seen = self._evidence(held, celsius)
        # With no meter, a hot tank with power reads the same whether its thermostat is open or makes up for a draw.
        is_hot = self._has_sensor and (celsius or 0.0) > held.opens_c - _THERMOSTAT_MAY_ACT_K
        is_ambiguous = seen.energy_kwh is None and seen.powered_hours > _MOST_OF_A_SLOT_HOURS and is_hot
        self.belief.advance(seen, None if held.away else bin_of(within, zone), teaches=is_read and not is_ambiguous)
        self._seen, self._judged_c = Evidence(powered_hours=0.0, opens_c=0.0, energy_kwh=0.0), celsius


def known(value: float) -> float | None:
    """A value of a recorded series, or None for a gap."""
    return value if math.isfinite(value) else None


def _step_of(celsius: float) -> float:
    """The coarsest usual step that a reading could have, but for the rounding of a conversion."""
    fahrenheit = celsius * 1.8 + 32
    if abs(celsius - round(celsius)) < 0.04:
        return _COARSEST_K
    is_coarse = abs(2 * celsius - round(2 * celsius)) < 0.08 or abs(fahrenheit - round(fahrenheit)) < 0.02
    return _COARSEST_K / 2 if is_coarse else _FINEST_K
