"""Run Lowtide and its rivals in a simulated home, and compare cost and comfort."""

import argparse
import json
import shlex
import sys
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path

from rich.console import Console
from rich.progress import Progress

from custom_components.lowtide.control.loads.water_heater.model.reserve import Reserve
from simulator.replayed import DataError, replayed_world
from simulator.world import World

from . import cars
from .homes import HOMES, PRICES_COVER, Setup
from .house import Outcome
from .report import figures, table, title, write_report
from .run import POLICIES, live

BAD_INPUT, INTERRUPTED = 2, 130
# The last day's plans look this far beyond it.
DAYS_AHEAD = 2
DAYS_BETWEEN_LINES = 7


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="scripts/backtest", description=__doc__)
    add = parser.add_argument
    add("--data", type=Path, required=True, metavar="FOLDER", help="the recorded prices, weather and draws")
    add("--home", choices=[*HOMES, "car"], default="tank", help="default: %(default)s; car has options of its own")
    add("--days", type=_days, metavar="N", help=", ".join(f"{name}: {home.days}" for name, home in HOMES.items()))
    add("--start", type=_date, metavar="YYYY-MM-DD", help="another first day, for another season")
    add("--policy", choices=POLICIES, action="append", help="only this one, beside the thermostat; may be repeated")
    add("--draws", choices=("dhwcalc", "california"), help="default: dhwcalc")
    add("--mixing-valve", action="store_true", help="give the tank one against scalding, and let it reach 70 °C")
    add("--reserve", choices=[one.value for one in Reserve], help="the tank's comfort or saving (default: normal)")
    add(
        "--replan-minutes",
        type=int,
        choices=(15, 30, 60),
        default=15,
        help="between plans that nothing has asked for (default: %(default)s, as in a real home)",
    )
    add("--seed", type=int, default=0, help="of the sensors' noise, the forecasts' errors and the programmes")
    add("--report", type=Path, default=Path("reports/backtest"), metavar="FOLDER", help="default: %(default)s")
    add("--json", action="store_true", help="print one object, with each policy's figures")
    return parser


def _days(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"must be a whole number of at least 1, not {text!r}")
    return int(text)


def _date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"must be a date such as 2026-01-05, not {text!r}") from None


def _setup(options: argparse.Namespace) -> Setup:
    home = HOMES[options.home]
    if not home.tank and (options.draws or options.mixing_valve or options.reserve):
        raise DataError(f"The home {home.name} has no tank, so --draws, --mixing-valve and --reserve don't apply.")
    setup = replace(
        home,
        first_day=options.start or home.first_day,
        days=options.days or home.days,
        draws=options.draws or home.draws,
        mixing_valve=options.mixing_valve or home.mixing_valve,
        reserve=options.reserve or home.reserve,
    )
    first, last = PRICES_COVER[setup.region]
    if setup.first_day < first or setup.days + DAYS_AHEAD > (last - setup.first_day).days + 1:
        raise DataError(
            f"{setup.days} days from {setup.first_day}, and {DAYS_AHEAD} more to plan for, "
            f"don't lie within this home's prices, which run from {first} to {last}."
        )
    return setup


def _live_all(setup: Setup, world: World, names: list[str], replan_minutes: int) -> dict[str, Outcome]:
    console = Console(stderr=True)
    with Progress(console=console, refresh_per_second=2, disable=not console.is_terminal) as progress:
        tasks = {name: progress.add_task(name, total=setup.days) for name in names}

        def show(name: str, day: int) -> None:
            progress.advance(tasks[name])
            if not console.is_terminal and (day % DAYS_BETWEEN_LINES == 0 or day == setup.days):
                console.print(f"{name}: day {day} of {setup.days}")

        return {name: live(setup, world, name, replan_minutes, partial(show, name)) for name in names}


def main(arguments: list[str]) -> int:
    """Run a backtest, and return the exit status."""
    chooser = argparse.ArgumentParser(prog="scripts/backtest", add_help=False)
    chooser.add_argument("--home")
    if chooser.parse_known_args(arguments)[0].home == "car":
        return cars.main(arguments)
    options = _parser().parse_args(arguments)
    names = [name for name in POLICIES if name in ("thermostat", *(options.policy or POLICIES))]
    try:
        setup = _setup(options)
        world = replayed_world(options.data, setup.zone, setup.replay, options.seed)
        options.report.mkdir(parents=True, exist_ok=True)
        outcomes = _live_all(setup, world, names, options.replan_minutes)
        rows = figures(outcomes)
        print(json.dumps(rows) if options.json else f"{title(setup)}\n\n{table(setup, rows)}\n", flush=True)
        page = write_report(setup, outcomes, shlex.join(["scripts/backtest", *arguments]), options.report)
    except DataError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except OSError as error:
        print(f"--report {options.report}: can't be written: {error.strerror}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    print(f"The report is {page}.", file=sys.stderr)
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
