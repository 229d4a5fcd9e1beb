"""Minimum run and rest times as a search applies them."""

import numpy as np

from ..loads import Switching
from ..loads.track import Track
from ..series import Indices


class Phases:
    """A label is resting or running, with so many slots still to go.

    The phases of a rest are numbered from 0, with none to go, and those of a run follow. Tables have a row for
    staying or going off, and one for on.
    """

    LONGEST_FORESEEN = 8
    """A longer minimum time is kept all the same, but counts as this long in an outlook."""

    def __init__(self, track: Track, longest: int) -> None:
        """Minimum times count as no more than `longest`."""
        switching, slots = track.switching, track.power_kw.shape[1]
        rest, run = (min(max(least, 1), longest) for least in (switching.min_rest_slots, switching.min_run_slots))
        self.count, self._rest = rest + run, rest
        self.initial = rest * switching.running
        phase = np.arange(self.count)
        self._running = running = phase >= rest
        self._to_go = to_go = phase - rest * running
        onward = phase - (to_go > 0)
        self.following = np.stack([np.where(running, rest - 1, onward), np.where(running, onward, rest + run - 1)])

        changing = np.stack([running, ~running])
        starting = changing & ~running
        pinned = np.where(starting, switching.start_cost, 0.0)
        free = np.where(changing & (to_go > 0), np.inf, pinned)
        no_start = np.where(starting, np.inf, free)
        pins = switching.pins(slots)
        may_start = switching.may_start(slots, barred=np.isinf(track.slot_cost[1:].min(axis=0)))
        self.costs = [
            pinned if is_pinned else free if is_clear else no_start
            for is_pinned, is_clear in zip((pins.on | pins.off).tolist(), may_start.tolist(), strict=True)
        ]
        """A table for each slot."""

    @staticmethod
    def count_of(switching: Switching, longest: int) -> int:
        """How many phases there would be."""
        return sum(min(max(least, 1), longest) for least in (switching.min_rest_slots, switching.min_run_slots))

    def nearest(self, others: Phases) -> Indices:
        """For each of the phases of a longer count, the one of these that stands for it."""
        last = np.where(others._running, self.count, self._rest) - 1
        nearest: Indices = np.minimum(others._to_go + self._rest * others._running, last)
        return nearest
