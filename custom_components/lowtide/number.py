"""Numbers: the temperatures, hours and targets that people change from day to day."""

from dataclasses import dataclass
from typing import Any, override

from homeassistant.components.number import NumberDeviceClass, NumberEntity, NumberEntityDescription, NumberMode
from homeassistant.const import PERCENTAGE, UnitOfEnergy, UnitOfTemperature, UnitOfTime
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .control.loads.capabilities import Trips
from .control.loads.car.config import PLUG_IN_KWH, TARGET_PERCENT
from .control.loads.load import AnyLoad
from .entity import LoadDescription, LoadEntity, PartEntity, SettingDescription, SettingEntity, async_add_platform
from .runtime.coordinator import Coordinator, LowtideConfigEntry

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class LoadNumberDescription(SettingDescription, NumberEntityDescription):
    """A number among a load's daily settings. Its range is the variant's."""

    mode: NumberMode | None = NumberMode.BOX


def _temperature(key: str, setting: str) -> LoadNumberDescription:
    return LoadNumberDescription(
        key=key,
        setting=setting,
        device_class=NumberDeviceClass.TEMPERATURE,
        native_unit_of_measurement=UnitOfTemperature.CELSIUS,
        native_step=0.5,
    )


def _hours(key: str, setting: str) -> LoadNumberDescription:
    return LoadNumberDescription(
        key=key,
        setting=setting,
        device_class=NumberDeviceClass.DURATION,
        native_unit_of_measurement=UnitOfTime.HOURS,
        native_step=0.25,
    )


@dataclass(frozen=True, kw_only=True)
class TripTargetDescription(LoadDescription[Trips], NumberEntityDescription):
    """The target of a car's one-off trip."""

    mode: NumberMode | None = NumberMode.BOX


_LEVEL: dict[str, Any] = {"native_unit_of_measurement": PERCENTAGE, "native_step": 1}
_ENERGY: dict[str, Any] = {
    "device_class": NumberDeviceClass.ENERGY,
    "native_unit_of_measurement": UnitOfEnergy.KILO_WATT_HOUR,
    "native_step": 0.5,
}
LOAD_NUMBERS: tuple[LoadNumberDescription | TripTargetDescription, ...] = (
    _temperature("minimum_temperature", "min_c"),
    _temperature("maximum_temperature", "max_c"),
    _temperature("setback_temperature", "setback_c"),
    _hours("hours_per_day", "hours_per_day"),
    _hours("longest_pause", "longest_pause_hours"),
    LoadNumberDescription(key="energy_per_day", setting="energy_per_day_kwh", **_ENERGY),
    LoadNumberDescription(key="energy_per_plug_in", setting="energy_kwh", **_ENERGY),
    LoadNumberDescription(key="target_level", setting="target_percent", **_LEVEL),
    LoadNumberDescription(key="minimum_level", setting="min_percent", **_LEVEL),
    TripTargetDescription(
        key="trip_target",
        part_fn=lambda load: load.trips if load.trips and load.trips.in_percent else None,
        native_min_value=TARGET_PERCENT[0],
        native_max_value=TARGET_PERCENT[1],
        **_LEVEL,
    ),
    TripTargetDescription(
        key="trip_energy",
        part_fn=lambda load: load.trips if load.trips and not load.trips.in_percent else None,
        native_min_value=PLUG_IN_KWH[0],
        native_max_value=PLUG_IN_KWH[1],
        **_ENERGY,
    ),
)


async def async_setup_entry(
    hass: HomeAssistant, entry: LowtideConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Set up the numbers."""
    async_add_platform(entry.runtime_data, async_add_entities, loads=LOAD_NUMBERS, load_entity=_entity)


def _entity(
    coordinator: Coordinator, description: LoadNumberDescription | TripTargetDescription, load: AnyLoad
) -> LoadEntity:
    if isinstance(description, TripTargetDescription):
        return TripTarget(coordinator, description, load)
    return LoadNumber(coordinator, description, load)


class LoadNumber(SettingEntity, NumberEntity):
    """A number among a load's daily settings."""

    entity_description: LoadNumberDescription

    def __init__(self, coordinator: Coordinator, description: LoadNumberDescription, load: AnyLoad) -> None:
        super().__init__(coordinator, description, load)
        if limits := self.variant.daily_settings[description.setting]:
            self._attr_native_min_value, self._attr_native_max_value = limits

    @property
    @override
    def native_value(self) -> float:
        return round(float(self._setting), 2)

    @override
    async def async_set_native_value(self, value: float) -> None:
        self._change(round(value, 3))


class TripTarget(PartEntity, NumberEntity):
    """Setting it with no trip planned makes one of the next departure."""

    entity_description: TripTargetDescription

    @property
    @override
    def native_value(self) -> float:
        return float(self.part.trip_target)

    @override
    async def async_set_native_value(self, value: float) -> None:
        with self.coordinator.request() as context:
            self.part.plan_trip(context, target=value)
