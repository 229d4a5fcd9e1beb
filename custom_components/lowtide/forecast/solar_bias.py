"""How a solar forecast differs from what the panels really give: too high or low, and shaded at some hours."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, tzinfo

import numpy as np
from numpy.typing import NDArray

from .slots import Slots

LEAST_FACTOR, MOST_FACTOR = 0.3, 1.7
# The forecast counts as right on this many days, and each hour as like the whole day in this many peak hours.
PRIOR_DAYS, PRIOR_HOURS = 2.0, 2.0
# A day of snow or of a tripped inverter counts as no further than this from the middle day.
OUTLIER_RATIO = 1.5
ERROR_DAYS = 7
# Half of any error beyond this share is taken off the forecast, up to the largest margin.
USUAL_ERROR_SHARE, LARGEST_MARGIN = 0.3, 0.2


@dataclass(slots=True, kw_only=True)
class SolarHour:
    """One hour's mean power, as it was forecast before it began, as corrected then, and as measured."""

    start: datetime
    forecast_kw: float
    corrected_kw: float
    measured_kw: float | None = None


@dataclass(frozen=True, slots=True, eq=False)
class SolarBias:
    """The correction for each hour of the day in UTC, and how wrong the corrected forecast has been on a day."""

    factors: NDArray[np.float64]
    error_kwh: float | None = None
    margin: float = 0.0

    def corrected(self, forecast_kw: NDArray[np.float64], slots: Slots) -> NDArray[np.float64]:
        """The forecast with its bias taken out."""
        first = slots.start.astimezone(UTC)
        middles = first.hour + first.minute / 60 + (np.arange(slots.count) + 0.5) * slots.hours
        return forecast_kw * np.asarray(np.interp(middles, np.arange(24) + 0.5, self.factors, period=24))


def fit_bias(hours: Sequence[SolarHour], zone: tzinfo) -> SolarBias:
    """Fit the hours that have been measured."""
    known = [hour for hour in hours if hour.measured_kw is not None]
    if not known:
        return SolarBias(np.ones(24))
    forecast, corrected, measured = np.array([(h.forecast_kw, h.corrected_kw, h.measured_kw) for h in known]).T
    _, day = np.unique([hour.start.astimezone(zone).toordinal() for hour in known], return_inverse=True)
    day_kwh, measured_day_kwh = np.bincount(day, forecast), np.bincount(day, measured)
    ratios = measured_day_kwh / np.maximum(day_kwh, 1e-6)
    middle = float(np.median(ratios))
    tamed = measured + forecast * (ratios.clip(middle / OUTLIER_RATIO, middle * OUTLIER_RATIO) - ratios)[day]
    prior_kwh = PRIOR_DAYS * day_kwh.max()
    overall = (tamed.sum() + prior_kwh) / (forecast.sum() + prior_kwh)
    of_day, prior_kwh = [hour.start.astimezone(UTC).hour for hour in known], PRIOR_HOURS * forecast.max()
    factors = (np.bincount(of_day, tamed, 24) + overall * prior_kwh) / (np.bincount(of_day, forecast, 24) + prior_kwh)
    expected_kwh = np.bincount(day, corrected)[-ERROR_DAYS:]
    error_kwh = float(np.abs(expected_kwh - measured_day_kwh[-ERROR_DAYS:]).mean())
    excess = error_kwh / max(float(expected_kwh.mean()), 1e-6) - USUAL_ERROR_SHARE
    margin = min(max(excess / 2, 0.0), LARGEST_MARGIN) * min(len(day_kwh) / ERROR_DAYS, 1.0)
    return SolarBias(factors.clip(LEAST_FACTOR, MOST_FACTOR), error_kwh, margin)
