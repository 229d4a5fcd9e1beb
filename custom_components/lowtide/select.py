"""Selects: a tank's choice between comfort and saving."""

from dataclasses import dataclass
from typing import override

from homeassistant.components.select import SelectEntity, SelectEntityDescription
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .control.loads.water_heater.model.reserve import Reserve
from .entity import SettingDescription, SettingEntity, async_add_platform
from .runtime.coordinator import LowtideConfigEntry

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class LoadSelectDescription(SettingDescription, SelectEntityDescription):
    """A choice among a load's daily settings."""


LOAD_SELECTS = (LoadSelectDescription(key="reserve", setting="reserve", options=[one.value for one in Reserve]),)


async def async_setup_entry(
    hass: HomeAssistant, entry: LowtideConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Set up the selects."""
    async_add_platform(entry.runtime_data, async_add_entities, loads=LOAD_SELECTS, load_entity=LoadSelect)


class LoadSelect(SettingEntity, SelectEntity):
    """A choice among a load's daily settings."""

    entity_description: LoadSelectDescription

    @property
    @override
    def current_option(self) -> str:
        return str(self._setting)

    @override
    async def async_select_option(self, option: str) -> None:
        self._change(option)
