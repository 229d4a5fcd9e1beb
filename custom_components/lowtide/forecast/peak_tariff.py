"""A charge on a month's highest power, as a bill states it."""

from dataclasses import dataclass
from datetime import date, timedelta


@dataclass(frozen=True, slots=True, kw_only=True)
class PeakTariff:
    """A price on the mean of the `top_days` highest daily peaks of a billing period."""

    price_per_kw: float
    window: timedelta = timedelta(hours=1)
    """Import is averaged over windows this long."""
    top_days: int = 1
    minimum_kw: float = 0.0
    """The bill charges for at least this much."""
    billing_day: int = 1
    """The day of the month on which a period begins, 28 at most."""

    def period_start(self, day: date) -> date:
        """The first day of the period that holds `day`."""
        in_month = day if day.day >= self.billing_day else day.replace(day=1) - timedelta(days=1)
        return in_month.replace(day=self.billing_day)

    def next_period_start(self, day: date) -> date:
        """The first day of the period after that."""
        return self.period_start(self.period_start(day) + timedelta(days=31))
