"""One solver on one problem, in a process of its own."""

import ctypes
import math
import statistics
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from importlib import import_module
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

from custom_components.lowtide.engine import Method, Plan, Problem, assess, solve

JOINT, PAPER, BASELINE = SOLVERS = ("Joint planner", "Paper's planner", "Baseline")
STATUS = Path("/proc/self/status")


class Result(NamedTuple):
    """What a solver took, and what it found."""

    runs_seconds: list[float]
    """Of the processor, which other programs disturb less than they do the clock."""
    peak_mb: float
    """The data that it adds to its process."""
    cost: float | None
    """None without a plan that is free of shortfalls."""
    lower_bound: float

    @property
    def seconds(self) -> float:
        """The median of its runs."""
        return statistics.median(self.runs_seconds)


def measure(solver: str, problem: Problem, repeats: int, limit_seconds: float = math.inf) -> Result:
    """A fork starts each with the same memory, and keeps nothing of the one before."""
    import_module("highspy")
    with ProcessPoolExecutor(1, get_context("fork")) as process:
        return process.submit(_measure_here, solver, problem, repeats, limit_seconds).result()


def memory_mb(name: str) -> float:
    """One of Linux's figures for this process: VmRSS is its memory now, and VmHWM the most so far."""
    figures = dict(line.split(":", 1) for line in STATUS.read_text().splitlines())
    return int(figures[name].split()[0]) * 1024 / 1e6


def forget_peak() -> None:
    """Start VmHWM afresh, and hand freed memory back, or a solver would use that unseen."""
    with suppress(AttributeError):
        ctypes.CDLL(None).malloc_trim(0)
    STATUS.with_name("clear_refs").write_text("5")


def _measure_here(solver: str, problem: Problem, repeats: int, limit_seconds: float) -> Result:
    forget_peak()
    before_mb = memory_mb("RssAnon")
    seconds = []
    for _ in range(repeats):
        began = time.process_time()
        plan = _plan(solver, problem, limit_seconds)
        seconds.append(time.process_time() - began)
    # A fork maps its libraries' code again as it runs it, which is no new memory.
    peak_mb = memory_mb("VmHWM") - memory_mb("RssFile") - before_mb
    if plan is None or plan.shortfalls or plan.fallback_cause:
        return Result(seconds, peak_mb, None, 0)
    return Result(seconds, peak_mb, plan.cost, plan.lower_bound)


def _plan(solver: str, problem: Problem, limit_seconds: float) -> Plan | None:
    if solver != BASELINE:
        return solve(problem, Method.JOINT if solver == JOINT else Method.PAPER)
    # Not at the top, since the replans must start without HiGHS.
    from .baseline import solve_whole

    found = solve_whole(problem, limit_seconds)
    return found and assess(problem, found.power_kw, found.battery_kw, lower_bound=found.lower_bound)
