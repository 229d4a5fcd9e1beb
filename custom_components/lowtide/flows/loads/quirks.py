"""The fields for a device that differs from the usual, and what keeps one from being steered."""

from collections.abc import Mapping
from typing import Any

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, split_entity_id
from homeassistant.helpers import selector

from ...control.types.readings import DeviceReading, DeviceRef, Pause
from ...control.types.traits import Answer
from ...devices import operation_modes, read_device
from ..selectors import choice, number
from .fields import Field, amount

BUTTONS = ("button", "input_button")
# Enough to move a device, to move it back, and to hand it back.
LEAST_WRITES_PER_DAY = 3
_HIDDEN: dict[str, Any] = {"required": False, "advanced": True}


def read_chosen(hass: HomeAssistant, data: Mapping[str, Any]) -> DeviceReading | None:
    """Read the device that a form's answers name."""
    return read_device(hass, DeviceRef(data["device"], data.get("function"))) if "device" in data else None


def _answer(key: str, *, advanced: bool = True) -> Field:
    options = choice("answer", list(Answer), mode="dropdown")
    return Field(key, options, Answer.AUTOMATIC.value, required=False, advanced=advanced)


def quirk_fields(hass: HomeAssistant, data: Mapping[str, Any]) -> list[Field]:
    """List the traits that this type of device can have. What is left empty comes from its profile."""
    entity_id = data.get("device") or data.get("power_number")
    if entity_id is None or (domain := split_entity_id(entity_id)[0]) in BUTTONS:
        return []
    reading, fields = read_chosen(hass, data), []
    if domain == Platform.CLIMATE:
        fields = [
            _answer("follow_thermostat", advanced=False),
            Field("steer_in_auto", selector.BooleanSelector(), **_HIDDEN),
        ]
    elif domain == Platform.WATER_HEATER:
        fields = _water_heater_fields(hass, data, reading)
    elif "device" in data:
        fields = [
            Field("inverted", selector.BooleanSelector(), reading.traits.inverted if reading else None, **_HIDDEN)
        ]
    return [
        *fields,
        Field("writes_per_day", number(None, min=LEAST_WRITES_PER_DAY, max=10_000, step=1), store=round, **_HIDDEN),
        amount("write_gap_minutes", "min", None, (0, 240), **_HIDDEN),
        amount("answers_within_minutes", "min", None, (0, 240), **_HIDDEN),
        amount("command_lasts_minutes", "min", None, (5, 1440), **_HIDDEN),
    ]


def _water_heater_fields(hass: HomeAssistant, data: Mapping[str, Any], reading: DeviceReading | None) -> list[Field]:
    """A heater that is unavailable keeps the answers that it has."""
    state = hass.states.get(data["device"])
    kept = [data[key] for key in ("run_mode", "rest_mode") if key in data] if reading is None else []
    modes = [*dict.fromkeys([*(operation_modes(state) if state else ()), *kept])]
    fields = [_answer("follow_thermostat"), _answer("off_means_idle")] if reading is None or reading.dial else []
    if modes and (reading is None or reading.setting.mode in modes):
        picker = selector.SelectSelector({"options": modes, "mode": selector.SelectSelectorMode.DROPDOWN})
        fields += [Field("run_mode", picker, **_HIDDEN), Field("rest_mode", picker, **_HIDDEN)]
    return fields


def steering_errors(reading: DeviceReading | None, data: Mapping[str, Any]) -> dict[str, str]:
    """Name what would keep a thermostat or water heater from being steered as it is now."""
    if reading is None or not data.get("control", True):
        return {}
    if reading.setting.mode is not None:
        chosen = {data[key] for key in ("run_mode", "rest_mode") if key in data}
        is_unclear = len(chosen) == 1 or not (chosen or reading.modes)
        return {"base": "modes_needed"} if is_unclear else {}
    if reading.pause is Pause.OWN_MODE or (reading.pause is Pause.TWO_WAY and not data.get("steer_in_auto")):
        return {"base": "mode_unsteerable"}
    return {"base": "no_setpoint"} if reading.pause is Pause.NO_SETPOINT and reading.dial else {}
