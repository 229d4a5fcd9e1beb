"""The arrays that the engine passes around. Each has one value per slot."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

type Series = NDArray[np.float64]
type Flags = NDArray[np.bool_]
type Indices = NDArray[np.intp]
type Schedule = Mapping[str, Series]
"""Each load's power in kW, by name."""

TOLERANCE = 1e-6
"""Kilowatts, kilowatt-hours or kelvins that count as rounding."""


def padded(values: Sequence[float | None], slots: int, default: float) -> Series:
    """Make a series of a list from slot 0, which may be short or have gaps."""
    series = np.full(slots, float(default))
    series[: len(values)] = [default if value is None else value for value in values[:slots]]
    return series
