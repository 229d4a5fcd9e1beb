"""The setpoints of thermostats and water heaters, between their own units, Home Assistant's and °C."""

from dataclasses import replace
from typing import Any

from homeassistant.const import Platform, UnitOfTemperature
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers.entity_component import DATA_INSTANCES
from homeassistant.util.unit_conversion import TemperatureConverter, TemperatureDeltaConverter

from ..control.types.readings import Dial
from ..sources.units import to_celsius
from ..sources.values import to_number

# Limits that were converted for show are rounded, perhaps outward, by up to half a degree Fahrenheit.
CONVERTED_LIMIT_K = 0.3
ON_STEP_WITHIN = 0.05


def _own_unit(hass: HomeAssistant, state: State) -> str:
    """States show temperatures in Home Assistant's unit, but the step is in the device's own."""
    component = hass.data.get(DATA_INSTANCES, {}).get(state.domain)
    entity = component.get_entity(state.entity_id) if component else None
    native_unit = getattr(entity, "native_temperature_unit", None)  # Newer releases deprecate the old name.
    return native_unit or getattr(entity, "temperature_unit", hass.config.units.temperature_unit)


def read_dial(hass: HomeAssistant, state: State, limits: tuple[str, str] = ("min_temp", "max_temp")) -> Dial:
    """Read the setpoints that an entity takes, from the attributes that hold its limits."""
    attributes, unit = state.attributes, _own_unit(hass, state)
    halves = unit == UnitOfTemperature.CELSIUS and state.domain == Platform.CLIMATE
    step = abs(to_number(attributes.get("target_temp_step")) or (0.5 if halves else 1.0))
    inward_k = CONVERTED_LIMIT_K if unit == UnitOfTemperature.CELSIUS != hass.config.units.temperature_unit else 0.0
    min_c, max_c = (to_celsius(hass, attributes.get(limit), None) for limit in limits)
    dial = Dial(
        min_c=5.0 if min_c is None else min_c + inward_k,
        max_c=90.0 if max_c is None else max_c - inward_k,
        step_k=TemperatureDeltaConverter.convert(step, unit, UnitOfTemperature.CELSIUS),
        zero_c=TemperatureConverter.convert(0, unit, UnitOfTemperature.CELSIUS),
    )
    if step <= 1 or min_c is None:
        return dial
    # Large steps count from the minimum, unless the present setpoint shows that they count from zero.
    setpoint_c = to_celsius(hass, attributes.get("temperature"), None)
    steps = 0.5 if setpoint_c is None else (setpoint_c - dial.zero_c) / dial.step_k
    if abs(steps - round(steps)) < ON_STEP_WITHIN:
        return dial
    lowest = round(TemperatureConverter.convert(min_c, UnitOfTemperature.CELSIUS, unit))
    lowest_c = TemperatureConverter.convert(lowest, unit, UnitOfTemperature.CELSIUS)
    return replace(dial, min_c=lowest_c, zero_c=lowest_c)


def read_setpoint_c(hass: HomeAssistant, state: State, shown: Any, dial: Dial) -> float | None:
    """Read a setpoint, back on the device's own steps if the state shows a rounded conversion."""
    if (setpoint_c := to_celsius(hass, shown, None)) is None:
        return None
    is_converted = _own_unit(hass, state) != hass.config.units.temperature_unit
    return dial.at_least(setpoint_c - dial.step_k * 0.4) if is_converted else setpoint_c


def for_call(hass: HomeAssistant, state: State, setpoint_c: float) -> float:
    """Convert a setpoint to Home Assistant's unit. Rounding would take a converted value off the device's steps."""
    unit = hass.config.units.temperature_unit
    value = TemperatureConverter.convert(setpoint_c, UnitOfTemperature.CELSIUS, unit)
    return value if _own_unit(hass, state) != unit else round(value, 2)
