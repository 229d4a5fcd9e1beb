"""Reading and setting a device, whatever its type of entity."""

from dataclasses import replace

from homeassistant.components.climate.const import ATTR_HVAC_ACTION, HVACAction, HVACMode
from homeassistant.components.water_heater.const import WaterHeaterEntityFeature
from homeassistant.const import (
    ATTR_ENTITY_ID,
    ATTR_SUPPORTED_FEATURES,
    STATE_OFF,
    STATE_ON,
    STATE_UNAVAILABLE,
    STATE_UNKNOWN,
    Platform,
)
from homeassistant.core import Context, HomeAssistant, State, split_entity_id
from homeassistant.exceptions import HomeAssistantError

from ..const import DOMAIN
from ..control.types.readings import OFFSET_MODE, DeviceReading, DeviceRef, Setting
from .chargers import ChargerControl
from .contexts import note_own_call, origin_of
from .numbers import NUMBER_DOMAINS, async_set_number, read_number, read_offset
from .profiles.thermal import Call
from .thermostats import HEATING, read_thermostat, takes_setpoint, thermostat_call
from .water_heaters import read_water_heater, water_heater_calls


def can_be_driven(state: State) -> bool:
    """Whether the entity takes a setpoint or a mode, or can be switched."""
    if state.domain == Platform.WATER_HEATER:
        return bool(state.attributes.get(ATTR_SUPPORTED_FEATURES, 0) & ~WaterHeaterEntityFeature.AWAY_MODE)
    return state.domain != Platform.CLIMATE or takes_setpoint(state)


def is_working(state: State) -> bool | None:
    """Whether a relay is on or a thermostat is heating or cooling, if its state tells."""
    if state.state in (STATE_OFF, STATE_ON):
        return state.state == STATE_ON
    action = None if state.state == STATE_UNAVAILABLE else state.attributes.get(ATTR_HVAC_ACTION)
    return None if action is None else action in (*HEATING, HVACAction.COOLING)


def read_device(hass: HomeAssistant, device: DeviceRef) -> DeviceReading | None:
    """What the device is set to, or None while it is unavailable."""
    state = hass.states.get(device.entity_id)
    if state is None or state.state == STATE_UNAVAILABLE:
        return None
    origin = origin_of(hass, state)
    if state.domain == Platform.CLIMATE:
        reading = read_thermostat(hass, state, device.mode or HVACMode.HEAT)
    elif state.domain == Platform.WATER_HEATER:
        reading = read_water_heater(hass, state)
    elif device.mode == OFFSET_MODE:
        reading = read_offset(state)
    elif charger := ChargerControl.of_entity(hass, device.entity_id):
        reading = charger.read(state)
    elif state.domain in NUMBER_DOMAINS:
        reading = read_number(state)
    else:
        reading = None if state.state == STATE_UNKNOWN else DeviceReading(Setting(on=state.state != STATE_OFF))
    if reading is None or not any(origin):
        return reading
    return replace(reading, by_person=origin.by_person, by_lowtide=origin.by_lowtide)


async def async_set_device(hass: HomeAssistant, device: DeviceRef, setting: Setting, context: Context) -> None:
    """Switch a relay, move a setpoint, choose a mode or set a number."""
    note_own_call(hass, context)
    if charger := ChargerControl.of_entity(hass, device.entity_id):
        await charger.async_set(setting, context)
        return
    if setting.level is not None:
        await async_set_number(hass, device.entity_id, setting.level, context)
        return
    state, domain = hass.states.get(device.entity_id), split_entity_id(device.entity_id)[0]
    if state and domain == Platform.CLIMATE:
        calls = [thermostat_call(hass, state, device.mode or HVACMode.HEAT, setting)]
    elif state and domain == Platform.WATER_HEATER:
        calls = water_heater_calls(hass, state, setting)
    else:
        calls = [Call(f"{domain}.turn_on" if setting.on else f"{domain}.turn_off")] if state else []
    for call in calls:
        action_domain, _, action = call.action.partition(".")
        data = {**call.data, ATTR_ENTITY_ID: device.entity_id}
        await hass.services.async_call(action_domain, action, data, blocking=True, context=context)


async def async_press(hass: HomeAssistant, entity_id: str, context: Context) -> None:
    """Press a button. Home Assistant would skip an unavailable one without an error."""
    if (state := hass.states.get(entity_id)) is None or state.state == STATE_UNAVAILABLE:
        raise HomeAssistantError(
            translation_domain=DOMAIN,
            translation_key="button_unavailable",
            translation_placeholders={"entity_id": entity_id},
        )
    await hass.services.async_call(state.domain, "press", {ATTR_ENTITY_ID: entity_id}, blocking=True, context=context)
