"""The settings of what the grid operator charges for and allows: peaks, limits, dimming and a second meter."""

import math
from dataclasses import dataclass
from datetime import timedelta
from typing import Self

from ..engine.shortfall import BATTERY
from ..forecast.peak_tariff import IN_FULL, PeakTariff, Step
from ..forecast.tariff import Tariff, Timetable
from .parts import Part, ids, months, number, period, tariff
from .values import to_number

# §14a EnWG, as the Bundesnetzagentur's ruling BK6-22-300 sets it: the first device keeps 4.2 kW, and each other a
# share of that, which falls from 0.8 with two devices by 0.05 for each further one, to 0.45 with nine or more.
_DIMMED_DEVICE_KW = 4.2
_SHARE_OF_TWO, _SHARE_STEP, _LEAST_SHARE = 0.8, 0.05, 0.45


@dataclass(frozen=True, slots=True)
class Signal:
    """An entity that sets a limit: by its value in W or kW, or else by being on or off."""

    entity_id: str
    limit_kw: float | None
    """The limit that an entity which is on or off stands for."""
    is_inverted: bool


@dataclass(frozen=True, slots=True)
class LimitConfig:
    """Limits on the whole home's import that come and go. The lowest counts, the main fuse's included."""

    timetable: Timetable
    signal: Signal | None

    @classmethod
    def from_part(cls, part: Part) -> Self | None:
        """Read the form."""
        periods = tuple(period(row, number(row, "limit_kw")) for row in part.get("periods", ()))
        signal = _signal(part, to_number(part.get("limit_kw")))
        return cls(Timetable(math.inf, periods), signal) if periods or signal else None


@dataclass(frozen=True, slots=True)
class DimmingConfig:
    """A limit on what some loads together take from the grid, while the grid operator signals it."""

    signal: Signal
    dimmed_ids: tuple[str, ...]
    """Loads, and the battery by its name."""

    @classmethod
    def from_part(cls, part: Part) -> Self | None:
        """Read the form."""
        dimmed_ids = ids(part, "loads") + ((BATTERY,) if part.get("battery") else ())
        devices = len(dimmed_ids)
        share = max(_SHARE_OF_TWO - _SHARE_STEP * (devices - 2), _LEAST_SHARE)
        signal = _signal(part, number(part, "limit_kw", round(_DIMMED_DEVICE_KW * (1 + (devices - 1) * share), 3)))
        return cls(signal, dimmed_ids) if signal and devices else None


@dataclass(frozen=True, slots=True)
class OwnMeterConfig:
    """Loads on a meter of their own."""

    load_ids: tuple[str, ...]
    tariff: Tariff
    supply: Timetable
    """1 while the meter has power, and else 0."""
    is_in_readings: bool
    """The home's power sensors and energy meters measure these loads too."""

    @classmethod
    def from_part(cls, part: Part) -> Self | None:
        """Read the form."""
        if not (load_ids := ids(part, "loads")):
            return None
        hours = tuple(period(row, 1.0) for row in part.get("supply", ()))
        return cls(load_ids, tariff(part), Timetable(0.0 if hours else 1.0, hours), part.get("in_readings", False))


def peak_tariff(part: Part) -> PeakTariff | None:
    """Read the form of the peak charge."""
    times, rates = part.get("times", {}), part.get("rates", {})
    steps = tuple(
        Step(number(row, "from_kw"), to_number(row.get("amount")), to_number(row.get("price_per_kw")), months(row))
        for row in rates.get("steps", ())
    )
    if not (price_per_kw := number(part, "price_per_kw")) and not steps:
        return None
    periods = tuple(period(row, number(row, "percent", 100) / 100) for row in times.get("periods", ()))
    # Bills name either the hours that count, or those that count less.
    other_percent = 0 if any(one.value >= 1 for one in periods) else 100
    return PeakTariff(
        price_per_kw=price_per_kw,
        window=timedelta(minutes=number(part, "window_minutes", 60)),
        top_days=round(number(part, "top_days", 1)),
        minimum_kw=number(part, "minimum_kw"),
        billing_day=round(number(part, "billing_day", 1)),
        weights=Timetable(number(times, "other_percent", other_percent) / 100, periods) if periods else IN_FULL,
        steps=tuple(sorted(steps, key=lambda step: step.from_kw)),
        is_per_day=rates.get("per_day", False),
    )


def _signal(part: Part, limit_kw: float | None) -> Signal | None:
    return Signal(part["entity"], limit_kw, part.get("inverted", False)) if "entity" in part else None
