"""Water in layers, for many tanks at once. The first axis runs from the bottom up."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from .physics import INLET_C

type Floats = NDArray[np.float32]

LAYERS = 16
# Moving in steps of this share of a layer blurs the edge between hot and cold about as real tanks do.
_STEP = 0.4
# Conduction through the water in a slot, for a tank about 1.2 m high.
_CONDUCTED = 0.02
_RANKS = np.arange(1, LAYERS + 1, dtype=np.float32)


def at_height(height: float) -> Floats:
    """The weight of each layer in the temperature at a share of the tank's height."""
    position = min(max(height * LAYERS - 0.5, 0), LAYERS - 1)
    return np.array(np.maximum(1 - np.abs(np.arange(LAYERS) - position), 0), dtype=np.float32)


@cache
def _steps() -> Floats:
    """The matrices for 0, 1, 2 and more steps of flow, each followed by a slot's conduction."""
    flow = (1 - _STEP) * np.eye(LAYERS) + _STEP * np.eye(LAYERS, k=-1)
    # The inflow stirs the lowest two layers.
    flow[:2] += _STEP * (flow[:2].mean(axis=0) - flow[:2])
    neighbours = np.eye(LAYERS, k=1) + np.eye(LAYERS, k=-1)
    steps = [np.eye(LAYERS) + _CONDUCTED * (neighbours - np.diag(neighbours.sum(axis=1)))]
    while len(steps) < 2 * LAYERS / _STEP:
        steps.append(steps[-1] @ flow)
    return np.array(steps, dtype=np.float32)


def after_draws(water: Floats, tank_shares: NDArray[np.float64]) -> Floats:
    """Each tank after each of some draws, which make a new last axis."""
    steps = _steps()
    position = np.minimum(tank_shares * LAYERS / _STEP, len(steps) - 1.001)
    whole = position.astype(int)
    part = (position - whole).astype(np.float32)[:, None, None]
    matrices = steps[whole] * (1 - part) + steps[whole + 1] * part
    drawn: Floats = np.ascontiguousarray(water.T - INLET_C) @ np.ascontiguousarray(matrices.transpose(1, 2, 0))
    drawn += INLET_C
    return drawn


def room_k(water: Floats, layer: int, celsius: Floats) -> Floats:
    """The heat that brings all from a layer up to a temperature, in kelvin of the whole tank."""
    return np.asarray(np.maximum(celsius - water[layer:], 0).sum(axis=0) / LAYERS)


def heat(water: Floats, layer: int, heat_k: Floats) -> None:
    """Put heat into a layer, in place. Warmed water rises and mixes with all above it that is cooler."""
    total = heat_k * LAYERS + water[layer]
    level = total.copy()
    for above in range(layer + 1, LAYERS):
        total += water[above]
        np.minimum(level, total / _RANKS[above - layer], out=level)
    np.maximum(water[layer:], level, out=water[layer:])
