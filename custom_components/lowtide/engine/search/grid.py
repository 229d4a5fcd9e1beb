"""A rough outlook for replans: the dynamic program on a grid of levels. It takes a sixth of the staircase's time.

The grid drifts and shrinks as the level does while the load is off. So resting stays on a point, and only a slot of
running is rounded.
"""

import numpy as np

from ..loads.track import Track
from ..series import Indices, Series
from ..time_limit import spend
from .phases import Phases

POINTS_PER_STEP, FEWEST_PER_STEP = 128, 12
"""In what a slot of running adds. Tuned on the backtest's replans."""
MARGIN = 1.5
"""In points. The best plans run along the range's edge, where rounding would make some look possible that aren't."""
MOST_POINTS = 2400
"""In one slot, for all phases together."""
LEAST_KEPT = 1e-3
"""Of a level, over the horizon. One that fades more would shrink the grid too far."""


class GridOutlook:
    """What a load has yet to pay after each slot, over its safe range. To leave that range costs `miss_cost`."""

    def __init__(self, track: Track, future_cost: Series, phases: Phases | None, miss_cost: float) -> None:
        slots, rows = len(track.low), phases.count if phases else 1
        kept = _kept(track)
        spacing = kept * max(abs(track.step) / POINTS_PER_STEP, _finest_spacing(track, rows))
        idle = kept * np.cumsum(track.rise[0] / kept)
        # Each slot has the points in its range, and one more on each side that stands for all beyond.
        first = np.ceil((track.low - idle) / spacing + MARGIN).astype(np.intp) - 1
        last = np.maximum(np.floor((track.high - idle) / spacing - MARGIN).astype(np.intp) + 1 - first, 2)
        shift = np.rint((track.rise - track.rise[0]) / spacing).astype(np.intp) - np.diff(first, prepend=0)
        self._zero, self._spacing = (idle + (first - 0.5) * spacing).tolist(), spacing.tolist()
        self._last: list[int] = last.tolist()
        spend(slots * 0.1 + rows * float(last.sum()) / 5000)

        is_on = np.minimum(np.arange(len(track.rise)), 1)
        own = (track.slot_cost + future_cost).T[:, :, None, None]
        if phases:
            own = own + np.array(phases.costs)[:, is_on, :, None]
        following = phases.following[is_on] if phases else np.zeros((len(is_on), 1), np.intp)
        picks = following * len(is_on) + np.arange(len(is_on))[:, None]
        points, shifts = np.arange(last.max() + 1), shift.T[:, :, None]
        cost = np.zeros((rows, last[-1] + 1))
        self._costs = [cost] * slots
        for slot in range(slots - 1, 0, -1):
            cost[:, :: self._last[slot]] += miss_cost
            count = self._last[slot - 1] + 1
            total = cost.take(points[:count] + shifts[slot], axis=1, mode="clip").reshape(-1, count).take(picks, axis=0)
            total += own[slot]
            self._costs[slot - 1] = cost = np.minimum.reduce(total)

    @staticmethod
    def suits(track: Track) -> bool:
        """Whether a grid is fine enough. A level that counts slots of running needs the stairs' exact edges."""
        if len(track.slots) < len(track.low) or not LEAST_KEPT < track.keep ** len(track.low) < 1:
            return False
        rows = Phases.count_of(track.switching, Phases.LONGEST_FORESEEN)
        return _finest_spacing(track, rows) * FEWEST_PER_STEP <= abs(track.step)

    def cost(self, slot: int, level: Series, row: Indices | int) -> Series:
        """From each level, in its phase's row. One outside the range counts as at its edge."""
        point = np.minimum(np.maximum((level - self._zero[slot]) / self._spacing[slot], 1), self._last[slot] - 1)
        cost: Series = self._costs[slot].take(point.astype(np.intp) + row * (self._last[slot] + 1))
        return cost

    def cost_of_one(self, slot: int, level: float, row: int) -> float:
        """The same for a single level, without the overhead of arrays."""
        point = min(max(int((level - self._zero[slot]) / self._spacing[slot]), 1), self._last[slot] - 1)
        return float(self._costs[slot].item(row, point))


def _kept(track: Track) -> Series:
    return np.cumprod(np.full(len(track.low), track.keep), dtype=float)


def _finest_spacing(track: Track, rows: int) -> float:
    return float(((track.high - track.low) / _kept(track)).max()) * rows / MOST_POINTS
