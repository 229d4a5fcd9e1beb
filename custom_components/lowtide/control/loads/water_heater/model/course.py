"""What a rule is expected to do, if the household draws its mean."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .....engine import Switching
from .belief import Water
from .physics import SLOT_HOURS
from .rule import Rule
from .use import Table
from .zones import ZonedTank


@dataclass(frozen=True, slots=True, eq=False)
class Course:
    """Series by slot."""

    is_on: tuple[bool, ...]
    mean_c: Table
    top_c: Table
    """Both are at each slot's end."""


def course_of(
    rule: Rule, first: int, water: Water, price: Table, draws_kwh: Table, tanks: Sequence[ZonedTank], rules: Switching
) -> Course:
    """Follow the rule from its slot `first`. `tanks` has the limit in each slot, and `rules` what it must keep to.

    A run is shown in whole slots, so a slot that would fill the tank with less than half of its heat is left out.
    """
    share, hot_c, low_c = (rule.tank.zones_of(water.layers_c) @ water.weight).tolist()
    mean_c, prices, draws = water.mean_c, price.tolist(), draws_kwh.tolist()
    if share < 0.99:
        low_c = (mean_c - share * hot_c) / (1 - share)
    zones = (share, hot_c, low_c) if share < 0.99 else (1.0, mean_c, low_c)
    half_kwh, forced = rule.tank.vessel.power_kw * SLOT_HOURS / 2, dict(enumerate(rules.forced))
    is_on, free_from, shown, states = rules.running, rules.locked_slots, [], []
    for slot, tank in enumerate(tanks):
        if (wanted := forced.get(slot)) is None and slot >= free_from:
            gain = rule.gain_at(first + slot, zones, prices[slot]) if slot else rule.gain(first, water, prices[0])
            wanted = gain > (0.0 if is_on else rule.stakes.start_kwh)
        on = is_on if wanted is None else wanted
        after, taken_kwh, _ = tank.move(zones, draws[slot], on=on)
        if on and slot and taken_kwh < half_kwh and slot >= free_from:
            on, after = False, after if is_on else tank.move(zones, draws[slot], on=False)[0]
        if on != is_on:
            is_on, free_from = on, slot + (rules.min_run_slots if on else rules.min_rest_slots)
        if tank.stops_when_full and taken_kwh < 1.998 * half_kwh and slot + 1 >= free_from:
            is_on = False
        zones = after
        shown.append(on)
        states.append(zones)
    shares, hots_c, lows_c = np.array(states).T
    return Course(tuple(shown), shares * hots_c + (1 - shares) * lows_c, np.where(shares > 0, hots_c, lows_c))
