"""The best on/off schedule for one load, by a dynamic program over the slots.

A label is one way to have got so far. It carries its exact level, its cost, its phase of a run or a rest, and what the
battery then holds. Each slot doubles the labels, and the best in each cell of a grid survives. The grid only prunes,
so no rounding ever reaches a schedule.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from ..series import Flags, Indices, Series
from .switching import Phases, Switching

if TYPE_CHECKING:
    from ..market import Market

STRAYING = 0.015
"""In mean prices per kWh². The worth of stored energy holds only near the present plan, so labels near it win ties."""
SMALL_SEARCH = 25_000
"""Up to so many cells in all slots, there is time to keep labels apart by the battery's level too."""
BATTERY_BANDS = 7


@dataclass(frozen=True, kw_only=True, eq=False)
class Store:
    """What a load fills, such as a temperature. An array with two rows has one for off and one for on."""

    slots: range
    """Outside these the load is off."""
    initial: float
    keep: float
    rise: Series
    """A slot takes the level to `keep × before + rise`. Two rows, with a value for each slot."""
    slot_cost: Series
    """Beyond that of energy, and infinite where the state is ruled out. Two rows, with a value for each slot."""
    level_cost: Callable[[int, Series], Series | float]
    """The cost of ending a slot at each of two rows of levels."""
    end_cost: Callable[[Series], Series]
    cells: int
    cell_of: Callable[[int, Series], Series]
    """Where levels lie on a slot's grid, from 0 to below `cells`."""
    worth: float
    """Of a unit of level, to compare the labels that share a cell."""


def best_power(market: Market, store: Store, switching: Switching, power_kw: float) -> Series:
    """The load's power in each slot."""
    phases = Phases(switching, market.problem.slots)
    cells = store.cells * phases.groups
    bands = BATTERY_BANDS if market.problem.battery and cells * len(store.slots) <= SMALL_SEARCH else 1
    home = _Home(market, power_kw, store.slots.start, bands)
    rise, slot_cost = _by_slot(store.rise), _by_slot(store.slot_cost + phases.pin_costs)
    level, cost = np.full(1, float(store.initial)), np.zeros(1)
    trail: list[tuple[NDArray[np.int32], int]] = []
    for slot in store.slots:
        level = level * store.keep + rise[slot]
        cost = cost + slot_cost[slot]
        cost += store.level_cost(slot, level)
        cell = store.cell_of(slot, level).astype(np.intp)
        phases.step(slot, cost, cell)
        prospects = home.step(slot, cost, cell) - store.worth * level
        survivors = _best_in_each(cell.ravel(), (cost + prospects).ravel(), cells * bands)
        trail.append((survivors.astype(np.int32), level.shape[1]))
        level, cost = level.take(survivors), cost.take(survivors)
        phases.keep(survivors)
        home.keep(survivors)

    on = np.zeros(market.problem.slots, dtype=bool)
    on[store.slots] = _trace_back(
        trail, int(np.argmin(cost + store.end_cost(level) - 1e-3 * store.worth * level - home.value(store.slots[-1])))
    )
    return np.where(on, power_kw, 0.0)


class _Home:
    """The rest of the home under each label: its bill, and what its battery holds."""

    def __init__(self, market: Market, power_kw: float, first_slot: int, bands: int) -> None:
        self._bands, self._band_kwh = bands, power_kw * market.problem.slot_hours / 2
        self._market = market
        self._off, self._on = off, on = market.quote(0), market.quote(power_kw)
        self._least_kwh = _by_slot(np.stack([off.least_kwh, on.least_kwh]))
        self._most_kwh = _by_slot(np.stack([off.most_kwh, on.most_kwh]))
        self._straying = STRAYING * float(np.abs(market.problem.import_price).mean())
        self._held_kwh = market.held_before()[[first_slot]]

    def step(self, slot: int, cost: Series, cell: Indices) -> Series | float:
        """Add a slot's bill to two rows of costs, split the cells, and return what the battery's level costs later."""
        market, off, on = self._market, self._off, self._on
        if not market.problem.battery:
            cost[1] += on.cost[slot, 0] - off.cost[slot, 0]
            return 0.0
        before_kwh = self._held_kwh
        self._held_kwh = market.held_after(slot, before_kwh, self._least_kwh[slot], self._most_kwh[slot])
        stored_kwh = self._held_kwh - before_kwh
        cost[0] += np.interp(stored_kwh[0], off.stored_kwh[slot], off.cost[slot])
        cost[1] += np.interp(stored_kwh[1], on.stored_kwh[slot], on.cost[slot])
        surplus_kwh = self._held_kwh - market.reference.held_kwh[slot]
        if self._bands > 1:
            cell *= self._bands
            cell += np.minimum(np.maximum(surplus_kwh / self._band_kwh + self._bands / 2, 0), self._bands - 1).astype(
                int
            )
        prospects: Series = (self._straying * surplus_kwh - market.reference.worth[slot]) * surplus_kwh
        return prospects

    def keep(self, survivors: Indices) -> None:
        if self._market.problem.battery:
            self._held_kwh = self._held_kwh.take(survivors)

    def value(self, slot: int) -> Series:
        return self._held_kwh * float(self._market.reference.worth[slot])


def _by_slot(rows: Series) -> Series:
    """Make each slot's two values a column, which broadcasts over the labels."""
    return rows.T[:, :, None].copy()


def _best_in_each(cell: Indices, score: Series, cells: int) -> Indices:
    """The index of one lowest finite score in each cell that has any."""
    lowest = np.full(cells, 1e300)
    np.minimum.at(lowest, cell, score)
    (winners,) = (score == lowest[cell]).nonzero()
    owner = np.full(cells, -1)
    owner[cell[winners]] = winners
    return owner[owner >= 0]


def _trace_back(trail: list[tuple[NDArray[np.int32], int]], label: int) -> Flags:
    states = []
    for survivors, labels_before in reversed(trail):
        state, label = divmod(int(survivors[label]), labels_before)
        states.append(state)
    return np.array(states[::-1], dtype=bool)
