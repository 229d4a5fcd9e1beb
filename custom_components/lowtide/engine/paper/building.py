"""A building, for which the paper has no category: each need for heat is met from the cheapest slot before it."""

import numpy as np

from ..loads import BuildingLoad
from ..loads.air_and_mass import AirAndMass
from ..series import TOLERANCE, Series
from ..time_limit import spend
from .home import Home

LOOK_BACK_HOURS = 24


def schedule_building(home: Home, load: BuildingLoad) -> Series:
    """Go through the slots, and add power wherever the air would lack some. Temperatures rise as the unit runs."""
    slots, hours, ahead = home.problem.slots, home.problem.slot_hours, load.direction
    physics, (power_kw, most_kw) = AirAndMass(load, hours), load.power_range()
    most_kw = home.room_kw(load).clip(power_kw, most_kw)
    response_k, cop = physics.response_k(slots).clip(min=0), (ahead * load.heat_per_kw).clip(min=0)
    air_c = physics.temperatures(power_kw)[0]
    lacking_k = ahead * ((load.usual_c if load.straying_cost_per_k_hour else load.edges_c[0]) - air_c)
    # What is left of the band, and of the limit on the air's rise, and what a kW of heat takes of each.
    below_top_k = ahead * (load.edges_c[1] - air_c) + load.drifted_k(hours)
    left_k = np.array([below_top_k, load.most_rises_k(hours) - load.rises_k(air_c)])
    takes_k = np.array([response_k, np.diff(response_k, prepend=0)])
    half_kwh = np.full(slots, load.power_kw * hours / 2)
    cost = (home.supply.cost(half_kwh, np.zeros(slots)) / half_kwh * hours).clip(min=TOLERANCE)
    cost += load.straying_cost_per_k_hour * hours * cop * np.cumsum(response_k)[::-1]
    for slot in range(slots):
        sources = np.arange(max(slot - int(LOOK_BACK_HOURS / hours), 0), slot + 1)
        effect_k = cop[sources] * response_k[slot - sources]
        sources = sources[np.argsort(cost[sources] / effect_k.clip(min=1e-12))]
        for source in sources[power_kw[sources] < most_kw[sources]].tolist():
            if lacking_k[slot] < TOLERANCE / 10:
                break
            spend(0.3)
            taken_k = cop[source] * takes_k[:, : slots - source]
            if (per_kw := taken_k[0, slot - source]) > TOLERANCE:
                fitting_kw = left_k[:, source:].clip(min=0) / taken_k.clip(min=1e-12)
                room_kw = fitting_kw.min(where=taken_k > 1e-12, initial=most_kw[source] - power_kw[source])
                added_kw = min(lacking_k[slot] / per_kw, room_kw)
                power_kw[source] += added_kw
                left_k[:, source:] -= added_kw * taken_k
                lacking_k[source:] -= added_kw * taken_k[0]
    return power_kw
