"""What the recorder remembers of one load, for a model to start from."""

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
