"""The measured saving: the home's bill beside that of a twin that nobody plans.

The twin has the same sun and the same other use. Its tanks and rooms are on thermostats, its jobs begin when they are
asked for, and its battery covers its own use. What the home has stored beyond the twin counts at the mean price.
"""

import math
from collections import defaultdict
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from statistics import fmean

from ...engine.shortfall import BATTERY
from ..battery.control import BatteryControl
from ..grid.supply import Supply
from ..loads.load import ControlContext
from ..types.statement import Statement, Tally
from ..types.wall_clock import HOUR
from .potential import SLOTS_OF_A_DAY, would_save_per_hour
from .snapshot import Snapshot, bill, price_between, take_snapshot

# Over a longer gap the last readings say nothing, and it counts as neither saving nor loss.
LONGEST_STEP = timedelta(minutes=30)
_SHARED = ""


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
    steered_ahead_kwh: float = 0.0
    """How much fuller the battery is than if it had covered the use of the loads as they really ran."""
    statement: Statement = field(default_factory=Statement)


class Account:
    """Runs the twin beside the home."""

    def __init__(
        self, state: AccountState, battery: BatteryControl | None, export_limit_kw: float | None, supply: Supply
    ) -> None:
        self._supply = supply
        self.state = state
        self._export_limit_kw = math.inf if export_limit_kw is None else export_limit_kw
        self._battery = battery
        self._last: Snapshot | None = None
        self._parts: dict[str, Tally] = {}
        """What the present step adds to the statement."""

    @property
    def saving(self) -> float:
        """All that has been saved so far. It can be negative."""
        return self.state.cash + sum(self._worth().values())

    def _worth(self) -> dict[str, float]:
        """What is stored beyond the twin. `_SHARED` has what the loads have left in the battery."""
        state = self.state
        return {key: ledger.value(state.mean_price) for key, ledger in state.ledgers.items()} | {
            BATTERY: state.steered_ahead_kwh * state.mean_price,
            _SHARED: (state.battery_ahead_kwh - state.steered_ahead_kwh) * state.mean_price,
        }

    def observe(self, context: ControlContext) -> None:
        """Book the time since the last reading."""
        before, schedule, worth = self._last, context.schedule, self._worth()
        self._last, self._parts = None, defaultdict(Tally)
        if schedule is None or (slot := schedule.slot_at(context.now)) is None:
            return
        self._last = take_snapshot(context, schedule, slot, self._supply, self._battery, self._export_limit_kw)
        if before and before.at == context.now:
            # A change of temperature is booked with the next stretch of time.
            uses = {key: replace(use, heat=before.uses[key].heat or use.heat) for key, use in self._last.uses.items()}
            self._last = replace(self._last, uses=uses)
        self.state.mean_price = fmean(schedule.import_price[slot : slot + SLOTS_OF_A_DAY])
        saved_before, hours = self.state.cash + sum(worth.values()), 0.0
        if before and timedelta(0) < context.now - before.at <= LONGEST_STEP:
            hours = (context.now - before.at) / HOUR
            self._book(before, self._last)
            for key, use in before.uses.items():
                if use.is_only_shown:
                    price = self._price_of(key, before)
                    self._parts[key].would_save = hours * would_save_per_hour(
                        context.loads[key], price, schedule, slot, context
                    )
        for key, ledger in self.state.ledgers.items():
            is_apart = key in schedule.own_meter_ids
            ledger.own_price = fmean(schedule.own_price[slot : slot + SLOTS_OF_A_DAY]) if is_apart else None
        for key in self.state.ledgers.keys() - context.loads.keys():
            self._settle(key)
        if self._battery is None or not context.automatic:
            self.state.cash += self.state.battery_ahead_kwh * self.state.mean_price
            self._parts[BATTERY].saved += self.state.steered_ahead_kwh * self.state.mean_price
            self.state.battery_ahead_kwh = self.state.steered_ahead_kwh = 0.0
        self._share_out(worth, self.saving - saved_before)
        self.state.statement.book(context.local.date(), hours, (before or self._last).import_price, self._parts)

    def _share_out(self, worth_before: dict[str, float], saved: float) -> None:
        """Add what the stores have gained. What the loads save through the battery is shared by their energy."""
        parts, worth = self._parts, self._worth()
        for key in (worth.keys() | worth_before.keys()) - {_SHARED}:
            parts[key].saved += worth.get(key, 0.0) - worth_before.get(key, 0.0)
        rest = saved - sum(tally.saved for tally in parts.values())
        totals = self.state.statement.total.parts
        weights = {key: totals[key].kwh for key in self.state.ledgers if key in totals and totals[key].kwh > 0}
        for key, weight in (weights or {BATTERY: 1.0}).items():
            parts[key].saved += rest * weight / (sum(weights.values()) or 1.0)
        if self._battery is None:
            del parts[BATTERY]

    def _price_of(self, key: str, snapshot: Snapshot) -> float:
        """What a load's kWh adds to the bill of a home with no battery. Spare sun costs what it would have earned."""
        if key in self._supply.own_meter_ids:
            return snapshot.own_price
        uses = (use for other, use in snapshot.uses.items() if other not in self._supply.own_meter_ids)
        demand_kw = snapshot.other_kw + sum(use.power_kw for use in uses)
        if key == BATTERY:
            return price_between(snapshot, demand_kw, demand_kw + snapshot.battery_kw)
        return price_between(snapshot, demand_kw - snapshot.uses[key].power_kw, demand_kw)

    def _book(self, before: Snapshot, after: Snapshot) -> None:
        hours = (after.at - before.at) / HOUR
        twins_kw = {key: self._twin_kw(key, before, after) for key in before.uses}
        apart = [key for key in before.uses if key in self._supply.own_meter_ids]
        at_home = [key for key in before.uses if key not in apart]
        twin_kw = before.other_kw + sum(twins_kw[key] for key in at_home)
        state, demand_kw = self.state, before.other_kw + sum(before.uses[key].power_kw for key in at_home)
        shifted_price, home_kw = price_between(before, demand_kw, twin_kw), demand_kw + before.battery_kw
        twin_battery_kw, state.battery_ahead_kwh = self._unsteered_battery(
            before, twin_kw, state.battery_ahead_kwh, hours
        )
        twin_kw += twin_battery_kw
        state.cash += (bill(before, twin_kw) - bill(before, home_kw)) * hours
        for key, use in before.uses.items():
            price, tally = self._price_of(key, before), self._parts[key]
            tally.kwh = use.power_kw * hours * (use.spread_share or 1.0)
            tally.cost = tally.kwh * price
            moved = (twins_kw[key] - use.power_kw) * hours * (price if key in apart else shifted_price)
            spread = tally.kwh * state.mean_price - tally.cost if use.spread_share and not use.is_only_shown else 0.0
            tally.saved += moved + spread
            state.cash += spread + moved * (key in apart)
        unsteered_kw, state.steered_ahead_kwh = self._unsteered_battery(
            before, demand_kw, state.steered_ahead_kwh, hours
        )
        charged_kwh = max(before.battery_kw, 0.0) * hours
        self._parts[BATTERY] = Tally(
            saved=(bill(before, demand_kw + unsteered_kw) - bill(before, home_kw)) * hours,
            kwh=charged_kwh,
            cost=charged_kwh * self._price_of(BATTERY, before),
        )
        for key, kw in twins_kw.items():
            if (ledger := self.state.ledgers.get(key)) and ledger.baseline_start:
                ledger.twin_kwh += kw * hours
                at_home_cost = bill(before, twin_kw) - bill(before, twin_kw - kw)
                ledger.twin_cost += (kw * before.own_price if key in apart else at_home_cost) * hours

    def _twin_kw(self, key: str, before: Snapshot, after: Snapshot) -> float:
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

    def _unsteered_battery(
        self, before: Snapshot, demand_kw: float, ahead_kwh: float, hours: float
    ) -> tuple[float, float]:
        """The power of a battery that covers a demand by itself, and how far the real one is ahead of it afterwards.

        Its charge is kept as a difference from the measured one, so that both have the real losses.
        """
        if self._battery is None or before.battery_percent is None:
            return before.battery_kw, ahead_kwh
        spec = self._battery.spec
        power_kw = spec.possible_kw(
            -demand_kw, before.battery_percent - 100 * ahead_kwh / spec.capacity_kwh, hours=hours
        )
        return power_kw, ahead_kwh + (spec.stored_kw(before.battery_kw) - spec.stored_kw(power_kw)) * hours

    def _settle(self, key: str) -> None:
        if ledger := self.state.ledgers.pop(key, None):
            self._parts[key].saved += ledger.value(self.state.mean_price)
            self.state.cash += ledger.value(self.state.mean_price)
