"""A heated or cooled space's physics, from what its owner knows."""

from enum import StrEnum

import numpy as np
from numpy.typing import NDArray


class Insulation(StrEnum):
    """How well a building keeps its temperature."""

    GOOD = "good"
    AVERAGE = "average"
    POOR = "poor"


LOSS_KW_PER_K_M2 = {Insulation.GOOD: 0.0006, Insulation.AVERAGE: 0.0012, Insulation.POOR: 0.0022}
# Air, furniture and the skin of the walls: the part of a building that follows within hours.
CAPACITY_KWH_PER_K_M2 = 0.045
# People, appliances and daylight.
GAIN_KW_PER_M2 = 0.004
# With no outdoor temperature, expect a day on which the unit has work to do.
ASSUMED_OUTDOOR_HEATING_C, ASSUMED_OUTDOOR_COOLING_C = 5.0, 28.0


def heating_cop(outdoor_c: NDArray[np.float64]) -> NDArray[np.float64]:
    """Heat per unit of electricity, for a usual air-source heat pump."""
    return np.interp(outdoor_c, [-20, -7, 7, 15], [1.5, 2.5, 3.7, 4.4])


def cooling_cop(outdoor_c: NDArray[np.float64]) -> NDArray[np.float64]:
    """Heat removed per unit of electricity, for a usual air conditioner."""
    return np.interp(outdoor_c, [20, 35, 46], [4.4, 3.2, 2.2])
