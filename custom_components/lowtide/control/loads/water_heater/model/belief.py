"""What is believed of a tank's water and build, from a temperature sensor, a meter or both.

A particle filter follows the water under each guess of the build. The guesses are scored by how well they foretell
what is seen, and the better ones get more particles. The particles' pasts teach the household's use.
"""

from collections import deque
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np

from .builds import LOW_LAYER, Build, Heater, builds_for
from .layers import LAYERS, Floats
from .particles import Evidence, Indices, Particles, Stepper, Trait
from .physics import INLET_C, USABLE_C, Vessel
from .use import DRAW_KWH, SIZES, Table, Use

_FEWEST_PER_BUILD, _SHARED_PARTICLES = 7, 128
# A draw may show only when the tank is next heated, so a slot is learned from this many slots later.
LEARNED_AFTER_SLOTS = 72
# Slots are not independent witnesses, so each counts for a part. Scores fade over about five days.
_SCORE_WEIGHT, _SCORE_KEPT, _WORST_SCORE = 0.5, 0.998, -25.0
_FIRST_TEMPERING, _NEWNESS_KEPT = 5.0, 0.995
# By trait: the first guess, how far particles stray from what is learned, and the limits of that.
_FIRST = (1.0, 1.0, 0.0, 6.0, 0.0)
_SPREAD = np.array([0.04, 0.2, 1.5, 1.0, 0.6], dtype=np.float32)
_HEAT_PUMP_SPREAD = 0.15
_LEAST, _MOST = np.array([0.4, 0.3, -10.0, 2.0, 0.0]), np.array([3.0, 4.0, 20.0, 12.0, 0.0])
_FLOORS = (_LEAST - [0.2, 0.2, 5.0, 1.0, 3.0]).astype(np.float32)[:, None]
# In a slot, a particle keeps this share of how it strays, and what is learned moves this share of the way to them.
_TRAIT_KEPT, _TRAIT_LEARNED = 0.98, 0.01
# Doubt is the share of recent slots, over about six hours, whose readings can't be explained.
_DOUBT_SLOTS, _UNEXPLAINED_K = 24, 1.0
_RECENT_SLOTS, _BOTH_COUNT, _MOST_BUSY_SHARE = 16, 3.0, 0.4
_STORED_WATERS, _SHOWN_SLOTS = 8, 96
# The layers beside the heater and the inlet are the last to warm, under any thermostat.
_OVER_THE_HEATER = 2
# A tank that has been on its own thermostat has at most this share of cold water.
_COLD_SHARE_AT_FIRST = 0.15
_NO_DRAWS = np.eye(SIZES)[[0, 0]] * 0.99 + 0.01 / SIZES


@dataclass(slots=True, kw_only=True)
class BeliefRecord:
    """What is stored."""

    scores: dict[str, float] = field(default_factory=dict)
    """The log-likelihood of each build, by its name."""
    traits: list[float] = field(default_factory=lambda: list(_FIRST))
    waters: list[list[float]] = field(default_factory=list)
    """Samples of the water, from the coldest to the warmest."""
    newness: float = 1.0
    """Fades as the builds are scored."""
    doubt: float = 0.0
    drawn_kwh: list[float] = field(default_factory=list)
    """The heat that is believed to have been drawn in each slot of the last day."""

    def __post_init__(self) -> None:
        fits = len(self.traits) == len(Trait) and all(len(water) == LAYERS for water in self.waters)
        if (
            not fits
            or not 0 <= self.doubt <= 1
            or not 0 <= self.newness <= 1
            or any(not 0 <= c <= 100 for water in self.waters for c in water)
        ):
            raise ValueError("the tank's model is damaged")
        self.traits = np.clip(self.traits, _LEAST, _MOST).tolist()


@dataclass(frozen=True, eq=False)
class Water:
    """Weighted samples of the water that can be heated."""

    layers_c: Floats
    is_busy: Indices
    weight: Table

    @cached_property
    def mean_c(self) -> float:
        """The expected temperature if stirred."""
        return float(self.layers_c.mean(axis=0) @ self.weight)

    @cached_property
    def top_c(self) -> float:
        """The expected temperature of the water that leaves next."""
        return float(self.layers_c[-1] @ self.weight)

    @cached_property
    def usable_share(self) -> float:
        """How many times the tank's volume it gives when mixed down to a shower's temperature."""
        usable = (self.layers_c - INLET_C) * (self.layers_c >= USABLE_C) / (USABLE_C - INLET_C)
        return float(usable.sum(axis=0) @ self.weight) / LAYERS

    def chance_all_above(self, celsius: float) -> float:
        """The chance that all the water over the heater is at least this warm."""
        return float((self.layers_c[_OVER_THE_HEATER] >= celsius) @ self.weight)


