"""One load by itself, led by a grid outlook: in each slot it takes the option that looks best."""

import math

import numpy as np

from ..loads.track import Track
from ..market import Market
from ..series import Series
from .grid import GridOutlook
from .phases import Phases


def descend(market: Market, track: Track, energy_cost: Series) -> Series:
    """A load's power in each slot, where no battery or peak ties one slot's cost to another's."""
    slots = market.problem.slots
    phases, foreseen = Phases(track, slots + 1), Phases(track, Phases.LONGEST_FORESEEN)
    outlook = GridOutlook(track, energy_cost, foreseen, market.problem.stake)
    rows, following = foreseen.nearest(phases).tolist(), phases.following.tolist()
    columns = (track.rise.T, (track.slot_cost + energy_cost).T, track.low, track.high)
    level, phase, chosen = float(track.initial), phases.initial, []
    for slot, (rises, costs, low, high) in enumerate(zip(*(column.tolist() for column in columns), strict=True)):
        best = math.inf, 0, level, phase
        for option, (rise, cost) in enumerate(zip(rises, costs, strict=True)):
            is_on, after = min(option, 1), track.keep * level + rise
            next_phase = following[is_on][phase]
            total = cost + phases.costs[slot].item(is_on, phase) + outlook.cost_of_one(slot, after, rows[next_phase])
            if not low <= after <= high:
                band_cost = track.band.on_cost if is_on else track.band.off_cost
                total += float(np.interp(after, track.band.levels[:, slot], band_cost[:, slot]))
            best = min(best, (total, option, after, next_phase))
        _, option, level, phase = best
        chosen.append(option)
    power_kw: Series = track.power_kw[chosen, np.arange(slots)]
    return power_kw
