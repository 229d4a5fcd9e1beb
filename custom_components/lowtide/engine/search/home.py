"""The rest of the home under each label of a search: its bill, its battery and its peaks."""

import numpy as np

from ..market import Market, Quote
from ..peaks import Meter
from ..series import TOLERANCE, Indices, Series
from ..shortfall import Rank
from .labels import Candidates
from .options import Options

STRAYING = 0.015
"""In mean prices per kWh². The worth of stored energy holds only near the present plan."""
ALIKE = 0.5
"""Levels of the battery that are this near, in slots of the weakest load, count as alike."""
ROUNDING_KWH = 1e-9


class Home:
    """The battery has no choices of its own. It does what is best at the present worth of stored energy."""

    def __init__(self, market: Market, options: Options, first_slot: int, step_kwh: float) -> None:
        problem = market.problem
        self._market = market
        quote = market.quote(options.power_kw)
        self._peaks = [_Peak(market, meter, step_kwh) for meter in problem.meters]
        if not problem.battery:
            self._cost = options.by_slot(options.cost + quote.cost[0])
            self._import_kw = options.by_slot(quote.import_kw[0])
            return
        self._cost = options.by_slot(options.cost)
        self._least_kwh, self._most_kwh = options.by_slot(quote.least_kwh), options.by_slot(quote.most_kwh)
        self._curves = _Curves(market, quote, options)
        self._held_kwh = market.held_before()[[first_slot]]
        self._present_kwh, self._worth = market.reference.held_kwh.tolist(), market.worth.tolist()
        self._straying, self._keys_per_kwh = STRAYING * problem.mean_price, 1 / (ALIKE * step_kwh)

    def step(self, slot: int, cost: Series) -> Candidates:
        """Take labels with these costs through a slot."""
        cost = cost + self._cost[slot]
        if not self._market.problem.battery:
            candidates = Candidates(cost, np.zeros(cost.shape), np.zeros(cost.shape, np.intp))
            for peak in self._peaks:
                peak.step(slot, self._import_kw[slot], candidates)
            return candidates
        before_kwh, curves = self._held_kwh, self._curves
        self._held_kwh = held_kwh = self._market.held_after(
            slot, before_kwh, self._least_kwh[slot], self._most_kwh[slot]
        )
        place = held_kwh - before_kwh
        place += curves.offset[slot]
        cost += np.interp(place, curves.places[slot], curves.cost[slot])
        strayed_kwh = held_kwh - self._present_kwh[slot]
        outlook = (self._straying * strayed_kwh - self._worth[slot]) * strayed_kwh
        candidates = Candidates(cost, outlook, (held_kwh * self._keys_per_kwh).astype(np.intp))
        for peak in self._peaks:
            peak.step(slot, np.interp(place, curves.places[slot], curves.import_kw[slot]), candidates)
        return candidates

    def keep(self, survivors: Indices) -> None:
        """Drop the other candidates."""
        if self._market.problem.battery:
            self._held_kwh = self._held_kwh.take(survivors)
        for peak in self._peaks:
            peak.keep(survivors)


class _Curves:
    """The curves of all combinations, end to end in a row for each slot, so that one lookup serves them all."""

    def __init__(self, market: Market, quote: Quote, options: Options) -> None:
        problem = market.problem
        reach_kwh = float(np.abs(quote.stored_kwh).max()) + market.ceiling_kwh + 1
        offset = 4 * reach_kwh * np.arange(len(options.cost))[:, None]

        def in_rows(corners: Series, before: float, beyond: float) -> Series:
            padded: Series = np.concatenate([corners[:1] + before, corners, corners[-1:] + beyond])
            return padded.transpose(2, 1, 0).reshape(problem.slots, -1)

        self.offset = options.by_slot(offset - ROUNDING_KWH)
        self.places = in_rows(quote.stored_kwh + offset, -reach_kwh, reach_kwh)
        # To need more than it can take in a slot is to fall short of its reserve.
        self.cost = in_rows(quote.cost, 0, reach_kwh * problem.stake * Rank.RESERVE)
        self.import_kw = in_rows(quote.import_kw, 0, 0)


class _Peak:
    """What each label has taken in the present window, and how far it has raised the peak."""

    def __init__(self, market: Market, meter: Meter, step_kwh: float) -> None:
        self._meter = meter
        idle_kw = market.idle_import_kw()
        room_kw = market.peak_room_kw(meter)[meter.window]
        closes = np.diff(meter.window, append=-1) != 0
        new_day = (np.diff(meter.day[meter.window], prepend=0) > 0) & (meter.charge.top_days > 1)
        columns = (idle_kw[meter.slots], meter.share[meter.slots], room_kw, closes, new_day)
        rows = zip(*(column.tolist() for column in columns), strict=True)
        self._slots = dict(zip(meter.slots.tolist(), rows, strict=True))
        self._last_slot, self._amount = meter.slots[-1], market.peak_amount(meter)
        self._keys_per_kw = market.problem.slot_hours / (float(meter.share.max()) * step_kwh)
        self._added_kw: Series | float = 0.0
        self._raised_kw: Series | float = 0.0

    def step(self, slot: int, import_kw: Series, candidates: Candidates) -> None:
        if slot not in self._slots:
            # A peak outlasts the windows that don't count.
            raised_kw = np.broadcast_to(self._raised_kw if slot < self._last_slot else 0.0, candidates.cost.shape)
            self._added_kw, self._raised_kw = 0.0, raised_kw
        else:
            idle_kw, share, room_kw, closes, new_day = self._slots[slot]
            added_kw = np.broadcast_to(self._added_kw + (import_kw - idle_kw) * share, candidates.cost.shape)
            before_kw = 0.0 if new_day else self._raised_kw
            raised_kw = np.maximum(added_kw - room_kw, before_kw)
            candidates.cost += (raised_kw - before_kw) * self._meter.price_per_kw
            if self._amount:
                candidates.cost += ((raised_kw > TOLERANCE) & (before_kw <= TOLERANCE)) * self._amount
            self._added_kw, self._raised_kw = 0.0 if closes else added_kw, raised_kw
        candidates.key += 1021 * ((raised_kw - self._added_kw) * self._keys_per_kw).astype(np.intp)

    def keep(self, survivors: Indices) -> None:
        if isinstance(self._added_kw, np.ndarray):
            self._added_kw = self._added_kw.take(survivors)
        if isinstance(self._raised_kw, np.ndarray):
            self._raised_kw = self._raised_kw.take(survivors)
