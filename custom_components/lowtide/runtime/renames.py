"""Following an entity whose id the user changes."""

from collections.abc import Mapping
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN

type _Rename = tuple[str, str]

_SINCE_START: HassKey[dict[str, list[_Rename]]] = HassKey(f"{DOMAIN}_renames")


@callback
def async_follow_renames(hass: HomeAssistant) -> None:
    """No home can listen by itself: a device's entities are renamed together, and the first reloads the home."""

    @callback
    def on_registry(event: Event[er.EventEntityRegistryUpdatedData]) -> None:
        data = event.data
        if data["action"] == "update" and (old_id := data.get("old_entity_id")):
            for entry in hass.config_entries.async_entries(DOMAIN):
                _async_rename_in_entry(hass, entry, (old_id, data["entity_id"]))

    hass.bus.async_listen(er.EVENT_ENTITY_REGISTRY_UPDATED, on_registry)


def renames_since_start(hass: HomeAssistant, entry: ConfigEntry) -> list[_Rename]:
    """The old and new ids that a home's run state doesn't know of yet, in order."""
    return hass.data.setdefault(_SINCE_START, {}).setdefault(entry.entry_id, [])


def renamed(value: Any, rename: _Rename) -> Any:
    """A copy of JSON values with the id replaced wherever it stands alone."""
    if isinstance(value, Mapping):
        return {key: renamed(item, rename) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [renamed(item, rename) for item in value]
    old_id, new_id = rename
    return new_id if value == old_id else value


@callback
def _async_rename_in_entry(hass: HomeAssistant, entry: ConfigEntry, rename: _Rename) -> None:
    """Rewrite the home's and the loads' settings, the user's actions included. What doesn't change isn't written."""
    renames_since_start(hass, entry).append(rename)
    entries = hass.config_entries
    entries.async_update_entry(entry, data=renamed(entry.data, rename), options=renamed(entry.options, rename))
    for subentry in list(entry.subentries.values()):
        entries.async_update_subentry(entry, subentry, data=renamed(subentry.data, rename))
