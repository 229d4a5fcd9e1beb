"""Learns a tank from one temperature sensor: how it heats and cools, its draws, and what the reading says of the rest.

The sensor's height is not known. So the water is followed under several guesses at once, and the guess that best
predicts the reading while the tank heats is believed. At first that is the guess that the reading holds for all of it.
"""

from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

from ...thermal.sample_interval import SampleInterval
from .hot_water_use import Use, UseRecord
from .layers import LAYERS, NOISE_K, Layers, assimilate_reading, mean_c
from .physics import SURROUNDINGS_C
from .vessel import Vessel

# Each guess is a number of layers and the sensor's layer.
GUESSES = ((1, 0), (LAYERS, 1), (LAYERS, 2), (LAYERS, 3), (LAYERS, 6), (LAYERS, 9))
# The higher the sensor, the longer draws go unseen.
_UNSEEN_HOURS = (0, 0, 0, 0, 2, 5)
_STIRRED, _LOWEST = 0, 1
_WATER_FORGOTTEN_AFTER = timedelta(hours=6)
_SCORE_KEPT = 0.99
# A guess must be this much better to take over, as a share and in intervals of heating missed outright.
_BETTER_BY_SHARE, _BETTER_BY = 0.1, 1.5
_SAMPLES_KEPT = 24
_ASSUMPTION_COUNTS_AS = 3
_HEATING_SHARES, _LOSS_SHARES = (0.5, 1.8), (0.3, 4.0)
_QUIET_HOURS = 4.0
# Too warm an inlet makes draws look larger, which is the safe side.
_WARMEST_INLET_C, _COLDEST_INLET_C = 18.0, 4.0
_INLET_WARMS_K_PER_HOUR = 0.005
LATE_DRAWS_WITHIN_HOURS = 8
# A sensor is taken to round to whole degrees when it has shown nothing else for a while, or for days after a fraction.
_ROUNDS_AFTER_HOURS, _FRACTION_REMEMBERED_HOURS = 4.0, 72.0
_ROUNDING_K = 0.5


@dataclass(slots=True, kw_only=True)
class SensedRecord:
    """What is stored. Samples are shares of what the tank's size and power suggest."""

    use: UseRecord = field(default_factory=UseRecord)
    heating_samples: list[float] = field(default_factory=list)
    loss_samples: list[float] = field(default_factory=list)
    inlet_c: float = _WARMEST_INLET_C
    waters: list[list[float]] = field(default_factory=list)
    misses: list[float] = field(default_factory=lambda: [0.0] * len(GUESSES))
    believed: int = _STIRRED
    followed_until: datetime | None = None
    quiet_hours: float = 0.0
    quiet_from_c: float = 0.0
    whole_hours: float = 0.0
    """For how long every reading was a whole degree. It is negative while a fraction is remembered."""

    def __post_init__(self) -> None:
        fits = [len(water) for water in self.waters] in ([], [count for count, _ in GUESSES])
        if not fits or len(self.misses) != len(GUESSES) or not 0 <= self.believed < len(GUESSES):
            raise ValueError("the tank's model is damaged")


