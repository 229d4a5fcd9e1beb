"""Learns a room's loss, capacity and gains from its heat balance.

The heat brought in equals what the air and the walls store, plus what is lost, less the gains. The walls are taken to
follow the air with a lag. All terms are smoothed over some hours, and fitted by least squares with fading weights.
"""

import math
from dataclasses import dataclass, field
from datetime import datetime, timedelta

import numpy as np
from numpy.typing import NDArray

from .....forecast.slots import Slots
from ...thermal.sample_interval import SampleInterval

type Series = NDArray[np.float64]

# The capacities of the air and the walls, the loss, the mean gain, and the two parts of the gain's daily swing.
_TERMS = 6
_WALLS_LAG_HOURS = 6.0
_ASSUMED_AIR_SHARE = 0.3
_SMOOTHED_OVER_HOURS = 3.0
_REMEMBERED_HOURS = 14 * 24.0
# Less than a day can't tell the gains from the loss.
_TRUSTED_AFTER_HOURS = 24.0
# In multiples of the assumed values: where each term starts, how unsure that is, and its limits.
_ASSUMED = np.array([1.0, 1.0, 1.0, 1.0, 0.0, 0.0])
_DOUBT = np.array([0.5, 0.5, 0.5, 2.0, 2.0, 2.0])
_LOWEST = np.array([0.2, 0.0, 0.25, -4.0, -10.0, -10.0])
_HIGHEST = np.array([8.0, 6.0, 4.0, 15.0, 10.0, 10.0])
# How well the balance can be expected to hold, as a share of the unit's output.
_NOISE_SHARE = 0.05
# An open window or a lit stove counts less, the more often it misses by the usual amount.
_OUTLIER_FROM = 2.0
_ERROR_REMEMBERED_HOURS = 24.0
_LARGEST_ERROR_K = 3.0
_DAY_SECONDS = 86_400


@dataclass(frozen=True, slots=True, kw_only=True)
class Building:
    """A room's physics. Gains swing once a day, with the sun and the people."""

    capacity_kwh_per_k: float
    loss_kw_per_k: float
    gain_kw: float
    cosine_kw: float = 0.0
    sine_kw: float = 0.0
    air_share: float = 1.0
    """Of the capacity."""

    def gains_kw(self, slots: Slots) -> Series:
        """The heat from elsewhere in each slot."""
        angle = _angle(slots.start) + (np.arange(slots.count) + 0.5) * slots.hours * math.tau / 24
        return np.asarray(self.gain_kw + self.cosine_kw * np.cos(angle) + self.sine_kw * np.sin(angle))


def _angle(instant: datetime) -> float:
    """The sun ignores clock changes, so the time of day is that of UTC."""
    return instant.timestamp() % _DAY_SECONDS * math.tau / _DAY_SECONDS


@dataclass(slots=True, kw_only=True)
class RoomRecord:
    """What is stored. Each row of `products` and `smoothed` has the terms, and then the heat."""

    hours: float = 0.0
    products: list[float] = field(default_factory=lambda: [0.0] * (_TERMS * (_TERMS + 1)))
    smoothed: list[float] = field(default_factory=lambda: [0.0] * (_TERMS + 1))
    walls_c: float | None = None
    followed_until: datetime | None = None
    usual_miss_kw: float | None = None
    error_k: float | None = None
    drift_k: float = 0.0
    drift_hours: float = 0.0

    def __post_init__(self) -> None:
        if len(self.products) != _TERMS * (_TERMS + 1) or len(self.smoothed) != _TERMS + 1:
            raise ValueError("the room's model is damaged")


