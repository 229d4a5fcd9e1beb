"""Faults, as repairs that clear by themselves."""

import hashlib
from collections.abc import Iterable, Mapping
from datetime import datetime, timedelta
from textwrap import shorten

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import UnitOfTemperature
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from ..const import DOMAIN, LOGGER
from ..control.types.clock import Timer
from ..control.types.reasons import Fault, FaultKind
from ..sources import SourceError

# Clouds have short outages, which the last good data bridges.
SOURCE_FAULT_AFTER = timedelta(minutes=30)
LONGEST_ERROR = 1000
_ERRORS = {
    FaultKind.SENSOR_FAULT,
    FaultKind.DEVICE_FAULT,
    FaultKind.NOT_HEATING,
    FaultKind.LEGIONELLA_OVERDUE,
    FaultKind.POWER_SENSOR_FAULT,
    FaultKind.NO_POWER,
    FaultKind.NOT_HEATED_THROUGH,
    FaultKind.CONTROL_FAILED,
}

type _Issues = dict[tuple[str, str], dict[str, str]]


def _as_code(text: str) -> str:
    """Make another integration's words fit between two backticks, where Markdown leaves them as they are."""
    return shorten(text.replace("`", "'"), LONGEST_ERROR, placeholder=" …")


class Issues:
    """Keeps one home's repairs in step with its faults.

    A name goes only into a title, which is shown as text. A description is Markdown.
    """

    _source_faulty_since: dict[str, Timer]

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        self._hass = hass
        self._entry = entry
        self._raised: _Issues = {}
        self._source_faulty_since = {}

    @callback
    def update(
        self, faults: Iterable[Fault], sources: Mapping[str, SourceError], missing: Iterable[str], now: datetime
    ) -> None:
        """Raise what is new, and clear what is over."""
        home = {"name": self._entry.title}
        issues: _Issues = {("entity_missing", entity_id): home | {"entity_id": entity_id} for entity_id in missing}
        for fault in faults:
            if ("entity_missing", fault.entity_id) not in issues:
                issues[fault.kind.value, fault.load_id or fault.entity_id or ""] = self._placeholders(fault)
        self._source_faulty_since = {role: self._source_faulty_since.get(role, now) for role in sources}
        for role, error in sources.items():
            if now - self._source_faulty_since[role] >= SOURCE_FAULT_AFTER:
                issues[f"no_{role}", ""] = home | {"error": _as_code(str(error))}
        self._show(issues)

    @callback
    def clear(self) -> None:
        """Take all repairs down."""
        self._show({})

    def _placeholders(self, fault: Fault) -> dict[str, str]:
        load = self._entry.subentries.get(fault.load_id or "")
        placeholders = {"name": (load or self._entry).title, "entity_id": fault.entity_id or ""}
        placeholders["error"] = _as_code(fault.error or "")
        # For a text that has to read well with no error too.
        placeholders["cause"] = f"`{placeholders['error']}`" if placeholders["error"] else ""
        if fault.celsius is not None:
            units = self._hass.config.units
            degrees = units.temperature(fault.celsius, UnitOfTemperature.CELSIUS)
            placeholders["temperature"] = f"{degrees:.0f} {units.temperature_unit}"
        return placeholders

    def _show(self, issues: _Issues) -> None:
        for key, subject in self._raised.keys() - issues.keys():
            LOGGER.info("The fault %s has ended: %r", key, self._raised[key, subject])
            ir.async_delete_issue(self._hass, DOMAIN, self._issue_id(key, subject))
        for (key, subject), placeholders in issues.items():
            if (key, subject) not in self._raised:
                LOGGER.info("The fault %s has begun: %r", key, placeholders)
            if self._raised.get((key, subject)) != placeholders:
                ir.async_create_issue(
                    self._hass,
                    DOMAIN,
                    self._issue_id(key, subject),
                    is_fixable=False,
                    severity=ir.IssueSeverity.ERROR if key in _ERRORS else ir.IssueSeverity.WARNING,
                    translation_key=key,
                    translation_placeholders=placeholders,
                )
        self._raised = issues

    def _issue_id(self, key: str, subject: str) -> str:
        """Ids go into the diagnostics as they are, and an entity's id can be private."""
        return f"{key}_{self._entry.entry_id}_{hashlib.sha256(subject.encode()).hexdigest()[:12]}"
