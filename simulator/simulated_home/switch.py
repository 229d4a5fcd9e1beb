"""The tank's relay, the washer's plug, the pool pump, and the car's cable and charger."""

from typing import Any

from homeassistant.components.switch import SwitchEntity
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import HomeConfigEntry, HomeCoordinator
from .entity import SimulatedEntity


async def async_setup_entry(
    hass: HomeAssistant, entry: HomeConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the entities."""
    coordinator = entry.runtime_data
    home = coordinator.home
    async_add_entities(
        [
            Relay(coordinator, "tank", "Relay", home.tank, "relay_on"),
            Relay(coordinator, "washer", "Plug", home.washer, "plug_on"),
            Relay(coordinator, "pool pump", None, home.pool_pump, "on"),
            Relay(coordinator, "car", "Plugged in", home.car, "plugged_in"),
            Relay(coordinator, "car", "Charging", home.car, "allowed"),
        ]
    )


class Relay(SimulatedEntity, SwitchEntity):
    """Switches one on/off setting of a load."""

    def __init__(self, coordinator: HomeCoordinator, device: str, name: str | None, load: object, setting: str) -> None:
        super().__init__(coordinator, Platform.SWITCH, device, name)
        self._load = load
        self._setting = setting

    @property
    def is_on(self) -> bool:
        """Whether the load has power."""
        return bool(getattr(self._load, self._setting))

    async def async_turn_on(self, **kwargs: Any) -> None:
        """Give it power."""
        await self.coordinator.async_set(self._load, **{self._setting: True})

    async def async_turn_off(self, **kwargs: Any) -> None:
        """Cut its power."""
        await self.coordinator.async_set(self._load, **{self._setting: False})
