"""The tank as the dynamic program sees it: hot water on top of cooler water, and a grid of such states."""

from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
from numpy.typing import NDArray

from .layers import Floats
from .physics import INLET_C, SLOT_HOURS, SURROUNDINGS_C, USABLE_C, Vessel

type Zones = tuple[float, float, float]
"""The share of hot water, its temperature, and the temperature under it."""

SHAPE = (11, 7, 6)
STATES = SHAPE[0] * SHAPE[1] * SHAPE[2]
_STRIDES = np.array([SHAPE[1] * SHAPE[2], SHAPE[2], 1])
# Part of the hot water is lost to the blurred edge between the zones, as in the layered model.
_DELIVERED_SHARE = 0.88
# Water counts as hot by degrees, across this span around the usable temperature.
_EDGE_FROM_C, _EDGE_K = USABLE_C - 2, 5.0
# Of the heat that a cold draw lacks, this share is still had from the lukewarm water.
_LUKEWARM_SHARE = 0.6


@dataclass(frozen=True)
class ZonedTank:
    """Heat enters at the bottom. A tank with an upper element recovers sooner, so this errs on the safe side."""

    vessel: Vessel
    """Of the water that can be heated."""
    max_c: float
    is_stirred: bool
    stops_when_full: bool
    """Lowtide ends each heating, so the next is a new start. Otherwise the tank's own thermostat does."""

    @cached_property
    def usable_c(self) -> float:
        """The least temperature of hot water. A tank that is kept cooler than a shower has its own."""
        return max(min(USABLE_C, self.max_c - 5), INLET_C + 1)

    @cached_property
    def _grid(self) -> tuple[Zones, Zones]:
        """Where each axis begins, and its step."""
        hot_k, low_k = max(self.max_c - self.usable_c, 1), self.usable_c - INLET_C
        return (0.0, self.usable_c, INLET_C), (1 / (SHAPE[0] - 1), hot_k / (SHAPE[1] - 1), low_k / (SHAPE[2] - 1))

    def states(self) -> list[Zones]:
        """Every state of the grid."""
        shares, hots, lows = ([a + step * i for i in range(n)] for a, step, n in zip(*self._grid, SHAPE, strict=True))
        return list(product(shares, hots, lows))

    def move(self, zones: Zones, draw_kwh: float, *, on: bool) -> tuple[Zones, float, float]:
        """The state a slot later, the electricity taken, and the heat that was drawn when none was hot."""
        vessel, (share, hot_c, low_c) = self.vessel, zones
        capacity, lost = vessel.capacity_kwh_per_k, vessel.lost_share
        hot_c, low_c = hot_c - (hot_c - SURROUNDINGS_C) * lost, low_c - (low_c - SURROUNDINGS_C) * lost
        mean_c = share * hot_c + (1 - share) * low_c
        if hot_c < self.usable_c:
            share = 0.0
        if self.is_stirred:
            cold_kwh = min(max(draw_kwh - (mean_c - self.usable_c) * capacity, 0.0), draw_kwh)
            share = 0.0
        else:
            full_kwh = capacity * (hot_c - INLET_C) * _DELIVERED_SHARE
            cold_kwh = max(draw_kwh - share * full_kwh, 0.0)
            share = max(share - draw_kwh / full_kwh, 0.0)
        mean_c = max(mean_c - (draw_kwh - cold_kwh * (1 - _LUKEWARM_SHARE)) / capacity, INLET_C)
        heat_k = min(vessel.k_per_hour * SLOT_HOURS, max(self.max_c - mean_c, 0.0)) if on else 0.0
        mean_c += heat_k
        taken_kwh = heat_k * capacity / vessel.heat_per_kw
        low_c = (mean_c - share * hot_c) / (1 - share) if share < 1 else mean_c
        if low_c >= self.usable_c + (share > 0):
            return (1.0, mean_c, self.usable_c), taken_kwh, cold_kwh
        return (share, hot_c, low_c), taken_kwh, cold_kwh

    def zones_of(self, layers_c: Floats) -> Floats:
        """The states of tanks in layers, along the last axis."""
        is_hot = ((layers_c - (_EDGE_FROM_C + self.usable_c - USABLE_C)) / _EDGE_K).clip(1e-4, 1 - 1e-4)
        hot, hot_sum = is_hot.sum(axis=0), (layers_c * is_hot).sum(axis=0)
        low_c = (layers_c * (1 - is_hot)).sum(axis=0) / (len(layers_c) - hot)
        return np.array([hot / len(layers_c), hot_sum / hot, low_c])

    def corners(self, zones: Floats) -> tuple[NDArray[np.intp], Floats]:
        """The four grid states around each state, and their weights. A simplex has half the corners of a cube."""
        first, step = (np.array(values)[:, None] for values in self._grid)
        position = ((zones - first) / step).clip(0, np.array(SHAPE)[:, None] - 1.0001)
        cell = position.astype(np.intp)
        part = position - cell
        order = np.argsort(-part, axis=0)
        base, edges = _STRIDES @ cell, np.take_along_axis(part, order, axis=0)
        weights = np.array([1 - edges[0], edges[0] - edges[1], edges[1] - edges[2], edges[2]], dtype=np.float32)
        return np.vstack([base, base + _STRIDES[order].cumsum(axis=0)]), weights

    def value_at(self, values: Floats, zones: Zones) -> float:
        """Interpolate as `corners` does, for one state: many times faster than arrays are for that."""
        index, edges = 0, []
        for value, first, step, count, stride in zip(zones, *self._grid, SHAPE, _STRIDE_LIST, strict=True):
            position = min(max((value - first) / step, 0.0), count - 1.0001)
            index += int(position) * stride
            edges.append((position % 1, stride))
        total = before = values.item(index)
        for part, stride in sorted(edges, reverse=True):
            index += stride
            after = values.item(index)
            total, before = total + part * (after - before), after
        return total


_STRIDE_LIST: list[int] = _STRIDES.tolist()
