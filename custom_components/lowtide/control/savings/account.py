"""The measured saving: the home's bill beside that of a twin that nobody plans.

The twin has the same sun and the same other use. Its tanks and rooms are on thermostats, its jobs begin when they are
asked for, and its battery covers its own use. What the home has stored beyond the twin counts at the mean price.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from statistics import fmean

from ..battery.control import BatteryControl
from ..grid.supply import Supply
from ..loads.load import AnyLoad, BaselineRun, ControlContext, StoredHeat
from ..types.commands import BatteryMode
from ..types.schedule import Schedule
from ..types.wall_clock import HOUR

# Over a longer gap the last readings say nothing, and it counts as neither saving nor loss.
LONGEST_STEP = timedelta(minutes=30)
SLOTS_OF_A_DAY = 96


@dataclass(slots=True, kw_only=True)
class Ledger:
    """How one load differs from its twin."""

    ahead_kwh: float = 0.0
    """What it has used beyond its twin and still has, as heat or as work done."""
    owed_kwh: float = 0.0
    """What the twin has yet to make up."""
    baseline_start: datetime | None = None
    twin_kwh: float = 0.0
    twin_cost: float = 0.0
    own_price: float | None = None
    """The mean price on its own meter, if it has one."""

    def value(self, mean_price: float) -> float:
        """A job counts at what the twin paid, so that only the energy which is really used can save anything."""
        price = mean_price if self.own_price is None else self.own_price
        return self.ahead_kwh * (self.twin_cost / self.twin_kwh if self.twin_kwh > 0 else price)


@dataclass(slots=True, kw_only=True)
class AccountState:
    """What is stored of the account."""

    cash: float = 0.0
    mean_price: float = 0.0
    battery_ahead_kwh: float = 0.0
    ledgers: dict[str, Ledger] = field(default_factory=dict)


@dataclass(frozen=True, slots=True, kw_only=True)
class _Use:
    """A load at one moment."""

    power_kw: float
    most_kw: float
    """Zero while its meter has no power."""
    heat: StoredHeat | None
    baseline: BaselineRun | None


@dataclass(frozen=True, slots=True, kw_only=True)
class _Snapshot:
    """The home at one moment, which is taken to last until the next."""

    at: datetime
    import_price: float
    export_price: float
    export_limit_kw: float
    own_price: float
    other_kw: float
    """The grid power without the loads and the battery."""
    battery_kw: float
    battery_percent: float | None
    """None while the battery has no twin."""
    uses: Mapping[str, _Use]


class Account:
    """Runs the twin beside the home."""

    def __init__(
        self, state: AccountState, battery: BatteryControl | None, export_limit_kw: float | None, supply: Supply
    ) -> None:
        self._supply = supply
        self.state = state
        self._export_limit_kw = math.inf if export_limit_kw is None else export_limit_kw
        self._battery = battery
        self._last: _Snapshot | None = None

    @property
    def saving(self) -> float:
        """All that has been saved so far. It can be negative."""
        state = self.state
        stored = sum(ledger.value(state.mean_price) for ledger in state.ledgers.values())
        return state.cash + stored + state.battery_ahead_kwh * state.mean_price

    def observe(self, context: ControlContext) -> None:
        """Book the time since the last reading."""
        before, schedule = self._last, context.schedule
        self._last = None
        if schedule is None or (slot := schedule.slot_at(context.now)) is None:
            return
        self._last = self._snapshot(context, schedule, slot)
        if before and before.at == context.now:
            # A change of temperature is booked with the next stretch of time.
            uses = {key: replace(use, heat=before.uses[key].heat or use.heat) for key, use in self._last.uses.items()}
            self._last = replace(self._last, uses=uses)
        self.state.mean_price = fmean(schedule.import_price[slot : slot + SLOTS_OF_A_DAY])
        if before and timedelta(0) < context.now - before.at <= LONGEST_STEP:
            self._book(before, self._last)
        for key, ledger in self.state.ledgers.items():
            is_apart = key in schedule.own_meter_ids
            ledger.own_price = fmean(schedule.own_price[slot : slot + SLOTS_OF_A_DAY]) if is_apart else None
        for key in self.state.ledgers.keys() - context.loads.keys():
            self._settle(key)
        if self._battery is None or not context.automatic:
            self.state.cash += self.state.battery_ahead_kwh * self.state.mean_price
            self.state.battery_ahead_kwh = 0.0

    def _snapshot(self, context: ControlContext, schedule: Schedule, slot: int) -> _Snapshot:
        meters, supply = context.meters, self._supply
        loads_kw = sum(load.power_kw for key, load in context.loads.items() if supply.is_in_readings(key))
        battery_kw = meters.battery_kw if self._battery else 0.0
        if meters.grid_kw is not None and battery_kw is not None:
            other_kw = meters.grid_kw - battery_kw - loads_kw
        else:
            base_kw = schedule.base_kw[slot] if meters.house_kw is None else meters.house_kw - loads_kw
            other_kw = base_kw - (schedule.solar_kw[slot] if meters.solar_kw is None else meters.solar_kw)
        if battery_kw is None:
            battery_kw = self._unmetered_battery_kw(other_kw + loads_kw, meters.battery_percent)
        return _Snapshot(
            at=context.now,
            import_price=schedule.import_price[slot],
            export_price=schedule.export_price[slot],
            export_limit_kw=self._export_limit_kw,
            own_price=(schedule.own_price or schedule.import_price)[slot],
            other_kw=other_kw,
            battery_kw=battery_kw,
            battery_percent=meters.battery_percent if context.automatic else None,
            uses={
                key: _use(load, context, is_cut_off=meters.own_meter_is_off and key in supply.own_meter_ids)
                for key, load in context.loads.items()
            },
        )

    def _unmetered_battery_kw(self, demand_kw: float, percent: float | None) -> float:
        """Estimate the battery's power from the last command."""
        if self._battery is None or percent is None:
            return 0.0
        spec, sent = self._battery.spec, self._battery.state.sent
        sign = {BatteryMode.CHARGE: 1, BatteryMode.HOLD: 0, BatteryMode.DISCHARGE: -1}.get(sent.mode)
        if sent.mode is BatteryMode.NO_DISCHARGE:
            demand_kw = min(demand_kw, 0.0)
        return spec.possible_kw(-demand_kw if sign is None else sign * sent.power_kw, percent, hours=1 / 60)

    def _book(self, before: _Snapshot, after: _Snapshot) -> None:
        hours = (after.at - before.at) / HOUR
        twins_kw = {key: self._twin_kw(key, before, after) for key in before.uses}
        apart = [key for key in before.uses if key in self._supply.own_meter_ids]
        at_home = [key for key in before.uses if key not in apart]
        twin_kw = before.other_kw + sum(twins_kw[key] for key in at_home)
        twin_kw += self._twin_battery_kw(before, twin_kw, hours)
        home_kw = before.other_kw + sum(before.uses[key].power_kw for key in at_home) + before.battery_kw
        self.state.cash += (_bill(before, twin_kw) - _bill(before, home_kw)) * hours
        self.state.cash += sum(twins_kw[key] - before.uses[key].power_kw for key in apart) * before.own_price * hours
        for key, kw in twins_kw.items():
            if (ledger := self.state.ledgers.get(key)) and ledger.baseline_start:
                ledger.twin_kwh += kw * hours
                at_home_cost = _bill(before, twin_kw) - _bill(before, twin_kw - kw)
                ledger.twin_cost += (kw * before.own_price if key in apart else at_home_cost) * hours

    def _twin_kw(self, key: str, before: _Snapshot, after: _Snapshot) -> float:
        """What a load's twin draws between two moments. Where nothing tells, that is what the load itself draws."""
        use, heat, hours = before.uses[key], after.uses[key].heat, (after.at - before.at) / HOUR
        ledger = self.state.ledgers.get(key)
        if ledger and ledger.baseline_start != (use.baseline.start if use.baseline else None):
            self._settle(key)
        if use.baseline:
            ledger = self.state.ledgers.setdefault(key, Ledger(baseline_start=use.baseline.start))
            twin_kw, loss_kw = use.baseline.twin_kwh(before.at, after.at) / hours, 0.0
            if key in self._supply.own_meter_ids:
                # The twin's job waits for its meter to have power.
                ledger.owed_kwh += twin_kw * hours
                twin_kw = min(ledger.owed_kwh / hours, use.most_kw)
                ledger.owed_kwh -= twin_kw * hours
        elif use.heat and heat:
            ledger, loss_kw = self.state.ledgers.setdefault(key, Ledger()), use.heat.extra_loss_kw
            ledger.owed_kwh += (use.power_kw - loss_kw) * hours - (heat.extra_kwh - use.heat.extra_kwh)
            twin_kw = min(max(ledger.owed_kwh / hours, 0.0), use.most_kw)
            ledger.owed_kwh -= twin_kw * hours
        else:
            self._settle(key)
            return use.power_kw
        ledger.ahead_kwh += (use.power_kw - loss_kw - twin_kw) * hours
        return twin_kw

    def _twin_battery_kw(self, before: _Snapshot, demand_kw: float, hours: float) -> float:
        """The twin's charge is kept as a difference from the measured one, so that both have the real losses."""
        if self._battery is None or before.battery_percent is None:
            return before.battery_kw
        spec, state = self._battery.spec, self.state
        percent = before.battery_percent - 100 * state.battery_ahead_kwh / spec.capacity_kwh
        twin_kw = spec.possible_kw(-demand_kw, percent, hours=hours)
        state.battery_ahead_kwh += (spec.stored_kw(before.battery_kw) - spec.stored_kw(twin_kw)) * hours
        return twin_kw

    def _settle(self, key: str) -> None:
        if ledger := self.state.ledgers.pop(key, None):
            self.state.cash += ledger.value(self.state.mean_price)


def _use(load: AnyLoad, context: ControlContext, *, is_cut_off: bool) -> _Use:
    """A load earns nothing while it is only shown, or while nothing tells what it does."""
    config = load.config
    counts = load.controls(context) or (context.automatic and config.control and load.readings.power_kw is not None)
    return _Use(
        power_kw=load.power_kw,
        most_kw=0.0 if is_cut_off else max(config.power_kw, load.power_kw),
        heat=load.stored_heat(context) if counts else None,
        baseline=load.baseline_run(context) if counts else None,
    )


def _bill(snapshot: _Snapshot, grid_kw: float) -> float:
    return max(grid_kw, -snapshot.export_limit_kw) * (snapshot.import_price if grid_kw > 0 else snapshot.export_price)
