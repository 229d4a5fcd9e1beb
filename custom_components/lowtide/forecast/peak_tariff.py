"""A charge on a month's highest power, as a bill states it."""

from dataclasses import dataclass
from datetime import date, timedelta

from .tariff import EVERY_MONTH, Timetable

IN_FULL = Timetable(1.0)


@dataclass(frozen=True, slots=True)
class Step:
    """What holds from a height of the peak up to the next step. None means as in the step below."""

    from_kw: float
    amount: float | None = None
    """The whole fixed charge in this step."""
    price_per_kw: float | None = None
    """For each kW above `from_kw`."""
    months: frozenset[int] = EVERY_MONTH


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
    weights: Timetable = IN_FULL
    """The share of a window's mean that counts, by the time at which the window begins."""
    steps: tuple[Step, ...] = ()
    """In rising order."""
    is_per_day: bool = False
    """The prices are for each day of the period, and not for the whole of it."""

    def steps_on(self, day: date) -> list[Step]:
        """The steps of the period that holds `day`. A period belongs to the month that has most of it."""
        month = (self.period_start(day) + timedelta(days=15)).month
        return [step for step in self.steps if month in step.months]

    def times_charged(self, day: date) -> int:
        """How often the prices count in the period that holds `day`."""
        return (self.next_period_start(day) - self.period_start(day)).days if self.is_per_day else 1

    def period_start(self, day: date) -> date:
        """The first day of the period that holds `day`."""
        in_month = day if day.day >= self.billing_day else day.replace(day=1) - timedelta(days=1)
        return in_month.replace(day=self.billing_day)

    def next_period_start(self, day: date) -> date:
        """The first day of the period after that."""
        return self.period_start(self.period_start(day) + timedelta(days=31))
