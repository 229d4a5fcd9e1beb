"""Lowtide plans when a home uses electricity, and switches its devices to match."""

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.typing import ConfigType

from .api.trail_keeper import async_keep_trail, trail_store
from .api.websocket import async_setup_websocket
from .const import DOMAIN
from .frontend import async_setup_card
from .runtime.battery_trial import async_recover_from_trial
from .runtime.coordinator import Coordinator as Coordinator
from .runtime.coordinator import LowtideConfigEntry
from .runtime.migrations.entry import async_migrate
from .runtime.renames import async_follow_renames
from .runtime.renames import renames_since_start as renames_since_start
from .runtime.restart import async_start_home
from .runtime.settings import home_spec as home_spec
from .runtime.store import RunStore
from .services import async_setup_services, async_stop_solves
from .sources import HomeConfig as HomeConfig
from .sources import PriceStore

CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)
PLATFORMS = [
    Platform.BINARY_SENSOR,
    Platform.BUTTON,
    Platform.CALENDAR,
    Platform.DATETIME,
    Platform.NUMBER,
    Platform.SELECT,
    Platform.SENSOR,
    Platform.SWITCH,
    Platform.TIME,
]


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Register what all homes share."""
    async_follow_renames(hass)
    async_recover_from_trial(hass)
    async_setup_services(hass)
    async_setup_websocket(hass)
    await async_setup_card(hass)
    return True


async def async_migrate_entry(hass: HomeAssistant, entry: LowtideConfigEntry) -> bool:
    """Bring a home of an earlier release up to date."""
    return async_migrate(hass, entry)


async def async_setup_entry(hass: HomeAssistant, entry: LowtideConfigEntry) -> bool:
    """Set up a home. It starts with whatever inputs there are, because held devices can't wait for the rest."""
    dr.async_get(hass).async_get_or_create(
        config_entry_id=entry.entry_id, identifiers={(DOMAIN, entry.entry_id)}, name=entry.title
    )
    await async_start_home(hass, entry)
    await async_keep_trail(hass, entry)
    await hass.config_entries.async_forward_entry_setups(entry, PLATFORMS)
    return True


async def async_unload_entry(hass: HomeAssistant, entry: LowtideConfigEntry) -> bool:
    """Hand the devices back, and unload a home."""
    await entry.runtime_data.async_stop()
    await async_stop_solves(hass)
    return await hass.config_entries.async_unload_platforms(entry, PLATFORMS)


async def async_remove_entry(hass: HomeAssistant, entry: LowtideConfigEntry) -> None:
    """Delete what a home has stored."""
    await RunStore(hass, entry).async_remove()
    await PriceStore(hass, entry.entry_id).async_remove()
    await trail_store(hass, entry).async_remove()
    ir.async_delete_issue(hass, DOMAIN, f"store_damaged_{entry.entry_id}")
