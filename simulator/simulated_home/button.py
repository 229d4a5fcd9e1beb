"""The washer's buttons."""

from homeassistant.components.button import ButtonEntity
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from simulator.home import Home

from .const import DOMAIN
from .coordinator import HomeConfigEntry
from .entity import SimulatedEntity


async def async_setup_entry(
    hass: HomeAssistant, entry: HomeConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the entities."""
    async_add_entities(
        [
            StartButton(entry.runtime_data, Platform.BUTTON, "washer", "Start"),
            LoadButton(entry.runtime_data, Platform.BUTTON, "washer", "Load laundry"),
        ]
    )


class StartButton(SimulatedEntity, ButtonEntity):
    """Starts the programme."""

    async def async_press(self) -> None:
        """Start, or refuse as a real machine does."""
        if not self.home.washer.can_start:
            raise ServiceValidationError(translation_domain=DOMAIN, translation_key="cannot_start")
        await self.coordinator.async_apply(lambda home: home.washer.start())


class LoadButton(SimulatedEntity, ButtonEntity):
    """Stands in for the person who fills the machine."""

    async def async_press(self) -> None:
        """Make the washer ready for a new programme, ending any that is under way."""
        await self.coordinator.async_apply(Home.load_washer)
