"""Readings, gathered into the intervals of time that models learn from."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ....forecast.past import Past
from ....forecast.slots import Slots

_HOUR = timedelta(hours=1)
_LONGEST_SILENCE = timedelta(hours=1)
# A reading a few minutes into a slot is followed by one at its end, and so little time would show mostly noise.
_SHORTEST = timedelta(minutes=8)


@dataclass(frozen=True, slots=True, kw_only=True)
class SampleInterval:
    """About a quarter of an hour."""

    start: datetime
    end: datetime
    first_c: float
    last_c: float
    energy_kwh: float | None
    """The electricity used. None if that is not known for all of the time."""

    @property
    def hours(self) -> float:
        """Its length."""
        return (self.end - self.start) / _HOUR

    @property
    def middle(self) -> datetime:
        """The time that stands for it."""
        return self.start + (self.end - self.start) / 2


class Sampler:
    """Ends an interval at the first reading in each slot. A missing temperature drops the one under way."""

    def __init__(self) -> None:
        self.open: SampleInterval | None = None
        self._power_kw: float | None = None
        self._closes_at: datetime | None = None

    def add(self, now: datetime, celsius: float | None, power_kw: float | None) -> SampleInterval | None:
        """Take in a reading, and return the interval that it ends. The power holds until the next reading."""
        before, held_kw, self._power_kw = self.open, self._power_kw, power_kw
        if celsius is None:
            self.open = None
            return None
        if before is None or not timedelta(0) <= now - before.end <= _LONGEST_SILENCE:
            self._begin(now, celsius)
            return None
        energy_kwh = before.energy_kwh
        if energy_kwh is not None and now > before.end:
            energy_kwh = None if held_kw is None else energy_kwh + max(held_kw, 0.0) * ((now - before.end) / _HOUR)
        self.open = grown = SampleInterval(
            start=before.start, end=now, first_c=before.first_c, last_c=celsius, energy_kwh=energy_kwh
        )
        if self._closes_at and now < self._closes_at:
            return None
        self._begin(now, celsius)
        return grown

    def hold(self, power_kw: float | None) -> None:
        """Put right the power that holds from the last reading on."""
        self._power_kw = power_kw

    def _begin(self, now: datetime, celsius: float) -> None:
        self.open = SampleInterval(start=now, end=now, first_c=celsius, last_c=celsius, energy_kwh=0.0)
        self._closes_at = Slots.ahead_of(now + _SHORTEST).start_of(1)


def known(value: float) -> float | None:
    """A value of a recorded series, or None for a gap."""
    return value if math.isfinite(value) else None


def intervals_of(past: Past, lowest_c: float, highest_c: float) -> Iterator[SampleInterval]:
    """The intervals of a history. Spikes, and temperatures outside the limits, are a sensor's faults."""
    sampler = Sampler()
    steady_c = np.median(sliding_window_view(np.pad(past.temperature_c, 2, mode="edge"), 5), axis=1)
    for start, celsius, kw in zip(past.slots.starts(), steady_c.tolist(), past.power_kw.tolist(), strict=True):
        if interval := sampler.add(start, celsius if lowest_c <= celsius <= highest_c else None, known(kw)):
            yield interval
