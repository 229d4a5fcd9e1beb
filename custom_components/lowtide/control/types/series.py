"""One number for each slot."""

import numpy as np
from numpy.typing import NDArray

type Series = NDArray[np.float64]


def rounded(series: Series, digits: int = 5) -> tuple[float, ...]:
    """A series in the precision that is worth storing."""
    return tuple((np.round(series, digits) + 0.0).tolist())
