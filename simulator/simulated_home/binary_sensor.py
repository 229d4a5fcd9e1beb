"""Whether the washer may be started from afar."""

from homeassistant.components.binary_sensor import BinarySensorEntity
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import HomeConfigEntry
from .entity import SimulatedEntity


async def async_setup_entry(
    hass: HomeAssistant, entry: HomeConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the entities."""
    async_add_entities([RemoteStart(entry.runtime_data, Platform.BINARY_SENSOR, "washer", "Remote start")])


class RemoteStart(SimulatedEntity, BinarySensorEntity):
    """On while the washer is loaded, has power and has not started."""

    @property
    def is_on(self) -> bool:
        """Whether a start would work."""
        return self.home.washer.can_start
