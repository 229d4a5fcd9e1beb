"""A car's charge, as the planner's energy loads."""

import math
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from ....engine import EnergyLoad, Switching
from ....forecast.slots import Slots

# Time in hand for a charge that tapers, or starts late.
READY_BEFORE = timedelta(minutes=10)
NEGLIGIBLE_SLOTS = 0.01


@dataclass(frozen=True, slots=True, kw_only=True)
class Charge:
    """The energy that a car needs from the start of the present slot, and the powers that it takes."""

    at_once_kwh: float
    later_kwh: float
    departure: datetime | None
    lowest_kw: float
    highest_kw: float


def energy_loads(load_id: str, charge: Charge, slots: Slots, switching: Switching) -> list[EnergyLoad]:
    """Describe the part that can't wait, if there is one, and last the part that can.

    A departure beyond the horizon gets the cheapest hours in sight.
    """

    def slots_for(kwh: float) -> int:
        return max(math.ceil(kwh / (charge.highest_kw * slots.hours) - NEGLIGIBLE_SLOTS), 0)

    def model(name: str, kwh: float, earliest: int, deadline: int, rules: Switching) -> EnergyLoad:
        return EnergyLoad(
            name=f"{load_id}/{name}",
            power_kw=charge.highest_kw,
            min_power_kw=charge.lowest_kw if charge.lowest_kw < charge.highest_kw else None,
            energy_kwh=min(kwh, slots_for(kwh) * slots.hours * charge.highest_kw),
            earliest=earliest,
            deadline=deadline,
            switching=replace(rules, min_run_slots=max(min(rules.min_run_slots, slots_for(kwh)), 1)),
        )

    models, earliest, later_kwh = [], 0, charge.later_kwh
    if at_once_slots := slots_for(charge.at_once_kwh):
        resting_slots = 0 if switching.running else switching.locked_slots
        earliest = min(resting_slots + at_once_slots, slots.count - 1)
        models.append(model("now", charge.at_once_kwh, 0, earliest, switching))
        switching = replace(switching, running=False, locked_slots=0, forced=())
    deadline = slots.count
    if charge.departure:
        fits_by = min(earliest + slots_for(later_kwh), slots.index_from(charge.departure))
        deadline = min(max(slots.index_at(charge.departure - READY_BEFORE), fits_by, earliest + 1), slots.count)
    return [*models, model("later", later_kwh, earliest, deadline, switching)]
