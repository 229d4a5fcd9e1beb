"""Following an entity whose id the user changes."""

from collections.abc import Mapping
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback


def renamed(value: Any, new_ids: Mapping[str, str]) -> Any:
    """A copy of JSON values with the ids replaced wherever they stand alone."""
    if isinstance(value, Mapping):
        return {key: renamed(item, new_ids) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [renamed(item, new_ids) for item in value]
    return new_ids.get(value, value) if isinstance(value, str) else value


@callback
def async_rename_in_entry(hass: HomeAssistant, entry: ConfigEntry, new_ids: Mapping[str, str]) -> None:
    """Rewrite the home's and the loads' settings, the user's actions included. What doesn't change isn't written."""
    entries = hass.config_entries
    entries.async_update_entry(entry, data=renamed(entry.data, new_ids), options=renamed(entry.options, new_ids))
    for subentry in list(entry.subentries.values()):
        entries.async_update_subentry(entry, subentry, data=renamed(subentry.data, new_ids))
