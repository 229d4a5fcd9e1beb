"""Corrects the next hours of the forecast by what the meters show."""

import math
from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np

from ...forecast.outlook import Meters, Outlook
from ..types.clock import Timer
from ..types.schedule import Schedule

# A kettle or one cloud should not move the plan.
SMOOTHED_OVER = timedelta(minutes=3)
# Weather lasts longer than what people are doing.
SOLAR_FADES_OVER, BASE_FADES_OVER = timedelta(minutes=90), timedelta(minutes=30)
DEPARTURE_KW = 0.5


class Nowcast:
    """The recent solar power and base load, where the meters tell them."""

    _read_at: Timer | None = None

    def __init__(self) -> None:
        self.solar_kw: float | None = None
        self.base_kw: float | None = None
        self._net_kw: float | None = None
        self._latest: tuple[float | None, float | None, float | None] = (None, None, None)

    def observe(self, meters: Meters, steered_kw: float, now: datetime, *, has_battery: bool) -> None:
        """Take in the meters. `steered_kw` is what our own loads draw."""
        weight = 1 - math.exp(-(now - (self._read_at or now)) / SMOOTHED_OVER)
        battery_kw = meters.battery_kw if has_battery else 0.0
        latest = (
            None if meters.solar_kw is None else max(meters.solar_kw, 0.0),
            None if meters.house_kw is None else max(meters.house_kw - steered_kw, 0.0),
            None if meters.grid_kw is None or battery_kw is None else meters.grid_kw - battery_kw - steered_kw,
        )
        # It was the previous reading that held since then.
        self.solar_kw, self.base_kw, self._net_kw = (
            new if new is None or mean is None or held is None else mean + weight * (held - mean)
            for mean, held, new in zip((self.solar_kw, self.base_kw, self._net_kw), self._latest, latest, strict=True)
        )
        self._latest, self._read_at = latest, now

    def _now_kw(self, solar_kw: float, base_kw: float, *, has_solar: bool) -> tuple[float, float]:
        """Solar power and base load now, with the forecast's filling in what no meter tells."""
        solar_kw = solar_kw if self.solar_kw is None else self.solar_kw
        if self.base_kw is not None or self._net_kw is None:
            return solar_kw, base_kw if self.base_kw is None else self.base_kw
        if self.solar_kw is None and has_solar and self._net_kw < base_kw - solar_kw:
            return base_kw - self._net_kw, base_kw
        return solar_kw, max(self._net_kw + solar_kw, 0.0)

    def correct(self, outlook: Outlook) -> Outlook:
        """Start from the measured values, and fade into the forecast."""
        solar, base = outlook.solar_kw, outlook.base_kw
        solar_kw, base_kw = self._now_kw(solar[0], base[0], has_solar=bool(solar.any()))
        ahead = np.arange(outlook.slots.count)
        solar_fade = np.exp(-ahead * (outlook.slots.length / SOLAR_FADES_OVER))
        base_fade = np.exp(-ahead * (outlook.slots.length / BASE_FADES_OVER))
        if solar[0] > 0:
            # More sun than expected doesn't put the sunset off.
            solar_fade *= np.minimum(solar / solar[0], 1.0)
        return replace(
            outlook,
            solar_kw=np.maximum(solar + (solar_kw - solar[0]) * solar_fade, 0.0).round(3),
            base_kw=np.maximum(base + (base_kw - base[0]) * base_fade, 0.0).round(3),
        )

    def departs_from(self, schedule: Schedule, now: datetime) -> bool:
        """Whether the plan counts on a surplus or a load that is no longer so."""
        if (slot := schedule.slot_at(now)) is None:
            return False
        planned_solar_kw, planned_base_kw = schedule.solar_kw[slot], schedule.base_kw[slot]
        solar_kw, base_kw = self._now_kw(planned_solar_kw, planned_base_kw, has_solar=any(schedule.solar_kw))
        return abs((base_kw - solar_kw) - (planned_base_kw - planned_solar_kw)) >= DEPARTURE_KW
