"""A home over the planning horizon."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .battery import NO_BATTERY, Battery
from .checks import (
    FLOW_KW,
    LIMIT_KW,
    MAX_GROUPS,
    MAX_LOADS,
    MAX_PEAK_CHARGES,
    MAX_SLOTS,
    PRICE,
    ProblemError,
    Range,
    check_names,
    check_numbers,
    check_series,
    inside,
)
from .group_limit import Group, GroupLimit
from .loads import Load, Modulated
from .own_meter import OwnMeter, split_by_meter
from .peaks import Meter, PeakCharge
from .series import Flags, Schedule, Series, padded
from .shortfall import BATTERY, GRID

_MOST_ITEMS = {
    "loads": MAX_LOADS,
    "exclusive": MAX_LOADS,
    "peak_charges": MAX_PEAK_CHARGES,
    "group_limits": MAX_GROUPS,
    "own_meters": MAX_GROUPS,
}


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
    import_limits_kw: tuple[float | None, ...] = ()
    """A further limit for each slot from 0, where it has one."""
    group_limits: tuple[GroupLimit, ...] = ()
    own_meters: tuple[OwnMeter, ...] = ()

    def __post_init__(self) -> None:
        if not 1 <= self.slots <= MAX_SLOTS:
            raise ProblemError("import_price", f"must have 1 to {MAX_SLOTS} slots, not {self.slots}")
        for field, most in _MOST_ITEMS.items():
            if (items := len(getattr(self, field))) > most:
                raise ProblemError(field, f"must have at most {most} items, not {items}")
        check_numbers(self, slot_minutes=Range(1, 1440))
        check_numbers(self, import_limit_kw=LIMIT_KW, import_limits_kw=LIMIT_KW, export_limit_kw=LIMIT_KW)
        check_series(self, self.slots, import_price=PRICE, export_price=PRICE, base_kw=FLOW_KW, solar_kw=FLOW_KW)
        if self.battery:
            with inside("battery"):
                self.battery.check()
        for index, charge in enumerate(self.peak_charges):
            with inside(f"peak_charges[{index}]"):
                charge.check()
        self._check_names()
        for field in ("loads", "group_limits", "own_meters"):
            for index, item in enumerate(getattr(self, field)):
                with inside(f"{field}[{index}]"):
                    item.check(self)

    def _check_names(self) -> None:
        taken = {BATTERY: "reserved", GRID: "reserved", "": "empty"}
        for index, load in enumerate(self.loads):
            if reason := taken.get(load.name):
                raise ProblemError(f"loads[{index}].name", f"{load.name!r} is {reason}")
            taken[load.name] = f"already the name of loads[{index}]"
        for index, group in enumerate(self.exclusive):
            check_names(f"exclusive[{index}]", group, self.loads_by_name)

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
    def modulated(self) -> dict[str, Modulated]:
        """The loads that a linear program plans exactly."""
        return {load.name: load for load in self.loads if isinstance(load, Modulated)}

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
        """The terms of the peak charges that the horizon can raise."""
        terms = ((charge, term) for charge in self.peak_charges for term in charge.terms())
        meters = (Meter(charge, term, self) for charge, term in terms if term.price_per_kw or term.amount)
        return tuple(meter for meter in meters if meter.slots.size and (meter.price_per_kw or meter.amount))

    @cached_property
    def groups(self) -> tuple[Group, ...]:
        """The group limits that hold in some slot."""
        groups = (Group(limit, self.slots) for limit in self.group_limits)
        return tuple(group for group in groups if np.isfinite(group.most_kw).any())

    @property
    def parts(self) -> tuple[Problem, ...]:
        """A problem for each meter, the home's first."""
        return self._parts if self.own_meters else (self,)

    @cached_property
    def _parts(self) -> tuple[Problem, ...]:
        return split_by_meter(self)

    def supplied(self, name: str) -> Flags:
        """The slots in which a load's meter has power."""
        meter = next((meter for meter in self.own_meters if name in meter.loads), None)
        return meter.supply(self.slots) if meter else np.ones(self.slots, dtype=bool)

    @cached_property
    def most_import_kw(self) -> Series:
        """The most that the home may take in each slot."""
        return np.minimum(padded(self.import_limits_kw, self.slots, np.inf), self.import_limit_kw)

    @cached_property
    def can_collide(self) -> bool:
        """Whether loads can be in each other's way."""
        most_kw = self.unsteered_kw + self.storage.charge_kw + sum(load.peak_kw() for load in self.loads)
        return bool(self.exclusive or self.groups or (most_kw > self.most_import_kw).any())

    @cached_property
    def peak_price(self) -> Series:
        """What one more kW in a slot adds to the peak charges, if its window is the peak."""
        return sum((meter.price_per_kw * meter.share for meter in self.meters), np.zeros(self.slots))

    @cached_property
    def most_export_kw(self) -> Series:
        """The most that leaves the home in each slot."""
        return np.where(self.curtail_solar & (self.export_price < 0), 0.0, self.export_limit_kw)

    @cached_property
    def unsteered_kw(self) -> Series:
        """What the home draws without its loads and its battery."""
        return np.subtract(self.base_kw, self.usable_solar_kw, dtype=float)

    @cached_property
    def usable_solar_kw(self) -> Series:
        """The sun that the battery's inverter can pass to the house."""
        return np.minimum(self.solar_kw, self.storage.inverter_kw)

    @cached_property
    def clipped_kw(self) -> Series | None:
        """The rest of the sun, which only the battery can take. None if there is none in any slot."""
        clipped_kw = self.solar_kw - self.usable_solar_kw
        return clipped_kw if clipped_kw.any() else None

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
        changes = self.slots * self.storage.mode_change_cost
        peaks = sum(
            most_kw * meter.price_per_kw * meter.charge.top_days * float(meter.weight.max()) + meter.amount
            for meter in self.meters
        )
        return (
            self.price_scale * (1 + self.storage.max_kwh)
            + peaks
            + changes
            + sum(load.stake(self) for load in self.loads)
        )

    def demand_kw(self, schedule: Schedule) -> Series:
        """What the home draws without its battery, net of solar."""
        return sum(schedule.values(), self.unsteered_kw)

    def limit_kw(self, schedule: Schedule) -> Series:
        """The most that the home may take while its loads follow a schedule, the group limits included."""
        limit_kw = self.most_import_kw
        for group in self.groups:
            limit_kw = np.minimum(limit_kw, group.import_limit_kw(schedule, self.demand_kw(schedule)))
        return limit_kw

    def group_room_kw(self, name: str, others: Schedule, battery_kw: Series | float = 0.0) -> Series:
        """The most that the group limits let a load add to the others."""
        room_kw = np.full(self.slots, np.inf)
        for group in self.groups:
            room_kw = np.minimum(room_kw, group.room_kw(name, others, self.demand_kw(others) + battery_kw))
        return room_kw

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

    def free_peak_kw(self, grid_kw: Series) -> Series:
        """The mean import that each slot's window may have at no more charge than `grid_kw`. It may be infinite."""
        free_kw = np.full(self.slots, np.inf)
        for meter in self.meters:
            if meter.price_per_kw or not meter.has_passed(grid_kw):
                its_kw = (meter.free_kw(grid_kw) / meter.weight)[meter.window]
                free_kw[meter.slots] = np.minimum(free_kw[meter.slots], its_kw)
        return free_kw
