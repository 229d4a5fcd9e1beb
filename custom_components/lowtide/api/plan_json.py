"""The plan as `lowtide.get_plan` and the card's feed serve it.

The shape is public, and docs/dev/plan.md describes it. So each field is named here, and none comes straight from a
dataclass: a field may be added, but a change to one needs a new `PLAN_VERSION`.
"""

from collections.abc import Sequence
from datetime import datetime
from typing import TYPE_CHECKING, Any

from homeassistant.config_entries import ConfigEntry, ConfigSubentry

from ..control.loads.load import AnyLoad, ControlContext
from ..control.planning.why import Why, why_now, why_then
from ..control.types.codec import encode
from ..control.types.schedule import BatteryLane, Run, Schedule
from ..forecast.slots import SLOT

if TYPE_CHECKING:
    from ..runtime.coordinator import Coordinator

PLAN_VERSION = 1
_HOME_SERIES = ("import_price", "export_price", "price_estimated", "base_kw", "solar_kw", "grid_kw")


def plan_json(coordinator: Coordinator) -> dict[str, Any]:
    """The whole plan. With no plan yet, the totals are None and the series are empty."""
    entry, context = coordinator.entry, coordinator.context()
    schedule = context.schedule
    return {
        "version": PLAN_VERSION,
        "status": coordinator.planner.status.value,
        "automatic_control": context.automatic,
        "away_until": _instant(context.away_until),
        "currency": coordinator.sources.currency,
        "planner": schedule and schedule.planner,
        "planned_at": schedule and _instant(schedule.made_at),
        "planned_cost": schedule and schedule.cost,
        "planned_saving": schedule and schedule.saving,
        "peak_cost": schedule and schedule.peak_cost,
        "lower_bound": schedule and schedule.lower_bound,
        "shortfalls": shortfalls_json(entry, schedule) if schedule else [],
        "slot_minutes": int(SLOT.total_seconds()) // 60,
        "start": [_instant(start) for start in schedule.slots.starts()] if schedule else [],
        **{name: list(getattr(schedule, name)) if schedule else [] for name in _HOME_SERIES},
        "export_estimated": list(schedule.export_estimated or [False] * schedule.slots.count) if schedule else [],
        "curtailed_kw": list(schedule.curtailed_kw or [0.0] * schedule.slots.count) if schedule else [],
        "battery": _battery_json(schedule.battery) if schedule and schedule.battery else None,
        "battery_faults": battery_faults_json(coordinator),
        "loads": [
            _load_json(subentry, load, context)
            for key, load in context.loads.items()
            if (subentry := entry.subentries.get(key))
        ],
    }


def battery_faults_json(coordinator: Coordinator) -> list[dict[str, Any]]:
    """The battery's modes that don't work, each with its error or the power that was measured."""
    battery = coordinator.control.battery
    return [encode(fault) for fault in battery.mode_faults(coordinator.context().now)] if battery else []


def shortfalls_json(entry: ConfigEntry, schedule: Schedule) -> list[dict[str, Any]]:
    """The goals that the plan can't meet, each with its load's name."""
    return [
        {
            "load": miss.load,
            "name": load.title if (load := entry.subentries.get(miss.load)) else None,
            "kind": miss.kind,
            "amount": miss.amount,
            "unit": miss.unit,
            "at": _instant(miss.at),
        }
        for miss in schedule.misses
    ]


def _battery_json(lane: BatteryLane) -> dict[str, Any]:
    return {"power_kw": list(lane.power_kw), "percent": list(lane.percent), "mode": [mode.value for mode in lane.mode]}


def _load_json(subentry: ConfigSubentry, load: AnyLoad, context: ControlContext) -> dict[str, Any]:
    schedule = context.schedule
    lane = schedule.lanes.get(load.id) if schedule else None
    return {
        "id": load.id,
        "name": subentry.title,
        "kind": subentry.subentry_type,
        "controlled": load.controls(context),
        "run": load.status.run,
        "reason": load.status.reason.value,
        "override_until": _instant(load.override.override_until if load.override else None),
        "finish_by": _instant(load.deadline),
        "car": _car_json(load),
        "hot_water": _hot_water_json(load),
        "why": _why_json(why_now(load, context)),
        "runs": [_run_json(run, why_then(schedule, load.id, run)) for run in load.runs(context)] if schedule else [],
        "power_kw": lane and _series(lane.power_kw),
        "cost": lane and _series(lane.cost),
        "temperature_c": lane and _series(lane.temperature_c),
        "min_c": lane and _series(lane.min_c),
        "max_c": lane and _series(lane.max_c),
    }


def _car_json(load: AnyLoad) -> dict[str, Any] | None:
    if not (load.car and load.trips):
        return None
    return {
        "plugged_in": load.car.is_plugged_in,
        "percent": None if load.car.percent is None else round(load.car.percent, 1),
        "target": load.car.target,
        "target_unit": "%" if load.trips.in_percent else "kWh",
        "trip": _instant(load.trips.trip_at),
    }


def _hot_water_json(load: AnyLoad) -> dict[str, Any] | None:
    if load.guests is None:
        return None
    litres = load.hot_water.hot_litres if load.hot_water else None
    return {
        "litres": None if litres is None else round(litres),
        "showers": load.hot_water.showers if load.hot_water else None,
        "full_by": _instant(load.guests.full_by),
    }


def _why_json(why: Why | None) -> dict[str, Any] | None:
    if why is None:
        return None
    return {
        "price": why.price,
        "other_price": why.other_price,
        "other_at": _instant(why.other_at),
        "waits_for": why.waits_for,
    }


def _run_json(run: Run, why: Why) -> dict[str, Any]:
    return {
        "id": run.id,
        "start": _instant(run.start),
        "end": _instant(run.end),
        "energy_kwh": round(run.energy_kwh, 3),
        "cost": round(run.cost, 4),
        "reason": run.reason.value,
        "price_estimated": run.price_estimated,
        "why": _why_json(why),
    }


def _instant(instant: datetime | None) -> str | None:
    return instant.isoformat(timespec="seconds") if instant else None


def _series(values: Sequence[float] | None) -> list[float] | None:
    return None if values is None else list(values)
