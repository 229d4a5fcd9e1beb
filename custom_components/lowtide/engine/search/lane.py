"""One load's part in a search: its level under each label, and what it has yet to pay from there."""

import numpy as np

from ..loads.track import Track
from ..market import Market
from ..series import Indices, Series
from .grid import GridOutlook
from .labels import Candidates
from .options import Options
from .outlook import outlook
from .phases import Phases
from .style import Style

ON_OFFSET = 1e7
"""Moves the levels of a load that is on to a second half of the band's table, so that one lookup serves both."""
FULLER = 1e-3
"""In mean prices per kWh. Of two equal plans, the one with more in store has lost less."""
SHAKE = 0.06
"""In mean prices."""
PHASE_STRIDE = 211


class Lane:
    """Levels are exact, so no rounding ever reaches a schedule."""

    def __init__(self, market: Market, track: Track, options: Options, index: int, style: Style) -> None:
        problem, choice = market.problem, options.choices[index]
        self.slots = track.slots
        self._track, self._stride = track, Candidates.STRIDES[index]
        self._rise = options.by_slot(track.rise[choice])
        is_on = (choice > 0)[:, None]
        self._band_offset = options.by_slot(is_on * ON_OFFSET)
        self._band_levels = np.vstack([track.band.levels, track.band.levels + ON_OFFSET]).T.copy()
        self._band_cost = np.vstack([track.band.off_cost, track.band.on_cost]).T.copy()
        self._phases = foreseen = None
        if track.switching.has_memory:
            self._phases, foreseen = Phases(track, problem.slots + 1), Phases(track, Phases.LONGEST_FORESEEN)
            self._phase_row = options.by_slot(is_on * self._phases.count)
            self._foreseen_phase = foreseen.nearest(self._phases)
        steps = min(style.steps, 3 * style.steps // foreseen.count) if foreseen else style.steps
        future_cost = _future_costs(market, track, index, style)
        self._outlook = (
            GridOutlook(track, future_cost, foreseen, problem.stake)
            if style.is_rough and GridOutlook.suits(track)
            else outlook(track, future_cost, foreseen, problem.stake, steps)
        )
        self._keys_per_level = 1 / (style.alike * track.step)
        self._fuller = FULLER * problem.mean_price * float(track.power_kw.max()) * problem.slot_hours / track.step

    def step(self, slot: int, candidates: Candidates) -> None:
        """Take each label through a slot with each option."""
        track = self._track
        if slot == track.slots.start:
            self._level: Series = np.full(candidates.cost.shape[1], float(track.initial))
            self._phase = np.full(len(self._level), self._phases.initial if self._phases else 0)
        self._level = level = self._level * track.keep + self._rise[slot]
        candidates.cost += np.interp(level + self._band_offset[slot], self._band_levels[slot], self._band_cost[slot])
        key = (level * self._keys_per_level).astype(np.intp)
        row: Indices | int = 0
        if phases := self._phases:
            move = self._phase + self._phase_row[slot]
            candidates.cost += phases.costs[slot].take(move)
            self._phase = phases.following.take(move)
            row = self._foreseen_phase.take(self._phase)
            key += row * PHASE_STRIDE
        if slot == track.slots[-1]:
            candidates.cost += track.end_cost(level) - self._fuller * level
        else:
            candidates.outlook += self._outlook.cost(slot, level, row) - self._fuller * level
            candidates.key += key * self._stride

    def keep(self, survivors: Indices) -> None:
        """Drop the other candidates."""
        self._level = self._level.take(survivors)
        if self._phases:
            self._phase = self._phase.take(survivors)


def _future_costs(market: Market, track: Track, index: int, style: Style) -> Series:
    """A guess at what each option costs in each slot."""
    problem = market.problem
    if style.by_market:
        costs = market.present_costs(track.name, track.power_kw)
    else:
        costs = market.prices.cost(track.name, track.power_kw)
    if style.seed:
        # The sine of a square is as good as random here, and the same with any version of numpy.
        shake = np.sin((np.arange(problem.slots) // 4 + 1009 * style.seed + 101 * index) ** 2.0)
        costs += shake * (SHAKE * problem.mean_price * problem.slot_hours) * track.power_kw
    return costs
