"""What one load has yet to pay from each level, at given prices: the paper's dynamic program, without a grid.

The answer is a staircase, since a little more in store is worth nothing until it saves a whole slot or allows a cheaper
one. The best plans often lie at the very edge of a step, so the edges are exact. Only the smallest steps are dropped.
"""

from statistics import median
from typing import NamedTuple

import numpy as np

from ..loads.track import Track
from ..series import Flags, Indices, Series
from ..time_limit import spend
from .phases import Phases

LOWEST_STEP = 0.002
"""As a share of the cost of a slot."""
REACH_STEPS = 7
"""How far from the present levels the stairs reach, in slots of running. A minimum run or rest adds to it."""


class Stairs(NamedTuple):
    """The cost from each level at one slot's end."""

    edges: Series
    cost: Series
    """A row for each phase, and a column more than there are edges."""


class Staircase(NamedTuple):
    """The stairs after each slot."""

    stairs: dict[int, Stairs]

    def cost(self, slot: int, level: Series, row: Indices | int) -> Series:
        """From each level, in its phase's row."""
        edges, cost = self.stairs[slot]
        step = edges.searchsorted(level)
        if len(cost) > 1:
            step += row * cost.shape[1]
        return cost.take(step)


def outlook(track: Track, future_cost: Series, phases: Phases | None, miss_cost: float, steps: int) -> Staircase:
    """The stairs after each slot. To step off them costs `miss_cost`, however far."""
    option_cost = (track.slot_cost + future_cost).T[:, :, None]
    rise, keep = track.rise.T[:, :, None], max(track.keep, 1e-9)
    bottoms, tops = _reach(track)
    is_on = np.minimum(np.arange(len(track.rise)), 1)
    least_height = height = LOWEST_STEP * median(np.abs(future_cost[1]).tolist()) + miss_cost * 1e-9

    last = track.slots[-1]
    edges = np.array([bottoms[last], tops[last]])
    cost = np.tile([miss_cost, 0, miss_cost], (phases.count if phases else 1, 1))
    stairs = {last: Stairs(edges, cost)}
    for slot in reversed(track.slots[1:]):
        spend(0.5 + cost.size / 1000)
        before = _edges_between(((edges - rise[slot]) / keep).ravel(), bottoms[slot - 1], tops[slot - 1])
        step = edges.searchsorted((before[1:] + before[:-1]) * (keep / 2) + rise[slot])
        if phases:
            total = cost.take(step[:, None] + (phases.following[is_on] * cost.shape[1])[:, :, None])
            total += (phases.costs[slot][is_on] + option_cost[slot])[:, :, None]
            best = total.min(axis=0)
            rounded = np.floor(best / height)
            kept = _firsts((rounded[:, 1:] != rounded[:, :-1]).any(axis=0))
        else:
            total = cost.take(step) + option_cost[slot]
            best = total.min(axis=0, keepdims=True) if len(total) > 2 else np.minimum(total[:1], total[1:])
            rounded = np.floor(best[0] / height)
            kept = _firsts(rounded[1:] != rounded[:-1])
        height = max(
            height * (max(len(kept) / steps, 0.5) if len(kept) < steps else 1.2 * len(kept) / steps), least_height
        )
        edges, cost = before.take(kept[1:]), best.take(kept, axis=1, mode="clip")
        cost[:, :: len(edges)] += miss_cost
        stairs[slot - 1] = Stairs(edges, cost)
    return Staircase(stairs)


def _reach(track: Track) -> tuple[list[float], list[float]]:
    """The part of the safe range that lies near the present levels."""
    longest = max(track.switching.min_run_slots, track.switching.min_rest_slots, 1)
    reach = (REACH_STEPS + longest - 1) * float(np.abs(track.rise).max(initial=abs(track.step)))
    near = track.present.clip(track.low, track.high)
    return np.maximum(track.low, near - reach).tolist(), np.minimum(track.high, near + reach).tolist()


def _edges_between(edges: Series, bottom: float, top: float) -> Series:
    edges.sort(kind="stable")
    first, last = edges.searchsorted((bottom, top)).tolist()
    between = np.empty(last - first + 2)
    between[0], between[1:-1], between[-1] = bottom, edges[first:last], top
    return between


def _firsts(differs: Flags) -> Indices:
    """The first piece of each step, with one more step below them all and one above."""
    (later,) = differs.nonzero()
    firsts = np.zeros(len(later) + 3, np.intp)
    firsts[2:-1], firsts[-1] = later + 1, len(differs) + 1
    return firsts
