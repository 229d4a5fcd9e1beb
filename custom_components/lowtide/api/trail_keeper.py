"""Keeps a home's trail up to date, and on disk over a restart."""

from datetime import datetime, timedelta
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.dispatcher import async_dispatcher_connect, async_dispatcher_send
from homeassistant.helpers.event import async_track_time_interval
from homeassistant.helpers.storage import Store
from homeassistant.util.hass_dict import HassKey
from homeassistant.util.signal_type import SignalType

from ..const import DOMAIN, LOGGER
from ..control.types.codec import decode, encode
from ..runtime.coordinator import SIGNAL_UPDATED, LowtideConfigEntry
from .trail import Trail

DATA_TRAILS: HassKey[dict[str, Trail]] = HassKey(f"{DOMAIN}_trails")
SIGNAL_HOME_CHANGED: SignalType[()] = SignalType(f"{DOMAIN}_home_changed")
"""Sent when a home's plan, status or trail may have changed."""

STORAGE_VERSION = 1
# A device starts to draw some time after its command, and no update of the home marks that.
LOOK_EVERY = timedelta(seconds=10)
# Seldom, to spare an SD card. Home Assistant writes what is pending when it stops.
SAVE_DELAY = timedelta(minutes=30)


def trail_store(hass: HomeAssistant, entry: ConfigEntry) -> Store[dict[str, Any]]:
    """Where a home's trail is kept."""
    return Store(hass, STORAGE_VERSION, f"{DOMAIN}.{entry.entry_id}.trail")


async def async_keep_trail(hass: HomeAssistant, entry: LowtideConfigEntry) -> None:
    """Follow a home until it is unloaded."""
    store = trail_store(hass, entry)
    trail = hass.data.setdefault(DATA_TRAILS, {})[entry.entry_id] = await _async_load(store)
    save_is_pending = False

    def stored() -> dict[str, Any]:
        nonlocal save_is_pending
        save_is_pending = False
        return dict(encode(trail))

    @callback
    def look(tick: datetime | None = None) -> None:
        nonlocal save_is_pending
        if trail.note(entry.runtime_data.context()) or tick is None:
            async_dispatcher_send(hass, SIGNAL_HOME_CHANGED)
        # Each call would put the write off again.
        if not save_is_pending:
            save_is_pending = True
            store.async_delay_save(stored, SAVE_DELAY.total_seconds())

    async def async_finish() -> None:
        del hass.data[DATA_TRAILS][entry.entry_id]
        await store.async_save(stored())

    entry.async_on_unload(async_finish)
    entry.async_on_unload(async_dispatcher_connect(hass, SIGNAL_UPDATED.format(entry.entry_id), look))
    entry.async_on_unload(async_track_time_interval(hass, look, LOOK_EVERY, cancel_on_shutdown=True))
    look()


async def _async_load(store: Store[dict[str, Any]]) -> Trail:
    """The trail is only for show, so one that can't be read begins anew."""
    try:
        return decode(Trail, await store.async_load() or {})
    except (HomeAssistantError, NotImplementedError, ValueError, TypeError, KeyError, OverflowError) as error:
        LOGGER.info("The card's history begins anew, because %s can't be read: %s", store.key, error)
        return Trail()
