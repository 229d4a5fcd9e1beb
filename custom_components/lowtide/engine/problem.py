"""A home over the planning horizon."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .battery import NO_BATTERY, Battery
from .checks import (
    FLOW_KW,
    MAX_LOADS,
    MAX_PEAK_CHARGES,
    MAX_SLOTS,
    PRICE,
    ProblemError,
    Range,
    check_numbers,
    check_series,
    inside,
)
from .loads import Load
from .peaks import Meter, PeakCharge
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
    export_limit_kw: float = math.inf
    """Solar power beyond it is curtailed."""
    curtail_solar: bool = False
    """Whether to export nothing while that costs money."""
    peak_charges: tuple[PeakCharge, ...] = ()
    battery: Battery | None = None
    loads: tuple[Load, ...] = ()
    exclusive: tuple[tuple[str, ...], ...] = ()
    """Groups of loads, by name, of which at most one runs in a slot."""

    def __post_init__(self) -> None:
        if not 1 <= self.slots <= MAX_SLOTS:
            raise ProblemError("import_price", f"must have 1 to {MAX_SLOTS} slots, not {self.slots}")
        for field, most in (("loads", MAX_LOADS), ("exclusive", MAX_LOADS), ("peak_charges", MAX_PEAK_CHARGES)):
            if (items := len(getattr(self, field))) > most:
                raise ProblemError(field, f"must have at most {most} items, not {items}")
        check_numbers(self, slot_minutes=Range(1, 1440))
        check_numbers(self, import_limit_kw=Range(0, math.inf), export_limit_kw=Range(0, math.inf))
        check_series(self, self.slots, import_price=PRICE, export_price=PRICE, base_kw=FLOW_KW, solar_kw=FLOW_KW)
        if self.battery:
            with inside("battery"):
                self.battery.check()
        for index, charge in enumerate(self.peak_charges):
            with inside(f"peak_charges[{index}]"):
                charge.check()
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
        for index, group in enumerate(self.exclusive):
            for place, name in enumerate(group):
                if name not in self.loads_by_name:
                    raise ProblemError(f"exclusive[{index}][{place}]", f"no load is named {name!r}")
                if name in group[:place]:
                    raise ProblemError(f"exclusive[{index}][{place}]", f"{name!r} is in the group twice")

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
    def rivals(self) -> dict[str, tuple[str, ...]]:
        """For each load, those that it can't run together with."""
        rivals: dict[str, set[str]] = {name: set() for name in self.loads_by_name}
        for group in self.exclusive:
            for name in group:
                rivals[name].update(group)
        return {name: tuple(sorted(others - {name})) for name, others in rivals.items()}

    @cached_property
    def meters(self) -> tuple[Meter, ...]:
        """The peak charges that the horizon can raise."""
        meters = (Meter(charge, self) for charge in self.peak_charges if charge.price_per_kw)
        return tuple(meter for meter in meters if meter.slots.size)

    @cached_property
    def peak_price(self) -> Series:
        """What one more kW in a slot adds to the peak charges, if its window is the peak."""
        price = np.zeros(self.slots)
        for meter in self.meters:
            price[meter.slots] += meter.price_per_kw / meter.charge.window_slots
        return price

    @cached_property
    def most_export_kw(self) -> Series:
        """The most that leaves the home in each slot."""
        return np.where(self.curtail_solar & (self.export_price < 0), 0.0, self.export_limit_kw)

    @cached_property
    def unsteered_kw(self) -> Series:
        """What the home draws without its loads and its battery."""
        return np.subtract(self.base_kw, self.solar_kw, dtype=float)

    @cached_property
    def price_scale(self) -> float:
        """The largest price per kWh, so that weights mean the same in any currency."""
        return float(np.abs([self.import_price, self.export_price]).max(initial=self.storage.wear_per_kwh)) or 1.0

    @cached_property
    def mean_price(self) -> float:
        """The usual size of a price per kWh."""
        return float(np.abs(self.import_price).mean()) or self.price_scale

    @cached_property
    def stake(self) -> float:
        """About the most money that planning can move. Shortfalls weigh multiples of it."""
        most_kw = self.storage.charge_kw + self.storage.discharge_kw + sum(load.peak_kw() for load in self.loads)
        peaks = most_kw * sum(meter.charge.price_per_kw for meter in self.meters)
        return self.price_scale * (1 + self.storage.max_kwh) + peaks + sum(load.stake(self) for load in self.loads)

    def grid_kw(self, net_kw: Series) -> Series:
        """What passes the meter when the home draws `net_kw` before curtailment. Slots run along the last axis."""
        return np.maximum(net_kw, -self.most_export_kw)

    def bill(self, net_kw: Series) -> Series:
        """What each slot's energy costs, less what its export earns."""
        price: Series = np.where(net_kw > 0, self.import_price, self.export_price)
        return self.grid_kw(net_kw) * price * self.slot_hours

    def peak_cost(self, net_kw: Series) -> float:
        """How much the peak charges rise."""
        return sum((meter.cost(net_kw) for meter in self.meters), 0.0)
