"""What really happened in a home over the last hours, for the part of the card that lies left of now.

The recorder can't tell this: it may leave out any entity, and it knows neither why a load ran nor what that cost.
"""

from dataclasses import dataclass, field
from datetime import datetime, timedelta

from ..control.loads.load import AnyLoad, ControlContext
from ..control.types.reasons import Reason
from ..control.types.wall_clock import HOUR

KEPT_FOR = timedelta(hours=12)
SAMPLE_EVERY = timedelta(minutes=5)
# What a load did over a longer silence, such as a restart, is not known.
LONGEST_SILENCE = timedelta(minutes=6)
# A thermostat that clicks on and off in quick turns makes one run.
LONGEST_PAUSE = timedelta(minutes=2)


@dataclass(frozen=True, slots=True, kw_only=True)
class Sample:
    """The readings at one instant. Temperatures are by load, and only those that a sensor gave."""

    at: datetime
    import_price: float | None
    solar_kw: float | None
    battery_percent: float | None
    temperature_c: dict[str, float]
    grid_kw: float | None = None
    house_kw: float | None = None


@dataclass(slots=True, kw_only=True)
class PastRun:
    """When a load really ran. It has no reason if Lowtide didn't ask for it, and no cost without prices."""

    start: datetime
    end: datetime
    reason: Reason | None
    energy_kwh: float = 0.0
    cost: float | None = 0.0
    under_way: bool = True
    power_kw: float = 0.0
    price: float | None = None
    """Both are as last seen, and hold until the next look."""


@dataclass(slots=True, kw_only=True)
class Trail:
    """The samples, oldest first, and each load's runs."""

    samples: list[Sample] = field(default_factory=list)
    runs: dict[str, list[PastRun]] = field(default_factory=dict)

    def note(self, context: ControlContext) -> bool:
        """Add the present, and say whether a load has started or stopped."""
        now = context.now
        if not self.samples or _period(self.samples[-1].at) != _period(now):
            self._keep_recent(context)
            self.samples.append(sample(context))
        switched = [_follow(self.runs.setdefault(key, []), load, context) for key, load in context.loads.items()]
        return any(switched)

    def used(self, load_id: str, start: datetime, end: datetime) -> tuple[float, float]:
        """The energy that a load really used between two moments, and its cost."""
        energy_kwh = cost = 0.0
        for run in (run for run in self.runs.get(load_id, ()) if run.end > run.start):
            share = max((min(run.end, end) - max(run.start, start)) / (run.end - run.start), 0.0)
            energy_kwh, cost = energy_kwh + share * run.energy_kwh, cost + share * (run.cost or 0.0)
        return energy_kwh, cost

    def _keep_recent(self, context: ControlContext) -> None:
        """What lies ahead goes too: the clock may have been set back."""
        since, now = context.now - KEPT_FOR, context.now
        self.samples = [one for one in self.samples if since <= one.at < now]
        self.runs = {key: [run for run in self.runs.get(key, []) if since <= run.end <= now] for key in context.loads}


def sample(context: ControlContext) -> Sample:
    """The readings now."""
    schedule, meters = context.schedule, context.meters
    slot = schedule.slot_at(context.now) if schedule else None
    return Sample(
        at=context.now.replace(microsecond=0),
        import_price=schedule.import_price[slot] if schedule and slot is not None else None,
        solar_kw=None if meters.solar_kw is None else round(meters.solar_kw, 2),
        battery_percent=None if meters.battery_percent is None else round(meters.battery_percent, 1),
        grid_kw=None if meters.grid_kw is None else round(meters.grid_kw, 2),
        house_kw=None if meters.house_kw is None else round(meters.house_kw, 2),
        temperature_c={
            key: round(load.measured_c, 2) for key, load in context.loads.items() if load.measured_c is not None
        },
    )


def _period(instant: datetime) -> float:
    return instant.timestamp() // SAMPLE_EVERY.total_seconds()


def _follow(runs: list[PastRun], load: AnyLoad, context: ControlContext) -> bool:
    now, last = context.now, runs[-1] if runs else None
    was_running = last is not None and last.under_way
    is_running = load.runner.is_running
    if last and last.under_way:
        is_known = timedelta(0) <= now - last.end <= LONGEST_SILENCE
        if is_known:
            _extend(last, context)
        last.under_way = is_known and is_running
    if is_running and not (last and last.under_way):
        reason = load.run_reason(context)
        if last and last.reason == reason and timedelta(0) <= now - last.end <= LONGEST_PAUSE:
            last.end, last.under_way = now, True
        else:
            runs.append(PastRun(start=now, end=now, reason=reason))
    if is_running:
        # Just after a restart there is no plan to price it by.
        price = _price_of_use(load, context)
        runs[-1].power_kw, runs[-1].price = load.power_kw, runs[-1].price if price is None else price
    return is_running != was_running


def _extend(run: PastRun, context: ControlContext) -> None:
    energy_kwh, price = run.power_kw * ((context.now - run.end) / HOUR), run.price
    run.end = context.now
    run.energy_kwh += energy_kwh
    if energy_kwh:
        run.cost = None if run.cost is None or price is None else run.cost + energy_kwh * price


def _price_of_use(load: AnyLoad, context: ControlContext) -> float | None:
    """As the plan prices the load's energy now. Unplanned energy is the sun's as far as that reaches, or the grid's."""
    schedule, meters = context.schedule, context.meters
    if schedule is None or (slot := schedule.slot_at(context.now)) is None:
        return None
    if (lane := schedule.lanes.get(load.id)) and lane.power_kw[slot] > 0:
        return lane.cost[slot] / (lane.power_kw[slot] * schedule.slots.hours)
    if load.id in schedule.own_meter_ids:
        return schedule.own_price[slot]
    sun_share = min(max((meters.solar_kw or 0.0) / meters.house_kw, 0.0), 1.0) if meters.house_kw else 0.0
    return sun_share * schedule.export_price[slot] + (1 - sun_share) * schedule.import_price[slot]
