"""The signal to curtail solar power."""

from typing import override

from homeassistant.components.binary_sensor import BinarySensorEntity, BinarySensorEntityDescription
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .entity import HomeEntity, async_add_platform
from .runtime.coordinator import LowtideConfigEntry

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: LowtideConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Set up the signal, in a home that has asked for it."""
    coordinator, description = entry.runtime_data, BinarySensorEntityDescription(key="curtail_solar")
    signals = [CurtailSolar(coordinator, description)] if coordinator.control.curtailment else []
    async_add_platform(coordinator, async_add_entities, home=signals)


class CurtailSolar(HomeEntity, BinarySensorEntity):
    """On while the sun shines and exporting costs money."""

    @property
    @override
    def is_on(self) -> bool:
        curtailment = self.coordinator.control.curtailment
        return curtailment is not None and curtailment.is_wanted