class Belief:
    """Reads and extends a record."""

    def __init__(self, record: BeliefRecord, label: Vessel, use: Use, *, has_sensor: bool) -> None:
        self.record, self.use, self._label = record, use, label
        is_heat_pump = label.heat_per_kw > 1
        self.builds = builds_for(has_sensor=has_sensor, is_heat_pump=is_heat_pump)
        self._random = np.random.default_rng(0)
        self._stepper = Stepper(label, self.builds, self._random)
        self._scores = np.array([record.scores.get(build.name, 0.0) for build in self.builds])
        self._spread = _SPREAD.copy()
        # A meter can't tell a trait from use, so with no sensor they stay as the label has them.
        self._learning_rate = _TRAIT_LEARNED * has_sensor
        if not has_sensor:
            self._spread[[Trait.HEATING, Trait.LOSS, Trait.OPENS_K]] = 0
        elif is_heat_pump:
            self._spread[Trait.HEATING] = _HEAT_PUMP_SPREAD
        self._bins: deque[int | None] = deque(maxlen=LEARNED_AFTER_SLOTS)
        self._shares = np.zeros(2)
        """Of the recent slots: those with warmth from nowhere, and those with a large draw."""
        self._particles: Particles | None = None
        self.water: Water | None = None
        """None until `begin` or `resume`."""

    @property
    def vessel(self) -> Vessel:
        """The physics as learned, in steps of 5 % and 20 % so that small changes need no new rule."""
        traits = self.record.traits
        return _scaled(self._label, round(traits[Trait.HEATING] * 20) / 20, round(traits[Trait.LOSS] * 5) / 5)

    @property
    def build(self) -> Build:
        """The likeliest guess."""
        return self.builds[int(self._scores.argmax())]

    def chance_of(self, heater: Heater) -> float:
        """The chance that heat enters in some way."""
        return float(self._chances(self._scores) @ [build.heater is heater for build in self.builds])

    @property
    def certainty(self) -> float:
        """The chance of the likeliest guess."""
        return float(self._chances(self._scores).max())

    @property
    def highest_sensor(self) -> float:
        """The greatest height that the sensor may well have."""
        chances = self._chances(self._scores).tolist()
        return max(one.height or 0.5 for one, chance in zip(self.builds, chances, strict=True) if chance > 0.02)

    @property
    def reading_c(self) -> float | None:
        """What the sensor should show at the start of the slot."""
        if (particles := self._particles) is None:
            return None
        readings_c = (self._stepper.sensors[:, particles.build] * particles.water).sum(axis=0)
        return float(readings_c @ self._water_of(particles, self._scores).weight)

    def begin(self, hot_c: float) -> None:
        """Start from a tank that is this warm, but for some cold water at the bottom that no sensor has shown."""
        build = self._allotted()
        heights = np.array([0.0 if one.heater is Heater.STIRRED else one.height or 0.2 for one in self.builds])
        cold = self._random.random(len(build)) ** 3 * np.clip(heights - 0.1, 0, _COLD_SHARE_AT_FIRST)[build]
        hot_share = (np.arange(1, LAYERS + 1)[:, None] - cold * LAYERS).clip(0, 1)
        self._populate(build, min(hot_c, INLET_C) + max(hot_c - INLET_C, 0) * hot_share)

    def resume(self) -> None:
        """Start from the stored samples."""
        build, waters = self._allotted(), np.array(self.record.waters)
        self._populate(build, waters[np.arange(len(build)) % len(waters)].T)

    def _allotted(self) -> Indices:
        return np.repeat(np.arange(len(self.builds)), self._counts(self._scores))

    def _populate(self, build: Indices, water: Table) -> None:
        strays = self._spread[:, None] * self._random.standard_normal((len(Trait), len(build)))
        self._bins.clear()
        self._particles = Particles(
            build=build,
            water=water.astype(np.float32),
            traits=(np.array(self.record.traits)[:, None] + strays).astype(np.float32),
            is_calling=self._random.random(len(build)) < 0.5,
            draws=np.zeros((LEARNED_AFTER_SLOTS, len(build)), dtype=np.int8),
        )
        self.water = self._water_of(self._particles, self._scores)

    def _after(self, seen: Evidence, index: int | None) -> tuple[Particles, Table, Floats]:
        before = self._particles
        assert before is not None
        chances = _NO_DRAWS if index is None else self.use.chances[index]
        trials = self._stepper.try_draws(
            before, self._water_of(before, self._scores).weight, chances, self.vessel, seen
        )
        likelihood = np.bincount(before.build, trials.weight.sum(axis=1)) / np.bincount(before.build)
        scores = _SCORE_KEPT * self._scores + _SCORE_WEIGHT * np.log(likelihood)
        scores = np.maximum(scores - scores.max(), _WORST_SCORE)
        particles, excess_k = self._stepper.pick(before, trials, self._counts(scores), seen)
        return particles, scores, excess_k

    def glance(self, seen: Evidence, index: int | None) -> None:
        """Bring `water` up to date within a slot. Nothing is learned, and the slot's end sees all of it again."""
        particles, scores, _ = self._after(seen, index)
        self.water = self._water_of(particles, scores)

    def advance(self, seen: Evidence, index: int | None, *, teaches: bool = True) -> None:
        """Take in a whole slot. `index` is its bin, or None while nobody is home."""
        record = self.record
        particles, self._scores, excess_k = self._after(seen, index)
        self.water = water = self._water_of(particles, self._scores)
        record.newness *= _NEWNESS_KEPT if seen.celsius is not None else 1.0
        self._note_doubt(float(excess_k @ water.weight), float(particles.is_busy @ water.weight))
        record.scores = dict(zip((build.name for build in self.builds), self._scores.round(2).tolist(), strict=True))
        self._bins.append(index if teaches else None)
        if len(self._bins) == LEARNED_AFTER_SLOTS and (oldest := self._bins[0]) is not None:
            self.use.note(oldest, np.bincount(particles.draws[0], water.weight, minlength=SIZES).astype(float))
        recent_kwh = (DRAW_KWH[particles.draws[-len(self._bins) :]] @ water.weight).round(2).tolist()
        record.drawn_kwh = [*[*record.drawn_kwh, 0.0][: -len(recent_kwh)], *recent_kwh][-_SHOWN_SLOTS:]
        self._particles = replace(particles, traits=self._learn_traits(particles.traits, water.weight))
        order = np.argsort(particles.water.sum(axis=0))
        marks = np.searchsorted(np.cumsum(water.weight[order]), (np.arange(_STORED_WATERS) + 0.5) / _STORED_WATERS)
        record.waters = particles.water[:, order[marks]].T.astype(float).round(1).clip(0, 100).tolist()

    def _note_doubt(self, excess_k: float, busy_chance: float) -> None:
        """A stove explains warmth, and guests explain draws, but not both together, nor a shower every half hour."""
        self._shares += (np.array([excess_k < -_UNEXPLAINED_K, busy_chance]) - self._shares) / _RECENT_SLOTS
        is_unexplained = excess_k > _UNEXPLAINED_K or self._shares[1] > _MOST_BUSY_SHARE
        unexplained = max(float(is_unexplained), min(_BOTH_COUNT * float(self._shares.min()), 1.0))
        self.record.doubt += (unexplained - self.record.doubt) / _DOUBT_SLOTS

    def _chances(self, scores: Table) -> Table:
        """At first a rare draw can pass for a low sensor, so no build is ruled out on a few days' evidence."""
        odds = np.exp((scores - scores.max()) / (1 + _FIRST_TEMPERING * self.record.newness))
        return np.asarray(odds / odds.sum())

    def _counts(self, scores: Table) -> Indices:
        return _FEWEST_PER_BUILD + (_SHARED_PARTICLES * self._chances(scores)).astype(np.intp)

    def _water_of(self, particles: Particles, scores: Table) -> Water:
        """Cold water under the heater would pass for room to heat, so it counts as the lowest that can be heated."""
        weight = (self._chances(scores) / np.bincount(particles.build))[particles.build]
        lowest_c = particles.water[self._stepper.lowest[particles.build], np.arange(len(weight))]
        return Water(np.maximum(particles.water[LOW_LAYER:], lowest_c), particles.is_busy, weight)

    def forget_recent_use(self) -> None:
        """Learn nothing from the slots that are still open, as heat that never came was taken for draws."""
        self._bins.clear()

    def _learn_traits(self, traits: Floats, weight: Table) -> Floats:
        """Move what is learned toward the particles that survive, and stir them so that they stay varied."""
        known = np.array(self.record.traits)
        known = (known + self._learning_rate * (traits @ weight - known)).clip(_LEAST, _MOST)
        self.record.traits = known.tolist()
        noise = self._random.standard_normal(traits.shape, dtype=np.float32) * self._spread[:, None]
        centre = known.astype(np.float32)[:, None]
        strayed = centre + _TRAIT_KEPT * (traits - centre) + (1 - _TRAIT_KEPT**2) ** 0.5 * noise
        return np.asarray(np.maximum(strayed, _FLOORS))


@lru_cache(maxsize=32)
def _scaled(label: Vessel, heating: float, loss: float) -> Vessel:
    """An element's heat is certain, and the size may not be. With a heat pump it is the other way round."""
    size = 1 / heating if label.heat_per_kw == 1 else 1.0
    return replace(
        label,
        capacity_kwh_per_k=label.capacity_kwh_per_k * size,
        loss_kw_per_k=label.loss_kw_per_k * loss * size,
        heat_per_kw=label.heat_per_kw * heating if size == 1 else 1.0,
    )
