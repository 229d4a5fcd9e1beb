"""The plan as `lowtide.get_plan` and the websocket subscription serve it."""

from typing import TYPE_CHECKING, Any

from homeassistant.config_entries import ConfigEntry

from .control.codec import encode
from .control.schedule import Schedule
from .control.wall_clock import MINUTE

if TYPE_CHECKING:
    from .coordinator import Coordinator

PLAN_VERSION = 1
_SERIES = ("import_price", "export_price", "price_estimated", "base_kw", "solar_kw", "grid_kw")


def shortfalls_json(entry: ConfigEntry, schedule: Schedule) -> list[dict[str, Any]]:
    """The goals that the plan can't meet, each with its load's name."""
    return [
        encode(miss) | {"name": load.title if (load := entry.subentries.get(miss.load)) else None}
        for miss in schedule.misses
    ]


def plan_json(coordinator: Coordinator) -> dict[str, Any]:
    """The whole plan. With no plan yet, the series are empty."""
    entry, moment = coordinator.entry, coordinator.moment()
    schedule = moment.schedule
    loads = []
    for key, load in moment.loads.items():
        if subentry := entry.subentries.get(key):
            lane = schedule.lanes.get(key) if schedule else None
            series = {name: values for name, values in encode(lane).items() if name != "revision"} if lane else {}
            loads.append(
                {
                    "id": key,
                    "name": subentry.title,
                    "kind": subentry.subentry_type,
                    "controlled": load.controls(moment),
                    "run": load.status.run,
                    "reason": load.status.reason.value,
                    "override_until": encode(load.override_until),
                    "runs": encode(load.runs(moment)),
                    **dict.fromkeys(("power_kw", "cost", "temperature_c", "min_c", "max_c")),
                    **series,
                }
            )
    return {
        "version": PLAN_VERSION,
        "status": coordinator.planner.status.value,
        "currency": coordinator.sources.currency,
        "planner": schedule and schedule.planner,
        "planned_at": schedule and schedule.made_at.isoformat(),
        "cost": schedule and schedule.cost,
        "lower_bound": schedule and schedule.lower_bound,
        "saving": schedule and schedule.saving,
        "shortfalls": shortfalls_json(entry, schedule) if schedule else [],
        "slot_minutes": schedule and schedule.slots.length // MINUTE,
        "start": encode(schedule.slots.starts()) if schedule else [],
        **{name: list(getattr(schedule, name, ())) for name in _SERIES},
        "battery": encode(schedule.battery) if schedule else None,
        "loads": loads,
    }
