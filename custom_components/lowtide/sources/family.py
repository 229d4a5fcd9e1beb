"""Finds the entities that hold the other days of the same series, such as `…_today` and `…_tomorrow`."""

import re
from functools import lru_cache

from homeassistant.core import HomeAssistant, State, split_entity_id
from homeassistant.helpers import entity_registry as er

from .units import unit_of

DOMAINS = ("sensor", "binary_sensor", "event")
_DAY_NUMBER = re.compile(r"(?<![a-z0-9])(d|day_)\d(?![a-z0-9])")
_DAY_WORDS = frozenset(
    {"today", "tomorrow", "current", "next", "previous", "day", "available", "forecast", "forecasts"}
    | {"price", "prices", "rate", "rates"}
)
_ONLY_DAY_WORDS = re.compile(rf"\.(?:(?:{'|'.join(_DAY_WORDS)}|d?\d)(?:_|$))+$")


@lru_cache(maxsize=16384)
def _stem(name: str) -> tuple[str, ...]:
    """A name without the words that tell one day's entity from another's."""
    words = re.findall(r"[a-z0-9]+", _DAY_NUMBER.sub("", name.lower()))
    return tuple(word for word in words if word not in _DAY_WORDS)


def family_ids(hass: HomeAssistant, entity_id: str) -> list[str]:
    """An entity, then its relatives. Unique ids are compared too, since they survive renaming and translation."""
    registry = er.async_get(hass)
    own = registry.async_get(entity_id)
    stem = _stem(split_entity_id(entity_id)[1])
    relatives = set()
    # A home can have ten thousand sensors, and most are ruled out at a glance.
    clue = re.compile(max(stem, key=len)) if stem else _ONLY_DAY_WORDS
    for other_id in filter(clue.search, hass.states.async_entity_ids(DOMAINS)):
        if _stem(other_id.partition(".")[2]) == stem and _same_origin(own, registry.async_get(other_id)):
            relatives.add(other_id)
    if own and own.config_entry_id:
        relatives.update(
            other.entity_id
            for other in er.async_entries_for_config_entry(registry, own.config_entry_id)
            if other.domain in DOMAINS
            and (
                _stem(str(other.unique_id)) == _stem(str(own.unique_id))
                or _stem(split_entity_id(other.entity_id)[1]) == stem
            )
        )
    return [entity_id, *sorted(relatives - {entity_id})]


def _same_origin(one: er.RegistryEntry | None, other: er.RegistryEntry | None) -> bool:
    if one is None or other is None:
        return one is other
    # Each template helper has a config entry of its own.
    return one.platform == other.platform and (
        one.config_entry_id == other.config_entry_id or one.platform == "template"
    )


def family_states(hass: HomeAssistant, entity_id: str) -> list[State]:
    """The states of an entity and of those relatives that measure the same thing. Empty if it has none itself."""
    own = hass.states.get(entity_id)
    if own is None:
        return []
    return [
        state
        for state in map(hass.states.get, family_ids(hass, entity_id))
        # Only sensors can have a unit.
        if state and (unit_of(state.attributes) == unit_of(own.attributes) or {state.domain, own.domain} != {"sensor"})
    ]
