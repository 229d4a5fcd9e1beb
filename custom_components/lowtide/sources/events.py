"""Announced events that change the price for a while, such as free hours."""

import re
from collections.abc import Mapping
from datetime import datetime, tzinfo
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

from .points import read_points
from .tables import first_key, items_of

type Span = tuple[datetime, datetime]

_OCTOPUS = "octopus_energy"
_FREE_SESSIONS = re.compile(r"free_electricity_session_events$")
# Octopus lists the saving sessions that the home could join beside those that it has joined.
_NOT_ANNOUNCED = re.compile(r"available|histor", re.IGNORECASE)


def free_session_ids(hass: HomeAssistant, price_id: str) -> list[str]:
    """Find Octopus Energy's list of free sessions, if that is where the price comes from."""
    registry = er.async_get(hass)
    if (price := registry.async_get(price_id)) is None or price.config_entry_id is None:
        others = hass.states.async_entity_ids("event") if _OCTOPUS in price_id else []
        return [other for other in others if _OCTOPUS in other and _FREE_SESSIONS.search(other)]
    entities = er.async_entries_for_config_entry(registry, price.config_entry_id) if price.platform == _OCTOPUS else []
    return [
        other.entity_id
        for other in entities
        if other.domain == "event" and not other.disabled
        if _FREE_SESSIONS.search(other.unique_id) or _FREE_SESSIONS.search(other.entity_id)
    ]


def listed_spans(attributes: Mapping[str, Any], zone: tzinfo) -> list[Span]:
    """Read the events that an entity lists, or the one that its own attributes describe."""
    lists = [items_of(raw) for name, raw in attributes.items() if not _NOT_ANNOUNCED.search(str(name))]
    points = [point for items in lists for point in read_points(items, "", zone)]
    if not points and first_key(own := items_of([attributes]), ("start", "starttime")):
        points = read_points(own, "", zone)
    return [(point.start, point.end) for point in points if point.end]
