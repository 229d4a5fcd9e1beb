"""Measure the joint planner beside the paper's and the whole mixed-integer program, and against its targets."""

import argparse
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from rich.console import Console
from rich.progress import track

from ..arguments import at_least
from .cases import VARIANTS, Case, FolderError, read_cases
from .measure import JOINT, SOLVERS, STATUS, measure
from .replans import replan_in_new_process
from .report import case_table, solver_table, target_table

BAD_INPUT = 2


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Describe the command line."""
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="problems as *.json, and reference/costs.json")
    parser.add_argument(
        "--limit", type=at_least(1), default=45, help="the baseline's seconds for a problem (default: %(default)s)"
    )
    parser.add_argument(
        "--replans", type=at_least(0), default=2000, help="to watch memory over, or 0 (default: %(default)s)"
    )


def run(options: argparse.Namespace) -> int:
    """Print the tables."""
    if not STATUS.exists():
        print(f"This benchmark needs Linux, since it reads the memory in use from {STATUS}", file=sys.stderr)
        return BAD_INPUT
    try:
        cases = read_cases(options.folder)
    except FolderError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    results = {
        case: {solver: measure(solver, case.problem, options.limit) for solver in SOLVERS}
        for case in _with_progress(cases, "Side by side")
    }
    print(f"## Each problem\n\n{case_table(results)}\n")
    print(f"## All problems, with {options.limit} s for the baseline\n\n{solver_table(results)}\n", flush=True)
    # Each home is measured again right beside its variants, since a machine's speed drifts.
    varied = [
        {name: measure(JOINT, vary(case.problem), options.limit) for name, vary in VARIANTS.items()}
        for case in _with_progress([case for case in cases if case.can_vary], "Harder homes")
    ]
    memory = replan_in_new_process(options.folder, options.replans) if options.replans else None
    print(f"## Targets\n\n{target_table(results, varied, memory)}")
    return 0


def _with_progress(cases: Sequence[Case], description: str) -> Iterable[Case]:
    # Without a thread to refresh it, since each measurement forks.
    return track(cases, description, console=Console(stderr=True), auto_refresh=False)
