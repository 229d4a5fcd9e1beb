"""Times: when a load may start, and when it must be finished."""

from dataclasses import dataclass
from datetime import time
from typing import override

from homeassistant.components.time import TimeEntity, TimeEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .control.loads.appliance.appliance import Appliance
from .control.loads.flexible.flexible import DailyLoad
from .entity import LoadDescription, LoadEntity, async_add_platform, is_a
from .runtime.coordinator import LowtideConfigEntry

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class LoadTimeDescription(LoadDescription, TimeEntityDescription):
    """A time whose key is a field of a load's subentry."""

    entity_category: EntityCategory | None = EntityCategory.CONFIG


LOAD_TIMES = (
    LoadTimeDescription(key="start_after", has_fn=is_a(DailyLoad)),
    LoadTimeDescription(key="finish_by", has_fn=is_a(DailyLoad, Appliance)),
)


async def async_setup_entry(
    hass: HomeAssistant, entry: LowtideConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Set up the times."""
    async_add_platform(entry.runtime_data, async_add_entities, loads=LOAD_TIMES, load_entity=LoadTime)


class LoadTime(LoadEntity, TimeEntity):
    """One of a load's daily settings."""

    @property
    @override
    def native_value(self) -> time:
        value: time = getattr(self.load.config, self.entity_description.key)
        return value

    @override
    async def async_set_value(self, value: time) -> None:
        self.coordinator.change_settings(self.load.id, {self.entity_description.key: value.isoformat("seconds")})
