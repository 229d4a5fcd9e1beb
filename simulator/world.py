"""All that happens to a home from outside: prices, weather, and what its people do."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import lru_cache
from random import Random
from statistics import fmean
from typing import Literal, NamedTuple

QUARTER_HOUR = timedelta(minutes=15)
HOUR = timedelta(hours=1)
QUARTERS_PER_DAY = 96
TOMORROW_IS_PUBLISHED_AT = time(13)
VAT = 0.19


@dataclass(frozen=True, kw_only=True)
class Day:
    """One day by the local clock, in 96 quarter-hours. When the clocks go back, the same hour plays twice."""

    spot_eur_per_kwh: Sequence[float]
    solar_kw: Sequence[float]
    base_load_kw: Sequence[float]
    outdoor_c: Sequence[float]
    tap_litres: Mapping[int, float]
    """Mixed water by minute of the day. Minutes with no draw are left out."""


class Conditions(NamedTuple):
    """What is really so at one moment."""

    solar_kw: float
    base_load_kw: float
    outdoor_c: float
    tap_litres_per_minute: float


class Price(NamedTuple):
    """One quarter-hour's prices."""

    start: datetime
    end: datetime
    import_eur_per_kwh: float
    export_eur_per_kwh: float


class World:
    """The truth at any moment, and the part of it that a home could know beforehand."""

    def __init__(
        self,
        *,
        label: Literal["generated", "replayed"],
        zone: tzinfo,
        day: Callable[[date], Day],
        cycles_kw: Mapping[str, Sequence[Sequence[float]]],
        seed: int = 0,
        vat: float = VAT,
        surcharge_eur_per_kwh: float = 0.05,
    ) -> None:
        self.label = label
        self.zone = zone
        self.day = lru_cache(maxsize=8)(day)
        self.cycles_kw = cycles_kw
        self.seed = seed
        self.vat = vat
        self.surcharge_eur_per_kwh = surcharge_eur_per_kwh

    def conditions(self, at: datetime) -> Conditions:
        """The weather and the household's demand."""
        day, minute = self._locate(at)
        quarter = minute // 15
        return Conditions(
            day.solar_kw[quarter], day.base_load_kw[quarter], day.outdoor_c[quarter], day.tap_litres.get(minute, 0)
        )

    def price(self, at: datetime) -> Price:
        """The prices of the quarter-hour that holds this moment, published or not. Export earns the spot price."""
        day, minute = self._locate(at)
        spot = day.spot_eur_per_kwh[minute // 15]
        start = datetime.fromtimestamp(at.timestamp() // 900 * 900, UTC)
        retail = spot * (1 + self.vat) + self.surcharge_eur_per_kwh
        return Price(start, start + QUARTER_HOUR, round(retail, 5), round(spot, 5))

    def published_until(self, now: datetime) -> datetime:
        """The end of today and, from 13:00, of tomorrow."""
        local = now.astimezone(self.zone)
        days = 2 if local.time() >= TOMORROW_IS_PUBLISHED_AT else 1
        return datetime.combine(local.date() + timedelta(days=days), time(), self.zone).astimezone(UTC)

    def published_prices(self, now: datetime) -> list[Price]:
        """The prices from the last midnight on, as far as they are published."""
        until = self.published_until(now)
        return [self.price(start) for start in self._starts(now, 2, QUARTER_HOUR) if start < until]

    def solar_forecast_kw(self, now: datetime) -> dict[datetime, float]:
        """The mean power of each hour of three days from last midnight. It is too hopeful, and off by the day."""
        return {
            start: self._hourly_mean(start, "solar_kw") * max(0, 1.05 + 0.15 * self._error("solar", start))
            for start in self._starts(now, 3, HOUR)
        }

    def outdoor_forecast_c(self, now: datetime) -> dict[datetime, float]:
        """The mean temperature of this hour and the rest of three days, a degree or so off."""
        return {
            start: self._hourly_mean(start, "outdoor_c") + self._error("outdoor", start)
            for start in self._starts(now, 3, HOUR)
            if start + HOUR > now
        }

    def cycle_kw(self, appliance: str, number: int) -> Sequence[float]:
        """The power in each minute of a washer's, dryer's or dishwasher's nth programme."""
        return Random(f"{self.seed} {appliance} {number}").choice(self.cycles_kw[appliance])

    def _locate(self, at: datetime) -> tuple[Day, int]:
        local = at.astimezone(self.zone)
        return self.day(local.date()), local.hour * 60 + local.minute

    def _starts(self, now: datetime, days: int, step: timedelta) -> Iterator[datetime]:
        midnight = datetime.combine(now.astimezone(self.zone).date(), time(), self.zone)
        start, end = midnight.astimezone(UTC), (midnight + timedelta(days=days)).astimezone(UTC)
        while start < end:
            yield start
            start += step

    def _hourly_mean(self, start: datetime, quantity: Literal["solar_kw", "outdoor_c"]) -> float:
        return fmean(getattr(self.conditions(start + quarter * QUARTER_HOUR), quantity) for quarter in range(4))

    def _error(self, quantity: str, start: datetime) -> float:
        """A standard normal error, most of which a whole day shares."""
        local = start.astimezone(self.zone)
        key = f"{self.seed} {quantity} {local.date()}"
        return 0.8 * Random(key).gauss() + 0.6 * Random(f"{key} {local.hour}").gauss()
