"""The run state on disk."""

from datetime import datetime
from functools import reduce
from pathlib import Path
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import ConfigEntryError, HomeAssistantError, UnsupportedStorageVersionError
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.storage import Store

from ..const import DOMAIN
from ..control.home import HomeControl
from ..control.home_spec import HomeSpec
from ..control.types.readings import Readings
from .renames import renamed, renames_since_start

STORAGE_VERSION = 1
_DAMAGE = (ValueError, TypeError, LookupError, ArithmeticError)


class RunStore(Store[dict[str, Any]]):
    """Jobs, overrides, held devices and the last plan of one home.

    Home Assistant itself sets aside a file that is no longer JSON, and raises a repair for it.
    """

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        super().__init__(hass, STORAGE_VERSION, f"{DOMAIN}.{entry.entry_id}", atomic_writes=True)
        self._entry = entry

    async def async_restore(self, spec: HomeSpec, now: datetime) -> HomeControl:
        """The home as it was left. Of a damaged store a copy is kept, and the sound parts are used."""
        aside = f".damaged.{now:%Y%m%dT%H%M%S}"
        try:
            stored = await self.async_load()
        except UnsupportedStorageVersionError as error:
            raise ConfigEntryError(translation_domain=DOMAIN, translation_key="store_too_new") from error
        except (HomeAssistantError, NotImplementedError, *_DAMAGE):
            await self.hass.async_add_executor_job(Path(self.path).replace, self.path + aside)
            self._report_damage(aside)
            return HomeControl(spec, {}, now)
        if isinstance(stored, dict) and "links" in stored:
            stored = stored | {"links": reduce(renamed, renames_since_start(self.hass, self._entry), stored["links"])}
        if stored is None or _is_sound(spec, stored, now):
            return HomeControl(spec, stored or {}, now)
        await Store[dict[str, Any]](self.hass, STORAGE_VERSION, self.key + aside).async_save(stored)
        self._report_damage(aside)
        parts = dict(stored) if isinstance(stored, dict) else {}
        if isinstance(loads := parts.get("loads"), dict):
            parts["loads"] = {key: one for key, one in loads.items() if _is_sound(spec, {"loads": {key: one}}, now)}
        if isinstance(links := parts.get("links"), list):
            parts["links"] = [one for one in links if _is_sound(spec, {"links": [one]}, now)]
        return HomeControl(spec, {key: part for key, part in parts.items() if _is_sound(spec, {key: part}, now)}, now)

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


def _is_sound(spec: HomeSpec, stored: Any, now: datetime) -> bool:
    """Values of the right type can still be impossible, which a dry run shows."""
    try:
        control = HomeControl(spec, stored, now)
        control.step(Readings(), now)
        control.faults(now)
    except _DAMAGE:
        return False
    return True
