"""Section 3: the household, its constraints (1) to (6), and the objective (7)."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from ..series import TOLERANCE, Series
from .thermal_model import ThermalModel

ANY_POWER = (0.0, math.inf)


class NoScheduleError(ValueError):
    """No schedule meets an appliance's constraints."""


@dataclass(frozen=True, eq=False)
class Run:
    """What one appliance does: `R_a,t` while it is on, and the share of each slot for which it is."""

    power_kw: Series
    on_share: Series | float = 1.0
    celsius: Series | None = None

    @property
    def mean_kw(self) -> Series:
        """The mean power of each slot."""
        return self.power_kw * self.on_share

    def is_in_range(self, range_kw: tuple[float, float]) -> bool:
        """Whether the power is within `[r_min, r_max]` whenever the appliance is on."""
        on_kw = self.power_kw[self.mean_kw != 0]
        return bool(np.all((on_kw >= range_kw[0] - TOLERANCE) & (on_kw <= range_kw[1] + TOLERANCE)))

    def is_within(self, window: range) -> bool:
        """Whether the appliance is off outside its window."""
        return all(slot in window for slot in np.flatnonzero(self.mean_kw).tolist())


@dataclass(frozen=True, kw_only=True, eq=False)
class Uninterruptible:
    """An appliance in `A_1`. Its cycle lasts as long as its profile, which draws power in every slot."""

    name: str
    profile_kw: Series
    window: range
    range_kw: tuple[float, float] = ANY_POWER
    delay_cost_per_slot: float = 0.0

    def broken(self, run: Run) -> Iterator[int]:
        """Constraint (1)."""
        on = np.flatnonzero(run.mean_kw)
        unbroken = len(on) == len(self.profile_kw) == on[-1] - on[0] + 1
        if not (unbroken and run.is_within(self.window) and run.is_in_range(self.range_kw)):
            yield 1

    def delay_cost(self, run: Run) -> float:
        """The sum of `D_a,t` over the slots in which it waits."""
        return self.delay_cost_per_slot * max(int(np.argmax(run.mean_kw > 0)) - self.window.start, 0)


@dataclass(frozen=True, kw_only=True, eq=False)
class Interruptible:
    """An appliance in `A_2`: a water heater or an AC. Without a window, it may run at any time."""

    name: str
    model: ThermalModel
    window: range | None = None
    range_kw: tuple[float, float] = ANY_POWER
    whole_slots: bool = False
    """It is on or off for a whole slot, and doesn't switch within one as the paper's do."""

    def broken(self, run: Run) -> Iterator[int]:
        """Constraint (2), and its specific constraint (4): the physics of (8) and the band of (9)."""
        if not (run.is_in_range(self.range_kw) and (self.window is None or run.is_within(self.window))):
            yield 2
        if run.celsius is None or not self.model.allows(run.mean_kw / self.model.power_kw, run.celsius):
            yield 4


@dataclass(frozen=True, kw_only=True, eq=False)
class RealTime:
    """An appliance in `A_3`, which runs when someone wants it."""

    name: str
    power_kw: Series
    range_kw: tuple[float, float] = ANY_POWER

    def broken(self, run: Run) -> Iterator[int]:
        """Constraint (3)."""
        if not (np.array_equal(run.mean_kw > 0, self.power_kw > 0) and run.is_in_range(self.range_kw)):
            yield 3


type Appliance = Uninterruptible | Interruptible | RealTime


@dataclass(frozen=True, kw_only=True, eq=False)
class RenewableSystem:
    """The generation `G_t`, and a battery that holds `B` at most, `cB` at least, and `B_0` at first."""

    generation_kw: Series
    capacity_kwh: float
    floor_share: float
    initial_kwh: float

    @property
    def floor_kwh(self) -> float:
        """`cB`."""
        return self.floor_share * self.capacity_kwh

    def stored_kwh(self, discharge_kw: Series, slot_hours: float) -> Series:
        """The middle of (6) after each slot. What doesn't fit into a full battery is lost."""
        changes_kwh = ((self.generation_kw - discharge_kw) * slot_hours).tolist()
        held = accumulate(changes_kwh, lambda kwh, more: min(kwh + more, self.capacity_kwh), initial=self.initial_kwh)
        return np.array(list(held)[1:])


@dataclass(frozen=True, eq=False)
class HouseholdSchedule:
    """Each appliance's run, by name, and the battery's discharge rate `F_t`."""

    runs: Mapping[str, Run]
    discharge_kw: Series

    @property
    def grid_kw(self) -> Series:
        """The left side of (5)."""
        return sum((run.mean_kw for run in self.runs.values()), -self.discharge_kw)


class Violation(NamedTuple):
    """A constraint that a schedule breaks, and the appliance that breaks it, if one does."""

    equation: int
    appliance: str | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class Household:
    """The slots of `δt` hours with their prices `P_t`, the appliances `A`, and the breaker's `R_max`."""

    slot_hours: float
    price: Series
    appliances: tuple[Appliance, ...]
    renewable: RenewableSystem | None = None
    max_kw: float = math.inf

    def violations(self, schedule: HouseholdSchedule) -> list[Violation]:
        """Which of (1) to (6) a schedule breaks."""
        found = [
            Violation(equation, appliance.name)
            for appliance in self.appliances
            for equation in appliance.broken(schedule.runs[appliance.name])
        ]
        if schedule.grid_kw.max() > self.max_kw + TOLERANCE:
            found.append(Violation(5))
        if not self._battery_can_give(schedule.discharge_kw):
            found.append(Violation(6))
        return found

    def objective(self, schedule: HouseholdSchedule) -> float:
        """(7): the cost of electricity, and the penalty for delay."""
        cycles = (appliance for appliance in self.appliances if isinstance(appliance, Uninterruptible))
        delay_cost = sum(cycle.delay_cost(schedule.runs[cycle.name]) for cycle in cycles)
        return float(schedule.grid_kw @ self.price) * self.slot_hours + delay_cost

    def _battery_can_give(self, discharge_kw: Series) -> bool:
        if self.renewable is None:
            return not discharge_kw.any()
        stored_kwh = self.renewable.stored_kwh(discharge_kw, self.slot_hours)
        return bool(stored_kwh.min() >= self.renewable.floor_kwh - TOLERANCE)
