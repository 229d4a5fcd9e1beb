"""Diagnostics: the set-up, the run state, and the last problem and plan in the format that `scripts/solve` replays."""

from collections.abc import Mapping
from typing import Any

from homeassistant.components.diagnostics import REDACTED, async_redact_data
from homeassistant.core import HomeAssistant, valid_entity_id

from .const import CONF_BATTERY_ACTIONS
from .control.types.codec import encode
from .engine import plan_to_json, problem_to_json
from .runtime.coordinator import LowtideConfigEntry

# Actions can hold tokens and addresses, and statistic ids hold meter numbers.
TO_REDACT = {"name", "start_action", "production", "energy_in", "energy_out"}


def _without_entity_names(value: Any) -> Any:
    """Entity ids often hold an address, a meter number or a person's name."""
    if isinstance(value, Mapping):
        return {key: _without_entity_names(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_without_entity_names(item) for item in value]
    return f"{value.partition('.')[0]}.{REDACTED}" if isinstance(value, str) and valid_entity_id(value) else value


async def async_get_config_entry_diagnostics(hass: HomeAssistant, entry: LowtideConfigEntry) -> dict[str, Any]:
    """Describe a home. Loads go by their ids."""
    coordinator = entry.runtime_data
    control, answer = coordinator.control, coordinator.planner.last_answer
    about = {
        "data": entry.data,
        "options": entry.options | {CONF_BATTERY_ACTIONS: sorted(entry.options.get(CONF_BATTERY_ACTIONS, ()))},
        "loads": {key: {"kind": load.subentry_type, **load.data} for key, load in entry.subentries.items()},
        "status": coordinator.planner.status.value,
        "load_status": {key: encode(load.status) for key, load in control.loads.items()},
        "faults": encode(control.faults(coordinator.context().now)),
        "source_faults": {role: error.key for role, error in coordinator.sources.faults.items()},
        "meters": encode(control.meters),
        "state": control.stored() | {"schedule": None},
    }
    redacted: dict[str, Any] = async_redact_data(_without_entity_names(about), TO_REDACT)
    return redacted | {
        "start": answer and answer.request.outlook.slots.start.isoformat(),
        "problem": answer and problem_to_json(answer.request.problem),
        "plan": answer and plan_to_json(answer.plan),
    }
