"""Selects: a tank's choice between comfort and saving."""

from dataclasses import dataclass
from typing import override

from homeassistant.components.select import SelectEntity, SelectEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .control.loads.water_heater.model.reserve import Reserve
from .control.loads.water_heater.tank import Tank
from .entity import LoadDescription, LoadEntity, async_add_platform, is_a
from .runtime.coordinator import LowtideConfigEntry

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class LoadSelectDescription(LoadDescription, SelectEntityDescription):
    """A choice whose key is a field of a load's subentry."""

    entity_category: EntityCategory | None = EntityCategory.CONFIG


LOAD_SELECTS = (LoadSelectDescription(key="reserve", has_fn=is_a(Tank), options=[one.value for one in Reserve]),)


async def async_setup_entry(
    hass: HomeAssistant, entry: LowtideConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Set up the selects."""
    async_add_platform(entry.runtime_data, async_add_entities, loads=LOAD_SELECTS, load_entity=LoadSelect)


class LoadSelect(LoadEntity, SelectEntity):
    """One of a load's daily settings."""

    entity_description: LoadSelectDescription

    @property
    @override
    def current_option(self) -> str:
        return str(getattr(self.load.config, self.entity_description.key))

    @override
    async def async_select_option(self, option: str) -> None:
        self.coordinator.change_settings(self.load.id, {self.entity_description.key: option})
