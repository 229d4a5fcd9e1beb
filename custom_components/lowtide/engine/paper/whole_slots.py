"""Algorithm 2 for an appliance that is on or off for whole slots, as a relay is.

Such an appliance can't land on the points of a grid. So each path carries its exact level (a temperature, or a count
of slots run), and the grid only decides which paths compete: one survives in each cell, for each number of portions
used and each state of the minimum run and rest times.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from ..loads import Switching
from ..series import TOLERANCE, Flags, Indices, Series
from ..time_limit import spend
from .formulation import NoScheduleError
from .pddp import Portions
from .renewable import Supply
from .thermal_model import ThermalModel

MOST_GAPS = 64


@dataclass(frozen=True, kw_only=True, eq=False)
class Process:
    """A slot takes the level to `keep × before + rise`. Tables have a row per slot, and columns for off and on."""

    initial: float
    keep: Series
    rise: Series
    low: Series
    high: Series
    """The band to aim for, which in the last slot includes the condition on the end."""
    miss_cost: Callable[[int, Series], Series]
    """The cost of ending a slot at each level, in a row for off and a row for on. It may be infinite."""
    slot_cost: Series
    """What being off or on costs besides energy. It may be infinite."""
    prohibitive: float
    """A cost that no saving of money makes up for."""

    @classmethod
    def of(cls, model: ThermalModel, window: range | None = None) -> Self:
        """An appliance of the paper's, whose band is hard."""
        slots = len(model.low_c)
        keep = np.exp(-model.slot_hours / model.time_constant_hours)
        low_c, high_c = model.required_band_c()
        slot_cost = np.zeros((slots, 2))
        if window is not None:
            slot_cost[~np.isin(np.arange(slots), window), 1] = np.inf

        def miss_cost(slot: int, celsius: Series) -> Series:
            return np.where((celsius < low_c[slot] - TOLERANCE) | (celsius > high_c[slot] + TOLERANCE), np.inf, 0.0)

        return cls(
            initial=model.initial_c,
            keep=keep,
            rise=np.stack([model.idle_c, model.running_c], axis=1) * (1 - keep[:, np.newaxis]),
            low=low_c,
            high=high_c,
            miss_cost=miss_cost,
            slot_cost=slot_cost,
            prohibitive=1e6,
        )

    @property
    def step(self) -> float:
        """About how far one slot of running moves the level."""
        return max(float(np.abs(np.diff(self.rise)).max()), TOLERANCE)

    def safe_spans(self, slot_cost: Series) -> list[Series]:
        """For each slot, the levels from which every later band can be kept without a prohibitive choice.

        A band that is narrow beside one slot of running leaves several spans: a row of bottoms, and a row of tops.
        Where none is left, the nearest edge of the band stands in.
        """
        usable = slot_cost - slot_cost.min(axis=1, keepdims=True) < self.prohibitive
        spans = [np.array([self.low[-1:], self.high[-1:]])]
        for slot in range(len(self.low) - 1, 0, -1):
            spend(0.5)
            rises, low, high = self.rise[slot, usable[slot]], self.low[slot - 1], self.high[slot - 1]
            before = (spans[-1][:, :, np.newaxis] - rises).reshape(2, -1) / max(self.keep[slot], 1e-9)
            in_band = (before[0] <= high + TOLERANCE) & (before[1] >= low - TOLERANCE)
            spans.append(_merged(np.clip(before[:, in_band] if in_band.any() else before, low, high)))
        return spans[::-1]


class RunStates(NamedTuple):
    """Off or on, with the slots that must pass before a switch. Tables have a row for off and a row for on."""

    initial: int
    following: Indices
    start_cost: Series
    too_soon: Series
    """Infinite for a switch that would cut a run or a rest short."""
    is_resting: Flags

    @classmethod
    def of(cls, switching: Switching, slots: int) -> RunStates:
        """The states of a load. One that may switch freely has no past worth remembering, and so only one."""
        run, rest = (int(np.clip(least, 1, slots)) for least in (switching.min_run_slots, switching.min_rest_slots))
        if run == rest == 1 and not switching.start_cost:
            return cls(0, np.zeros((2, 1), dtype=np.intp), np.zeros((2, 1)), np.zeros((2, 1)), np.zeros(1, dtype=bool))
        wait = np.concatenate([np.arange(rest), np.arange(run)])
        was_on, is_on = np.arange(rest + run) >= rest, np.array([[False], [True]])
        switches = was_on != is_on
        return cls(
            initial=rest * switching.running,
            following=np.where(switches, [[rest - 1], [rest + run - 1]], np.arange(rest + run) - (wait > 0)),
            start_cost=(switches & is_on) * float(switching.start_cost),
            too_soon=np.where(switches & (wait > 0), np.inf, 0.0),
            is_resting=~was_on,
        )

    @property
    def size(self) -> int:
        """How many states there are."""
        return int(self.following.shape[1])


