"""The battery's mode."""

from typing import get_args

from homeassistant.components.select import SelectEntity
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from simulator.battery import BatteryMode

from .coordinator import HomeConfigEntry
from .entity import SimulatedEntity


async def async_setup_entry(
    hass: HomeAssistant, entry: HomeConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the entities."""
    async_add_entities([ModeSelect(entry.runtime_data, Platform.SELECT, "battery", "Mode")])


class ModeSelect(SimulatedEntity, SelectEntity):
    """Leaves the battery to itself, or forces it."""

    _attr_options = list(get_args(BatteryMode.__value__))
    _attr_translation_key = "battery_mode"

    @property
    def current_option(self) -> str:
        """The mode."""
        return self.home.battery.mode

    async def async_select_option(self, option: str) -> None:
        """Change the mode."""
        await self.coordinator.async_set(self.home.battery, mode=option)
