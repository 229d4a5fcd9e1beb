"""Optima found by trying everything, with none of the paper's bookkeeping."""

from functools import cache

import numpy as np


def least_cost(demand_kwh, price, generated_kwh, *, initial=0, floor=0, capacity=10**6, efficiency=1, export=0):
    """The cheapest way to meet a demand from the grid and a battery, which gives whole kWh and obeys (6).

    `efficiency` is the share of what it gives that reaches the house, and `export` is paid for any excess.
    """

    @cache
    def from_slot(slot, stored):
        if slot == len(price):
            return 0.0
        stored += generated_kwh[slot]
        costs = []
        for given in range(int(stored - floor) + 1):
            bought = demand_kwh[slot] - given * efficiency
            paid = bought * (price[slot] if bought > 0 else export)
            costs.append(paid + from_slot(slot + 1, min(stored - given, capacity)))
        return min(costs)

    return from_slot(0, initial)


def placed(profile, start, slots):
    return np.concatenate([np.zeros(start), profile, np.zeros(slots - start - len(profile))])
