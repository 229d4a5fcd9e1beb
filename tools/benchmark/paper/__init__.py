"""Replicate the evaluation of Qin and Li's paper, on other data."""

import argparse
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from rich.console import Console
from rich.progress import track

from custom_components.lowtide.engine.paper.formulation import NoScheduleError

from ..arguments import at_least
from .data import Data, DataError, read_data
from .plots import plot_daily_costs, plot_temperatures
from .ratios import play
from .report import ratio_table, water_heater_table
from .rounds import SIMULATIONS, random_day
from .water_heater import seconds_for_one_day, simulate_days

BAD_INPUT = 2


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Describe the command line."""
    parser.add_argument(
        "--data", type=Path, required=True, metavar="FOLDER", help="the files that docs/dev/paper.md lists"
    )
    parser.add_argument("--rounds", type=at_least(1), default=2000, help="of each simulation (default: %(default)s)")
    parser.add_argument("--seed", type=at_least(0), default=0, help="of the random days (default: %(default)s)")
    parser.add_argument("--month", default="2012-06", help="of the water heater's prices (default: %(default)s)")
    parser.add_argument(
        "--plots", type=Path, default=Path("reports/benchmark"), metavar="FOLDER", help="default: %(default)s"
    )


def run(options: argparse.Namespace) -> int:
    """Print the tables and write the plots."""
    try:
        data = read_data(options.data)
        _water_heater(data, options.month, options.plots)
        _ratios(data, options.rounds, options.seed)
    except (DataError, NoScheduleError) as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    return 0


def _water_heater(data: Data, month: str, folder: Path) -> None:
    chosen = [day for day, date in enumerate(data.dates) if date[:7] == month]
    if not chosen:
        raise DataError(f"--month {month}: give YYYY-MM, from {data.dates[0][:7]} to {data.dates[-1][:7]}")
    days = list(simulate_days(data, _with_progress(chosen, "Water heater")))
    print(f"## One water heater, simulated, on the {len(days)} days of prices in {month}\n")
    print(water_heater_table(days))
    print(f"\nPDDP on 96 slots × 40 temperatures × 20 portions takes {seconds_for_one_day(data):.2f} s.")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        plot_temperatures(days, folder / "paper-temperature.png")
        plot_daily_costs(days, folder / "paper-daily-cost.png")
    except OSError as error:
        raise DataError(f"--plots {folder}: can't be written: {error.strerror}") from None
    print(f"The plots are in {folder}.\n", flush=True)


def _ratios(data: Data, rounds: int, seed: int) -> None:
    played = {
        simulation: [
            play(random_day(data, simulation, seed, index))
            for index in _with_progress(range(rounds), f"Simulation {simulation}")
        ]
        for simulation in SIMULATIONS
    }
    print(f"## Cost over the optimum, simulated, with seed {seed}\n")
    print(ratio_table(played))


def _with_progress(items: Sequence[int], description: str) -> Iterable[int]:
    return track(items, description, console=Console(stderr=True), refresh_per_second=2)
