"""A linear program, built from arrays and solved by HiGHS."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .series import TOLERANCE, Indices, Series
from .time_limit import spend

SIZE_PER_STEP = 1000
"""HiGHS reports every 100 iterations. For each so many entries and columns, those count as a step of work."""
MOST_SIZE = 400_000
"""A full home has 15,000. A larger program than this takes HiGHS minutes, and it reports too seldom to be stopped."""


class SolverError(RuntimeError):
    """HiGHS can't be imported, or found no optimum."""


class Terms(NamedTuple):
    """Entries of a sparse matrix: each adds `factor × column` to its row."""

    rows: Indices
    columns: Indices
    factors: Series

    def values(self, solution: Series, rows: int) -> Series:
        """What each row adds up to."""
        return np.bincount(self.rows, self.factors * solution[self.columns], rows).astype(np.float64)

    def largest(self, rows: int) -> Series:
        """Each row's largest factor, or zero."""
        largest = np.zeros(rows)
        np.maximum.at(largest, self.rows, self.factors)
        return largest


def terms(rows: ArrayLike, columns: ArrayLike, factors: ArrayLike) -> Terms:
    """Terms from anything that broadcasts together."""
    shaped = np.broadcast_arrays(np.asarray(rows, np.intp), np.asarray(columns, np.intp), np.asarray(factors, float))
    return Terms(*(part.ravel() for part in shaped))


class Solution(NamedTuple):
    """An optimum."""

    values: Series
    duals: Series
    """What it would cost to raise each row's bound by one."""
    cost: float
    """The money, without the weights of what it misses."""
    misses: bool


class Program:
    """Minimises money, plus a weight on each miss so that there is always a solution."""

    def __init__(self, price_scale: float, *, is_polishing: bool = False) -> None:
        self.is_polishing = is_polishing
        """If so it seeks the best plan, penalties included. If not it seeks a bound on the cost."""
        self._price_scale = price_scale
        self._columns: list[Series] = []
        self._rows: list[Series] = []
        self._terms: list[Terms] = []
        self._column_count = self._row_count = self._size = 0

    def columns(
        self,
        count: int,
        least: ArrayLike,
        most: ArrayLike,
        cost: ArrayLike = 0,
        *,
        penalty: ArrayLike = 0,
        rank: float = 0,
    ) -> Indices:
        """Add variables. Those with a rank are misses. Ranks keep their order, in a span that HiGHS can resolve."""
        block = np.empty((4, count))
        block[0], block[1], block[2], block[3] = least, most, cost, 100 * rank**0.5
        if self.is_polishing:
            block[2] += penalty
        self._columns.append(block)
        self._column_count += count
        self._grow(count)
        return np.arange(self._column_count - count, self._column_count)

    def misses(self, count: int, rank: float, most: ArrayLike = np.inf) -> Indices:
        """Add variables for how much is missed."""
        return self.columns(count, 0, most, rank=rank)

    def rows(self, count: int, least: ArrayLike, most: ArrayLike) -> Indices:
        """Add constraints on sums, which `add` then fills."""
        block = np.empty((2, count))
        block[0], block[1] = least, most
        self._rows.append(block)
        self._row_count += count
        return np.arange(self._row_count - count, self._row_count)

    def add(self, rows: ArrayLike, columns: ArrayLike, factors: ArrayLike = 1) -> None:
        """Add `factor × column` to each row."""
        self._terms.append(terms(rows, columns, factors))
        self._grow(len(self._terms[-1].rows))

    def carry(self, rows: Indices, columns: Indices, keep: float, sign: float = 1) -> None:
        """Add a store's level to its row, and take what is kept of it from the next."""
        self.add(rows, columns, sign)
        self.add(rows[1:], columns[:-1], -sign * keep)

    def expect(self, entries: int) -> None:
        """Raise SolverError before so many more entries are made, if the program would be too large with them."""
        if self._size + entries > MOST_SIZE:
            raise SolverError("The problem is too large for the joint planner")

    def _grow(self, size: int) -> None:
        self.expect(size)
        self._size += size
        spend(size / SIZE_PER_STEP)

    def solve(self) -> Solution:
        """Find the optimum, or raise SolverError."""
        try:
            import highspy
        except ImportError as error:
            raise SolverError(f"HiGHS can't be imported: {error}") from error

        least, most, cost, miss = np.concatenate(self._columns, axis=1)
        row_least, row_most = np.concatenate(self._rows, axis=1)
        rows, columns, factors = map(np.concatenate, zip(*self._terms, strict=True))
        by_column = np.argsort(columns, kind="stable")
        highs = highspy.Highs()  # type: ignore[no-untyped-call]
        for option, value in _OPTIONS.items():
            highs.setOptionValue(option, value)
        highs.addRows(len(row_least), row_least, row_most, 0, _NONE, _NONE, np.zeros(0))
        highs.addCols(
            len(cost),
            cost / self._price_scale + miss,
            least,
            most,
            len(factors),
            np.searchsorted(columns[by_column], np.arange(len(cost))).astype(np.int32),
            rows[by_column].astype(np.int32),
            factors[by_column],
        )
        self._run(highs)
        if (status := highs.getModelStatus()) != highspy.HighsModelStatus.kOptimal:
            raise SolverError(f"HiGHS ended with: {highs.modelStatusToString(status)}")
        solution = highs.getSolution()
        values = np.array(solution.col_value)
        misses = bool((values[miss > 0] > TOLERANCE).any())
        return Solution(values, np.array(solution.row_dual) * self._price_scale, float((cost * values).sum()), misses)

    def _run(self, highs: Any) -> None:
        stops: list[Exception] = []

        def watch(event: Any) -> None:
            # An exception must not pass through HiGHS, so it waits until the run has ended.
            try:
                spend(self._size / SIZE_PER_STEP)
            except Exception as stop:  # noqa: BLE001
                stops.append(stop)
                event.interrupt()

        highs.cbSimplexInterrupt.subscribe(watch)
        highs.run()
        if highs.getModelStatus().name == "kNotset":
            # Other code may have started HiGHS in this thread with more workers. It then refuses any other number.
            highs.setOptionValue("threads", 0)
            highs.run()
        highs.cbSimplexInterrupt.clear()
        if stops:
            raise stops[0]


_NONE = np.zeros(0, dtype=np.int32)
_OPTIONS: dict[str, bool | int | float | str] = {
    "output_flag": False,
    "threads": 1,
    "solver": "simplex",
    "presolve": "off",
    "simplex_dual_edge_weight_strategy": 1,  # Devex, which takes half the time here.
    "simplex_iteration_limit": 1_000_000,
}
