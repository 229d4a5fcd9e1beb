"""Our figures beside the paper's, as Markdown tables."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from ..tables import table
from .ratios import METHODS, PUBLISHED, Round, summarise
from .rounds import SIMULATIONS
from .water_heater import PDDP, SORTED_PRICE, THERMOSTAT, Day, daily_costs

PUBLISHED_DAILY_COST = {PDDP: "0.913 ± 0.085", SORTED_PRICE: "0.968 ± 0.084"}
PUBLISHED_RATIOS = {1: "1.49, 2.57", 2: "1.14, 2.06"}


def water_heater_table(days: Sequence[Day]) -> str:
    """Each method's daily cost, and what PDDP saves against it."""
    rows = []
    for method in (PDDP, SORTED_PRICE, THERMOSTAT):
        costs = daily_costs(days, method)
        saved = costs - daily_costs(days, PDDP)
        kwh = np.mean([day.heating[method].kwh for day in days])
        saving = [f"{100 * saved.sum() / costs.sum():.1f} %", f"{100 * saved.min():.1f} to {100 * saved.max():.1f}"]
        cost = f"{costs.mean():.3f} ± {costs.std():.3f}"
        rows.append(
            [
                method,
                cost,
                f"{kwh:.1f}",
                *(["", ""] if method == PDDP else saving),
                PUBLISHED_DAILY_COST.get(method, ""),
            ]
        )
    return table(["Method", "$ a day", "kWh a day", "PDDP saves", "¢ a day", "The paper's $ a day"], rows)


def ratio_table(played: Mapping[int, Sequence[Round]]) -> str:
    """Table 2, with a row for each simulation and method, and a line on each simulation's rounds."""
    rows, notes = [], []
    for simulation, rounds in played.items():
        cases = [(method, rounds, method) for method in METHODS]
        cases.insert(
            1, ("… if the battery doesn't fill", [each for each in rounds if not each.battery_fills], PUBLISHED)
        )
        for label, chosen, method in cases:
            ratios = summarise(chosen, method)
            published = PUBLISHED_RATIOS[simulation] if label == PUBLISHED else ""
            figures = (_ratio(ratios.mean), _ratio(ratios.worst), str(ratios.rounds), str(ratios.missed))
            rows.append([str(simulation), label, *figures, published])
        notes.append(_note(simulation, rounds))
    header = ["Simulation", "Method", "Mean", "Worst", "Rounds", "Missed", "The paper's mean, worst"]
    return "\n".join([table(header, rows), "", *notes])


def _note(simulation: int, rounds: Sequence[Round]) -> str:
    unproven = [each.optimum for each in rounds if not each.optimum.is_proven]
    note = (
        f"Simulation {simulation} ({SIMULATIONS[simulation]}): {len(rounds)} rounds, "
        f"{sum(each.is_free for each in rounds)} with an optimum that costs nothing, {len(unproven)} stopped early"
    )
    if unproven:
        widest = max(1 - optimum.bound / optimum.best_found for optimum in unproven)
        note += f", with a bound at most {100 * widest:.1f} % below the best schedule found"
    return note + "."


def _ratio(value: float) -> str:
    return "none" if math.isnan(value) else f"{value:.4f}"
