"""The bases of the simulated entities."""

from abc import abstractmethod

from homeassistant.const import Platform, UnitOfTemperature
from homeassistant.core import callback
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


class ThermostatEntity(SimulatedEntity):
    """A climate or water heater entity, which shows a temperature and a target."""

    def __init__(self, coordinator: HomeCoordinator, platform: Platform, device: str) -> None:
        super().__init__(coordinator, platform, device)
        self._update_temperatures()

    @abstractmethod
    def reading_and_target_c(self) -> tuple[float, float]:
        """What its sensor shows, and what its thermostat is set to."""

    def _update_temperatures(self) -> None:
        # Versions after 2026.10 renamed these attributes, and warn of the old names.
        prefix = "_attr_native_" if hasattr(type(self), "native_temperature_unit") else "_attr_"
        reading_c, target_c = self.reading_and_target_c()
        setattr(self, f"{prefix}temperature_unit", UnitOfTemperature.CELSIUS)
        setattr(self, f"{prefix}current_temperature", reading_c)
        setattr(self, f"{prefix}target_temperature", target_c)

    @callback
    def _handle_coordinator_update(self) -> None:
        self._update_temperatures()
        super()._handle_coordinator_update()
