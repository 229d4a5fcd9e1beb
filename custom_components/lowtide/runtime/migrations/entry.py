"""Migrations of a config entry and its subentries."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback

from ...const import CONF_ALL_ENTITIES
from ...control.loads.kinds import VARIANT_KEY, variant_name

VERSION, MINOR_VERSION = 1, 2


@callback
def async_migrate(hass: HomeAssistant, entry: ConfigEntry) -> bool:
    """Update an entry, and say whether it can be used. A later minor version only adds to this one."""
    if entry.version > VERSION:
        return False
    if entry.minor_version < 2:
        for load in list(entry.subentries.values()):
            data = load.data | {VARIANT_KEY: variant_name(load.subentry_type, load.data)}
            hass.config_entries.async_update_subentry(entry, load, data=data)
        hass.config_entries.async_update_entry(
            entry, options=entry.options | {CONF_ALL_ENTITIES: True}, minor_version=2
        )
    return True
