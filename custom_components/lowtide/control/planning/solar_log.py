"""Sets each hour's solar forecast beside what was produced, and corrects the next forecasts by that."""

import math
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta, tzinfo

from ...forecast.outlook import Outlook
from ...forecast.profile import History
from ...forecast.solar_bias import SolarHour, fit_bias
from ..types.wall_clock import HOUR, MINUTE, floor_to

KEPT_FOR = timedelta(days=14)
LEAST_KW = 0.02
LEAST_COVERED = 45 * MINUTE
LONGEST_STEP = 20 * MINUTE


@dataclass(slots=True, kw_only=True)
class SolarLogState:
    """What is stored of the solar forecast's record."""

    hours: list[SolarHour] = field(default_factory=list)


class SolarLog:
    """Takes production from the live meter, and else from the energy meter's statistics."""

    def __init__(self, state: SolarLogState, zone: tzinfo) -> None:
        self.state = state
        self.bias = fit_bias(state.hours, zone)
        self._held: tuple[datetime, float] | None = None
        self._hour: datetime | None = None
        self._kwh = 0.0
        self._covered = timedelta(0)
        self._forecast: History | None = None

    def reset(self, zone: tzinfo) -> None:
        """Trust the forecast as it comes."""
        self.state.hours.clear()
        self.bias = fit_bias((), zone)

    def forecast_kw(self, now: datetime) -> float | None:
        """Return the corrected forecast that the last plan began from, or None if that knew of no sun at all."""
        kw = self._forecast.at(now) if self._forecast else math.nan
        return kw if math.isfinite(kw) else None

    def observe(self, solar_kw: float | None, now: datetime, *, doubted_since: datetime | None) -> None:
        """Take in the meter. Hours in which it was frozen, or the panels were held back, say nothing of the sun."""
        hour = floor_to(now, HOUR)
        if self._held and timedelta(0) <= now - self._held[0] <= LONGEST_STEP:
            self._kwh += self._held[1] * ((now - self._held[0]) / HOUR)
            self._covered += now - self._held[0]
        if hour != self._hour:
            for ended in self.state.hours:
                if ended.start == self._hour and self._covered >= LEAST_COVERED:
                    ended.measured_kw = round(self._kwh / (self._covered / HOUR), 3)
            self._hour, self._kwh, self._covered = hour, 0.0, timedelta(0)
        if doubted_since:
            self.state.hours = [one for one in self.state.hours if not doubted_since - HOUR < one.start <= hour]
        self._held = None if solar_kw is None else (now, max(solar_kw, 0.0))

    def correct(self, outlook: Outlook, zone: tzinfo) -> Outlook:
        """Note what is forecast for the next hour, and return the outlook without its bias."""
        slots, produced = outlook.slots, outlook.produced
        coming = floor_to(slots.start, HOUR) + HOUR
        hours = [hour for hour in self.state.hours if coming - KEPT_FOR <= hour.start < coming]
        for hour in hours:
            if hour.measured_kw is None and produced and math.isfinite(kw := produced.at(hour.start)):
                hour.measured_kw = round(max(kw, 0.0), 3)
        # A day in progress would pass for a whole one with little error.
        today = slots.start.astimezone(zone).date()
        self.bias = fit_bias([hour for hour in hours if hour.start.astimezone(zone).date() < today], zone)
        corrected_kw = self.bias.corrected(outlook.solar_kw, slots)
        self._forecast = History(slots, corrected_kw) if corrected_kw.any() else None
        part = slice(slots.index_at(coming), slots.index_at(coming + HOUR))
        if part.stop <= slots.count and (forecast_kw := float(outlook.solar_kw[part].mean())) >= LEAST_KW:
            mean_kw = round(float(corrected_kw[part].mean()), 3)
            hours.append(SolarHour(start=coming, forecast_kw=round(forecast_kw, 3), corrected_kw=mean_kw))
        self.state.hours = hours
        return replace(outlook, solar_kw=corrected_kw * (1 - self.bias.margin))
