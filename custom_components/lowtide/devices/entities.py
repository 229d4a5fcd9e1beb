"""Relays, thermostats and buttons."""

from homeassistant.components.climate.const import ATTR_HVAC_ACTION, ClimateEntityFeature, HVACAction
from homeassistant.components.water_heater.const import WaterHeaterEntityFeature
from homeassistant.const import (
    ATTR_ENTITY_ID,
    ATTR_SUPPORTED_FEATURES,
    ATTR_TEMPERATURE,
    SERVICE_TURN_OFF,
    SERVICE_TURN_ON,
    STATE_OFF,
    STATE_ON,
    STATE_UNAVAILABLE,
    STATE_UNKNOWN,
    Platform,
    UnitOfTemperature,
)
from homeassistant.core import Context, HomeAssistant, State, split_entity_id
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.entity_component import DATA_INSTANCES
from homeassistant.util.unit_conversion import TemperatureConverter, TemperatureDeltaConverter

from ..const import DOMAIN
from ..control.types.readings import DeviceReading, DeviceRef, Dial, Setting
from ..sources.units import to_celsius
from ..sources.values import to_number
from .numbers import NUMBER_DOMAINS, async_set_number, read_number

_SETPOINT_FEATURE: dict[str, int] = {
    Platform.CLIMATE: ClimateEntityFeature.TARGET_TEMPERATURE,
    Platform.WATER_HEATER: WaterHeaterEntityFeature.TARGET_TEMPERATURE,
}
_WORKING = (HVACAction.HEATING, HVACAction.COOLING, HVACAction.PREHEATING, HVACAction.DEFROSTING)


def _takes_setpoint(state: State) -> bool:
    return bool(state.attributes.get(ATTR_SUPPORTED_FEATURES, 0) & _SETPOINT_FEATURE.get(state.domain, 0))


def can_be_driven(state: State) -> bool:
    """Whether the entity takes a setpoint or can be switched."""
    if state.domain not in _SETPOINT_FEATURE or _takes_setpoint(state):
        return True
    features = state.attributes.get(ATTR_SUPPORTED_FEATURES, 0)
    return state.domain == Platform.WATER_HEATER and bool(features & WaterHeaterEntityFeature.ON_OFF)


def is_working(state: State) -> bool | None:
    """Whether a relay is on or a thermostat is heating or cooling, if its state tells."""
    if state.state in (STATE_OFF, STATE_ON):
        return state.state == STATE_ON
    action = None if state.state == STATE_UNAVAILABLE else state.attributes.get(ATTR_HVAC_ACTION)
    return None if action is None else action in _WORKING


def read_device(hass: HomeAssistant, device: DeviceRef) -> DeviceReading | None:
    """What the device is set to, or None while it is unavailable."""
    state = hass.states.get(device.entity_id)
    if state is None or state.state == STATE_UNAVAILABLE:
        return None
    # Our own calls have neither a user nor a parent.
    by_person = bool(state.context.user_id or state.context.parent_id)
    if state.domain == Platform.CLIMATE or _takes_setpoint(state):
        return _read_thermostat(hass, state, device.mode, by_person=by_person)
    if state.domain in NUMBER_DOMAINS:
        return read_number(state, by_person=by_person)
    if state.state == STATE_UNKNOWN:
        return None
    return DeviceReading(Setting(on=state.state != STATE_OFF), by_person=by_person)


def _read_thermostat(hass: HomeAssistant, state: State, mode: str | None, *, by_person: bool) -> DeviceReading | None:
    # A water heater with no operation modes has the state "unknown" for good, but a climate entity always has a mode.
    if mode and state.state == STATE_UNKNOWN:
        return None
    attributes, dial = state.attributes, _dial(hass, state)
    is_off = state.state == STATE_OFF or attributes.get("away_mode") == STATE_ON
    if is_off or (mode and state.state != mode):
        return DeviceReading(Setting(on=False), dial, in_service=False)
    if (setpoint_c := to_celsius(hass, attributes.get(ATTR_TEMPERATURE), None)) is None:
        return None
    if _own_unit(hass, state) != hass.config.units.temperature_unit:
        # The state shows a rounded conversion.
        setpoint_c = dial.at_least(setpoint_c - dial.step_k * 0.4)
    action = attributes.get(ATTR_HVAC_ACTION)
    working = None if action is None else action in _WORKING
    return DeviceReading(Setting(setpoint_c=setpoint_c), dial, working=working, by_person=by_person)


def _own_unit(hass: HomeAssistant, state: State) -> str:
    """States show temperatures in Home Assistant's unit, but the step is in the device's own."""
    component = hass.data.get(DATA_INSTANCES, {}).get(state.domain)
    entity = component.get_entity(state.entity_id) if component else None
    native_unit = getattr(entity, "native_temperature_unit", None)  # Newer releases deprecate the old name.
    return native_unit or getattr(entity, "temperature_unit", hass.config.units.temperature_unit)


def _dial(hass: HomeAssistant, state: State) -> Dial:
    attributes, unit = state.attributes, _own_unit(hass, state)
    halves = unit == UnitOfTemperature.CELSIUS and state.domain == Platform.CLIMATE
    step = abs(to_number(attributes.get("target_temp_step")) or (0.5 if halves else 1.0))
    step_k = TemperatureDeltaConverter.convert(step, unit, UnitOfTemperature.CELSIUS)
    # Limits that were converted for show are rounded, perhaps outward.
    inward_k = 0.3 if unit == UnitOfTemperature.CELSIUS != hass.config.units.temperature_unit else 0.0
    min_c, max_c = (to_celsius(hass, attributes.get(limit), None) for limit in ("min_temp", "max_temp"))
    return Dial(
        min_c=5.0 if min_c is None else min_c + inward_k,
        max_c=90.0 if max_c is None else max_c - inward_k,
        step_k=step_k,
        zero_c=TemperatureConverter.convert(0, unit, UnitOfTemperature.CELSIUS),
    )


async def async_set_device(hass: HomeAssistant, device: DeviceRef, setting: Setting, context: Context) -> None:
    """Switch a relay, move a setpoint or set a number."""
    if setting.level is not None:
        await async_set_number(hass, device.entity_id, setting.level, context)
        return
    data: dict[str, str | float] = {ATTR_ENTITY_ID: device.entity_id}
    if setting.setpoint_c is None:
        action = SERVICE_TURN_ON if setting.on else SERVICE_TURN_OFF
    else:
        action, unit = "set_temperature", hass.config.units.temperature_unit
        state = hass.states.get(device.entity_id)
        value = TemperatureConverter.convert(setting.setpoint_c, UnitOfTemperature.CELSIUS, unit)
        # Rounding would take a converted value off the device's own steps.
        data[ATTR_TEMPERATURE] = value if state and _own_unit(hass, state) != unit else round(value, 2)
    await hass.services.async_call(split_entity_id(device.entity_id)[0], action, data, blocking=True, context=context)


async def async_press(hass: HomeAssistant, entity_id: str, context: Context) -> None:
    """Press a button. Home Assistant would skip an unavailable one without an error."""
    if (state := hass.states.get(entity_id)) is None or state.state == STATE_UNAVAILABLE:
        raise HomeAssistantError(
            translation_domain=DOMAIN,
            translation_key="button_unavailable",
            translation_placeholders={"entity_id": entity_id},
        )
    await hass.services.async_call(state.domain, "press", {ATTR_ENTITY_ID: entity_id}, blocking=True, context=context)
