"""The tank's own controls."""

from typing import Any

from homeassistant.components.water_heater import WaterHeaterEntity
from homeassistant.components.water_heater.const import STATE_ELECTRIC, WaterHeaterEntityFeature
from homeassistant.const import ATTR_TEMPERATURE, STATE_OFF, Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from simulator.sensors import TANK_THERMOMETER

from .coordinator import HomeConfigEntry
from .entity import ThermostatEntity


async def async_setup_entry(
    hass: HomeAssistant, entry: HomeConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the entities."""
    async_add_entities([WaterHeater(entry.runtime_data, Platform.WATER_HEATER, "tank")])


class WaterHeater(ThermostatEntity, WaterHeaterEntity):
    """The tank heats when this and its relay are both on, and its thermostat calls."""

    _attr_supported_features = (
        WaterHeaterEntityFeature.TARGET_TEMPERATURE
        | WaterHeaterEntityFeature.OPERATION_MODE
        | WaterHeaterEntityFeature.ON_OFF
    )
    _attr_operation_list = [STATE_OFF, STATE_ELECTRIC]
    _attr_min_temp = 30
    _attr_max_temp = 75

    @property
    def current_operation(self) -> str:
        """Whether it is on."""
        return STATE_ELECTRIC if self.home.tank.enabled else STATE_OFF

    def reading_and_target_c(self) -> tuple[float, float]:
        """The temperature low in the tank, and where the thermostat cuts out."""
        return self.coordinator.read(TANK_THERMOMETER, self.home.tank.sensor_c), self.home.tank.target_c

    async def async_set_temperature(self, **kwargs: Any) -> None:
        """Set the thermostat, which goes no further than its dial."""
        target_c = min(self.max_temp, max(self.min_temp, kwargs[ATTR_TEMPERATURE]))
        await self.coordinator.async_set(self.home.tank, target_c=target_c)

    async def async_set_operation_mode(self, operation_mode: str) -> None:
        """Turn it on or off."""
        await self.coordinator.async_set(self.home.tank, enabled=operation_mode != STATE_OFF)

    async def async_turn_on(self, **kwargs: Any) -> None:
        """Turn it on."""
        await self.async_set_operation_mode(STATE_ELECTRIC)

    async def async_turn_off(self, **kwargs: Any) -> None:
        """Turn it off."""
        await self.async_set_operation_mode(STATE_OFF)
