"""What was saved, used and paid, by day and by month, for each load and for the battery."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from ...engine.shortfall import BATTERY

DAYS_KEPT, MONTHS_KEPT = 62, 25


@dataclass(slots=True, kw_only=True)
class Tally:
    """One load's or the battery's part of a period."""

    saved: float = 0.0
    would_save: float = 0.0
    """An estimate, for the time in which it was only shown."""
    kwh: float = 0.0
    cost: float = 0.0

    def add(self, other: Tally) -> None:
        """Count another in."""
        self.saved += other.saved
        self.would_save += other.would_save
        self.kwh += other.kwh
        self.cost += other.cost

    @property
    def price_paid(self) -> float | None:
        """The mean price of a kWh."""
        return self.cost / self.kwh if self.kwh > 0.005 else None


@dataclass(slots=True, kw_only=True)
class Period:
    """A day, a month, or all time."""

    hours: float = 0.0
    price_hours: float = 0.0
    parts: dict[str, Tally] = field(default_factory=dict)

    @property
    def mean_price(self) -> float | None:
        """The price, averaged over time."""
        return self.price_hours / self.hours if self.hours else None

    @property
    def loads(self) -> Tally:
        """All loads together."""
        total = Tally()
        for key, tally in self.parts.items():
            if key != BATTERY:
                total.add(tally)
        return total

    @property
    def saved(self) -> float:
        """By the whole home."""
        return sum(tally.saved for tally in self.parts.values())


@dataclass(slots=True, kw_only=True)
class Statement:
    """What is stored. Days and months are keyed by their ISO names."""

    days: dict[str, Period] = field(default_factory=dict)
    months: dict[str, Period] = field(default_factory=dict)
    total: Period = field(default_factory=Period)

    def book(self, day: date, hours: float, price: float, parts: Mapping[str, Tally]) -> None:
        """Add a stretch of time."""
        periods = (_opened(self.days, f"{day}", DAYS_KEPT), _opened(self.months, f"{day:%Y-%m}", MONTHS_KEPT))
        for period in (*periods, self.total):
            period.hours += hours
            period.price_hours += hours * price
            for key, tally in parts.items():
                period.parts.setdefault(key, Tally()).add(tally)


def _opened(periods: dict[str, Period], name: str, kept: int) -> Period:
    if name not in periods:
        for old in sorted(periods)[: max(len(periods) + 1 - kept, 0)]:
            del periods[old]
        periods[name] = Period()
    return periods[name]
