"""What a well-formed problem may hold, and the error that names the field which doesn't."""

import math
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

MAX_SLOTS = 2016
MAX_LOADS = 100
MAX_PEAK_CHARGES = 32
MAX_GROUPS = 8
"""Of group limits, and of own meters."""


class ProblemError(ValueError):
    """A malformed problem. `field` is a path such as `loads[2].power_kw`."""

    def __init__(self, field: str, reason: str) -> None:
        super().__init__(field, reason)
        self.field = field
        self.reason = reason

    def __str__(self) -> str:
        return f"{self.field}: {self.reason}"


class Range(NamedTuple):
    """The values that a field can take. The ranges are far wider than any home, in any currency."""

    least: float
    most: float


PRICE = Range(-1e6, 1e6)
COST = Range(0, 1e6)
FLOW_KW = Range(-1e4, 1e4)
POWER_KW = Range(0, 1e4)
RATED_KW = Range(1e-3, 1e4)
ENERGY_KWH = Range(0, 1e6)
EFFICIENCY = Range(0.01, 1)
CELSIUS = Range(-273.15, 1000)
SLOT = Range(0, 1e6)
LIMIT_KW = Range(0, math.inf)


def check_numbers(owner: object, **ranges: Range) -> None:
    """Require the named fields, be they numbers or series, to lie in their ranges. None is no number."""
    for field, (least, most) in ranges.items():
        given = getattr(owner, field)
        if given is None:
            continue
        if isinstance(given, tuple):
            given = [least if value is None else value for value in given]
        values = np.asarray(given, dtype=float)
        outside = np.flatnonzero(~((values >= least) & (values <= most)))
        if outside.size:
            path = f"{field}[{outside[0]}]" if values.ndim else field
            raise ProblemError(path, f"must be between {least:g} and {most:g}, not {values.flat[outside[0]]:g}")


def check_series(owner: object, slots: int, **ranges: Range) -> None:
    """Require the named series to have a value in range for each slot."""
    for field in ranges:
        if (series := getattr(owner, field)) is not None and (length := len(series)) != slots:
            raise ProblemError(field, f"has {length} values, but import_price has {slots}")
    check_numbers(owner, **ranges)


def check_names(field: str, names: Sequence[str], known: Collection[str]) -> None:
    """Require a group to name loads, each once."""
    for place, name in enumerate(names):
        if name not in known:
            raise ProblemError(f"{field}[{place}]", f"no load is named {name!r}")
        if name in names[:place]:
            raise ProblemError(f"{field}[{place}]", f"{name!r} is in the group twice")


@contextmanager
def inside(path: str) -> Iterator[None]:
    """Put `path` before the field of any error."""
    try:
        yield
    except ProblemError as error:
        raise ProblemError(f"{path}.{error.field}", error.reason) from None
