"""Sensors: single values of the plan. Its series are served by an action, and stay out of the recorder."""

from collections.abc import Callable
from datetime import date
from typing import Any, override

from homeassistant.components.sensor import SensorDeviceClass, SensorEntity, SensorEntityDescription
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.helpers.typing import StateType

from ..api.plan_json import battery_faults_json, shortfalls_json
from ..control.types.schedule import Schedule
from ..entity import HomeEntity, PartEntity, async_add_platform
from ..runtime.coordinator import LowtideConfigEntry
from ..runtime.planner import PlanStatus
from .descriptions import (
    BATTERY_SENSORS,
    HOME_SENSORS,
    LOAD_SENSORS,
    PLAN_SENSORS,
    HomeSensorDescription,
    LoadSensorDescription,
    PlanSensorDescription,
)

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: LowtideConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Set up the sensors."""
    coordinator = entry.runtime_data
    descriptions = PLAN_SENSORS + (BATTERY_SENSORS if coordinator.control.battery else ())
    status = SensorEntityDescription(
        key="status", device_class=SensorDeviceClass.ENUM, options=[status.value for status in PlanStatus]
    )
    home = [StatusSensor(coordinator, status), *(PlanSensor(coordinator, description) for description in descriptions)]
    home += [HomeSensor(coordinator, description) for description in HOME_SENSORS if description.has_fn(coordinator)]
    async_add_platform(coordinator, async_add_entities, home=home, loads=LOAD_SENSORS, load_entity=LoadSensor)


class LowtideSensor(HomeEntity, SensorEntity):
    """A sensor whose unit may hold the home's currency."""

    @property
    @override
    def native_unit_of_measurement(self) -> str | None:
        unit = self.entity_description.native_unit_of_measurement
        return unit.format(currency=self.coordinator.sources.currency) if unit and "{" in unit else unit


class StatusSensor(LowtideSensor):
    """How planning went."""

    _unrecorded_attributes = frozenset(
        {"most_above_optimum", "planned_at", "prices_published_until", "shortfalls", "battery_faults"}
    )

    @property
    @override
    def native_value(self) -> str:
        return self.coordinator.planner.status.value

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any] | None:
        if (schedule := self.coordinator.control.schedule) is None:
            return None
        return {
            "planner": schedule.planner,
            "most_above_optimum": schedule.most_above_optimum,
            "planned_at": schedule.made_at.isoformat(timespec="seconds"),
            "prices_published_until": schedule.published_until.isoformat(),
            "shortfalls": shortfalls_json(self.coordinator.entry, schedule),
            "battery_faults": battery_faults_json(self.coordinator),
        }


class PlanSensor(LowtideSensor):
    """A value of the plan. It is unknown while no plan covers the present."""

    entity_description: PlanSensorDescription

    def _from_plan[T](self, read: Callable[[Schedule, int], T] | None) -> T | None:
        context = self.coordinator.context()
        slot = context.schedule.slot_at(context.now) if context.schedule else None
        return read(context.schedule, slot) if read and context.schedule and slot is not None else None

    @property
    @override
    def native_value(self) -> StateType:
        return self._from_plan(self.entity_description.value_fn)

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any] | None:
        return self._from_plan(self.entity_description.attributes_fn)


class HomeSensor(LowtideSensor):
    """A value that the home has measured or learned."""

    entity_description: HomeSensorDescription

    @property
    @override
    def native_value(self) -> StateType:
        return self.entity_description.value_fn(self.coordinator.control)

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any] | None:
        return self.entity_description.attributes_fn(self.coordinator.control)


class LoadSensor(PartEntity, LowtideSensor):
    """A value of one load."""

    _unrecorded_attributes = frozenset({"why", "would_have_saved"})
    entity_description: LoadSensorDescription[Any]

    @property
    @override
    def native_value(self) -> StateType | date:
        return self.entity_description.value_fn(self.part, self.coordinator.context())

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any] | None:
        attributes_fn = self.entity_description.attributes_fn
        return attributes_fn(self.part, self.coordinator) if attributes_fn else None
