"""Numbers: the temperatures and hours that people change from day to day."""

from dataclasses import dataclass
from typing import override

from homeassistant.components.number import NumberDeviceClass, NumberEntity, NumberEntityDescription, NumberMode
from homeassistant.const import EntityCategory, UnitOfEnergy, UnitOfTemperature, UnitOfTime
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .control.loads.flexible.adjustable import Adjustable
from .control.loads.flexible.flexible import Flexible
from .control.loads.room.room import Room
from .control.loads.water_heater.sensed_estimator import SensedTank
from .control.loads.water_heater.timed_tank import HOURS_PER_DAY, PAUSE_HOURS, TimedTank
from .entity import Load, LoadDescription, LoadEntity, async_add_platform, is_a
from .runtime.coordinator import LowtideConfigEntry

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class LoadNumberDescription(LoadDescription, NumberEntityDescription):
    """A number that stands for one field of a load's subentry."""

    setting: str
    entity_category: EntityCategory | None = EntityCategory.CONFIG
    mode: NumberMode | None = NumberMode.BOX


def _temperature(kind: type[SensedTank | Room], key: str, setting: str) -> LoadNumberDescription:
    def has_fn(load: Load) -> bool:
        return isinstance(load, kind) and getattr(load.config, setting) is not None

    return LoadNumberDescription(
        key=key,
        setting=setting,
        has_fn=has_fn,
        device_class=NumberDeviceClass.TEMPERATURE,
        native_unit_of_measurement=UnitOfTemperature.CELSIUS,
        native_min_value=kind.settable_c[0],
        native_max_value=kind.settable_c[1],
        native_step=0.5,
    )


def _hours(setting: str, kind: type, limits: tuple[float, float]) -> LoadNumberDescription:
    return LoadNumberDescription(
        key=setting.removesuffix("_hours"),
        setting=setting,
        has_fn=is_a(kind),
        device_class=NumberDeviceClass.DURATION,
        native_unit_of_measurement=UnitOfTime.HOURS,
        native_min_value=limits[0],
        native_max_value=limits[1],
        native_step=0.25,
    )


_TEMPERATURES = {"minimum_temperature": "min_c", "maximum_temperature": "max_c", "setback_temperature": "setback_c"}
LOAD_NUMBERS = (
    *(_temperature(kind, key, setting) for kind in (SensedTank, Room) for key, setting in _TEMPERATURES.items()),
    _hours("hours_per_day", TimedTank, HOURS_PER_DAY),
    _hours("longest_pause_hours", TimedTank, PAUSE_HOURS),
    _hours("hours_per_day", Flexible, (0, 24)),
    LoadNumberDescription(
        key="energy_per_day",
        setting="energy_per_day_kwh",
        has_fn=is_a(Adjustable),
        device_class=NumberDeviceClass.ENERGY,
        native_unit_of_measurement=UnitOfEnergy.KILO_WATT_HOUR,
        native_min_value=0,
        native_max_value=500,
        native_step=0.5,
    ),
)


async def async_setup_entry(
    hass: HomeAssistant, entry: LowtideConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Set up the numbers."""
    async_add_platform(entry.runtime_data, async_add_entities, loads=LOAD_NUMBERS, load_entity=LoadNumber)


class LoadNumber(LoadEntity, NumberEntity):
    """One of a load's daily settings."""

    entity_description: LoadNumberDescription

    @property
    @override
    def native_value(self) -> float:
        return round(float(getattr(self.load.config, self.entity_description.setting)), 2)

    @override
    async def async_set_native_value(self, value: float) -> None:
        self.coordinator.change_settings(self.load.id, {self.entity_description.setting: round(value, 3)})
