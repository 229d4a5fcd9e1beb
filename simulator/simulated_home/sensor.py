"""Prices, meters and thermometers."""

from collections.abc import Callable
from typing import Any, get_args

from homeassistant.components.sensor import SensorDeviceClass, SensorEntity, SensorEntityDescription, SensorStateClass
from homeassistant.const import PERCENTAGE, Platform, UnitOfEnergy, UnitOfPower, UnitOfTemperature
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.util import dt as dt_util
from homeassistant.util import slugify

from simulator.appliance import ApplianceState
from simulator.car import ChargerState
from simulator.sensors import OUTDOOR_THERMOMETER, ROOM_THERMOMETER, TANK_THERMOMETER, Sensor, power_meter
from simulator.world import Price

from .coordinator import HomeConfigEntry, HomeCoordinator
from .entity import SimulatedEntity

METERED_DEVICES = ("house", "solar", "tank", "AC", "washer", "pool pump", "car")

POWER = SensorEntityDescription(
    key="power",
    device_class=SensorDeviceClass.POWER,
    native_unit_of_measurement=UnitOfPower.WATT,
    state_class=SensorStateClass.MEASUREMENT,
)
ENERGY = SensorEntityDescription(
    key="energy",
    device_class=SensorDeviceClass.ENERGY,
    native_unit_of_measurement=UnitOfEnergy.KILO_WATT_HOUR,
    state_class=SensorStateClass.TOTAL_INCREASING,
)
TEMPERATURE = SensorEntityDescription(
    key="temperature",
    device_class=SensorDeviceClass.TEMPERATURE,
    native_unit_of_measurement=UnitOfTemperature.CELSIUS,
    state_class=SensorStateClass.MEASUREMENT,
)
CHARGE = SensorEntityDescription(
    key="charge",
    device_class=SensorDeviceClass.BATTERY,
    native_unit_of_measurement=PERCENTAGE,
    state_class=SensorStateClass.MEASUREMENT,
)
WASHER_STATE = SensorEntityDescription(
    key="washer_state",
    translation_key="washer_state",
    device_class=SensorDeviceClass.ENUM,
    options=list(get_args(ApplianceState.__value__)),
)
CHARGER_STATE = SensorEntityDescription(
    key="charger_state",
    translation_key="charger_state",
    device_class=SensorDeviceClass.ENUM,
    options=list(get_args(ChargerState.__value__)),
)


async def async_setup_entry(
    hass: HomeAssistant, entry: HomeConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the entities."""
    coordinator = entry.runtime_data
    home = coordinator.home

    def thermometer(device: str, name: str, sensor: Sensor, true_c: Callable[[], float]) -> Reading:
        return Reading(coordinator, device, name, TEMPERATURE, lambda: coordinator.read(sensor, true_c()))

    def power(device: str, flow: str, reverse_flow: str = "") -> Reading:
        def watts() -> int:
            true_w = 1000 * (home.power_kw[flow] - home.power_kw.get(reverse_flow, 0))
            return int(coordinator.read(power_meter(flow), true_w))

        return Reading(coordinator, device, "Power", POWER, watts)

    def energy(device: str, name: str, flow: str) -> Reading:
        return Reading(coordinator, device, name, ENERGY, lambda: round(home.energy_kwh[flow], 3))

    async_add_entities(
        [
            PriceSensor(coordinator, "Import price", lambda price: price.import_eur_per_kwh),
            PriceSensor(coordinator, "Export price", lambda price: price.export_eur_per_kwh),
            *(power(device, slugify(device)) for device in METERED_DEVICES),
            *(energy(device, "Energy", slugify(device)) for device in METERED_DEVICES),
            # The signs are those that the Energy dashboard expects: positive feeds the house.
            power("grid", "grid_import", "grid_export"),
            power("battery", "battery_out", "battery_in"),
            energy("grid", "Import energy", "grid_import"),
            energy("grid", "Export energy", "grid_export"),
            energy("battery", "Energy in", "battery_in"),
            energy("battery", "Energy out", "battery_out"),
            thermometer("tank", "Temperature", TANK_THERMOMETER, lambda: home.tank.sensor_c),
            thermometer("AC", "Room temperature", ROOM_THERMOMETER, lambda: home.room.air_c),
            thermometer(
                "outdoors", "Temperature", OUTDOOR_THERMOMETER, lambda: home.world.conditions(home.now).outdoor_c
            ),
            Reading(coordinator, "battery", "Charge", CHARGE, lambda: round(home.battery.charge_percent)),
            Reading(coordinator, "washer", "State", WASHER_STATE, lambda: home.washer.state),
            Reading(coordinator, "car", "Charge", CHARGE, lambda: int(home.car.percent)),
            Reading(coordinator, "car", "State", CHARGER_STATE, lambda: home.car.state),
        ]
    )


class Reading(SimulatedEntity, SensorEntity):
    """One value of the home."""

    def __init__(
        self,
        coordinator: HomeCoordinator,
        device: str,
        name: str,
        description: SensorEntityDescription,
        read: Callable[[], float | str],
    ) -> None:
        super().__init__(coordinator, Platform.SENSOR, device, name)
        self.entity_description = description
        self._read = read

    @property
    def native_value(self) -> float | str:
        """The reading."""
        return self._read()


class PriceSensor(SimulatedEntity, SensorEntity):
    """The price now, with all published prices as an attribute."""

    _attr_native_unit_of_measurement = "EUR/kWh"
    _attr_state_class = SensorStateClass.MEASUREMENT
    _attr_suggested_display_precision = 3
    _attr_icon = "mdi:currency-eur"
    _unrecorded_attributes = frozenset({"prices"})

    def __init__(self, coordinator: HomeCoordinator, name: str, pick: Callable[[Price], float]) -> None:
        super().__init__(coordinator, Platform.SENSOR, "grid", name)
        self._attr_name = f"{name} ({self.home.world.label})"
        self._pick = pick
        self._listed_for: object = None
        self._listed: list[dict[str, Any]] = []

    @property
    def native_value(self) -> float:
        """The current quarter-hour's price."""
        return self._pick(self.coordinator.price_now())

    @property
    def extra_state_attributes(self) -> dict[str, Any]:
        """Each published quarter-hour's start, end and price."""
        home, overrides = self.home, self.coordinator.price_overrides
        # Listing them at each step would be most of what the simulated home does on the event loop.
        basis = (dt_util.as_local(home.now).date(), home.world.published_until(home.now), list(overrides))
        if basis != self._listed_for:
            self._listed_for = basis
            self._listed = [
                {
                    "start": dt_util.as_local(price.start).isoformat(),
                    "end": dt_util.as_local(price.end).isoformat(),
                    "price": self._pick(price),
                }
                for price in self.coordinator.published_prices()
            ]
        return {"prices": self._listed}
