"""The base of every simulated entity."""

from homeassistant.const import Platform
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.update_coordinator import CoordinatorEntity
from homeassistant.util import slugify

from .const import DOMAIN
from .coordinator import HomeCoordinator


class SimulatedEntity(CoordinatorEntity[HomeCoordinator]):
    """An entity of one simulated device."""

    _attr_has_entity_name = True

    def __init__(self, coordinator: HomeCoordinator, platform: Platform, device: str, name: str | None = None) -> None:
        super().__init__(coordinator)
        self.home = coordinator.home
        self._attr_name = name
        self._attr_unique_id = slugify(f"simulated {device} {name or ''}")
        # Tests rely on these ids, whichever way a version of Home Assistant would derive them.
        self.entity_id = f"{platform}.{self._attr_unique_id}"
        self._attr_device_info = DeviceInfo(
            identifiers={(DOMAIN, device)}, name=f"Simulated {device}", manufacturer="Lowtide", model="Simulation"
        )
