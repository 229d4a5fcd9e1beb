"""Starts a home's control, and starts it anew when its loads change, with the other entities left in place."""

from collections.abc import Awaitable, Callable, Collection
from functools import partial

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import ConfigEntryError
from homeassistant.util import dt as dt_util
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from ..sources import HomeConfig
from .coordinator import Coordinator, LowtideConfigEntry
from .renames import renames_since_start
from .settings import home_spec, structure
from .store import RunStore

type _Follower = Callable[[Collection[str]], Awaitable[None]]

_FOLLOWERS: HassKey[dict[str, list[_Follower]]] = HassKey(f"{DOMAIN}_load_followers")


def load_followers(hass: HomeAssistant, entry: ConfigEntry) -> list[_Follower]:
    """Those to be told which loads were added, changed or deleted, until the home is unloaded."""
    homes = hass.data.setdefault(_FOLLOWERS, {})
    if entry.entry_id not in homes:
        homes[entry.entry_id] = []
        entry.async_on_unload(partial(homes.__delitem__, entry.entry_id))
    return homes[entry.entry_id]


async def async_start_home(hass: HomeAssistant, entry: LowtideConfigEntry) -> None:
    """Restore a home from its store, and begin to control it."""
    store = RunStore(hass, entry)
    # Nothing listens for changes yet, so a load that is added while the store is read would go unnoticed.
    while True:
        config, settings = HomeConfig.from_data(entry.data), entry.as_dict()
        control = await store.async_restore(home_spec(entry, config), dt_util.utcnow())
        if entry.as_dict() == settings:
            break
    renames_since_start(hass, entry).clear()
    entry.runtime_data = Coordinator(hass, entry, config, control, store, partial(_async_restart, hass, entry))
    await entry.runtime_data.async_start()


async def _async_restart(hass: HomeAssistant, entry: LowtideConfigEntry, stopped: Coordinator) -> None:
    """A change of the home's own settings changes its own entities, and so takes a reload."""
    async with entry.setup_lock:
        if entry.state is not ConfigEntryState.LOADED or entry.runtime_data is not stopped:
            return
        before = stopped.structure
        if before.home == structure(entry).home:
            await stopped.async_stop()
            try:
                await async_start_home(hass, entry)
            except ConfigEntryError:
                # The reload shows the error on the integration's page.
                pass
            else:
                after = entry.runtime_data.structure
                changed = {key for key in before.loads | after.loads if before.loads.get(key) != after.loads.get(key)}
                for follow in load_followers(hass, entry):
                    await follow(changed)
                if before.home == after.home:
                    return
        hass.config_entries.async_schedule_reload(entry.entry_id)
