"""The plan as it is published, followed and stored: series in time, by load."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property
from itertools import chain, groupby, repeat
from statistics import median

from ...forecast.slots import Slots
from .commands import BatteryMode
from .reasons import Reason

# At a slot's start a fresh plan is on its way, and acting on the old one could switch a device twice.
FRESH_PLAN_WITHIN = timedelta(seconds=10)


@dataclass(frozen=True, slots=True, kw_only=True)
class Lane:
    """One load's series. Temperatures are those at each slot's end."""

    revision: int = 0
    """How many requests the load had had, so that an older plan is not taken for an answer to a newer one."""
    power_kw: tuple[float, ...]
    cost: tuple[float, ...]
    temperature_c: tuple[float, ...] | None = None
    min_c: tuple[float, ...] | None = None
    max_c: tuple[float, ...] | None = None
    price: tuple[float, ...] | None = None
    """What a kWh would cost the load in each slot, beside the rest of the plan. Only loads that ask have it."""
    run_ids: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class BatteryLane:
    """The battery's series. Power is positive for charging, and the charge is that at each slot's end."""

    power_kw: tuple[float, ...]
    percent: tuple[float, ...]
    mode: tuple[BatteryMode, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class Miss:
    """A goal that the plan can't meet. `load` is a load's id, or else "grid" or "battery"."""

    load: str
    kind: str
    amount: float
    unit: str
    at: datetime


@dataclass(frozen=True, slots=True, kw_only=True)
class Run:
    """An unbroken stretch in which a load is planned on."""

    id: str
    """It stays the same when a later plan moves the run."""
    start: datetime
    end: datetime
    energy_kwh: float
    cost: float
    reason: Reason
    price_estimated: bool


@dataclass(frozen=True, kw_only=True)
class Schedule:
    """A whole home's plan."""

    made_at: datetime
    start: datetime
    planner: str
    cost: float
    lower_bound: float | None
    saving: float
    import_price: tuple[float, ...]
    export_price: tuple[float, ...]
    price_estimated: tuple[bool, ...]
    base_kw: tuple[float, ...]
    solar_kw: tuple[float, ...]
    grid_kw: tuple[float, ...]
    export_estimated: tuple[bool, ...] = ()
    curtailed_kw: tuple[float, ...] = ()
    peak_kw: tuple[float, ...] = ()
    """The peak that the plan pays for anyway, as it stands in each slot. Empty without a peak charge."""
    peak_cost: float = 0.0
    limit_kw: tuple[float | None, ...] = ()
    """The limits on import that come and go."""
    own_meter_ids: tuple[str, ...] = ()
    own_price: tuple[float, ...] = ()
    """What a kWh costs those loads."""
    lanes: dict[str, Lane] = field(default_factory=dict)
    battery: BatteryLane | None = None
    misses: tuple[Miss, ...] = ()
    next_run_number: int = 1

    def __post_init__(self) -> None:
        series = [self.export_price, self.price_estimated, self.base_kw, self.solar_kw, self.grid_kw]
        series += filter(None, [self.export_estimated, self.curtailed_kw, self.peak_kw])
        series += [self.own_price] if self.own_price or self.own_meter_ids else []
        for lane in self.lanes.values():
            series += [
                lane.power_kw,
                lane.cost,
                *filter(None, [lane.temperature_c, lane.min_c, lane.max_c, lane.price]),
            ]
        sizes = {len(values) for values in series}
        sizes |= {len(self.limit_kw)} if self.limit_kw else set()
        if self.battery:
            sizes |= {len(self.battery.power_kw), len(self.battery.percent), len(self.battery.mode)}
        if sizes != {len(self.import_price)}:
            raise ValueError("a schedule's series differ in length")

    @cached_property
    def slots(self) -> Slots:
        """The slots that the series cover."""
        return Slots(self.start, len(self.import_price))

    @property
    def published_until(self) -> datetime:
        """Where the prices turn into estimates."""
        return self.slots.start_of((*self.price_estimated, True).index(True))

    @property
    def most_above_optimum(self) -> float | None:
        """How much cheaper any other plan could be at most. That says nothing of a plan that misses a goal."""
        return None if self.lower_bound is None or self.misses else round(max(self.cost - self.lower_bound, 0.0), 2)

    def slot_at(self, now: datetime) -> int | None:
        """The slot that holds `now`, if there is one."""
        slot = self.slots.index_at(now)
        return slot if 0 <= slot < self.slots.count else None

    def slot_to_follow(self, now: datetime) -> int | None:
        """The slot whose decisions hold now."""
        slot = self.slot_at(now)
        if slot and now - self.slots.start_of(slot) < FRESH_PLAN_WITHIN:
            return slot - 1
        return slot

    def runs(self, load_id: str) -> Sequence[Run]:
        """A load's runs, in order."""
        return self._runs.get(load_id, ())

    @cached_property
    def _runs(self) -> dict[str, list[Run]]:
        """Many entities ask for them at each update."""
        return {load_id: self._find_runs(load_id, lane) for load_id, lane in self.lanes.items()}

    def _find_runs(self, load_id: str, lane: Lane) -> list[Run]:
        slots = self.slots
        stretches = (list(group) for on, group in groupby(range(slots.count), lambda t: lane.power_kw[t] > 0) if on)
        return [
            Run(
                id=run_id,
                start=slots.start_of(stretch[0]),
                end=slots.start_of(stretch[-1] + 1),
                energy_kwh=slots.hours * sum(lane.power_kw[slot] for slot in stretch),
                cost=sum(lane.cost[slot] for slot in stretch),
                reason=self.reason(load_id, stretch[0]),
                price_estimated=load_id not in self.own_meter_ids and any(self.price_estimated[t] for t in stretch),
            )
            for stretch, run_id in zip(stretches, chain(lane.run_ids, repeat("")), strict=False)
        ]

    def prices_for(self, load_id: str) -> tuple[float, ...]:
        """What a kWh from the grid costs on a load's meter."""
        return self.own_price if load_id in self.own_meter_ids else self.import_price

    def reason(self, load_id: str, slot: int) -> Reason:
        """Why the plan has a load on or off in a slot."""
        power_kw = self.lanes[load_id].power_kw
        if power_kw[slot] <= 0:
            return Reason.WAITING_FOR_BETTER_TIME if any(power_kw[slot:]) else Reason.NOT_NEEDED
        if load_id not in self.own_meter_ids and (source := self._own_source(slot)):
            return source
        day_ahead = self.prices_for(load_id)[slot : slot + 96]
        price = day_ahead[0]
        return Reason.CHEAP_PRICE if price <= median(day_ahead) and price < max(day_ahead) else Reason.NEEDED_NOW

    def _own_source(self, slot: int) -> Reason | None:
        """The sun or the battery, if what it has to spare covers half of what all the loads take."""
        half_kw = sum(lane.power_kw[slot] for key, lane in self.lanes.items() if key not in self.own_meter_ids) / 2
        spare_kw = self.solar_kw[slot] - self.base_kw[slot]
        if spare_kw >= half_kw:
            return Reason.SOLAR_SURPLUS
        return (
            Reason.FROM_BATTERY if self.battery and min(spare_kw, 0) - self.battery.power_kw[slot] >= half_kw else None
        )
