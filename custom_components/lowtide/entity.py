"""What all of Lowtide's entities share."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import EntityCategory
from homeassistant.core import callback
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.entity import Entity, EntityDescription
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback, async_get_current_platform

from .const import CONF_ALL_ENTITIES, DOMAIN
from .control.loads.kinds import DEVICE_MODELS
from .control.loads.load import AnyLoad
from .runtime.coordinator import SIGNAL_UPDATED, Coordinator
from .runtime.restart import load_followers

RARE: dict[str, Any] = {"entity_registry_enabled_default": False}
"""For the description of an entity that few homes use."""


@dataclass(frozen=True, kw_only=True)
class LoadDescription[PartT](EntityDescription):
    """An entity of each load that has a certain part."""

    part_fn: Callable[[AnyLoad], PartT | None]


@dataclass(frozen=True, kw_only=True)
class SettingDescription(EntityDescription):
    """An entity of each load that has a certain daily setting."""

    setting: str
    entity_category: EntityCategory | None = EntityCategory.CONFIG


def whole(load: AnyLoad) -> AnyLoad:
    """The `part_fn` of an entity that every load has."""
    return load


def home_device(entry: ConfigEntry) -> dr.DeviceInfo:
    """The device that stands for the whole home."""
    return dr.DeviceInfo(
        identifiers={(DOMAIN, entry.entry_id)},
        name=entry.title,
        manufacturer="Lowtide",
        model="Home",
        entry_type=dr.DeviceEntryType.SERVICE,
    )


class HomeEntity(Entity):
    """An entity of the whole home."""

    _attr_has_entity_name = True
    _attr_should_poll = False

    def __init__(self, coordinator: Coordinator, description: EntityDescription) -> None:
        self._entry = coordinator.entry
        self.entity_description = description
        if coordinator.entry.options.get(CONF_ALL_ENTITIES):
            self._attr_entity_registry_enabled_default = True
        self._attr_translation_key = description.translation_key or description.key
        self._attr_unique_id = f"{coordinator.entry.entry_id}_{description.key}"
        self._attr_device_info = home_device(coordinator.entry)

    @property
    def coordinator(self) -> Coordinator:
        """The home's present one. Entities outlast it when only the loads change."""
        return self._entry.runtime_data

    @override
    async def async_added_to_hass(self) -> None:
        """Follow the home."""
        signal = SIGNAL_UPDATED.format(self.coordinator.entry.entry_id)
        self.async_on_remove(async_dispatcher_connect(self.hass, signal, self._async_show_update))

    @callback
    def _async_show_update(self) -> None:
        self.async_write_ha_state()


class LoadEntity(HomeEntity):
    """An entity of one load, on that load's device."""

    def __init__(self, coordinator: Coordinator, description: EntityDescription, load: AnyLoad) -> None:
        super().__init__(coordinator, description)
        entry, subentry = coordinator.entry, coordinator.entry.subentries[load.id]
        self._load = load
        self.variant = coordinator.control.spec.loads[load.id].variant
        self._attr_unique_id = f"{load.id}_{description.key}"
        self._attr_device_info = dr.DeviceInfo(
            identifiers={(DOMAIN, load.id)},
            name=subentry.title,
            manufacturer="Lowtide",
            model=DEVICE_MODELS[self.variant.kind],
            entry_type=dr.DeviceEntryType.SERVICE,
            via_device_id=dr.async_get_device_id_by_identifier(
                coordinator.hass, (DOMAIN, entry.entry_id), config_entry_id=entry.entry_id
            ),
        )

    @property
    def load(self) -> AnyLoad:
        """Its load, or the last of it while an entity that a deletion or a change has taken away is being removed."""
        now, description = self.coordinator.control.loads.get(self._load.id), self.entity_description
        assert isinstance(description, LoadDescription | SettingDescription)
        return now if now is not None and _applies(description, now, self.coordinator) else self._load


class PartEntity(LoadEntity):
    """An entity that shows or works one part of a load."""

    entity_description: LoadDescription[Any]

    @property
    def part(self) -> Any:
        """What the description's functions are given."""
        return self.entity_description.part_fn(self.load)


class SettingEntity(LoadEntity):
    """An entity that stands for one field of a load's subentry."""

    entity_description: SettingDescription

    @property
    def _setting(self) -> Any:
        return getattr(self.load.config, self.entity_description.setting)

    def _change(self, value: object) -> None:
        self.coordinator.change_settings(self.load.id, {self.entity_description.setting: value})


def _applies(description: LoadDescription[Any] | SettingDescription, load: AnyLoad, coordinator: Coordinator) -> bool:
    if isinstance(description, SettingDescription):
        return coordinator.control.spec.loads[load.id].has_setting(description.setting)
    return description.part_fn(load) is not None


@callback
def async_add_platform[D: LoadDescription[Any] | SettingDescription](
    coordinator: Coordinator,
    async_add_entities: AddConfigEntryEntitiesCallback,
    *,
    home: Iterable[HomeEntity] = (),
    loads: Iterable[D] = (),
    load_entity: Callable[[Coordinator, D, AnyLoad], LoadEntity] | None = None,
) -> None:
    """Add a platform's entities, and from then on renew those of each load that is added or changed."""
    entry, platform = coordinator.entry, async_get_current_platform()

    def entities_of(load_id: str) -> list[LoadEntity]:
        now = entry.runtime_data
        if load_entity is None or load_id not in entry.subentries or (load := now.control.loads.get(load_id)) is None:
            return []
        return [load_entity(now, one, load) for one in loads if _applies(one, load, now)]

    def add(subentry_id: str | None, entities: Sequence[HomeEntity]) -> None:
        """Also remove those that the present set-up no longer has."""
        registry, unique_ids = er.async_get(coordinator.hass), {entity.unique_id for entity in entities}
        for one in er.async_entries_for_config_entry(registry, entry.entry_id):
            if (one.domain, one.config_subentry_id) == (
                platform.domain,
                subentry_id,
            ) and one.unique_id not in unique_ids:
                registry.async_remove(one.entity_id)
        if entities:
            async_add_entities(entities, config_subentry_id=subentry_id)

    async def async_renew(load_ids: Collection[str]) -> None:
        for entity in list(platform.entities.values()):
            if isinstance(entity, LoadEntity) and entity.load.id in load_ids:
                await entity.async_remove()
        for load_id in load_ids:
            add(load_id, entities_of(load_id))

    add(None, list(home))
    for key in coordinator.control.loads:
        add(key, entities_of(key))
    load_followers(coordinator.hass, entry).append(async_renew)
