"""Numbers: the temperatures and hours that people change from day to day."""

from dataclasses import dataclass
from typing import override

from homeassistant.components.number import NumberDeviceClass, NumberEntity, NumberEntityDescription, NumberMode
from homeassistant.const import UnitOfEnergy, UnitOfTemperature, UnitOfTime
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .control.loads.load import AnyLoad
from .entity import SettingDescription, SettingEntity, async_add_platform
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


LOAD_NUMBERS = (
    _temperature("minimum_temperature", "min_c"),
    _temperature("maximum_temperature", "max_c"),
    _temperature("setback_temperature", "setback_c"),
    _hours("hours_per_day", "hours_per_day"),
    _hours("longest_pause", "longest_pause_hours"),
    LoadNumberDescription(
        key="energy_per_day",
        setting="energy_per_day_kwh",
        device_class=NumberDeviceClass.ENERGY,
        native_unit_of_measurement=UnitOfEnergy.KILO_WATT_HOUR,
        native_step=0.5,
    ),
)


async def async_setup_entry(
    hass: HomeAssistant, entry: LowtideConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Set up the numbers."""
    async_add_platform(entry.runtime_data, async_add_entities, loads=LOAD_NUMBERS, load_entity=LoadNumber)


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
