"""Algorithm 2, the price-driven dynamic program (PDDP), with the paper's transitions within a slot."""

from dataclasses import dataclass

import numpy as np

from ..series import Indices, Series
from .formulation import NoScheduleError
from .renewable import Supply, Usage
from .thermal_model import TOLERANCE_K, ThermalModel

STEPS = 40
PORTIONS = 20


@dataclass(frozen=True)
class Portions:
    """Line 3: `RE(m)` in `l` equal portions of `δr`, and how many of them may have been used by each slot's end."""

    size_kwh: float
    most_by_slot: Indices

    @classmethod
    def of(cls, available_kwh: Series, count: int) -> Portions:
        """Divide the renewable energy; there are no portions where there is none."""
        if count == 0 or available_kwh[-1] < 1e-9:
            return cls(1.0, np.zeros(len(available_kwh), dtype=np.intp))
        size_kwh = float(available_kwh[-1] / count)
        return cls(size_kwh, np.floor(available_kwh / size_kwh + 1e-9).astype(np.intp))

    def choices(self, slot: int, coverable_kwh: float) -> range:
        """The numbers of portions worth trying in a slot. The last may be only partly used."""
        return range(min(int(np.ceil(coverable_kwh / self.size_kwh - 1e-9)), int(self.most_by_slot[slot])) + 1)


def schedule_interruptible(
    model: ThermalModel, supply: Supply, *, steps: int = STEPS, portions: int = PORTIONS, window: range | None = None
) -> tuple[Series, Usage]:
    """The cheapest path through the grid of time, temperature and renewable energy used, for an appliance in `A_2`.

    `steps` is the paper's `n` and `portions` its `l`. Returns the temperature at each slot's end, and the usage.

    Outside its window the appliance is off and its temperature leaves the grid, so each point moves along with it.
    """
    slots = len(supply.price)
    grid_c = np.linspace(model.low_c, model.high_c, steps + 1, axis=1)  # Line 2, for each slot.
    renewable = Portions.of(supply.available_kwh, portions)
    may_run = np.isin(np.arange(slots), range(slots) if window is None else window)
    full_kwh = model.power_kw * model.slot_hours
    coverable_kwh = supply.coverable_kwh(np.full(slots, full_kwh))

    # cost[j, k] is Tr(t_0, θ_0, t_i, θ_j, k δr).
    from_c, cost = np.array([model.initial_c]), np.full((1, renewable.most_by_slot[-1] + 1), np.inf)
    cost[0, 0] = 0.0
    came_from = np.zeros((slots, steps + 1, cost.shape[1]), dtype=np.intp)
    portions_used = np.zeros_like(came_from)
    for slot in range(slots):  # Line 4. Lines 5 to 8 run as arrays over j, k and j'.
        if not may_run[slot]:
            grid_c[slot] = model.after(slot, from_c, on=False)
        share = model.on_share(slot, from_c, grid_c[slot, :, np.newaxis])
        if not may_run[slot]:
            share[share > 1e-9] = np.inf
            share[(grid_c[slot] < model.low_c[slot]) | (grid_c[slot] > model.high_c[slot])] = np.inf
        demand_kwh, barred = np.nan_to_num(share, posinf=0.0) * full_kwh, np.where(np.isinf(share), np.inf, 0.0)
        here, most = slice(slot, slot + 1), renewable.most_by_slot[slot]
        reached = np.full(came_from.shape[1:], np.inf)
        for count in renewable.choices(slot, coverable_kwh[slot]):
            covered_kwh = np.minimum(count * renewable.size_kwh, supply.coverable_kwh(demand_kwh, here))
            transition = supply.cost(demand_kwh, covered_kwh, here) + barred
            paths = transition[:, np.newaxis, :] + cost.T[np.newaxis, : most + 1 - count, :]
            best, used = paths.min(axis=2), np.s_[:, count : most + 1]
            better = best < reached[used]
            reached[used][better] = best[better]
            came_from[slot][used][better] = paths.argmin(axis=2)[better]
            portions_used[slot][used][better] = count
        from_c, cost = grid_c[slot], reached

    low_c, high_c = model.required_band_c()
    cost[(grid_c[-1] < low_c[-1] - TOLERANCE_K) | (grid_c[-1] > high_c[-1] + TOLERANCE_K)] = np.inf  # Line 9.
    if np.isinf(cost.min()):
        raise NoScheduleError("No path through the temperature grid stays in the band and ends where it began")
    step, total = np.unravel_index(np.argmin(cost), cost.shape)
    celsius, counts = np.zeros((2, slots))
    for slot in reversed(range(slots)):  # The trace-back.
        celsius[slot], counts[slot] = grid_c[slot, step], portions_used[slot, step, total]
        step, total = came_from[slot, step, total], total - portions_used[slot, step, total]

    path_c = np.concatenate(([model.initial_c], celsius))
    shares = np.array([model.on_share(slot, path_c[slot], path_c[slot + 1]) for slot in range(slots)])
    demand_kwh = full_kwh * shares * may_run
    covered_kwh = np.minimum(counts * renewable.size_kwh, supply.coverable_kwh(demand_kwh))
    return celsius, Usage.priced(demand_kwh, covered_kwh, supply)
