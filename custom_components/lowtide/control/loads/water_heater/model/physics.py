"""A hot-water tank's physics and use, from what its owner knows."""

import numpy as np

WATER_KWH_PER_LITRE_K = 0.001163
SURROUNDINGS_C = 18.0
# Cooler water is too cold for a shower.
USABLE_C = 40.0
HEAT_PUMP_COP = 2.8
# A 200 L tank at 60 °C loses about 2 kWh a day. Losses grow with the surface.
LOSS_KW_PER_K_AT_200_L = 0.002
# A person uses about 50 L a day at 45 °C, heated from 10 °C.
DRAW_KWH_PER_PERSON_DAY = 50 * (45 - 10) * WATER_KWH_PER_LITRE_K
# Relative use by local hour: next to none at night, and peaks for morning and evening showers.
USE_BY_HOUR = np.array([1, 1, 1, 1, 1, 3, 9, 12, 8, 5, 4, 4, 4, 4, 3, 3, 4, 5, 8, 9, 8, 7, 5, 2])


def capacity_kwh_per_k(litres: float) -> float:
    """The heat that warms the tank by one degree."""
    return litres * WATER_KWH_PER_LITRE_K


def loss_kw_per_k(litres: float) -> float:
    """The standing loss, per degree above the surroundings."""
    return float(LOSS_KW_PER_K_AT_200_L * (litres / 200) ** (2 / 3))
