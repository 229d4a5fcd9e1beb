"""Many possible tanks, and what a quarter of an hour does to them: the step of a particle filter."""

from dataclasses import dataclass
from enum import IntEnum
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from . import layers
from .builds import THERMOSTAT, Build, Heater
from .layers import Floats
from .physics import INLET_C, SURROUNDINGS_C, USABLE_C, Vessel
from .use import DRAW_KWH, IS_LARGE, Table

type Indices = NDArray[np.intp]
type Flags = NDArray[np.bool_]

# Each particle tries no draw, and two draws of each size: one somewhat smaller, and one somewhat larger.
TRIED = np.repeat(np.arange(len(DRAW_KWH)), 2)[1:]
_SIDES, _TRIES = np.resize([1.0, -1.0], len(TRIED)), np.where(TRIED > 0, 2, 1)
_SIZE_SPREAD = 0.3
# After a heating that has stopped, one of each size is tried as coming after it.
_LATE = slice(1, None, 2)
# A reading is off by this much, and more where the temperature is steep in height or in time. Tuned on simulated tanks.
_NOISE_K, _NOISE_PER_SLOPE, _NOISE_PER_CHANGE = 0.3, 0.09, 0.12
# A sensor in its pocket is a few minutes behind the water.
_LAG_SHARE = 0.1
# The share of a small miss that is put right. A miss beyond so many deviations is put right in full.
_GAIN, _EXPLAINED = 0.3, 3.0
_SAME_WATER_K = 3.0
# How sharply a thermostat switches, and the chance that the meter shows what no thermostat did.
_THERMOSTAT_K, _FLUKE = 1.0, 0.003
_COLD_FLUKE = 0.003
_FULL_WITHIN_K = 8.0


class Trait(IntEnum):
    """What a label doesn't tell, and each particle has its own guess of."""

    HEATING = 0
    """The heating rate, as a share of what the label suggests."""
    LOSS = 1
    OPENS_K = 2
    """How far above the expected temperature its own thermostat opens."""
    DEAD_BAND_K = 3
    ACTIVITY = 4
    """The logarithm of how much likelier draws are today than usual, as with guests or on a day out."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Evidence:
    """What was seen in a slot, or in its first part."""

    powered_hours: float
    """For how long the heater had power, whether it took it or not."""
    opens_c: float
    """Where its thermostat is expected to open."""
    energy_kwh: float | None = None
    celsius: float | None = None
    """The reading at the end."""
    resolution_k: float = 0.0
    reads_thermostat: bool = False
    """The reading is the one that the thermostat goes by."""
    has_stopped: bool = False
    """The heater had power, and has none at the end."""
    has_cut_in: bool = False
    has_cut_out: bool = False
    is_open: bool | None = None
    """The thermostat's last state, if a meter showed it."""


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class Particles:
    """The last axis of each array runs over the particles, which are in the order of their builds."""

    build: Indices
    water: Floats
    traits: Floats
    is_calling: Flags
    """Its thermostat is closed."""
    draws: NDArray[np.int8]
    """The sizes drawn in the last slots, with the latest last."""

    @property
    def is_busy(self) -> Indices:
        """1 after a large draw, and else 0."""
        return np.array(IS_LARGE[self.draws[-1]], dtype=np.intp)


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class Trials:
    """Every particle after every draw that it tried. Those make the last axis."""

    water: Floats
    is_calling: Flags
    weight: Floats
    """The chance of the draw, times that of the evidence."""
    miss_k: Floats | None
    noise_k: float


