"""What the recorder remembers of one load, for a model to start from."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .slots import Slots


@dataclass(frozen=True, slots=True, eq=False)
class Past:
    """Series of one-minute slots, with NaN where nothing is known."""

    slots: Slots
    power_kw: NDArray[np.float64]
    """The mean in each slot: measured, or else the rated power while the device says that it works."""
    temperature_c: NDArray[np.float64]
    """The load's own sensor at each slot's start."""
    outdoor_c: NDArray[np.float64]
    was_off: NDArray[np.bool_] | None = None
    """Where the device is known to have been switched off. Only a load with no thermometer is told."""


def sampled(changes: Sequence[tuple[float, float]], slots: Slots, *, mean: bool) -> NDArray[np.float64]:
    """A sensor's value at each slot's start, or its mean in each, from its changes by POSIX time, oldest first."""
    edges = slots.start.timestamp() + slots.length.total_seconds() * np.arange(slots.count + 1)
    within = [change for change in changes if change[0] < edges[-1]]
    times, values = np.array([(edges[0], np.nan), *within, (edges[-1], np.nan)]).T
    times = np.maximum(times, edges[0])
    if not mean:
        return np.asarray(values[np.searchsorted(times, edges[:-1], side="right") - 1])

    def in_slots(rates: NDArray[np.float64]) -> NDArray[np.float64]:
        return np.diff(np.interp(edges, times, np.cumulative_sum(rates[:-1] * np.diff(times), include_initial=True)))

    known_s = in_slots(np.isfinite(values).astype(np.float64))
    is_known = known_s >= slots.length.total_seconds() / 2
    return np.where(is_known, in_slots(np.nan_to_num(values)) / np.maximum(known_s, 1.0), np.nan)
