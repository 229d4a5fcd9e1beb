"""The paper's account of stored renewable energy: `RE_0`, `REupdate` and the rule for real-time appliances."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..series import Indices, Series
from ..time_limit import spend


def initial_renewable(generated_kwh: Series, initial_kwh: float, floor_kwh: float, capacity_kwh: float) -> Series:
    """`RE_0`: what the battery holds above its floor `cB` in each slot, if none of it is used."""
    return np.clip(initial_kwh + np.cumsum(generated_kwh), floor_kwh, capacity_kwh) - floor_kwh


def update_renewable(slot: int | Indices, available_kwh: Series, used_kwh: float | Series) -> Series:
    """`REupdate(i, RE, r)`: what each slot has left once `r` is reserved in slot `i`.

    Rows of `RE` are updated independently, each with its own `i` and `r`.
    """
    from_slot_on = np.arange(available_kwh.shape[-1]) >= np.expand_dims(slot, -1)
    left_kwh = available_kwh - from_slot_on * np.expand_dims(used_kwh, -1)
    return no_more_than_later(left_kwh)


def no_more_than_later(available_kwh: Series) -> Series:
    """Lines 3 and 4 of `REupdate`: energy that a later slot has reserved is not there for an earlier one."""
    least_later_kwh: Series = np.minimum.accumulate(available_kwh[..., ::-1], axis=-1)[..., ::-1]
    return least_later_kwh.clip(min=0.0)


def reserve_dearest_first(wanted_kwh: Series, price: Series, available_kwh: Series) -> Series:
    """Give each slot all the renewable energy that it wants, in descending order of price, while any is left.

    This is the rule for real-time appliances, and lines 4 to 10 of Algorithm 1. Each row is a separate case.
    """
    rows = np.arange(len(price))
    used_kwh = np.zeros(price.shape)
    for slot in np.argsort(-price, axis=1, kind="stable").T:
        if not available_kwh[:, -1].any():
            break
        spend(0.3 + price.size / 10_000)
        used_kwh[rows, slot] = np.minimum(available_kwh[rows, slot], wanted_kwh[rows, slot])
        available_kwh = update_renewable(slot, available_kwh, used_kwh[rows, slot])
    return used_kwh


@dataclass(frozen=True)
class Supply:
    """What the next appliance can draw on in each slot: the grid at `P_t`, and the renewable energy `RE` for free.

    The other fields describe a real home. Solar energy that the battery can't take is there in its own slot only, and
    using it forgoes the export price; and a battery gives only so much in one slot.
    """

    price: Series
    available_kwh: Series
    spill_kwh: Series
    spill_price: Series
    outlet_kwh: Series

    @classmethod
    def of(cls, price: Series, available_kwh: Series | None = None) -> Self:
        """The paper's supply: no spill, and a battery that gives any amount at once."""
        none = np.zeros(len(price))
        return cls(price, none if available_kwh is None else available_kwh, none, none, np.full(len(price), np.inf))

    def coverable_kwh(self, demand_kwh: Series, slots: Indices | slice = slice(None)) -> Series:
        """The part of a demand that stored energy could cover."""
        return np.clip(demand_kwh - self.spill_kwh[slots], 0.0, self.outlet_kwh[slots])

    def cost(self, demand_kwh: Series, renewable_kwh: Series, slots: Indices | slice = slice(None)) -> Series:
        """Each slot's cost of a demand, part of which stored energy covers."""
        spill_kwh: Series = np.minimum(demand_kwh, self.spill_kwh[slots])
        bought_kwh = demand_kwh - spill_kwh - renewable_kwh
        return spill_kwh * self.spill_price[slots] + bought_kwh * self.price[slots]

    def after(self, usage: Usage) -> Self:
        """What an appliance leaves for the next one: `REupdate` for all of its slots at once."""
        return replace(
            self,
            available_kwh=no_more_than_later(self.available_kwh - np.cumsum(usage.renewable_kwh)),
            spill_kwh=np.maximum(self.spill_kwh - usage.demand_kwh, 0.0),
            outlet_kwh=np.maximum(self.outlet_kwh - usage.renewable_kwh, 0.0),
        )


@dataclass(frozen=True)
class Usage:
    """One appliance's energy in each slot, the part of it that is renewable, and the cost of the rest."""

    demand_kwh: Series
    renewable_kwh: Series
    cost: float

    @classmethod
    def priced(cls, demand_kwh: Series, renewable_kwh: Series, supply: Supply) -> Self:
        """The usage with its cost from this supply."""
        return cls(demand_kwh, renewable_kwh, float(supply.cost(demand_kwh, renewable_kwh).sum()))


def serve_real_time(demand_kwh: Series, supply: Supply) -> Usage:
    """The rule for an appliance in `A_3`, whose times are given."""
    rows = (supply.coverable_kwh(demand_kwh), supply.price, supply.available_kwh)
    [renewable_kwh] = reserve_dearest_first(*(row[np.newaxis] for row in rows))
    return Usage.priced(demand_kwh, renewable_kwh, supply)
