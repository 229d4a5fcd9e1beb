"""The home at one moment, as the saving's account sees it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from ..battery.control import BatteryControl
from ..grid.supply import Supply
from ..loads.load import AnyLoad, BaselineRun, ControlContext, StoredHeat
from ..types.commands import BatteryMode
from ..types.schedule import Schedule


@dataclass(frozen=True, slots=True, kw_only=True)
class Use:
    """A load at one moment."""

    power_kw: float
    most_kw: float
    """Zero while its meter has no power."""
    heat: StoredHeat | None
    baseline: BaselineRun | None
    spread_share: float | None
    is_only_shown: bool


@dataclass(frozen=True, slots=True, kw_only=True)
class Snapshot:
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
    uses: Mapping[str, Use]


def take_snapshot(
    context: ControlContext,
    schedule: Schedule,
    slot: int,
    supply: Supply,
    battery: BatteryControl | None,
    export_limit_kw: float,
) -> Snapshot:
    """Read the home. What no meter shows is taken from the plan."""
    meters = context.meters
    loads_kw = sum(load.power_kw for key, load in context.loads.items() if supply.is_in_readings(key))
    battery_kw = meters.battery_kw if battery else 0.0
    if meters.grid_kw is not None and battery_kw is not None:
        other_kw = meters.grid_kw - battery_kw - loads_kw
    else:
        base_kw = schedule.base_kw[slot] if meters.house_kw is None else meters.house_kw - loads_kw
        other_kw = base_kw - (schedule.solar_kw[slot] if meters.solar_kw is None else meters.solar_kw)
    if battery_kw is None:
        battery_kw = _unmetered_battery_kw(battery, other_kw + loads_kw, meters.battery_percent)
    return Snapshot(
        at=context.now,
        import_price=schedule.import_price[slot],
        export_price=schedule.export_price[slot],
        export_limit_kw=export_limit_kw,
        own_price=(schedule.own_price or schedule.import_price)[slot],
        other_kw=other_kw,
        battery_kw=battery_kw,
        battery_percent=meters.battery_percent if context.automatic else None,
        uses={
            key: _use(load, context, is_cut_off=meters.own_meter_is_off and key in supply.own_meter_ids)
            for key, load in context.loads.items()
        },
    )


def _unmetered_battery_kw(battery: BatteryControl | None, demand_kw: float, percent: float | None) -> float:
    """Estimate the battery's power from the last command."""
    if battery is None or percent is None:
        return 0.0
    spec, sent = battery.spec, battery.state.sent
    sign = {BatteryMode.CHARGE: 1, BatteryMode.HOLD: 0, BatteryMode.DISCHARGE: -1}.get(sent.mode)
    if sent.mode is BatteryMode.NO_DISCHARGE:
        demand_kw = min(demand_kw, 0.0)
    return spec.possible_kw(-demand_kw if sign is None else sign * sent.power_kw, percent, hours=1 / 60)


def _use(load: AnyLoad, context: ControlContext, *, is_cut_off: bool) -> Use:
    """A load earns nothing while it is only shown, or while nothing tells what it does."""
    config = load.config
    counts = load.controls(context) or (context.automatic and config.control and load.readings.power_kw is not None)
    is_only_shown = not (context.automatic and config.control)
    return Use(
        power_kw=load.power_kw,
        most_kw=0.0 if is_cut_off else max(config.power_kw, load.power_kw),
        heat=load.stored_heat(context) if counts else None,
        baseline=load.baseline_run(context) if counts else None,
        spread_share=load.spread_share if counts or is_only_shown else None,
        is_only_shown=is_only_shown,
    )


def bill(snapshot: Snapshot, grid_kw: float) -> float:
    """What an hour at a grid power costs."""
    return max(grid_kw, -snapshot.export_limit_kw) * (snapshot.import_price if grid_kw > 0 else snapshot.export_price)


def price_between(snapshot: Snapshot, one_kw: float, other_kw: float) -> float:
    """What a kWh costs on the way from one grid power to another."""
    if math.isclose(one_kw, other_kw, abs_tol=1e-6):
        return snapshot.import_price
    return (bill(snapshot, one_kw) - bill(snapshot, other_kw)) / (one_kw - other_kw)
