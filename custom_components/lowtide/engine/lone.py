"""The replan of a home's only load. With no battery or peak to share, it needs no linear program."""

import math

import numpy as np

from .assessment import assess
from .draft import Draft
from .loads import Tracked
from .loads.track import Track
from .offers import OfferBook
from .plan import Plan
from .problem import Problem
from .relaxation import Relaxed, ShadowPrices
from .search import GridOutlook, descend
from .series import Series
from .start import Start


def replan_alone(problem: Problem, start: Start) -> Plan | None:
    """Plan a store that is on or off, such as a tank. None for any other problem."""
    if (
        len(problem.loads) != 1
        or problem.battery
        or problem.meters
        or not isinstance(load := problem.loads[0], Tracked)
    ):
        return None
    none = np.zeros(problem.slots)
    idle = Relaxed({load.name: none}, none, 0.0, ShadowPrices(none, none, [], {}, {}), misses=False)
    market = Draft.sketch(problem, idle, start).market([load.name])
    track = load.track(market)
    adds = (np.diff(track.rise, axis=0) * track.step > 0).all()
    if not (len(track.rise) == 2 and adds and GridOutlook.suits(track)):
        return None
    energy_cost = market.present_costs(load.name, track.power_kw)
    bound = float(problem.bill(problem.unsteered_kw).sum() + _best_shares(track, energy_cost[1]) @ energy_cost[1])
    return assess(problem, {load.name: descend(market, track, energy_cost)}, lower_bound=bound)


def _best_shares(track: Track, running_cost: Series) -> Series:
    """The relaxation, by merit order: the cheapest shares of slots that keep the level in its safe range.

    Divided by what is kept of it since the start, the level loses nothing, as a battery's doesn't.
    """
    scale = math.copysign(1, track.step) / track.keep ** np.arange(1, len(running_cost) + 1)
    off, on = track.rise * scale
    must_run, must_rest = np.isinf(track.slot_cost)
    least, size = np.where(must_run, on, off), np.where(must_run | must_rest, 0, on - off)
    columns = (least, running_cost / (on - off), size, *np.sort([track.low * scale, track.high * scale], axis=0))
    book, top = OfferBook(math.copysign(1, track.step) * track.initial), 0.0
    for rise, price, more, bottom, top in zip(*(column.tolist() for column in columns), strict=True):
        book.add_slot(rise, [price], [more])
        book.withdraw(top)
        book.accept(bottom, math.inf)
    book.accept(top, 0)
    shares: Series = (np.array(book.stored_kwh) - off) / (on - off)
    return shares
