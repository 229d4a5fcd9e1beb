"""A beam search over the slots.

A label is one way to have got so far. It carries each load's exact level and phase, what the battery holds, and its
exact cost. Each slot tries every label with every combination of options, and keeps those whose cost and outlook
together are the lowest.
"""

from collections.abc import Sequence

import numpy as np

from ..loads.track import Track
from ..market import Market
from ..series import Series
from ..time_limit import spend
from .descent import descend
from .grid import GridOutlook
from .home import Home
from .labels import Candidates
from .lane import Lane
from .options import Options
from .style import Style

MOST_LOADS = len(Candidates.STRIDES)


def best_powers(market: Market, tracks: Sequence[Track], style: Style) -> dict[str, Series]:
    """Each load's power in each slot."""
    problem = market.problem
    if style.is_rough and len(tracks) == 1 and not (problem.battery or problem.meters) and GridOutlook.suits(tracks[0]):
        return {tracks[0].name: descend(market, tracks[0], market.present_costs(tracks[0].name, tracks[0].power_kw))}
    slots = range(min(track.slots.start for track in tracks), max(track.slots.stop for track in tracks))
    options = Options(market, tracks)
    home = Home(market, options, slots.start, min(float(track.power_kw.max()) for track in tracks) * problem.slot_hours)
    lanes = [Lane(market, track, options, index, style) for index, track in enumerate(tracks)]

    cost, trail = np.zeros(1), []
    for slot in slots:
        candidates = home.step(slot, cost)
        spend(1 + (1 + len(problem.meters)) * candidates.cost.size / 3000)
        moving = [lane for lane in lanes if slot in lane.slots]
        for lane in moving:
            lane.step(slot, candidates)
        survivors = candidates.best(style.width if slot < slots[-1] else 1)
        trail.append((survivors, len(cost)))
        cost = candidates.cost.take(survivors)
        home.keep(survivors)
        for lane in moving:
            lane.keep(survivors)

    combinations = options.by_slot(np.arange(len(options.cost))[:, None])
    chosen, label = np.zeros(problem.slots, dtype=np.intp), 0
    for slot, (survivors, labels_before) in zip(reversed(slots), reversed(trail), strict=True):
        row, label = divmod(int(survivors[label]), labels_before)
        chosen[slot] = combinations[slot][row, 0]
    return {
        track.name: track.power_kw[choice[chosen], np.arange(problem.slots)]
        for track, choice in zip(tracks, options.choices, strict=True)
    }