class Stepper:
    """Takes particles through a slot."""

    def __init__(self, vessel: Vessel, builds: tuple[Build, ...], random: np.random.Generator) -> None:
        self._vessel, self._random = vessel, random
        self.sensors = np.array([build.sensor for build in builds]).T
        self._thermostats = np.array([build.thermostat for build in builds]).T
        self._slopes = (np.roll(self.sensors, 1, axis=0) - np.roll(self.sensors, -1, axis=0)) / 2
        self._heaters = [(heater, len(list(group))) for heater, group in groupby(build.heater for build in builds)]
        self.lowest = np.array([build.heater.lowest_layer for build in builds])

    def _by_heater(self, build: Indices) -> list[tuple[Heater, slice]]:
        ends = np.searchsorted(build, np.cumsum([count for _, count in self._heaters])).tolist()
        return [(heater, slice(a, b)) for (heater, _), a, b in zip(self._heaters, [0, *ends], ends, strict=False)]

    def try_draws(self, before: Particles, belief: Table, chances: Table, learned: Vessel, seen: Evidence) -> Trials:
        """Let each particle try each draw, and weigh the outcomes. `belief` has the particles' weights so far."""
        top_c = float(before.water[-1] @ belief)
        vessel, sensors = self._vessel, self.sensors[:, before.build]
        kwh = DRAW_KWH[TRIED] * (1 + _SIDES * _SIZE_SPREAD * self._random.random(len(TRIED)))
        # People mix at the tap, so they take less of hotter water.
        shares = kwh / (learned.capacity_kwh_per_k * (max(top_c, USABLE_C) - INLET_C))
        cooled = before.water - (before.water - SURROUNDINGS_C) * (vessel.lost_share * before.traits[Trait.LOSS])
        water, groups = layers.after_draws(cooled, shares), self._by_heater(before.build)
        self._stir(water, groups)
        weight = (chances[:, TRIED] / _TRIES).astype(np.float32)[before.is_busy]
        weight[:, 1:] *= np.exp(before.traits[Trait.ACTIVITY])[:, None]
        weight /= weight.sum(axis=1, keepdims=True)
        fits = np.ones_like(weight)
        is_calling = self._heat(before, water, fits, groups, seen)
        if seen.has_stopped and seen.celsius is not None:
            # Heating wipes out what a small draw does to a low sensor, so it matters which came first.
            water[:, :, _LATE] = layers.after_draws(water[:, :, 0], shares[_LATE])
            fits[:, _LATE], is_calling[:, _LATE] = fits[:, :1], is_calling[:, :1]
            self._stir(water, groups)
        weight *= fits
        if seen.celsius is None:
            return Trials(water=water, is_calling=is_calling, weight=weight, miss_k=None, noise_k=0.0)
        first_c = (sensors * before.water).sum(axis=0)[:, None]
        change_k = np.einsum("lp,lpd->pd", sensors, water) - first_c
        miss_k = seen.celsius - first_c - (1 - _LAG_SHARE) * change_k
        miss_k -= miss_k.clip(-seen.resolution_k / 2, seen.resolution_k / 2)
        # All share one noise. With their own, those with no cold water near the sensor would win every quiet slot.
        slope_k = np.abs((self._slopes[:, before.build] * before.water).sum(axis=0)) @ belief
        noise_k = float(
            _NOISE_K + _NOISE_PER_SLOPE * slope_k + _NOISE_PER_CHANGE * abs(seen.celsius - first_c[:, 0] @ belief)
        )
        weight *= _reading_chance(miss_k / noise_k)
        return Trials(water=water, is_calling=is_calling, weight=weight, miss_k=miss_k, noise_k=noise_k)

    @staticmethod
    def _stir(water: Floats, groups: list[tuple[Heater, slice]]) -> None:
        for heater, group in groups:
            if heater is Heater.STIRRED:
                water[:, group] = water[:, group].mean(axis=0)

    def _heat(
        self, before: Particles, water: Floats, weight: Floats, groups: list[tuple[Heater, slice]], seen: Evidence
    ) -> Flags:
        """Heat the water and weigh what the meter showed, both in place. Returns whose thermostat is closed."""
        vessel, traits = self._vessel, before.traits[:, :, None]
        opens_c = seen.opens_c + traits[Trait.OPENS_K]
        closes_c = opens_c - traits[Trait.DEAD_BAND_K]

        def thermostat_c() -> Floats:
            sensors = self.sensors if seen.reads_thermostat else self._thermostats
            return np.asarray(np.einsum("lp,lpd->pd", sensors[:, before.build], water))

        felt_c = thermostat_c()
        is_calling: Flags = (before.is_calling[:, None] & (felt_c < opens_c)) | (felt_c < closes_c)
        if seen.has_cut_in:
            weight *= _above(closes_c - felt_c)
        kwh = vessel.power_kw * seen.powered_hours if seen.energy_kwh is None else seen.energy_kwh
        if kwh > 0:
            most_k = traits[Trait.HEATING] * (kwh * vessel.heat_per_kw / vessel.capacity_kwh_per_k)
            for heater, group in groups:
                part, heat_k = water[:, group], most_k[group] * np.ones_like(felt_c[group])
                if seen.energy_kwh is None:
                    room_k = layers.room_k(part, heater.lowest_layer, opens_c[group])
                    heat_k = np.minimum(heat_k, room_k) * is_calling[group]
                heater.heat(part, heat_k, opens_c[group], closes_c[group])
            felt_c = thermostat_c()
            is_calling &= felt_c < opens_c - 0.1
        if seen.has_cut_out:
            weight *= _bell((felt_c - opens_c) / (2 * _THERMOSTAT_K)) + _FLUKE
        elif seen.is_open is not None:
            weight *= _above(felt_c - closes_c if seen.is_open else opens_c - felt_c)
        return is_calling if seen.is_open is None else np.full_like(is_calling, not seen.is_open)

    def pick(self, before: Particles, trials: Trials, counts: Indices, seen: Evidence) -> tuple[Particles, Floats]:
        """Resample within each build. Also returns how much warmer each particle's water was than can be."""
        weight = trials.weight.astype(np.float64)
        weight /= np.bincount(before.build, weight.sum(axis=1))[before.build, None]
        build = np.repeat(np.arange(len(counts)), counts)
        rank = np.arange(len(build)) - (np.cumsum(counts) - counts)[build]
        # With one offset for all, particles of equal weight would all take the same draw.
        offsets = (self._random.permutation(len(build)) + self._random.uniform(0.01, 0.99)) / len(build)
        marks = build + (rank + offsets) / counts[build]
        picked = np.searchsorted(np.cumsum(weight), marks)
        parent, tried = np.divmod(picked, len(TRIED))
        water, traits = trials.water.reshape(len(trials.water), -1).take(picked, axis=1), before.traits[:, parent]
        if trials.miss_k is not None:
            water, excess_k = _toward_reading(water, self.sensors[:, build], trials.miss_k.take(picked), trials.noise_k)
        else:
            water, excess_k = self._toward_thermostat(water, build, traits, seen)
        water = water.clip(0, 100)
        draws = np.vstack([before.draws[1:].take(parent, axis=1), TRIED[tried].astype(np.int8)])
        is_calling = trials.is_calling.take(picked)
        return Particles(build=build, water=water, traits=traits, is_calling=is_calling, draws=draws), excess_k

    def _toward_thermostat(
        self, water: Floats, build: Indices, traits: Floats, seen: Evidence
    ) -> tuple[Floats, Floats]:
        """Make the water agree with the thermostat, where no particle did."""
        if seen.is_open is None:
            return water, np.zeros_like(water[0])
        opens_c, layer = seen.opens_c + traits[Trait.OPENS_K], np.arange(len(water))[:, None]
        excess_k = np.maximum(THERMOSTAT @ water - opens_c - _EXPLAINED * _THERMOSTAT_K, 0)
        if seen.has_cut_out:
            # A stop that comes far too soon may be a timer's or a ripple control's.
            could_be_full = THERMOSTAT @ water > opens_c - _FULL_WITHIN_K
            water = np.where(could_be_full & (layer >= self.lowest[build]), opens_c, water)
        if seen.is_open:
            least_c = opens_c - traits[Trait.DEAD_BAND_K] - _EXPLAINED * _THERMOSTAT_K
            water = np.where(layer >= THERMOSTAT.argmax(), np.maximum(water, least_c), water)
        return np.minimum(water, opens_c + _THERMOSTAT_K), excess_k


