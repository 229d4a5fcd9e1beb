"""The run state on disk."""

from datetime import datetime
from functools import reduce
from pathlib import Path
from typing import Any, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import ConfigEntryError, HomeAssistantError, UnsupportedStorageVersionError
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.storage import Store

from ..const import DOMAIN
from ..control.home import HomeControl
from ..control.home_spec import HomeSpec
from ..control.recovery import DAMAGE, dry_run, recover
from .migrations.store import VERSION, migrated
from .renames import renamed, renames_since_start
from .settings import unusable_settings


class RunStore(Store[dict[str, Any]]):
    """Jobs, overrides, held devices and the last plan of one home.

    Home Assistant itself sets aside a file that is no longer JSON, and raises a repair for it.
    """

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        super().__init__(hass, VERSION, f"{DOMAIN}.{entry.entry_id}", atomic_writes=True)
        self._entry = entry

    @override
    async def _async_migrate_func(self, old_major_version: int, old_minor_version: int, old_data: Any) -> Any:
        return migrated(old_data, old_major_version)

    async def async_restore(self, spec: HomeSpec, now: datetime) -> HomeControl:
        """The home as it was left. Of a damaged store a copy is kept, and the sound parts are used."""
        try:
            dry_run(spec, {}, now)
        except DAMAGE as error:
            # Settings that can't run would make any store look damaged.
            raise unusable_settings(self._entry.title, error) from error
        aside = f".damaged.{now:%Y%m%dT%H%M%S}"
        try:
            stored = await self.async_load()
        except UnsupportedStorageVersionError as error:
            raise ConfigEntryError(translation_domain=DOMAIN, translation_key="store_too_new") from error
        except (HomeAssistantError, *DAMAGE):
            await self.hass.async_add_executor_job(Path(self.path).replace, self.path + aside)
            self._report_damage(aside)
            return HomeControl(spec, {}, now)
        if isinstance(stored, dict) and "links" in stored:
            stored = stored | {"links": reduce(renamed, renames_since_start(self.hass, self._entry), stored["links"])}
        sound, is_whole = recover(spec, {} if stored is None else stored, now)
        if not is_whole:
            await Store[Any](self.hass, VERSION, self.key + aside).async_save(stored)
            self._report_damage(aside)
        return HomeControl(spec, sound, now)

    def _report_damage(self, aside: str) -> None:
        ir.async_create_issue(
            self.hass,
            DOMAIN,
            f"store_damaged_{self._entry.entry_id}",
            is_fixable=True,
            is_persistent=True,
            severity=ir.IssueSeverity.WARNING,
            translation_key="store_damaged",
            translation_placeholders={"name": self._entry.title, "file": self.key + aside},
        )
