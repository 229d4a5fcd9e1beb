"""Measure the joint planner beside the paper's and the whole mixed-integer program, and against its targets."""

import argparse
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from rich.console import Console
from rich.progress import track

from ..arguments import at_least
from .cases import VARIANTS, Case, FolderError, read_cases
from .measure import BASELINE, JOINT, SOLVERS, STATUS, Result, measure
from .replans import replan_in_new_process
from .report import case_table, solver_table, target_table

BAD_INPUT = 2
PASSES = 3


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
        case: {
            solver: measure(solver, case.problem, 1 if solver == BASELINE else 3, options.limit) for solver in SOLVERS
        }
        for case in _with_progress(cases, "Side by side")
    }
    print(f"## Each problem\n\n{case_table(results)}\n")
    print(f"## All problems, with {options.limit} s for the baseline\n\n{solver_table(results)}\n", flush=True)
    homes = [case for case in cases if case.can_vary]
    varied = [_measure_variants(case) for case in _with_progress(homes, "Harder homes")]
    memory = replan_in_new_process(options.folder, options.replans) if options.replans else None
    print(f"## Targets\n\n{target_table(results, varied, memory)}")
    return 0


def _measure_variants(case: Case) -> list[dict[str, Result]]:
    """The home and its variants take turns, since a machine's speed drifts."""
    problems = {name: vary(case.problem) for name, vary in VARIANTS.items()}
    return [{name: measure(JOINT, problem, repeats=2) for name, problem in problems.items()} for _ in range(PASSES)]


def _with_progress(cases: Sequence[Case], description: str) -> Iterable[Case]:
    # Without a thread to refresh it, since each measurement forks.
    return track(cases, description, console=Console(stderr=True), auto_refresh=False)