def _toward_reading(water: Floats, sensors: Floats, miss_k: Floats, noise_k: float) -> tuple[Floats, Floats]:
    """Correct the water at the sensor. What lies above it is no colder, and what lies below no warmer."""
    explained_k = miss_k.clip(-_EXPLAINED * noise_k, _EXPLAINED * noise_k)
    is_same = (sensors > 0) | (np.abs(water - (sensors * water).sum(axis=0)) < _SAME_WATER_K)
    water = water + is_same * (miss_k - (1 - _GAIN) * explained_k)
    raised, lowered = np.maximum.accumulate(water), np.minimum.accumulate(water[::-1])[::-1]
    return np.where(miss_k > 0, raised, lowered), explained_k - miss_k


def _bell(deviations: Floats) -> Floats:
    """Student's density with 3 degrees of freedom, unscaled: its long tails let a filter survive a wrong model."""
    root = 1 + deviations * deviations / 3
    return np.asarray(1 / (root * root))


def _reading_chance(deviations: Floats) -> Floats:
    """Warmth may come from a stove or the sun. Cold comes from a draw, so a miss must not be a cheaper explanation."""
    chance = _bell(deviations)
    return np.where(deviations > 0, chance, np.exp(-deviations * deviations / 2) + _COLD_FLUKE * chance)


def _above(margin_k: Floats) -> Floats:
    """The chance that a thermostat takes a margin for positive."""
    return np.asarray(0.5 + _FLUKE + 0.5 * np.tanh(margin_k / (2 * _THERMOSTAT_K)))
