"""Devices that record what is asked of them, and can misbehave."""

from homeassistant.components.button import ButtonEntity
from homeassistant.components.climate import ClimateEntity, ClimateEntityFeature, HVACAction, HVACMode
from homeassistant.components.number import NumberEntity
from homeassistant.components.switch import SwitchEntity
from homeassistant.components.water_heater import WaterHeaterEntity, WaterHeaterEntityFeature
from homeassistant.const import UnitOfTemperature
from homeassistant.core import Context
from homeassistant.exceptions import HomeAssistantError
from homeassistant.util import dt as dt_util


class Device:
    _attr_should_poll = False
    ignores = False
    fails = False

    def __init__(self, entity_id, **attributes):
        self.entity_id = entity_id
        self._attr_unique_id = entity_id
        self.history = []
        for name, value in attributes.items():
            setattr(self, f"_attr_{name}", value)

    @property
    def writes(self):
        return [value for _, value in self.history]

    def without_unique_id(self):
        self._attr_unique_id = None
        return self

    def by_itself(self, **attributes):
        """Change as a press on the device does, with no call behind it."""
        for name, value in attributes.items():
            setattr(self, f"_attr_{name}", value)
        self.async_set_context(Context())
        self.async_write_ha_state()

    def take(self, value, attribute=None):
        self.history.append((dt_util.utcnow(), value))
        if self.fails:
            raise HomeAssistantError("no answer")
        if attribute and not self.ignores:
            setattr(self, f"_attr_{attribute}", value)
            self.async_write_ha_state()


class Relay(Device, SwitchEntity):
    _attr_is_on = False

    async def async_turn_on(self, **_):
        self.take(True, "is_on")

    async def async_turn_off(self, **_):
        self.take(False, "is_on")


class Dial(Device, NumberEntity):
    _attr_native_value = 0
    _attr_native_step = 1

    async def async_set_native_value(self, value):
        self.take(value, "native_value")


class Button(Device, ButtonEntity):
    async def async_press(self):
        self.take("press")


class Thermostat(Device, ClimateEntity):
    _attr_supported_features = ClimateEntityFeature.TARGET_TEMPERATURE
    _attr_temperature_unit = UnitOfTemperature.CELSIUS
    _attr_hvac_modes = (HVACMode.OFF, HVACMode.HEAT, HVACMode.COOL)
    _attr_hvac_mode = HVACMode.HEAT

    @property
    def hvac_action(self):
        if self.hvac_mode == HVACMode.HEAT and self.target_temperature > self.current_temperature:
            return HVACAction.HEATING
        if self.hvac_mode == HVACMode.COOL and self.target_temperature < self.current_temperature:
            return HVACAction.COOLING
        return HVACAction.IDLE

    async def async_set_temperature(self, temperature, **_):
        self.take(temperature, "target_temperature")


class Boiler(Device, WaterHeaterEntity):
    _attr_supported_features = WaterHeaterEntityFeature.TARGET_TEMPERATURE
    _attr_temperature_unit = UnitOfTemperature.CELSIUS
    _attr_min_temp = 35
    _attr_max_temp = 75

    async def async_set_temperature(self, temperature, **_):
        self.take(temperature, "target_temperature")

    async def async_turn_on(self, **_):
        self.take("electric", "current_operation")

    async def async_turn_off(self, **_):
        self.take("off", "current_operation")
