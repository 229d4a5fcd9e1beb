"""The last two weeks of a room, by the quarter-hour, which its model is fitted to."""

from dataclasses import dataclass, field
from datetime import datetime

import numpy as np

from .....forecast.slots import SLOT, Slots
from ....types.series import Series
from .building import daily_waves

SLOTS_A_DAY = 96
KEPT_SLOTS = 14 * SLOTS_A_DAY


@dataclass(frozen=True, slots=True)
class Circumstances:
    """What else was so in a slot."""

    outdoor_c: float
    solar_kw: float | None = None


@dataclass(slots=True, kw_only=True)
class RoomLog:
    """One value for each slot until `end`, and None where nothing is known."""

    end: datetime | None = None
    air_c: list[float | None] = field(default_factory=list)
    """At the slot's end."""
    heat_kw: list[float | None] = field(default_factory=list)
    """What the unit brought in. It is negative for cooling."""
    outdoor_c: list[float | None] = field(default_factory=list)
    solar_kw: list[float | None] = field(default_factory=list)

    def __post_init__(self) -> None:
        if len({len(column) for column in self._columns}) > 1 or (self.air_c and self.end is None):
            raise ValueError("the room's log is damaged")

    @property
    def _columns(self) -> tuple[list[float | None], ...]:
        return self.air_c, self.heat_kw, self.outdoor_c, self.solar_kw

    def add(self, end: datetime, air_c: float, heat_kw: float | None, around: Circumstances) -> None:
        """Append the slot that ends at `end`. After a clock was set back, it takes the place of the later ones."""
        skipped = min((end - self.end) // SLOT - 1, KEPT_SLOTS) if self.end else 0
        values = (air_c, heat_kw, around.outdoor_c, around.solar_kw)
        for column, value in zip(self._columns, values, strict=True):
            if skipped < 0:
                del column[skipped:]
            column += [*[None] * skipped, None if value is None else round(value, 2)]
            del column[:-KEPT_SLOTS]
        self.end = end


class Observations:
    """A log that has entries, as series with their gaps bridged."""

    def __init__(self, log: RoomLog) -> None:
        assert log.end is not None
        air_c, heat_kw, outdoor_c, solar_kw = np.array([log.air_c, log.heat_kw, log.outdoor_c, log.solar_kw], float)
        self.slots = Slots(log.end - len(air_c) * SLOT, len(air_c))
        self.waves = daily_waves(self.slots)
        self.is_known = np.isfinite(air_c[:-1] + air_c[1:] + heat_kw[1:])
        """For each slot but the first: whether its heat and the temperature at both of its ends were measured."""
        self.air_c, self.heat_kw, self.outdoor_c = _bridged(air_c), _bridged(heat_kw), _bridged(outdoor_c)
        self.most_solar_kw = float(np.nan_to_num(solar_kw).max())
        self.sun = _as_on_other_days(solar_kw) / self.most_solar_kw if self.most_solar_kw > 0 else np.zeros(len(air_c))


def _bridged(values: Series) -> Series:
    known = np.flatnonzero(np.isfinite(values))
    return np.asarray(np.interp(np.arange(len(values)), known, values[known])) if len(known) else np.zeros(len(values))


def _as_on_other_days(values: Series) -> Series:
    """Fill each gap with the mean at its time of day."""
    time_of_day, is_known = np.arange(len(values)) % SLOTS_A_DAY, np.isfinite(values)
    usual = np.bincount(time_of_day, np.nan_to_num(values)) / np.bincount(time_of_day, is_known).clip(min=1)
    return np.asarray(np.where(is_known, values, usual[time_of_day]))
