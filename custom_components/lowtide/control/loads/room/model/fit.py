"""Fits a building to a room's log, on the errors of its forecasts up to six hours ahead.

From each quarter-hour of the log the air's temperature is forecast, given the heat and the weather that followed. A fit
one step ahead would spend itself on the thermostat's swing, and a plan lives on what happens over hours.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ....types.series import Series
from .building import WAVES, Building
from .log import Observations

HORIZONS = np.array([1, 4, 12, 24])
"""In slots."""
LONGEST = int(HORIZONS[-1])

# The terms say how the building differs from the assumed one. First come the logarithms of the factors on the air, the
# mass, their coupling and the two losses. The gains follow, in kelvin of the assumed loss: mean, sun and waves.
_FACTORS = 5
_DOUBT = np.array([0.7, 0.7, 0.7, 0.6, 0.6, 4.0, 6.0, *np.repeat(4.0 / np.arange(1, WAVES + 1), 2)])
TERMS = len(_DOUBT)
_MOST_DOUBTS = 3.5
_NUDGE = 1e-4
_HALF_LIFE_SLOTS = 7 * 96
# An open window or a lit stove counts less, the further it is beyond so many usual errors.
_OUTLIER_FROM = 2.5
_LEAST_ERROR_K = 0.05
# Under a thermostat the air hardly moves, so errors in kelvin favour a building that no heat moves. Errors in kW favour
# a light one, since the sun moves the air with no heat at all. Half way between is truest to OCHRE's house.
_TOWARD_KW = 0.5
# Forecasts that overlap tell the same thing many times. About this many of them count as one.
_OVERLAP = 24


@dataclass(frozen=True, slots=True, eq=False)
class Hindcast:
    """How a building explains a log."""

    mass_c: Series
    """At each slot's end."""
    errors_k: Series
    """Measured less forecast, with a row for each horizon, and a column for each slot but the first."""
    k_per_kw: Series
    """For each horizon, what a steady kW into the air does in that time."""


def building_of(assumed: Building, terms: Series) -> Building:
    """The building that the terms describe."""
    air, mass, coupling, air_loss, mass_loss = np.exp(terms[:_FACTORS]).tolist()
    gain_kw, sun_kw, *waves_kw = (terms[_FACTORS:] * assumed.loss_kw_per_k).tolist()
    return replace(
        assumed,
        air_kwh_per_k=assumed.air_kwh_per_k * air,
        mass_kwh_per_k=assumed.mass_kwh_per_k * mass,
        coupling_kw_per_k=assumed.coupling_kw_per_k * coupling,
        air_loss_kw_per_k=assumed.air_loss_kw_per_k * air_loss,
        mass_loss_kw_per_k=assumed.mass_loss_kw_per_k * mass_loss,
        gain_kw=assumed.gain_kw + gain_kw,
        sun_kw=assumed.sun_kw + sun_kw,
        waves_kw=tuple(np.add(assumed.waves_kw, waves_kw).tolist()),
    )


def hindcast(building: Building, seen: Observations) -> Hindcast:
    """Follow the mass through the log, and forecast the air from each slot."""
    keep, per_kw = building.step(seen.slots.hours)
    rises_k = per_kw @ building.inflows_kw(seen.heat_kw, seen.outdoor_c, building.gains_kw(seen.waves, seen.sun))
    pushes_k = rises_k[1] + keep[1, 0] * np.append(seen.air_c[0], seen.air_c[:-1])
    # The mass starts where the first hours would keep it.
    pushes_k[0] = pushes_k[:LONGEST].mean() / (1 - keep[1, 1])
    mass_c = _fading_sum(pushes_k, keep[1, 1])
    misses_k = seen.air_c[1:] - keep[0] @ np.array([seen.air_c[:-1], mass_c[:-1]]) - rises_k[0, 1:]
    # The system is linear, so a forecast's error is the sum of what is left of each slot's miss.
    left = building.kept(np.arange(LONGEST) * seen.slots.hours).T
    within = np.arange(LONGEST) < HORIZONS[:, None]
    return Hindcast(
        mass_c=mass_c,
        errors_k=(within * left[:, 0]) @ _latest_first(misses_k * seen.is_known, 0.0),
        k_per_kw=within @ left @ per_kw[:, 0],
    )


def counted(seen: Observations) -> Series:
    """How much each of a hindcast's errors counts: not at all across a gap, and less with its age."""
    is_whole = _latest_first(seen.is_known.astype(float), 0.0).cumprod(axis=0)[HORIZONS - 1]
    return np.asarray(is_whole * 0.5 ** (np.arange(len(seen.is_known))[::-1] / _HALF_LIFE_SLOTS))


def improved(assumed: Building, terms: Series, seen: Observations) -> Series:
    """Take one Gauss-Newton step toward the most probable terms. It is short enough for the control loop."""
    now, weights = hindcast(building_of(assumed, terms), seen), counted(seen)
    usual_k = np.array([_usual(errors[row > 0]) for errors, row in zip(now.errors_k, weights, strict=True)])[:, None]
    weights /= 1 + (now.errors_k / usual_k / _OUTLIER_FROM) ** 2
    scale = np.sqrt(weights / _OVERLAP) / usual_k

    def residuals(at: Series) -> Series:
        tried = hindcast(building_of(assumed, at), seen)
        errors = tried.errors_k * (now.k_per_kw / tried.k_per_kw)[:, None] ** _TOWARD_KW
        return np.append(errors * scale, at / _DOUBT)

    here = residuals(terms)
    slopes = np.array([(residuals(terms + nudge) - here) / _NUDGE for nudge in _NUDGE * np.eye(TERMS)])
    step = np.linalg.solve(slopes @ slopes.T, -slopes @ here)
    for share in (1.0, 0.5, 0.2, 0.05):
        tried = (terms + share * step).clip(-_MOST_DOUBTS * _DOUBT, _MOST_DOUBTS * _DOUBT)
        if np.square(residuals(tried)).sum() < here @ here:
            return np.asarray(tried)
    return terms


def _usual(errors_k: Series) -> float:
    """A standard deviation that outliers don't move."""
    return max(1.48 * float(np.median(np.abs(errors_k))), _LEAST_ERROR_K) if len(errors_k) else 1.0


def _latest_first(values: Series, before: float) -> Series:
    """For each slot a column: its value, and those of the slots before it."""
    return sliding_window_view(np.append(np.full(LONGEST - 1, before), values), LONGEST).T[::-1]


def _fading_sum(pushes: Series, keep: float) -> Series:
    """Solve `x[k] = keep × x[k − 1] + pushes[k]`, by doubling."""
    sums, shift = pushes.copy(), 1
    while shift < len(sums):
        sums[shift:] += keep**shift * sums[:-shift]
        shift *= 2
    return sums
