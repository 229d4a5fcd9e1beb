"""A home over the planning horizon."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .battery import NO_BATTERY, Battery
from .checks import (
    FLOW_KW,
    MAX_LOADS,
    MAX_SLOTS,
    PRICE,
    ProblemError,
    Range,
    check_numbers,
    check_series,
    inside,
)
from .loads import Load
from .series import Series
from .shortfall import BATTERY, GRID


@dataclass(frozen=True, kw_only=True, eq=False)
class Problem:
    """Prices per kWh, what can't be steered, and what can. Making a malformed one raises ProblemError."""

    slot_minutes: float
    import_price: Series
    export_price: Series
    base_kw: Series
    solar_kw: Series
    import_limit_kw: float = math.inf
    battery: Battery | None = None
    loads: tuple[Load, ...] = ()

    def __post_init__(self) -> None:
        if not 1 <= self.slots <= MAX_SLOTS:
            raise ProblemError("import_price", f"must have 1 to {MAX_SLOTS} slots, not {self.slots}")
        if len(self.loads) > MAX_LOADS:
            raise ProblemError("loads", f"must have at most {MAX_LOADS} items, not {len(self.loads)}")
        check_numbers(self, slot_minutes=Range(1, 1440), import_limit_kw=Range(0, math.inf))
        check_series(self, self.slots, import_price=PRICE, export_price=PRICE, base_kw=FLOW_KW, solar_kw=FLOW_KW)
        if self.battery:
            with inside("battery"):
                self.battery.check()
        self._check_names()
        for index, load in enumerate(self.loads):
            with inside(f"loads[{index}]"):
                load.check(self)

    def _check_names(self) -> None:
        taken = {BATTERY: "reserved", GRID: "reserved", "": "empty"}
        for index, load in enumerate(self.loads):
            if reason := taken.get(load.name):
                raise ProblemError(f"loads[{index}].name", f"{load.name!r} is {reason}")
            taken[load.name] = f"already the name of loads[{index}]"

    @property
    def slots(self) -> int:
        """The horizon's length."""
        return len(self.import_price)

    @property
    def slot_hours(self) -> float:
        """A slot's length."""
        return self.slot_minutes / 60

    @property
    def storage(self) -> Battery:
        """The battery, or one that holds nothing."""
        return self.battery or NO_BATTERY

    @cached_property
    def loads_by_name(self) -> dict[str, Load]:
        """The loads, in their order."""
        return {load.name: load for load in self.loads}

    @cached_property
    def unsteered_kw(self) -> Series:
        """What the home draws without its loads and its battery."""
        return np.subtract(self.base_kw, self.solar_kw, dtype=float)

    @cached_property
    def price_scale(self) -> float:
        """The largest price per kWh, so that weights mean the same in any currency."""
        return float(np.abs([self.import_price, self.export_price]).max(initial=self.storage.wear_per_kwh)) or 1.0

    @cached_property
    def stake(self) -> float:
        """About the most money that planning can move. Shortfalls weigh multiples of it."""
        return self.price_scale * (1 + self.storage.max_kwh) + sum(load.stake(self) for load in self.loads)

    def bill(self, grid_kw: Series) -> Series:
        """What each slot's exchange with the grid costs. Slots run along the last axis."""
        price: Series = np.where(grid_kw > 0, self.import_price, self.export_price)
        return grid_kw * price * self.slot_hours
