"""A tank or a room: one temperature, kept in a band by something that is on or off."""

import math
from dataclasses import dataclass
from itertools import accumulate
from typing import TYPE_CHECKING, ClassVar, NamedTuple

import numpy as np

from ..checks import CELSIUS, FLOW_KW, RATED_KW, ProblemError, Range, check_numbers, check_series
from ..series import Flags, Schedule, Series
from ..shortfall import Rank, ShortfallKind, severity, worst_of
from .protocol import Review
from .switching import FREELY, Switching, broken_rules

if TYPE_CHECKING:
    from ..problem import Problem


class Physics(NamedTuple):
    """A slot takes the temperature to `keep × before + drift_k + k_per_kw × power`."""

    keep: float
    drift_k: Series
    k_per_kw: Series


@dataclass(frozen=True, kw_only=True, eq=False)
class ThermalLoad:
    """The band holds at each slot's end."""

    kind: ClassVar[str] = "thermal"

    name: str
    power_kw: float
    capacity_kwh_per_k: float
    loss_kw_per_k: float
    initial_c: float
    heat_per_kw: Series
    """The coefficient of performance. A negative one cools."""
    ambient_c: Series
    gain_kw: Series
    """Heat from elsewhere. Drawing hot water is a negative gain."""
    min_c: Series
    max_c: Series
    final_c: float | None = None
    """To end at least this warm, or this cool if it cools. It yields to the band, and is never a shortfall."""
    switching: Switching = FREELY

    def check(self, problem: Problem) -> None:
        """Raise ProblemError if a field is malformed."""
        check_numbers(self, power_kw=RATED_KW, initial_c=CELSIUS)
        check_numbers(self, capacity_kwh_per_k=Range(1e-4, 1e6), loss_kw_per_k=Range(0, 1e4))
        check_series(self, problem.slots, heat_per_kw=Range(-100, 100), gain_kw=FLOW_KW)
        check_series(self, problem.slots, ambient_c=CELSIUS, min_c=CELSIUS, max_c=CELSIUS)
        if (crossed := np.flatnonzero(self.min_c > self.max_c)).size:
            raise ProblemError(f"min_c[{crossed[0]}]", "must not be above max_c")
        if self.final_c is not None:
            check_numbers(self, final_c=CELSIUS)
        self.switching.check()

    def peak_kw(self) -> float:
        """The most that it draws."""
        return self.power_kw

    def stake(self, problem: Problem) -> float:
        """The cost of starting in every slot, at the highest price."""
        return problem.slots * (self.power_kw * problem.slot_hours * problem.price_scale + self.switching.start_cost)

    @property
    def heats(self) -> bool:
        """Whether it mostly heats rather than cools."""
        return bool(self.heat_per_kw.sum() >= 0)

    def physics(self, slot_hours: float) -> Physics:
        """The exact solution of the first-order model over one slot."""
        decay = self.loss_kw_per_k * slot_hours / self.capacity_kwh_per_k
        k_per_heat_kw = slot_hours / self.capacity_kwh_per_k * (-math.expm1(-decay) / decay if decay else 1.0)
        return Physics(
            keep=math.exp(-decay),
            drift_k=(self.gain_kw + self.loss_kw_per_k * self.ambient_c) * k_per_heat_kw,
            k_per_kw=self.heat_per_kw * k_per_heat_kw,
        )

    def temperatures(self, power_kw: Series, slot_hours: float) -> Series:
        """The temperature at each slot's end."""
        keep, drift_k, k_per_kw = self.physics(slot_hours)
        rises = (drift_k + k_per_kw * power_kw).tolist()
        return np.array(list(accumulate(rises, lambda before, rise: keep * before + rise, initial=self.initial_c))[1:])

    def review(self, problem: Problem, schedule: Schedule) -> Review:
        """Judge its temperatures and its switching."""
        power_kw = schedule[self.name]
        on = power_kw > self.power_kw / 2
        celsius = self.temperatures(power_kw, problem.slot_hours)
        breaches = self.switching.breaches(power_kw, self.power_kw)
        misses = self._discomfort(celsius, on, slice(None), problem.slot_hours).sum() + self._end_miss(celsius[-1:])[0]
        return Review(
            penalty=self.switching.cost_of_starts(on),
            misses=float(misses + Rank.RULE * breaches.sum()),
            shortfalls=(
                *worst_of(self.name, ShortfallKind.TOO_COLD, self.min_c - celsius, "K"),
                *worst_of(self.name, ShortfallKind.TOO_WARM, celsius - self.max_c, "K"),
                *broken_rules(self.name, breaches),
            ),
            temperature_c=celsius,
        )

    def _discomfort(self, celsius: Series, on: Flags, slots: int | slice, slot_hours: float) -> Series:
        """The ranked misses of the band.

        A room that gets too warm with its heater off counts for less, or a sunny afternoon would be
        the reason for a cold morning. The same goes for one that gets too cold with its cooler off.
        """
        cold = severity(self.min_c[slots] - celsius, slot_hours)
        warm = severity(celsius - self.max_c[slots], slot_hours)
        lacking, overshot = (cold, warm) if self.heats else (warm, cold)
        overshoot_rank: Series = np.where(on, Rank.COMFORT, Rank.NUISANCE)
        return Rank.COMFORT * lacking + overshoot_rank * overshot

    def _end_miss(self, celsius: Series) -> Series:
        if self.final_c is None:
            return np.zeros_like(celsius)
        return Rank.HORIZON_END * severity(self.final_c - celsius if self.heats else celsius - self.final_c)
