"""What PDDP is compared with. Both switch a water heater for whole slots, so give them short ones."""

import numpy as np

from custom_components.lowtide.engine.paper.formulation import NoScheduleError
from custom_components.lowtide.engine.paper.thermal_model import ThermalModel
from custom_components.lowtide.engine.series import TOLERANCE, Flags, Series


def thermostat(model: ThermalModel, off_at_c: float, running: bool = False) -> Flags:
    """Switch on just before the tank falls below its band, and off at a set temperature, whatever the price."""
    on, celsius = np.zeros(len(model.low_c), dtype=bool), model.initial_c
    for slot in range(len(on)):
        running = bool(model.after(slot, celsius, on=False) < model.low_c[slot]) or (running and celsius < off_at_c)
        on[slot], celsius = running, float(model.after(slot, celsius, running))
    return on


def sorted_price(model: ThermalModel, price: Series) -> Flags:
    """A sorted-price heuristic, after Du and Lu, whose own steps were not available.

    Find the first slot that ends too cold. Go down the slots up to it from the cheapest, the latest among equals, and
    heat in the first that overheats none. Repeat. Like theirs, it ranks slots by price and not by the heat then lost.
    """
    slots = np.arange(len(price))
    low_c, high_c = model.required_band_c()
    decay = model.slot_hours / model.time_constant_hours
    kept = np.exp(-np.cumsum(decay))
    # Heating in slot i adds lift[i] × kept[j] to the temperature after each slot j from i on.
    lift_k = (model.running_c - model.idle_c) * -np.expm1(-decay) / kept
    by_price = np.lexsort((-slots, price))
    on = np.zeros(len(price), dtype=bool)
    celsius = model.temperatures(on)
    while (too_cold := np.flatnonzero(celsius < low_c - TOLERANCE)).size:
        room_k = np.minimum.accumulate(((high_c - celsius) / kept)[::-1])[::-1]
        usable = (~on & (slots <= too_cold[0]) & (lift_k <= room_k))[by_price]
        if not usable.any():
            raise NoScheduleError(f"The tank can't be kept warm in slot {too_cold[0]}")
        slot = by_price[np.argmax(usable)]
        on[slot] = True
        celsius[slot:] += lift_k[slot] * kept[slot:]
    return on
