"""The panel's output from the weather."""

import numpy as np

from custom_components.lowtide.engine.series import Series

from . import parameters as p
from .data import HOURS, Data

CELL_RISE_K_PER_W_M2 = 25 / 800
"""A cell runs 25 K above the air in 800 W/m²."""


def panel_kw(data: Data, day: int) -> Series:
    """Each hour's output of a panel that faces south under an evenly bright sky. Day 0 is 1 January."""
    declination = np.radians(23.45) * np.sin(2 * np.pi * (day + 285) / 365)
    season = 2 * np.pi * (day - 80) / 364
    equation_of_time_hours = (9.87 * np.sin(2 * season) - 7.53 * np.cos(season) - 1.5 * np.sin(season)) / 60
    solar_hour = np.arange(HOURS) + 0.5 + p.LONGITUDE / 15 - p.UTC_OFFSET_HOURS + equation_of_time_hours
    # A panel tilted to the south lies parallel to level ground that much nearer the equator.
    tilt = np.radians(p.PANEL_TILT_DEGREES)
    latitude, hour_angle = np.radians(p.LATITUDE) - tilt, np.radians(15 * (solar_hour - 12))
    incidence = np.sin(latitude) * np.sin(declination) + np.cos(latitude) * np.cos(declination) * np.cos(hour_angle)
    w_per_m2 = (
        data.direct_w_per_m2[day] * incidence.clip(min=0)
        + data.diffuse_w_per_m2[day] * (1 + np.cos(tilt)) / 2
        + data.global_w_per_m2[day] * p.GROUND_ALBEDO * (1 - np.cos(tilt)) / 2
    )
    cell_c = data.outdoor_c[day] + CELL_RISE_K_PER_W_M2 * w_per_m2
    efficiency = p.PANEL_EFFICIENCY * p.SYSTEM_EFFICIENCY * (1 - p.PANEL_LOSS_PER_K * (cell_c - 25))
    return np.asarray(w_per_m2 * p.PANEL_M2 * efficiency / 1000)
