"""The power of the battery's forced modes, and the charger's current."""

from homeassistant.components.number import NumberDeviceClass, NumberEntity
from homeassistant.const import Platform, UnitOfElectricCurrent, UnitOfPower
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from simulator.car import LEAST_AMPS, MOST_AMPS

from .coordinator import HomeConfigEntry
from .entity import SimulatedEntity


async def async_setup_entry(
    hass: HomeAssistant, entry: HomeConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the entities."""
    async_add_entities(
        [
            ForcedPower(entry.runtime_data, Platform.NUMBER, "battery", "Forced power"),
            ChargingCurrent(entry.runtime_data, Platform.NUMBER, "car", "Current"),
        ]
    )


class ForcedPower(SimulatedEntity, NumberEntity):
    """How hard the battery charges or discharges when it is told to."""

    _attr_device_class = NumberDeviceClass.POWER
    _attr_native_unit_of_measurement = UnitOfPower.WATT
    _attr_native_min_value = 0
    _attr_native_step = 1

    @property
    def native_max_value(self) -> float:
        """The inverter's limit."""
        return self.home.battery.max_kw * 1000

    @property
    def native_value(self) -> float:
        """The setting."""
        return round(self.home.battery.forced_kw * 1000)

    async def async_set_native_value(self, value: float) -> None:
        """Change the setting."""
        await self.coordinator.async_set(self.home.battery, forced_kw=value / 1000)


class ChargingCurrent(SimulatedEntity, NumberEntity):
    """The current that the charger offers the car."""

    _attr_device_class = NumberDeviceClass.CURRENT
    _attr_native_unit_of_measurement = UnitOfElectricCurrent.AMPERE
    _attr_native_min_value = LEAST_AMPS
    _attr_native_max_value = MOST_AMPS
    _attr_native_step = 1

    @property
    def native_value(self) -> float:
        """The setting."""
        return self.home.car.amps

    async def async_set_native_value(self, value: float) -> None:
        """Change the setting."""
        await self.coordinator.async_set(self.home.car, amps=value)
