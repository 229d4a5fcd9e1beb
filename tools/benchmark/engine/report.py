"""The results, and the targets beside them, as Markdown tables."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from statistics import mean, median

from ..tables import table
from .cases import FLAT, LOADS, SLOTS, TIGHT, USUAL, Case
from .measure import BASELINE, JOINT, SOLVERS, Result
from .replans import SETTLED, Memory

PAGE_MB = 0.004

type Results = Mapping[Case, Mapping[str, Result]]
"""By solver."""
type Varied = Sequence[Sequence[Mapping[str, Result]]]
"""For each home and each pass, by variant."""
type Target = tuple[str, str, str, bool]
"""What is measured, its target, its figure, and whether that meets it."""


def case_table(results: Results) -> str:
    """Each solver's gap and time on each problem."""

    def cell(case: Case, result: Result) -> str:
        gap = "no plan" if result.cost is None else _percent((result.cost - case.best_known) / case.gross_bill)
        return f"{gap}, {result.seconds:.3f} s"

    rows = [[case.name, *(cell(case, its[solver]) for solver in SOLVERS)] for case, its in results.items()]
    return table(["Problem", *SOLVERS], rows)


def solver_table(results: Results) -> str:
    """A column for each solver. Gaps are over the problems that it solved."""
    columns = [["Plans without shortfalls", "Gap: mean, worst", "Certified gap: mean, worst", "Time: median, worst"]]
    columns[0].append("Peak memory: median, worst")
    for solver in SOLVERS:
        its = {case: by_solver[solver] for case, by_solver in results.items()}
        certified = [
            (one.cost - one.lower_bound) / case.gross_bill for case, one in its.items() if one.cost is not None
        ]
        seconds, peaks_mb = [one.seconds for one in its.values()], [one.peak_mb for one in its.values()]
        columns.append(
            [
                f"{len(certified)} of {len(its)}",
                _mean_and_worst(_gaps(results, solver)),
                _mean_and_worst(certified),
                f"{median(seconds):.3f} s, {max(seconds):.3f} s",
                f"{median(peaks_mb):.1f} MB, {max(peaks_mb):.1f} MB",
            ]
        )
    return table(["", *SOLVERS], zip(*columns, strict=True))


def target_table(results: Results, varied: Varied, memory: Memory | None) -> str:
    """The joint planner's targets. Those that weren't measured are left out."""
    targets = [
        *_side_by_side(results),
        *(_harder_homes(varied) if varied else ()),
        *(_memory(memory) if memory else ()),
    ]
    rows = [[what, target, figure, "met" if is_met else "MISSED"] for what, target, figure, is_met in targets]
    return table(["", "Target", "Measured", ""], rows)


def _side_by_side(results: Results) -> Iterator[Target]:
    gaps = _gaps(results, JOINT)
    is_close = len(gaps) == len(results) and mean(gaps) <= 0.0005 and max(gaps) <= 0.003
    yield "Gap: mean, worst", "at most 0.05 %, 0.3 %", _mean_and_worst(gaps), is_close
    seconds = [its[JOINT].seconds for its in results.values()]
    lead = median(its[BASELINE].seconds for its in results.values()) / median(seconds)
    yield "Median time below the baseline's", "at least 200 times", f"{lead:.0f} times", lead >= 200
    yield "Worst time", "at most 0.5 s", f"{max(seconds):.3f} s", max(seconds) <= 0.5


def _harder_homes(varied: Varied) -> Iterator[Target]:
    """Each home against itself, as the median of its passes."""
    figures: dict[str, Callable[[Result], float]] = {
        "time": lambda result: min(result.runs_seconds),
        "memory": lambda result: max(result.peak_mb, PAGE_MB),
    }
    for variant, most in ((TIGHT, 2), (FLAT, 2), (LOADS, 15), (SLOTS, 15)):
        for name in figures if variant in (LOADS, SLOTS) else ["time"]:
            figure = figures[name]
            ratios = [median(figure(each[variant]) / figure(each[USUAL]) for each in passes) for passes in varied]
            measured = f"{median(ratios):.1f}, {max(ratios):.1f} times"
            yield f"{variant}, {name}: median, worst", f"at most {most} times", measured, max(ratios) <= most


def _memory(memory: Memory) -> Iterator[Target]:
    yield "Memory on top of Home Assistant", "under 40 MB", f"{memory.peak_mb:.1f} MB", memory.peak_mb < 40
    growth_mb = memory.last_mb - memory.settled_mb
    what = f"Its growth from replan {int(memory.replans * SETTLED) + 1} to {memory.replans}"
    yield what, "under 1 MB", f"{growth_mb:.1f} MB", growth_mb < 1


def _gaps(results: Results, solver: str) -> list[float]:
    costs = {case: its[solver].cost for case, its in results.items()}
    return [(cost - case.best_known) / case.gross_bill for case, cost in costs.items() if cost is not None]


def _mean_and_worst(gaps: list[float]) -> str:
    return f"{_percent(mean(gaps))}, {_percent(max(gaps))}" if gaps else "none"


def _percent(share: float) -> str:
    return f"{100 * share:z.3f} %"
