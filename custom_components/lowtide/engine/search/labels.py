"""The candidates of one slot, and which of them go on."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ..series import Indices, Series

BUCKETS = 4096


@dataclass(slots=True, eq=False)
class Candidates:
    """Each label of the slot before (a column) with each combination of options (a row)."""

    STRIDES: ClassVar = (37, 1571, 2659)
    """Each load's part in a key is multiplied by one of these, so that different states seldom share a bucket."""

    cost: Series
    """Exact, and so far."""
    outlook: Series
    """An estimate of the rest."""
    key: Indices
    """The same for candidates whose futures are alike."""

    def best(self, count: int) -> Indices:
        """The flat indices of the most promising. Where some must go, only one stays of those that are alike."""
        score = (self.cost + self.outlook).ravel()
        if count == 1:
            return np.array([score.argmin()])
        if len(score) <= count:
            return np.arange(len(score))
        bucket = self.key.ravel() & (BUCKETS - 1)
        lowest = np.full(BUCKETS, np.inf)
        np.minimum.at(lowest, bucket, score)
        (winners,) = (score == lowest.take(bucket)).nonzero()
        bucket = bucket.take(winners)
        owner = lowest.view(np.intp)
        owner[bucket] = winners
        survivors: Indices = winners[owner.take(bucket) == winners]
        if len(survivors) > count:
            survivors = survivors.take(score.take(survivors).argpartition(count)[:count])
        return survivors
