"""Water in layers of equal size, from the bottom up. Cold water enters below, heat enters below, and warm water rises.

A tank whose water is stirred has one layer. Heat is given in kelvin of the whole tank.
"""

from collections.abc import Callable
from dataclasses import dataclass

from .physics import SURROUNDINGS_C

type Layers = list[float]

LAYERS = 12
# Water moves by this share of a layer at a time, which blurs the edge between hot and cold as a real inlet does.
PORTION = 0.5
# Readings are noisy and rounded, so a smaller surprise says nothing of draws.
NOISE_K = 0.6
NOISE_FOLLOWED = 0.3
# A sensor this near the inlet's temperature can't tell how much more has been drawn.
SATURATED_K = 2.0
# Little hot water is left by then, so while it stays near there and nothing heats, use is taken to be heavy.
BLIND_WITHIN_K, BLIND_TIMES_USUAL = 4.0, 3.0
SAME_WATER_K = 3.0
IDLE_BELOW_K = 0.05


@dataclass(frozen=True, slots=True, kw_only=True)
class HeatStep:
    """What an interval of time does to the water, apart from draws."""

    heat_k: float
    kept_share: float
    """Of the difference from the surroundings."""

    @property
    def is_idle(self) -> bool:
        """Whether no more than standby power goes in."""
        return self.heat_k < IDLE_BELOW_K

    def apply(self, layers: Layers) -> Layers:
        """The water afterwards."""
        after = [SURROUNDINGS_C + (celsius - SURROUNDINGS_C) * self.kept_share for celsius in layers]
        count, total_c = 1, after[0] + self.heat_k * len(after)
        while count < len(after) and total_c / count > after[count]:
            total_c += after[count]
            count += 1
        return [total_c / count] * count + after[count:]


def mean_c(layers: Layers) -> float:
    """The temperature that the water would have if stirred."""
    return sum(layers) / len(layers)


def _raised(layers: Layers, inlet_c: float, share: float = PORTION) -> Layers:
    return [own + (below - own) * share for own, below in zip(layers, [min(inlet_c, layers[0]), *layers], strict=False)]


def _lowered(layers: Layers) -> Layers:
    return [own + (above - own) * PORTION for own, above in zip(layers, [*layers[1:], layers[-1]], strict=True)]


def _between(first: Layers, second: Layers, share: float) -> Layers:
    return [one + (other - one) * share for one, other in zip(first, second, strict=True)]


def drawn(layers: Layers, heat_k: float, inlet_c: float) -> Layers:
    """The water after the taps have taken this much heat, or all that there is."""
    while heat_k > 1e-6 and (layer_k := (layers[-1] - inlet_c) / len(layers)) > 0.1:
        share = min(heat_k / layer_k, PORTION)
        layers, heat_k = _raised(layers, inlet_c, share), heat_k - share * layer_k
    return layers


def usable_k(layers: Layers, coldest_c: float, inlet_c: float) -> float:
    """The heat that the taps can take before the water that leaves is colder than `coldest_c`."""
    coldest_c, before = max(coldest_c, inlet_c + 1), layers
    while before[-1] > coldest_c:
        after = _raised(before, inlet_c)
        if after[-1] <= coldest_c:
            return mean_c(layers) - mean_c(_between(before, after, (before[-1] - coldest_c) / (before[-1] - after[-1])))
        before = after
    return 0.0


def assimilate_reading(
    layers: Layers, heat_step: HeatStep, sensor: int, reading_c: float, *, expected_draw_k: float, inlet_c: float
) -> Layers:
    """The water after a passage, with the draws that explain the reading in layer `sensor`.

    Where the sensor would not see them, the expected draws are taken to have happened.
    """
    if len(layers) == 1:
        return [reading_c]
    if reading_c < inlet_c + BLIND_WITHIN_K and heat_step.is_idle:
        expected_draw_k *= BLIND_TIMES_USUAL
    after, seen_c = heat_step.apply(layers), max(reading_c, inlet_c + SATURATED_K)
    if after[sensor] > seen_c + NOISE_K:
        after = _moved(layers, heat_step, sensor, seen_c, lambda water: _raised(water, inlet_c))
    elif after[sensor] < reading_c - NOISE_K:
        after = _moved(layers, heat_step, sensor, reading_c, _lowered)
    elif (usual := heat_step.apply(drawn(layers, expected_draw_k, inlet_c)))[sensor] >= reading_c - NOISE_K / 2:
        after = usual
    miss_k = reading_c - after[sensor]
    shift_k = miss_k if abs(miss_k) > NOISE_K else NOISE_FOLLOWED * miss_k
    return sorted(celsius + shift_k * (abs(celsius - after[sensor]) < SAME_WATER_K) for celsius in after)


def _moved(
    layers: Layers, heat_step: HeatStep, sensor: int, target_c: float, move: Callable[[Layers], Layers]
) -> Layers:
    """Move the water until the sensor's layer ends at the target, by no more than the tank holds."""
    before = heat_step.apply(layers)
    for _ in range(round(len(layers) / PORTION)):
        after = heat_step.apply(layers := move(layers))
        if (before[sensor] - target_c) * (after[sensor] - target_c) <= 0:
            return _between(before, after, (before[sensor] - target_c) / (before[sensor] - after[sensor]))
        before = after
    return before
