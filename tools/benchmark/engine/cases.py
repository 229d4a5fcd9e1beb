"""The problems of a folder, and harder homes made from them."""

import json
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any

import numpy as np

from custom_components.lowtide.engine import CycleLoad, EnergyLoad, Load, Problem, ProblemError
from custom_components.lowtide.engine.checks import MAX_LOADS, MAX_SLOTS

from ...solve import read_problem

TIMES = 10
TIGHT_BREAKER_KW = 4.6
"""20 A at 230 V."""


class FolderError(Exception):
    """The folder doesn't hold what the benchmark needs."""


@dataclass(frozen=True, eq=False)
class Case:
    """A problem with its best known cost."""

    name: str
    problem: Problem
    best_known: float
    gross_bill: float
    """All energy used, at the mean absolute price. Gaps are shares of it."""

    @property
    def can_vary(self) -> bool:
        """Whether it is of the family `full`, and would still be a problem at ten times its size."""
        fits = TIMES * self.problem.slots <= MAX_SLOTS and TIMES * len(self.problem.loads) <= MAX_LOADS
        return fits and self.name.startswith("full")


def read_cases(folder: Path) -> list[Case]:
    """Each problem that reference/costs.json names. Raises FolderError."""
    path = folder / "reference" / "costs.json"
    try:
        known = json.loads(path.read_bytes())
        costs = {name: (float(its["best_known"]), float(its["gross_bill"])) for name, its in known.items()}
    except OSError as error:
        raise FolderError(f"{path}: can't be read: {error.strerror}") from None
    except AttributeError, KeyError, TypeError, ValueError:
        costs = {}
    if not costs or not all(gross_bill > 0 for _, gross_bill in costs.values()):
        raise FolderError(f"{path}: must be JSON with a best_known and a positive gross_bill for each problem's name")
    cases = []
    for name, (best_known, gross_bill) in costs.items():
        path = folder / f"{name}.json"
        try:
            cases.append(Case(name, read_problem(str(path)), best_known, gross_bill))
        except ProblemError as error:
            raise FolderError(f"{path}: {error}") from None
    return cases


def behind_tight_breaker(problem: Problem) -> Problem:
    """Two of its large loads can't run at once without the battery."""
    return replace(problem, import_limit_kw=TIGHT_BREAKER_KW)


def on_flat_price(problem: Problem) -> Problem:
    """Its mean prices throughout, so that very many plans are nearly as good."""
    means = {name: np.full(problem.slots, getattr(problem, name).mean()) for name in ("import_price", "export_price")}
    return _with(problem, means)


def with_more_loads(problem: Problem) -> Problem:
    """Ten such homes behind one meter."""

    def numbered(load: Load, copy: int) -> Load:
        names = {field: f"{name} {copy}" for field in ("name", "after") if (name := getattr(load, field, None))}
        return _with(load, names)

    sizes = ("min_kwh", "max_kwh", "initial_kwh", "final_kwh", "charge_kw", "discharge_kw")
    return replace(
        _multiplied(problem, "base_kw", "solar_kw", "import_limit_kw"),
        battery=problem.battery and _multiplied(problem.battery, *sizes),
        loads=tuple(numbered(load, copy) for copy in range(TIMES) for load in problem.loads),
        exclusive=(),
    )


def with_more_slots(problem: Problem) -> Problem:
    """Its days ten times over. Each window is ten times as long, and has ten times the energy to give."""

    def repeated(item: Any) -> dict[str, Any]:
        values = {field.name: getattr(item, field.name) for field in fields(item)}
        return {name: np.tile(value, TIMES) for name, value in values.items() if isinstance(value, np.ndarray)}

    def stretched(load: Load) -> Load:
        if isinstance(load, CycleLoad):
            return _multiplied(load, "earliest", "deadline")
        if isinstance(load, EnergyLoad):
            return _multiplied(load, "earliest", "deadline", "energy_kwh")
        return _with(load, repeated(load))

    return replace(problem, **repeated(problem), loads=tuple(map(stretched, problem.loads)))


def _multiplied[T](item: T, *names: str) -> T:
    return _with(item, {name: TIMES * getattr(item, name) for name in names})


def _with[T](item: T, changes: dict[str, Any]) -> T:
    return replace(item, **changes)  # type: ignore[type-var]


USUAL, TIGHT, FLAT, LOADS, SLOTS = (
    "Usual",
    "A tight breaker",
    "A flat price",
    "Ten times the loads",
    "Ten times the slots",
)
VARIANTS: dict[str, Callable[[Problem], Problem]] = {
    USUAL: lambda problem: problem,
    TIGHT: behind_tight_breaker,
    FLAT: on_flat_price,
    LOADS: with_more_loads,
    SLOTS: with_more_slots,
}
