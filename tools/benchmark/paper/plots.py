"""The paper's Figures 4 and 5, on our data."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from . import parameters as p
from .data import HOURS
from .water_heater import PDDP, SORTED_PRICE, THERMOSTAT, Day, daily_costs

COLOURS = {THERMOSTAT: "#8a8a8a", SORTED_PRICE: "#d55e00", PDDP: "#0072b2"}


def plot_temperatures(days: Sequence[Day], path: Path) -> None:
    """Figure 4, like the paper's for the month's first Monday, above that day's prices."""
    day = next((day for day in days if date.fromisoformat(day.date).weekday() == 0), days[0])
    figure = Figure(figsize=(8, 5), layout="constrained")
    tank, prices = figure.subplots(2, sharex=True, height_ratios=(3, 1))
    tank.axhspan(*(p.fahrenheit(limit_c) for limit_c in p.TANK_BAND_C), color="#f0f0f0")
    for method, colour in COLOURS.items():
        heating = day.heating[method]
        hours, label = np.linspace(0, HOURS, len(heating.celsius)), f"{method}, ${heating.cost:.3f}"
        tank.plot(hours, [p.fahrenheit(celsius) for celsius in heating.celsius], color=colour, label=label)
    tank.set(title=f"Simulated water heater, on the prices of {day.date}", ylabel="Hot water (°F)")
    figure.legend(loc="outside lower center", ncols=3, frameon=False)
    prices.stairs(100 * day.price, baseline=None, color="black")
    prices.set(xlabel="Hour", ylabel="Price (¢/kWh)", xlim=(0, HOURS), xticks=range(0, HOURS + 1, 3))
    figure.savefig(path, dpi=110)


def plot_daily_costs(days: Sequence[Day], path: Path) -> None:
    """Figure 5: each day's cost, and what PDDP saves."""
    figure = Figure(figsize=(8, 5), layout="constrained")
    costs, savings = figure.subplots(2, sharex=True)
    numbers = np.array([date.fromisoformat(day.date).day for day in days])
    for method, colour in COLOURS.items():
        costs.plot(numbers, daily_costs(days, method), ".-", color=colour, label=method)
    for offset, method in ((-0.2, SORTED_PRICE), (0.2, THERMOSTAT)):
        saved = daily_costs(days, method) - daily_costs(days, PDDP)
        savings.bar(numbers + offset, 100 * saved, width=0.4, color=COLOURS[method])
    costs.set(title=f"Simulated water heater, on the prices of {days[0].date[:7]}", ylabel="Daily cost ($)")
    figure.legend(loc="outside lower center", ncols=3, frameon=False)
    savings.axhline(0, color="black", linewidth=0.8)
    savings.set(xlabel="Day of the month", ylabel="PDDP saves (¢)")
    figure.savefig(path, dpi=110)