def _fitted(samples: list[float], limits: tuple[float, float]) -> float:
    """The mean of the middle half, drawn toward 1 while there are few."""
    ordered = sorted([*samples, *[1.0] * max(_ASSUMPTION_COUNTS_AS - len(samples) // 4, 0)])
    middle = ordered[len(ordered) // 4 : len(ordered) - len(ordered) // 4]
    return min(max(sum(middle) / len(middle), limits[0]), limits[1])


def _is_whole(celsius: float) -> bool:
    """In either scale, but for the rounding of a conversion."""
    fahrenheit = celsius * 1.8 + 32
    return abs(celsius - round(celsius)) < 0.04 or abs(fahrenheit - round(fahrenheit)) < 0.02


class SensedModel:
    """Reads and extends a record."""

    def __init__(self, record: SensedRecord, assumed: Vessel, use: Use) -> None:
        self.record = record
        self.use = use
        self._assumed = assumed
        self._unconfirmed: list[list[float]] = []
        self.vessel = self._fit()

    def _fit(self) -> Vessel:
        record, assumed = self.record, self._assumed
        # A plain element's heat is certain, and the size may not be. With a heat pump it is the other way round.
        share, has_element = _fitted(record.heating_samples, _HEATING_SHARES), assumed.heat_per_kw == 1
        size = 1 / share if has_element else 1.0
        return replace(
            assumed,
            capacity_kwh_per_k=assumed.capacity_kwh_per_k * size,
            heat_per_kw=assumed.heat_per_kw * share * size,
            loss_kw_per_k=assumed.loss_kw_per_k * _fitted(record.loss_samples, _LOSS_SHARES) * size,
            inlet_c=record.inlet_c,
        )

    @property
    def unseen_hours(self) -> int:
        """How long a draw may take to show."""
        return _UNSEEN_HOURS[self.record.believed]

    @property
    def may_be_rounded(self) -> bool:
        """Whether the sensor has shown only whole degrees so far."""
        return self.record.whole_hours > 0

    def is_heat_hidden(self, water: Layers | None) -> bool:
        """Whether heat would go into cold water below the sensor for a good while before the reading moves."""
        sensor = GUESSES[self.record.believed][1]
        if water is None or len(water) <= sensor:
            return False
        return sum(water[sensor] - celsius for celsius in water[:sensor]) / len(water) > self.vessel.k_per_hour / 2

    def most_hidden_k(self, reading_c: float) -> float:
        """What it takes to heat cold water up to the highest place where the sensor may yet prove to be."""
        heights = (
            sensor / count
            for guess, (count, sensor) in enumerate(GUESSES)
            if not self._beats(self.record.believed, guess)
        )
        return max(heights) * (reading_c - _COLDEST_INLET_C)

    def _beats(self, guess: int, other: int) -> bool:
        return self.record.misses[guess] < (1 - _BETTER_BY_SHARE) * self.record.misses[other] - _BETTER_BY

    def water(self, so_far: SampleInterval, *, away: bool = False) -> Layers:
        """The water now, given the interval that is under way."""
        self._catch_up(so_far)
        expected_kwh = 0.0 if away else self.use.usual_kw(so_far.end) * so_far.hours
        return self._after(self.record.believed, so_far, expected_kwh)

    def _energy_kwh(self, interval: SampleInterval) -> float:
        """With nothing else to tell, a rising temperature shows that the heater is on."""
        if interval.energy_kwh is not None:
            return interval.energy_kwh
        full_kwh = self.vessel.power_kw * interval.hours
        rise_k = interval.last_c - interval.first_c
        return min(rise_k / self.vessel.k_per_hour * self.vessel.power_kw, full_kwh) if rise_k > NOISE_K else 0.0

    def _after(self, guess: int, interval: SampleInterval, expected_kwh: float) -> Layers:
        vessel, water, sensor = self.vessel, self.record.waters[guess], GUESSES[guess][1]
        heat_step, reading_c = vessel.heat_step(interval.hours, self._energy_kwh(interval)), interval.last_c
        if self.record.whole_hours >= _ROUNDS_AFTER_HOURS:
            # A step of the display as the water cools would else be taken for cold water that has risen to the sensor.
            reading_c = min(max(heat_step.apply(water)[sensor], reading_c - _ROUNDING_K), reading_c + _ROUNDING_K)
        return assimilate_reading(
            water,
            heat_step,
            sensor,
            reading_c,
            expected_draw_k=expected_kwh / vessel.capacity_kwh_per_k,
            inlet_c=vessel.inlet_c,
        )

    def _catch_up(self, interval: SampleInterval) -> None:
        """Bridge the time in which nothing was watched."""
        record, celsius = self.record, interval.first_c
        since, record.followed_until = record.followed_until, interval.start
        if since == interval.start and record.waters:
            return
        if since is None or not record.waters or not timedelta(0) < interval.start - since < _WATER_FORGOTTEN_AFTER:
            record.waters = [[celsius] * count for count, _ in GUESSES]
        else:
            gap = SampleInterval(start=since, end=interval.start, first_c=celsius, last_c=celsius, energy_kwh=0.0)
            expected_kwh = self.use.usual_kw(gap.middle) * gap.hours
            record.waters = [self._after(guess, gap, expected_kwh) for guess in range(len(GUESSES))]
        record.quiet_hours = 0.0
        self.use.note(None, interval.start)

    def learn(self, interval: SampleInterval, *, away: bool = False) -> None:
        """Take in an interval that has ended."""
        self._catch_up(interval)
        record, vessel = self.record, self.vessel
        whole_hours = min(record.whole_hours + interval.hours, _ROUNDS_AFTER_HOURS)
        record.whole_hours = whole_hours if _is_whole(interval.last_c) else -_FRACTION_REMEMBERED_HOURS
        heat_step = vessel.heat_step(interval.hours, self._energy_kwh(interval))
        undrawn = [heat_step.apply(water) for water in record.waters]
        if interval.energy_kwh is not None and interval.energy_kwh > vessel.power_kw * interval.hours / 2:
            self._learn_from_heating(interval, undrawn, heat_step.heat_k)
        else:
            self._unconfirmed = []
        self._learn_loss(interval, is_idle=heat_step.is_idle)
        expected_kwh = 0.0 if away else self.use.usual_kw(interval.middle) * interval.hours
        record.waters = [self._after(guess, interval, expected_kwh) for guess in range(len(GUESSES))]
        record.followed_until = interval.end
        drawn_k = mean_c(undrawn[record.believed]) - mean_c(record.waters[record.believed])
        # What shows only in how the tank heats was drawn before.
        is_late = heat_step.heat_k > NOISE_K and interval.last_c > interval.first_c - NOISE_K
        drawn_kwh = drawn_k * vessel.capacity_kwh_per_k
        self.use.note(None if away else drawn_kwh * (not is_late), interval.middle)
        if is_late:
            self.use.correct(drawn_kwh, LATE_DRAWS_WITHIN_HOURS)
        inlet_c = min(record.inlet_c + _INLET_WARMS_K_PER_HOUR * interval.hours, interval.last_c - 1, _WARMEST_INLET_C)
        record.inlet_c = max(inlet_c, _COLDEST_INLET_C)
        self.vessel = self._fit()

    def _learn_from_heating(self, interval: SampleInterval, undrawn: list[Layers], heat_k: float) -> None:
        record, rise_k = self.record, interval.last_c - interval.first_c
        if rise_k < -NOISE_K:
            self._unconfirmed = []
            return
        self._unconfirmed.append(
            [
                min(abs(water[sensor] - interval.last_c) / heat_k, 2.0)
                for water, (_, sensor) in zip(undrawn, GUESSES, strict=True)
            ]
        )
        # A reading that stands still may also mean that the tank's own thermostat is open, unless it then rises.
        if rise_k < heat_k / 3:
            return
        for misses in self._unconfirmed:
            record.misses = [_SCORE_KEPT * total + miss for total, miss in zip(record.misses, misses, strict=True)]
        self._unconfirmed = []
        best = record.misses.index(min(record.misses))
        if self._beats(best, record.believed):
            record.believed = best
        # Once the reading has passed all earlier water, the whole tank warms as one, wherever the sensor is.
        if interval.first_c > record.waters[_LOWEST][-1] - 1:
            lost_k = (interval.first_c - SURROUNDINGS_C) * (1 - self.vessel.heat_step(interval.hours, 0).kept_share)
            assumed_k = self._assumed.heat_step(interval.hours, interval.energy_kwh or 0.0).heat_k
            record.heating_samples = [*record.heating_samples, round((rise_k + lost_k) / assumed_k, 3)][-_SAMPLES_KEPT:]

    def _learn_loss(self, interval: SampleInterval, *, is_idle: bool) -> None:
        record, assumed = self.record, self._assumed
        is_hot = interval.last_c > max(record.waters[record.believed][-1] - 5, SURROUNDINGS_C + 15)
        if not (is_idle and is_hot and abs(interval.last_c - interval.first_c) < 2 * NOISE_K):
            record.quiet_hours = 0.0
            return
        if not record.quiet_hours:
            record.quiet_from_c = interval.first_c
        record.quiet_hours += interval.hours
        if record.quiet_hours >= _QUIET_HOURS:
            assumed_k = (record.quiet_from_c - SURROUNDINGS_C) * (
                1 - assumed.heat_step(record.quiet_hours, 0).kept_share
            )
            sample = round((record.quiet_from_c - interval.last_c) / assumed_k, 3)
            record.loss_samples, record.quiet_hours = [*record.loss_samples, sample][-_SAMPLES_KEPT:], 0.0
