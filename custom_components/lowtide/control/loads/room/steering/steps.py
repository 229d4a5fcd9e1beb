"""Turns a planned course of temperature into a few setpoints."""

import numpy as np

from ....types.series import Series

# A write must bring the room this much nearer to its plan, in K²·h. Tuned on OCHRE's house.
WRITE_COSTS_AS = 0.3
_IDLE_SHARE, _FLAT_OUT_SHARE = 0.02, 0.98
# Between setpoints that follow the plan equally well, the one that stores least is taken.
_TIE_BREAK = 1e-3


def next_setpoint(
    setpoints: Series,
    present: float,
    planned: Series,
    load_share: Series,
    floors: Series,
    slot_hours: float,
    dearness: float,
) -> float:
    """The first of the setpoints that follow a plan best, with a price on each change, by dynamic programming.

    Higher temperatures must mean more stored. `planned` has the setpoint that would hold each slot's temperature.
    While the unit is to rest, any lower one does as well, and while it is to run flat out, any higher one.
    `dearness` is above 1 for a device that bears fewer writes than usual, and under 1 while much money is at stake.
    """
    write_cost = WRITE_COSTS_AS * dearness**2
    above_k = setpoints - planned[:, None]
    above_k[load_share < _IDLE_SHARE] = above_k[load_share < _IDLE_SHARE].clip(min=0)
    above_k[load_share > _FLAT_OUT_SHARE] = above_k[load_share > _FLAT_OUT_SHARE].clip(max=0)
    costs = (above_k**2 + _TIE_BREAK * (setpoints - setpoints[0])) * slot_hours
    costs[setpoints < floors[:, None].clip(max=setpoints[-1]) - 1e-6] = np.inf
    to_go = np.zeros(len(setpoints))
    for slot_costs in costs[::-1]:
        to_go = slot_costs + np.minimum(to_go, to_go.min() + write_cost)
    return float(setpoints[(to_go + write_cost * ~np.isclose(setpoints, present)).argmin()])