class RoomModel:
    """Reads and extends a record. `unit_kw` is the heat that the unit moves when it runs."""

    def __init__(self, record: RoomRecord, assumed: Building, unit_kw: float) -> None:
        self.record = record
        capacities = assumed.capacity_kwh_per_k * np.array([_ASSUMED_AIR_SHARE, 1 - _ASSUMED_AIR_SHARE])
        self._scale = np.array([*capacities, assumed.loss_kw_per_k, *[assumed.gain_kw] * 3])
        self._assumed = assumed
        self._noise_kw = _NOISE_SHARE * unit_kw
        self._fitted = self._fit()
        self.building = self._building()

    def _fit(self) -> Series:
        """A term that would pass a limit is fixed there, and the others are fitted again."""
        products = np.reshape(self.record.products, (_TERMS, _TERMS + 1)) / (self._noise_kw**2 * _SMOOTHED_OVER_HOURS)
        normal = products[:, :-1] * np.outer(self._scale, self._scale) + np.diag(_DOUBT**-2)
        target = products[:, -1] * self._scale + _ASSUMED * _DOUBT**-2
        shares, free = _ASSUMED.copy(), np.ones(_TERMS, dtype=np.bool_)
        while free.any():
            rest = target[free] - normal[free][:, ~free] @ shares[~free]
            shares[free] = np.linalg.lstsq(normal[free][:, free], rest)[0]
            beyond = (shares < _LOWEST) | (shares > _HIGHEST)
            shares, free = shares.clip(_LOWEST, _HIGHEST), free & ~beyond
            if not beyond.any():
                break
        return np.asarray(shares * self._scale)

    def _building(self) -> Building:
        if self.record.hours < _TRUSTED_AFTER_HOURS:
            return self._assumed
        air, walls, loss, gain, cosine, sine = self._fitted.tolist()
        return Building(
            capacity_kwh_per_k=air + walls,
            air_share=air / (air + walls),
            loss_kw_per_k=loss,
            gain_kw=gain,
            cosine_kw=cosine,
            sine_kw=sine,
        )

    def mean_c(self, air_c: float) -> float:
        """The temperature that the air and the walls would have if they evened out."""
        walls_c = air_c if self.record.walls_c is None else self.record.walls_c
        return walls_c + self.building.air_share * (air_c - walls_c)

    def learn(self, interval: SampleInterval, heat_per_kw: float, outdoor_c: float) -> None:
        """Take in an interval that has ended."""
        record, hours, angle = self.record, interval.hours, _angle(interval.middle)
        air_c = (interval.first_c + interval.last_c) / 2
        before_c = air_c if record.walls_c is None else record.walls_c
        # Over a gap, the walls are taken to have followed the air as it is now.
        gap_hours = max((interval.start - (record.followed_until or interval.start)) / timedelta(hours=1), 0.0)
        before_c = air_c + (before_c - air_c) * math.exp(-gap_hours / _WALLS_LAG_HOURS)
        record.walls_c = air_c + (before_c - air_c) * math.exp(-hours / _WALLS_LAG_HOURS)
        record.followed_until = interval.end
        if interval.energy_kwh is None:
            return
        warming = np.array([interval.last_c - interval.first_c, record.walls_c - before_c]) / hours
        heat_kw = heat_per_kw * interval.energy_kwh / hours
        row = np.array([*warming, air_c - outdoor_c, -1.0, -math.cos(angle), -math.sin(angle), heat_kw])
        # Until then, where the walls started from is a guess.
        if record.hours >= _WALLS_LAG_HOURS / 2:
            self._note_error(row, hours)
        smoothed = row + (np.array(record.smoothed) - row) * math.exp(-hours / _SMOOTHED_OVER_HOURS)
        miss_kw = abs(float(smoothed[-1] - smoothed[:-1] @ self._fitted))
        usual_kw = max(record.usual_miss_kw or 0.0, self._noise_kw / 2)
        weight = min(_OUTLIER_FROM * usual_kw / max(miss_kw, 1e-9), 1.0) ** 2
        record.usual_miss_kw = usual_kw + (min(miss_kw, 4 * usual_kw) - usual_kw) * hours / _ERROR_REMEMBERED_HOURS
        kept = math.exp(-hours / _REMEMBERED_HOURS)
        products = kept * np.array(record.products) + weight * hours * np.outer(smoothed[:-1], smoothed).ravel()
        record.products, record.smoothed, record.hours = products.tolist(), smoothed.tolist(), record.hours + hours
        self._fitted = self._fit()
        self.building = self._building()

    def _note_error(self, row: Series, hours: float) -> None:
        """How far the mean temperature drifts from what the model in use says, in an hour."""
        record, used = self.record, self.building
        shares = (used.air_share, 1 - used.air_share)
        rates = np.array([used.loss_kw_per_k, used.gain_kw, used.cosine_kw, used.sine_kw, -1.0])
        miss_k = hours * float(row[:2] @ shares + row[2:] @ rates / used.capacity_kwh_per_k)
        record.drift_k, record.drift_hours = record.drift_k + miss_k, record.drift_hours + hours
        if record.drift_hours >= 0.99:
            error_k = min(abs(record.drift_k) / record.drift_hours, _LARGEST_ERROR_K)
            before_k = error_k if record.error_k is None else record.error_k
            record.error_k = before_k + (error_k - before_k) / _ERROR_REMEMBERED_HOURS
            record.drift_k = record.drift_hours = 0.0
