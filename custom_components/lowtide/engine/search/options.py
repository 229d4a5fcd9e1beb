"""What some loads can do together in each slot."""

from collections.abc import Sequence
from itertools import combinations, pairwise

import numpy as np
from numpy.typing import NDArray

from ..loads.track import Track
from ..market import Market
from ..shortfall import Rank


class Options:
    """Each combination of the loads' options. Tables have a row for each, and a column for each slot."""

    def __init__(self, market: Market, tracks: Sequence[Track]) -> None:
        problem = market.problem
        self.choices = np.indices([len(track.power_kw) for track in tracks]).reshape(len(tracks), -1)
        """For each load, its option in each combination."""
        self.power_kw = {track.name: track.power_kw[its] for track, its in zip(tracks, self.choices, strict=True)}
        self.cost = np.zeros((self.choices.shape[1], problem.slots))
        for track, choice in zip(tracks, self.choices, strict=True):
            self.cost += track.slot_cost[choice]
        for (one, its), (other, others) in combinations(zip(tracks, self.choices, strict=True), 2):
            if other.name in problem.rivals[one.name]:
                self.cost[(its > 0) & (others > 0)] += problem.stake * Rank.OVERLAP
        self._possible = np.isfinite(self.cost).T
        self._spans = list(pairwise([0, *np.cumsum(self._possible.sum(axis=1)).tolist()]))

    def by_slot[T: np.generic](self, table: NDArray[T]) -> list[NDArray[T]]:
        """For each slot, a column of the values of its possible combinations, which broadcasts over the labels."""
        values = np.broadcast_to(table, self.cost.shape).T[self._possible][:, None]
        return [values[first:last] for first, last in self._spans]
