"""Times: when a load may start, when it must be finished, and when a car leaves."""

from dataclasses import dataclass
from datetime import time
from typing import override

from homeassistant.components.time import TimeEntity, TimeEntityDescription
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .control.loads.car.config import DEPARTURE_KEYS
from .entity import SettingDescription, SettingEntity, async_add_platform
from .runtime.coordinator import LowtideConfigEntry

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class LoadTimeDescription(SettingDescription, TimeEntityDescription):
    """A time among a load's daily settings."""


LOAD_TIMES = (
    LoadTimeDescription(key="start_after", setting="start_after"),
    LoadTimeDescription(key="finish_by", setting="finish_by"),
    *(LoadTimeDescription(key=key, setting=key) for key in DEPARTURE_KEYS),
)


async def async_setup_entry(
    hass: HomeAssistant, entry: LowtideConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Set up the times."""
    async_add_platform(entry.runtime_data, async_add_entities, loads=LOAD_TIMES, load_entity=LoadTime)


class LoadTime(SettingEntity, TimeEntity):
    """A time among a load's daily settings."""

    entity_description: LoadTimeDescription

    @property
    @override
    def native_value(self) -> time:
        value: time = self._setting
        return value

    @override
    async def async_set_value(self, value: time) -> None:
        self._change(value.isoformat("seconds"))
