"""Measure for how long the event loop of a real Home Assistant is held while the demo's home is planned."""

import argparse
import statistics
import sys
import time
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

from rich.console import Console
from rich.progress import track

from ...demo_setup import set_up_lowtide
from ...instance import Client, Instance, InstanceError, Settings, add_simulated_home
from ..arguments import at_least

# The store is written a second after a change.
AFTERMATH_S = 1.5


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Describe the command line."""
    parser.add_argument("--rounds", type=at_least(1), default=40, help="of each row (default: %(default)s)")


def run(options: argparse.Namespace) -> int:
    """Print the table."""
    integrations = (*Settings().integrations, Path(__file__).with_name("loop_probe"))
    settings = Settings(integrations=integrations, configuration={"loop_probe": {}})
    try:
        with TemporaryDirectory(prefix="lowtide-loop-") as folder, Instance(Path(folder), settings) as instance:
            add_simulated_home(instance)
            set_up_lowtide(instance.client)
            _measure(instance.client, options.rounds)
    except (InstanceError, TimeoutError) as error:
        print(error, file=sys.stderr)
        return 1
    return 0


def _measure(client: Client, rounds: int) -> None:
    def plan(index: int) -> None:
        start = datetime.now(UTC) + timedelta(hours=index % 12)
        client.call("simulated_home.set_prices", clear=True, start=start, end=start + timedelta(hours=2), price=0.02)
        with client.subscribe("lowtide/subscribe_homes"):
            client.call("lowtide.replan")
            client.call_with_response("lowtide.get_plan")

    rows: dict[str, Callable[[int], None]] = {"At rest": lambda _: None, "New prices, a plan, and its readers": plan}
    print("| A round's longest hold, in ms | By the loop's own work: median, worst | With waits: median, worst |")
    print("|---|---|---|")
    for name, work in rows.items():
        reports = []
        for index in track(range(rounds), name, console=Console(stderr=True), refresh_per_second=1):
            client.call_with_response("loop_probe.report")
            work(index)
            time.sleep(AFTERMATH_S)
            reports.append(client.call_with_response("loop_probe.report"))
        columns = ([report[key] for report in reports] for key in ("worked", "late"))
        cells = (f"{statistics.median(held_ms):.1f}, {max(held_ms):.1f}" for held_ms in columns)
        print(f"| {name} | {' | '.join(cells)} |", flush=True)