def schedule_whole_slots(
    process: Process, switching: Switching, slot_kwh: float, supply: Supply, *, steps: int, portions: int
) -> Flags:
    """The slots in which to run, for an appliance that takes `slot_kwh` in each. `steps` is `n`, `portions` is `l`."""
    slots = len(supply.price)
    states, pins = RunStates.of(switching, slots), switching.pins(slots)
    slot_cost = process.slot_cost + np.where(np.stack([pins.on, pins.off], axis=1), np.inf, 0.0)
    may_start = switching.may_start(slots)
    safe_spans = process.safe_spans(slot_cost)
    lowest, highest, step = process.low.min(), process.high.max(), process.step
    renewable, demand_kwh = Portions.of(supply.available_kwh, portions), np.full(slots, slot_kwh)
    coverable_kwh, portion_states = supply.coverable_kwh(demand_kwh), renewable.most_by_slot[-1] + 1
    counts = np.arange(portion_states)
    energy_cost = supply.cost(demand_kwh, np.minimum(counts[:, np.newaxis] * renewable.size_kwh, coverable_kwh)).T
    # Without credit for what it has stored, the winner of a cell would always be the path with the least.
    worth = np.median(energy_cost[:, 0]) / step * np.sign(np.diff(process.rise).sum())

    level, cost = np.array([process.initial], dtype=float), np.zeros(1)
    used, state = np.zeros(1, dtype=np.intp), np.array([states.initial])
    trail = []
    for slot in range(slots):
        spend(1 + len(level) / 300)
        # Each path is tried off (row 0) and on (row 1).
        level = level * process.keep[slot] + process.rise[slot, :, np.newaxis]
        cost = cost + slot_cost[slot, :, np.newaxis] + process.miss_cost(slot, level) + states.start_cost[:, state]
        if not (pins.on[slot] or pins.off[slot]):
            cost += states.too_soon[:, state]
        if not may_start[slot]:
            cost[1, states.is_resting[state]] = np.inf
        state = states.following[:, state]
        group = (_cells(level, lowest, highest, steps) * states.size + state) * portion_states + used
        # In a cell, a path that is bound to leave the band later gives way to one that is not.
        unsafe = _outside(level, safe_spans[slot])
        handicap = np.where(unsafe > TOLERANCE, process.prohibitive * (1 + unsafe / step), 0.0) - worth * level

        # Being on is tried with each number of portions.
        count = np.array([0, *renewable.choices(slot, coverable_kwh[slot])])[:, np.newaxis]
        on = np.minimum(np.arange(len(count)), 1)
        cost, used = cost[on] + energy_cost[slot, count] * on[:, np.newaxis], used + count
        possible = np.flatnonzero((used <= renewable.most_by_slot[slot]) & (cost < np.inf))
        if not possible.size:
            raise NoScheduleError(f"No path stays in the band through slot {slot}")
        kept = possible[_best_of_each((group[on] + count).take(possible), (cost + handicap[on]).take(possible))]

        trail.append((kept.astype(np.int32), level.shape[1]))
        level, cost, used, state = (table.take(kept) for table in (level[on], cost, used, state[on]))

    path, running = int(np.argmin(cost)), np.zeros(slots, dtype=bool)
    for slot, (survivors, paths_before) in reversed(list(enumerate(trail))):  # The trace-back.
        choice, path = divmod(int(survivors[path]), paths_before)
        running[slot] = choice > 0
    return running


def _merged(spans: Series) -> Series:
    """Join the spans that overlap, and close all but the widest gaps between the rest."""
    bottoms, tops = np.sort(spans, axis=1)
    gaps = bottoms[1:] - tops[:-1]
    widest = np.sort(np.argsort(-gaps, kind="stable")[:MOST_GAPS])
    kept = widest[gaps[widest] > 0]
    return np.array([[bottoms[0], *bottoms[kept + 1]], [*tops[kept], tops[-1]]])


def _outside(level: Series, spans: Series) -> Series:
    """How far each level is from the span at or below it, or from the lowest. Inside one, it is not positive."""
    bottom, top = spans[:, np.searchsorted(spans[0, 1:], level + TOLERANCE)]
    return np.asarray(np.maximum(bottom - level, level - top))


def _cells(level: Series, lowest: float, highest: float, steps: int) -> Indices:
    """A grid over the part of the band that the paths span, with one more cell for all that lies to each side."""
    bottom, top = max(level.min(), lowest) - TOLERANCE, min(level.max(), highest) + TOLERANCE
    cell = (level - bottom) * (steps / max(top - bottom, TOLERANCE)) + 1
    return np.asarray(np.minimum(np.maximum(cell, 0), steps + 1), dtype=np.intp)


def _best_of_each(group: Indices, score: Series) -> Indices:
    """The index of each group's lowest score. Among equals it is the first, so off wins over on."""
    lowest = np.full(group.max() + 1, np.inf)
    np.minimum.at(lowest, group, score)
    winners = np.flatnonzero(score == lowest[group])
    first = np.full(len(lowest), len(score))
    np.minimum.at(first, group[winners], winners)
    return first[first < len(score)]
