"""What planning again and again adds to a process that has Home Assistant and numpy loaded, but not yet HiGHS."""

import json
import subprocess
import sys
from itertools import cycle, islice
from pathlib import Path
from typing import NamedTuple

from custom_components.lowtide.engine import solve

from .cases import read_cases
from .measure import forget_peak, memory_mb

SETTLED = 0.1
"""The share of the replans after which memory should stay flat."""
ROOT = Path(__file__).parents[3]


class Memory(NamedTuple):
    """Each figure is above the memory before the first plan, and includes the libraries' code."""

    replans: int
    peak_mb: float
    settled_mb: float
    last_mb: float


def replan(folder: str, count: int) -> Memory:
    """Plan a folder's problems in turn."""
    problems = cycle([case.problem for case in read_cases(Path(folder))])
    forget_peak()
    before_mb, after_mb = memory_mb("VmRSS"), []
    for problem in islice(problems, count):
        solve(problem)
        after_mb.append(memory_mb("VmRSS") - before_mb)
    return Memory(count, memory_mb("VmHWM") - before_mb, after_mb[int(count * SETTLED)], after_mb[-1])


def replan_in_new_process(folder: Path, count: int) -> Memory:
    """The benchmark's own has HiGHS loaded already."""
    code = f"import json, sys, {__name__} as replans; print(json.dumps(replans.replan(sys.argv[1], int(sys.argv[2]))))"
    command = [sys.executable, "-c", code, str(folder.resolve()), str(count)]
    return Memory(*json.loads(subprocess.check_output(command, cwd=ROOT)))
