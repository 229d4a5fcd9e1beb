"""Refuses a way of steering that can't work, by the field at fault."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.template import Template

from ...control.types.commands import BatteryMode
from ...devices.battery.controls import takes_power
from ...devices.battery.detection import Detected
from ...sources.parts import Part
from ..home.checks import FieldError, check_exists
from ..home.summary import name_of
from ..options import async_action_errors

_SELECT_ACTIONS = ("select.select_option", "input_select.select_option")


def _options_of(hass: HomeAssistant, entity_id: str) -> list[str]:
    state = hass.states.get(entity_id)
    return list(state.attributes.get("options") or ()) if state else []


def check_enabled(field: str, entries: Iterable[er.RegistryEntry]) -> None:
    """Many integrations create their controls disabled, so name the ones to enable."""
    if disabled := dict.fromkeys(entry.entity_id for entry in entries if entry.disabled):
        raise FieldError(field, "battery_entities_disabled", entities=", ".join(disabled))


def check_controls(detected: Detected) -> None:
    """Every control of the profile must exist, and be enabled."""
    controls = detected.controls
    if None in controls:
        raise FieldError("steering", "battery_controls_missing")
    check_enabled("steering", filter(None, controls))


def check_select(hass: HomeAssistant, part: Part) -> None:
    """The select must have options, and the numbers must be powers."""
    check_exists(hass, part, "mode", "power", "discharge_power")
    if not _options_of(hass, part["mode"]):
        raise FieldError("mode", "battery_no_options")
    for field in ("power", "discharge_power"):
        if (state := hass.states.get(part.get(field, ""))) and not takes_power(state):
            raise FieldError(field, "battery_not_power")
    negative = part.get("advanced", {}).get("negative")
    field = "discharge_power" if negative == BatteryMode.DISCHARGE and "discharge_power" in part else "power"
    state = hass.states.get(part.get(field, ""))
    if negative in BatteryMode and state and state.attributes.get("min", 0) >= 0:
        raise FieldError(field, "battery_not_signed")


def check_options(hass: HomeAssistant, controls: Part, options: Part) -> None:
    """Each mode needs an option of its own, but for a charge and a discharge that the power's sign tells apart."""
    is_signed = controls.get("advanced", {}).get("negative") in BatteryMode
    meanings: dict[str, str] = {}
    for mode, option in options.items():
        _check_option(hass, mode, controls["mode"], option)
        both = {meanings.setdefault(option, mode), mode}
        if len(both) > 1 and not (is_signed and both == {BatteryMode.CHARGE, BatteryMode.DISCHARGE}):
            raise FieldError(mode, "battery_option_twice")
    if BatteryMode.SELF_CONSUMPTION not in options or len(options) == 1:
        raise FieldError("base", "battery_mode_needed")
    if BatteryMode.DISCHARGE in options and not controls.keys() & {"power", "discharge_power"}:
        raise FieldError(BatteryMode.DISCHARGE.value, "battery_power_needed")


async def async_check_actions(hass: HomeAssistant, actions: Mapping[str, Any]) -> None:
    """Each action must be well formed and name options that exist, and there must be a way to stop and to let go."""
    for mode, key in (await async_action_errors(hass, actions)).items():
        raise FieldError(mode, key)
    for mode, sequence in actions.items():
        for entity_id, option in _chosen_options(hass, sequence, {"mode": mode}):
            _check_option(hass, mode, entity_id, option)
    if actions and BatteryMode.SELF_CONSUMPTION not in actions:
        raise FieldError(BatteryMode.SELF_CONSUMPTION.value, "mode_needed")
    if actions and not actions.keys() & {BatteryMode.HOLD, BatteryMode.NO_DISCHARGE}:
        raise FieldError(BatteryMode.HOLD.value, "mode_needed")


def _check_option(hass: HomeAssistant, field: str, entity_id: str, option: str) -> None:
    if (known := _options_of(hass, entity_id)) and option not in known:
        texts = {"entity": name_of(hass, entity_id), "option": option, "options": ", ".join(known)}
        raise FieldError(field, "battery_unknown_option", **texts)


def _chosen_options(hass: HomeAssistant, steps: Any, variables: dict[str, str] | None) -> Iterator[tuple[str, str]]:
    """Find each select that a sequence sets, and its option. Templates count only outside of any branch."""
    for step in steps if isinstance(steps, list) else [steps]:
        if not isinstance(step, Mapping) or step.get("enabled") is False:
            continue
        parts = (part for part in (step, step.get("data"), step.get("target")) if isinstance(part, Mapping))
        given = {key: value for part in parts for key, value in part.items()}
        if step.get("action", step.get("service")) not in _SELECT_ACTIONS and step.get("type") != "select_option":
            for inner in step.values():
                yield from _chosen_options(hass, inner, None)
        elif "option" in given and (option := _rendered(hass, str(given["option"]), variables)) is not None:
            for entity in cv.ensure_list(given.get("entity_id")):
                yield er.async_resolve_entity_id(er.async_get(hass), entity) or entity, option
        if step.keys() & {"condition", "variables"}:
            variables = None


def _rendered(hass: HomeAssistant, text: str, variables: dict[str, str] | None) -> str | None:
    """Render an option, unless it depends on a power, a state or the time, which are yet to be known."""
    template = Template(text, hass)
    if template.is_static or variables is None:
        return text if template.is_static else None
    info = template.async_render_to_info(variables, strict=True, parse_result=False)
    can_change = info.entities or info.domains or info.all_states or info.has_time
    return None if info.exception or can_change else str(info.result())
