"""What is known of a room: its log, the building that is fitted to it, and how far that can be trusted."""

import math
from dataclasses import dataclass, field
from datetime import datetime

import numpy as np

from .....forecast.slots import SLOT, Slots
from ....types.series import Series
from ....types.wall_clock import HOUR
from ...thermal.sample_interval import SampleInterval
from . import fit
from .building import Building, daily_waves
from .log import SLOTS_A_DAY, Circumstances, Observations, RoomLog
from .seed import Seed

# Less than a day can't tell the gains from the loss.
TRUSTED_AFTER_HOURS = 24.0
# Tuned on the measured rooms and on OCHRE's house: how long a gain that the model missed goes on.
_BIAS_SEEN_OVER_SLOTS, _BIAS_HALF_LIFE_HOURS, _BIAS_SHARE = 12, 3.0, 0.5
_ERROR_REMEMBERED_HOURS = 24.0
_LARGEST_ERROR_K = 3.0
_STEPS_ON_HISTORY = 8
_DOUBT_OF_A_SEED = 0.5
_HOUR_AHEAD, _HOURS_AHEAD = 1, -1
"""Rows of a hindcast."""


@dataclass(slots=True, kw_only=True)
class RoomRecord:
    """What is stored."""

    log: RoomLog = field(default_factory=RoomLog)
    terms: list[float] = field(default_factory=lambda: [0.0] * fit.TERMS)
    hours: float = 0.0
    """How much it has learned from."""
    error_k: float | None = None
    """Of the temperature an hour ahead."""
    seed: Seed | None = None

    def __post_init__(self) -> None:
        if len(self.terms) != fit.TERMS:
            raise ValueError("the room's model is damaged")


class RoomModel:
    """Reads and extends a record."""

    def __init__(self, record: RoomRecord, assumed: Building) -> None:
        self.record = record
        self._assumed = record.seed.building(assumed) if record.seed else assumed
        self.building = self._assumed
        self.doubt = self._first_doubt = _DOUBT_OF_A_SEED if record.seed else 1.0
        """Its error six hours ahead, as a share of what the unit did to the air in that time. At most 1."""
        self._mass_c: float | None = None
        self._bias_kw = self._most_solar_kw = 0.0
        if record.log.air_c:
            self._review(Observations(record.log))

    def note(self, interval: SampleInterval, heat_kw: float | None, around: Circumstances) -> None:
        """Log an interval that has ended."""
        end = Slots.ahead_of(interval.end + SLOT / 2).start
        self.record.log.add(end, interval.last_c, heat_kw, around)
        self.record.hours += 0.0 if heat_kw is None else interval.hours

    def learn(self) -> None:
        """Take in the slot that was logged last. Each hour it judges its forecast, and only then fits again."""
        record, seen = self.record, Observations(self.record.log)
        if record.log.end and record.log.end.minute == 0 and _is_whole(seen, _HOUR_AHEAD):
            error_k = min(abs(float(fit.hindcast(self.building, seen).errors_k[_HOUR_AHEAD, -1])), _LARGEST_ERROR_K)
            before_k = error_k if record.error_k is None else record.error_k
            record.error_k = before_k + (error_k - before_k) / _ERROR_REMEMBERED_HOURS
            self._fit(seen, steps=1)
        self._review(seen)

    def learn_history(self) -> None:
        """Fit to all that was logged."""
        if self.record.log.air_c and (seen := Observations(self.record.log)).is_known.any():
            self._fit(seen, _STEPS_ON_HISTORY)
            self._review(seen)
            if (weights := fit.counted(seen)[_HOUR_AHEAD]).any():
                errors_k = np.abs(fit.hindcast(self.building, seen).errors_k[_HOUR_AHEAD]).clip(max=_LARGEST_ERROR_K)
                self.record.error_k = float(np.average(errors_k, weights=weights))

    def _fit(self, seen: Observations, steps: int) -> None:
        if seen.is_known.sum() * seen.slots.hours >= TRUSTED_AFTER_HOURS:
            terms = np.array(self.record.terms)
            for _ in range(steps):
                terms = fit.improved(self._assumed, terms, seen)
            self.record.terms = terms.tolist()

    def _review(self, seen: Observations) -> None:
        self.building, self._most_solar_kw = (
            fit.building_of(self._assumed, np.array(self.record.terms)),
            seen.most_solar_kw,
        )
        if seen.slots.count < 2:
            return
        hindcast, weights = fit.hindcast(self.building, seen), fit.counted(seen)[_HOURS_AHEAD]
        self._mass_c, self._bias_kw = (float(hindcast.mass_c[-1]) if seen.is_known.any() else None), 0.0
        if not any(self.record.terms):
            return
        recent = slice(-_BIAS_SEEN_OVER_SLOTS, None)
        self._bias_kw = _BIAS_SHARE * float(hindcast.errors_k[0, recent].mean() / hindcast.k_per_kw[0])
        missed_kw = weights @ np.abs(hindcast.errors_k[_HOURS_AHEAD]) / hindcast.k_per_kw[_HOURS_AHEAD]
        moved_kw = float(weights @ np.abs(seen.heat_kw[1:]))
        # A fit flatters itself on a short log, so a day of knowing nothing is counted in.
        known_share = weights.sum() / (weights.sum() + SLOTS_A_DAY)
        measured = min(missed_kw / moved_kw, 1.0) if moved_kw else 1.0
        self.doubt = float(self._first_doubt + known_share * (measured - self._first_doubt))

    def last_day(self) -> tuple[list[float | None], list[float | None]]:
        """The air as it was foretold an hour ahead, and as it was, for each of the last hours."""
        if len(self.record.log.air_c) < 2:
            return [], []
        seen, hourly = Observations(self.record.log), slice(-1, -SLOTS_A_DAY - 1, -4)
        predicted_c = seen.air_c[1:] - fit.hindcast(self.building, seen).errors_k[_HOUR_AHEAD]
        pairs = zip(predicted_c[hourly].round(2).tolist(), fit.counted(seen)[_HOUR_AHEAD][hourly], strict=True)
        predicted = [celsius if is_whole else None for celsius, is_whole in pairs]
        return predicted[::-1], self.record.log.air_c[1:][hourly][::-1]

    def mass_c(self, air_c: float, outdoor_c: float, now: datetime) -> float:
        """The mass's temperature. Since the log's end, it has followed the air as that is now."""
        end, building = self.record.log.end, self.building
        settled_c = building.settled_mass_c(air_c, outdoor_c)
        if self._mass_c is None or end is None:
            return settled_c
        lags = max((now - end) / HOUR, 0.0) * building.coupling_kw_per_k / building.mass_kwh_per_k
        return settled_c + (self._mass_c - settled_c) * math.exp(-lags)

    def gains_kw(self, slots: Slots, solar_kw: Series) -> Series:
        """The heat from sun, people and appliances that is expected in each slot."""
        sun = (solar_kw / self._most_solar_kw).clip(0, 1.5) if self._most_solar_kw > 0 else np.zeros(slots.count)
        fading = 0.5 ** (np.arange(slots.count) * slots.hours / _BIAS_HALF_LIFE_HOURS)
        return np.asarray(self.building.gains_kw(daily_waves(slots), sun) + self._bias_kw * fading)


def _is_whole(seen: Observations, horizon: int) -> bool:
    slots = int(fit.HORIZONS[horizon])
    return bool(seen.is_known[-slots:].sum() == slots)
