"""A heated or cooled space's physics, from what its owner knows."""

from enum import StrEnum

import numpy as np

from ....types.series import Series
from .building import Building


class Insulation(StrEnum):
    """How well a building keeps its temperature."""

    GOOD = "good"
    AVERAGE = "average"
    POOR = "poor"


LOSS_KW_PER_K_M2 = {Insulation.GOOD: 0.0006, Insulation.AVERAGE: 0.0012, Insulation.POOR: 0.0022}
# People, appliances and daylight.
GAIN_KW_PER_M2 = 0.004
# With no outdoor temperature, expect a day on which the unit has work to do.
ASSUMED_OUTDOOR_HEATING_C, ASSUMED_OUTDOOR_COOLING_C = 5.0, 28.0
# Carnot, at the usual lifts of 35 to 45 K: the share of its efficiency that a heat pump loses for each further kelvin.
COP_LOST_PER_K = 0.025


def assumed_building(area_m2: float, insulation: Insulation, *, heated_floor: bool) -> Building:
    """The physics that a size suggests.

    The mass is the skin of the walls, which follows within hours, or else a screed of 6.5 cm with what it touches.
    A heated floor gives off 11 W for each m² and kelvin (EN 1264), and loses little downward.
    """
    if area_m2 <= 0:
        raise ValueError("the floor area must be above 0")
    loss_kw_per_k, through_mass = area_m2 * LOSS_KW_PER_K_M2[insulation], 0.1 if heated_floor else 0.4
    return Building(
        air_kwh_per_k=area_m2 * (0.02 if heated_floor else 0.01),
        mass_kwh_per_k=area_m2 * (0.05 if heated_floor else 0.035),
        coupling_kw_per_k=area_m2 * 0.011,
        air_loss_kw_per_k=loss_kw_per_k * (1 - through_mass),
        mass_loss_kw_per_k=loss_kw_per_k * through_mass,
        gain_kw=area_m2 * GAIN_KW_PER_M2,
        mass_share=float(heated_floor),
    )


def heating_cop(outdoor_c: Series) -> Series:
    """Heat per unit of electricity, for a usual air-source heat pump."""
    return np.interp(outdoor_c, [-20, -7, 7, 15], [1.5, 2.5, 3.7, 4.4])


def cooling_cop(outdoor_c: Series) -> Series:
    """Heat removed per unit of electricity, for a usual air conditioner."""
    return np.interp(outdoor_c, [20, 35, 46], [4.4, 3.2, 2.2])


def heating_draw(outdoor_c: Series) -> Series:
    """What a compressor of fixed speed draws, as a share of its rating at 7 °C. It pumps thinner gas in frost."""
    return np.interp(outdoor_c, [-20, 7, 15], [0.75, 1.0, 1.05])


def cooling_draw(outdoor_c: Series) -> Series:
    """The same for cooling, rated at 35 °C. It works against more pressure on a hot day."""
    return np.interp(outdoor_c, [20, 35, 46], [0.78, 1.0, 1.2])
