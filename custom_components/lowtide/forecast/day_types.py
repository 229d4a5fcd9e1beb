"""Prices that depend on the type of the day, which is announced the day before, as Tempo's colours are."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, tzinfo

import numpy as np
from numpy.typing import NDArray

from .slots import Slots
from .tariff import Holidays, Period, Timetable


def plain_type(state: object) -> str:
    """Spell a day's type so that what a person typed equals the entity's state."""
    return str(state).strip().casefold()


@dataclass(frozen=True, slots=True)
class DayPrices:
    """The periods of each type of day. Outside them, and on days of other types, the usual price holds."""

    day_start: time
    periods: Mapping[str, tuple[Period, ...]]

    def day_at(self, instant: datetime, zone: tzinfo) -> date:
        """Find the tariff's day that holds an instant."""
        return (instant.astimezone(zone) - timedelta(hours=self.day_start.hour, minutes=self.day_start.minute)).date()

    def laid_over(
        self, usual: NDArray[np.float64], types: Mapping[date, str], slots: Slots, zone: tzinfo, holidays: Holidays
    ) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
        """Price each slot, and say in which the day's type is a guess.

        A day that is not announced is taken to be like the nearest that is, so that nothing is moved for a guess.
        """
        days = [self.day_at(start, zone) for start in slots.starts()]
        kinds = np.array([types[min(types, key=lambda known: abs(known - day))] if types else "" for day in days])
        prices = usual
        for kind in self.periods.keys() & set(kinds.tolist()):
            own = Timetable(np.nan, self.periods[kind]).by_minute(slots, zone, holidays)
            prices = np.where(
                kinds == kind, np.where(np.isnan(own), usual[:, None], own).mean(axis=1).round(10), prices
            )
        return prices, np.array([day not in types for day in days])
