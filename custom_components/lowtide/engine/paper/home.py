"""A real home in the paper's terms: its renewable energy, and what the breaker leaves, as loads are placed in it."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..loads import BuildingLoad, CycleLoad, EnergyLoad, Load, ThermalLoad
from ..problem import Problem
from ..series import TOLERANCE, Indices, Series
from ..shortfall import Rank, severity
from .renewable import Supply, initial_renewable, no_more_than_later, serve_real_time


@dataclass(frozen=True, kw_only=True, eq=False)
class Home:
    """A problem, part of the way through Algorithm MA."""

    problem: Problem
    supply: Supply
    power_kw: dict[str, Series]
    """What each load draws once it is placed; until then, what it will draw in any case."""
    headroom_kw: Series
    """What the breaker leaves for all the loads."""
    help_kw: float
    """How much more they may draw if they must, in the hope that the battery has it."""
    allowance_kw: Series | None = None
    """What the peak charges leave for all the loads."""

    @classmethod
    def of(cls, problem: Problem, headroom_kw: Series, help_kw: float = 0.0) -> Self:
        """The home with only its real-time appliances served."""
        supply = _supply(problem)
        deficit_kwh = np.maximum(problem.unsteered_kw, 0) * problem.slot_hours
        return cls(
            problem=problem,
            supply=supply.after(serve_real_time(deficit_kwh, supply)),
            power_kw={load.name: _committed_kw(load, problem.slots) for load in problem.loads},
            headroom_kw=headroom_kw,
            help_kw=help_kw,
        )

    def place(self, load: Load, power_kw: Series) -> Self:
        """The home with a load's schedule fixed, and renewable energy reserved for it."""
        usage = serve_real_time(power_kw * self.problem.slot_hours, self.supply)
        return replace(self, supply=self.supply.after(usage), power_kw=self.power_kw | {load.name: power_kw})

    def room_kw(self, load: Load) -> Series:
        """The most that a load can draw in each slot within all limits, and with no rival running."""
        others = {name: kw for name, kw in self.power_kw.items() if name != load.name}
        left_kw = np.minimum(
            self.headroom_kw + self.help_kw, np.inf if self.allowance_kw is None else self.allowance_kw
        )
        room_kw = np.minimum(left_kw - sum(others.values()), self.problem.group_room_kw(load.name, others))
        return np.where(sum(others[rival] > TOLERANCE for rival in self.problem.rivals[load.name]), 0.0, room_kw)

    def overload_cost(self, load: Load, power_kw: Series | float, slots: Indices | slice = slice(None)) -> Series:
        """Constraint (5) as a cost: what a load adds to the weight of overloads by drawing a power in each slot.

        A group limit, a peak's allowance and a rival that runs are limits of the same kind.
        """
        others_kw = sum(kw for name, kw in self.power_kw.items() if name != load.name)
        over_kw, hours = (others_kw - self.headroom_kw)[slots], self.problem.slot_hours

        def added(rank: float, allowed_kw: float) -> Series:
            before, after = (severity(np.maximum(over_kw + kw - allowed_kw, 0), hours) for kw in (0, power_kw))
            return self.problem.stake * rank * (after - before)

        cost = added(Rank.BREAKER, self.help_kw) + added(Rank.RESERVE, 0.0)
        if self.problem.groups:
            others = {name: kw for name, kw in self.power_kw.items() if name != load.name}
            room_kw = self.problem.group_room_kw(load.name, others).clip(min=0)[slots]
            cost += self.problem.stake * Rank.BREAKER * severity(np.maximum(power_kw - room_kw, 0), hours)
        for rival in self.problem.rivals[load.name]:
            overlapping = (self.power_kw[rival][slots] > TOLERANCE) & (power_kw > TOLERANCE)
            cost += self.problem.stake * Rank.OVERLAP * overlapping
        if self.allowance_kw is not None:
            above_kw = np.clip((others_kw - self.allowance_kw)[slots] + power_kw, 0, power_kw)
            cost += above_kw * self.problem.peak_price[slots]
        return cost


def _committed_kw(load: Load, slots: int) -> Series:
    """Work under way, and forced slots with their minimum run, which the loads placed earlier must leave room for."""
    if isinstance(load, CycleLoad) and load.started:
        return load.power_from(0, slots)
    if isinstance(load, EnergyLoad | ThermalLoad):
        pins = load.switching.pins(slots)
        on = pins.on.copy()
        for start in np.flatnonzero(on & ~np.append(load.switching.running, on[:-1])):
            on[start : start + load.switching.min_run_slots] = True
        return np.where(on & ~pins.off, load.power_kw, 0.0)
    return load.power_range()[0] if isinstance(load, BuildingLoad) else np.zeros(slots)


def _supply(problem: Problem) -> Supply:
    """The sun serves the real-time appliances first. The rest is `G_t`, as far as the battery takes it, or spills.

    Stored energy counts as what it would give to the house, after both losses.
    """
    hours = problem.slot_hours
    surplus_kwh = np.maximum(-problem.unsteered_kw, 0) * hours
    supply = replace(Supply.of(problem.import_price), spill_kwh=surplus_kwh, spill_price=problem.export_price)
    curtailed = problem.unsteered_kw < -problem.most_export_kw
    supply = replace(supply, spill_price=np.where(curtailed, 0.0, supply.spill_price))
    if (battery := problem.battery) is None:
        return supply
    _, most_kw = battery.power_range(problem, problem.unsteered_kw)
    charged_kwh = battery.stored_kwh(np.clip(surplus_kwh / hours, 0, np.maximum(most_kw, 0)), hours)
    floor_kwh, capacity_kwh = battery.level_range()
    above_floor_kwh = initial_renewable(charged_kwh, battery.initial_kwh, floor_kwh, capacity_kwh)
    taken_kwh = np.diff(above_floor_kwh, prepend=battery.initial_kwh - floor_kwh) / battery.charge_efficiency
    wanted_kwh = np.maximum(battery.wanted_kwh(problem.slots), battery.min_kwh) - floor_kwh
    return replace(
        supply,
        available_kwh=no_more_than_later(above_floor_kwh - wanted_kwh) * battery.discharge_efficiency,
        spill_kwh=np.maximum(surplus_kwh - taken_kwh, 0),
        outlet_kwh=np.where(problem.import_price > battery.wear_per_kwh, battery.discharge_kw * hours, 0.0),
    )
