"""The least cost of the paper's formulation, as one mixed-integer program. It shares no code with the planners."""

from typing import Any, NamedTuple

import highspy
import numpy as np

from custom_components.lowtide.engine.paper.formulation import (
    Appliance,
    Household,
    Interruptible,
    NoScheduleError,
    Uninterruptible,
)

MOST_NODES = 10_000
"""The search stops after so many, rather than after some time, so that each run gives the same figures."""
PROVEN_GAP = 1e-6


class Optimum(NamedTuple):
    """The least cost lies between these. They are equal unless the search stopped early."""

    bound: float
    best_found: float

    @property
    def is_proven(self) -> bool:
        """Whether the search ended by itself."""
        return self.best_found - self.bound <= 2 * PROVEN_GAP


def find_optimum(household: Household) -> Optimum:
    """Minimise (7) under (1) to (6), with whole slots, no export and no delay penalty. Raises NoScheduleError."""
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    for option, value in (_OPTIONS | {"mip_max_nodes": MOST_NODES}).items():
        highs.setOptionValue(option, value)
    slots, hours = len(household.price), household.slot_hours
    demand_kw = [_power_kw(highs, appliance, slots) for appliance in household.appliances]
    grid_kw = highs.addVariables(slots, lb=0, ub=household.max_kw, obj=(household.price * hours).tolist())
    system = household.renewable
    before_kwh: Any = system.initial_kwh if system else 0.0
    for slot in range(slots):
        discharge_kw = sum(power_kw[slot] for power_kw in demand_kw) - grid_kw[slot]
        if system is None:
            highs.addConstr(discharge_kw == 0)
            continue
        stored_kwh = highs.addVariable(lb=system.floor_kwh, ub=system.capacity_kwh)
        highs.addConstr(discharge_kw >= 0)
        # An inequality, since what doesn't fit is lost.
        highs.addConstr(stored_kwh <= before_kwh + (system.generation_kw[slot] - discharge_kw) * hours)
        before_kwh = stored_kwh
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        raise NoScheduleError("No schedule meets the household's constraints")
    info = highs.getInfo()
    return Optimum(info.mip_dual_bound, info.objective_function_value)


def _power_kw(highs: highspy.Highs, appliance: Appliance, slots: int) -> list[Any]:
    """Add an appliance's constraints, and return its power in each slot."""
    if isinstance(appliance, Uninterruptible):
        profile_kw, window = appliance.profile_kw.tolist(), appliance.window
        starts = {slot: highs.addBinary() for slot in range(window.start, window.stop - len(profile_kw) + 1)}
        highs.addConstr(highs.qsum(starts.values()) == 1)
        return [
            sum(kw * starts[slot - step] for step, kw in enumerate(profile_kw) if slot - step in starts)
            for slot in range(slots)
        ]
    if isinstance(appliance, Interruptible):
        model, on = appliance.model, highs.addBinaries(slots)
        keep = np.exp(-model.slot_hours / model.time_constant_hours)
        low_c, high_c = model.required_band_c()
        before_c: Any = model.initial_c
        for slot in range(slots):
            celsius = highs.addVariable(lb=low_c[slot], ub=high_c[slot])
            settles_at_c = on[slot] * (model.running_c[slot] - model.idle_c[slot]) + model.idle_c[slot]
            highs.addConstr(celsius == before_c * keep[slot] + settles_at_c * (1 - keep[slot]))
            before_c = celsius
        return [on[slot] * model.power_kw for slot in range(slots)]
    return list(appliance.power_kw.tolist())


_OPTIONS: dict[str, bool | int | float | str] = {
    "output_flag": False,
    "threads": 1,
    "mip_rel_gap": 0.0,
    "mip_abs_gap": PROVEN_GAP,
    # On programs this small, plain branching is twice as fast.
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_allow_restart": False,
    "mip_allow_cut_separation_at_nodes": False,
}
