"""The best on/off schedule for one load, by a dynamic program over what the load fills."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ..series import Flags, Indices, Series
from .switching import Switching

if TYPE_CHECKING:
    from ..market import Market


@dataclass(frozen=True, kw_only=True, eq=False)
class Store:
    """What a load fills: a temperature, or a count of slots. Arrays have a column for off and one for on."""

    initial: float
    keep: float
    rise: Series
    lowest: float
    cell: float
    cells: int
    worth: float
    slot_cost: Series
    level_cost: Callable[[int, Series], Series] | None
    end_cost: Callable[[Series], Series]


def best_schedule(market: Market, switching: Switching, kw: float, store: Store) -> Flags:
    """The slots in which to run."""
    problem = market.problem
    pins = switching.pins(problem.slots)
    run, rest = (min(max(slots, 1), problem.slots) for slots in (switching.min_run_slots, switching.min_rest_slots))
    modes = run + rest
    every = np.arange(modes)
    is_on = every >= rest
    to_go = np.where(is_on, every - rest, every)
    following = np.stack(
        [np.where(is_on, rest - 1, np.maximum(every - 1, 0)), np.where(is_on, np.maximum(every - 1, rest), modes - 1)]
    )
    start = np.stack([0.0 * every, ~is_on * switching.start_cost])
    barred = np.where(np.stack([is_on, ~is_on]) & (to_go > 0), np.inf, start)
    if modes == 2 and not switching.start_cost:
        modes = 1
    off, on = market.quote(0), market.quote(kw)
    slot_cost = store.slot_cost + np.where(np.stack([pins.on, pins.off], 1), np.inf, 0)
    if battery := problem.battery:
        least = np.stack([off.least_kwh, on.least_kwh], 1)[:, :, None]
        most = np.stack([off.most_kwh, on.most_kwh], 1)[:, :, None]
        floor, ceiling = battery.level_range()
        held = np.array([battery.initial_kwh])
    else:
        slot_cost[:, 1] += on.cost[:, 0] - off.cost[:, 0]
    reference, worth = market.reference.held_kwh, market.reference.worth
    level, cost, mode = np.array([float(store.initial)]), np.zeros(1), np.array([rest if switching.running else 0])
    trail = []
    for slot in range(problem.slots):
        count = len(level)
        level = level * store.keep + store.rise[slot, :, None]
        cost = cost + slot_cost[slot, :, None]
        if store.level_cost:
            cost += store.level_cost(slot, level)
        key = np.minimum(np.maximum((level - store.lowest) / store.cell, 0), store.cells - 1).astype(np.intp)
        if modes > 1:
            cost += (start if pins.on[slot] or pins.off[slot] else barred).take(mode, axis=1)
            mode = following.take(mode, axis=1)
            key = key * modes + mode
        score = -store.worth * level
        if battery:
            after = held + np.minimum(np.maximum(reference[slot] - held, least[slot]), most[slot])
            after = np.minimum(np.maximum(after, floor), ceiling)
            for state, quote in enumerate((off, on)):
                cost[state] += np.interp(after[state] - held, quote.stored_kwh[slot], quote.cost[slot])
            score -= worth[slot] * after
        key, score = key.ravel(), (score + cost).ravel()
        best = np.full(store.cells * modes, 1e300)
        np.minimum.at(best, key, score)
        kept = (score == best[key]).nonzero()[0]
        owner = np.full(store.cells * modes, -1)
        owner[key[kept]] = kept
        kept = owner[owner >= 0]
        trail.append((kept, count))
        level, cost, mode = level.take(kept), cost.take(kept), mode.take(kept, mode="clip")
        held = after.take(kept) if battery else level
    cost += store.end_cost(level) - worth[-1] * held
    return _trace_back(trail, int(cost.argmin()))


def _trace_back(trail: list[tuple[Indices, int]], label: int) -> Flags:
    states = []
    for kept, count in reversed(trail):
        state, label = divmod(int(kept[label]), count)
        states.append(state)
    return np.array(states[::-1], dtype=bool)
