"""The room's heat pump."""

from typing import Any

from homeassistant.components.climate import ClimateEntity
from homeassistant.components.climate.const import ATTR_HVAC_MODE, ClimateEntityFeature, HVACAction, HVACMode
from homeassistant.const import ATTR_TEMPERATURE, Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from simulator.sensors import ROOM_THERMOMETER

from .coordinator import HomeConfigEntry
from .entity import ThermostatEntity


async def async_setup_entry(
    hass: HomeAssistant, entry: HomeConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the entities."""
    async_add_entities([AirConditioner(entry.runtime_data, Platform.CLIMATE, "AC")])


class AirConditioner(ThermostatEntity, ClimateEntity):
    """A reversible heat pump with a thermostat of its own."""

    _attr_supported_features = (
        ClimateEntityFeature.TARGET_TEMPERATURE | ClimateEntityFeature.TURN_ON | ClimateEntityFeature.TURN_OFF
    )
    _attr_hvac_modes = [HVACMode.OFF, HVACMode.COOL, HVACMode.HEAT]
    _attr_min_temp = 16
    _attr_max_temp = 30
    _mode_when_on = HVACMode.COOL

    @property
    def hvac_mode(self) -> HVACMode:
        """What it is set to do."""
        return HVACMode(self.home.room.mode)

    @property
    def hvac_action(self) -> HVACAction:
        """What it is doing."""
        if self.hvac_mode is HVACMode.OFF:
            return HVACAction.OFF
        if not self.home.room.running:
            return HVACAction.IDLE
        return HVACAction.HEATING if self.hvac_mode is HVACMode.HEAT else HVACAction.COOLING

    def reading_and_target_c(self) -> tuple[float, float]:
        """The air's temperature, and the middle of the thermostat's band."""
        return self.coordinator.read(ROOM_THERMOMETER, self.home.room.air_c), self.home.room.target_c

    async def async_set_temperature(self, **kwargs: Any) -> None:
        """Set the thermostat, and the mode if one is given."""
        if ATTR_HVAC_MODE in kwargs:
            await self.async_handle_set_hvac_mode_service(kwargs[ATTR_HVAC_MODE])
        await self.coordinator.async_set(self.home.room, target_c=kwargs[ATTR_TEMPERATURE])

    async def async_set_hvac_mode(self, hvac_mode: HVACMode) -> None:
        """Heat, cool or stop."""
        if self.hvac_mode is not HVACMode.OFF:
            self._mode_when_on = self.hvac_mode
        await self.coordinator.async_set(self.home.room, mode=hvac_mode.value)

    async def async_turn_on(self) -> None:
        """Go back to the last mode."""
        if self.hvac_mode is HVACMode.OFF:
            await self.async_set_hvac_mode(self._mode_when_on)
