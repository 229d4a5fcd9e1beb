"""Finds an entity's profile and its sibling entities in the registries.

People rename entities and translate their names, so nothing here looks at an entity id.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from typing import Protocol

from homeassistant.core import HomeAssistant
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er


class Scope(Enum):
    """How far from the chosen entity a sibling may be. Each scope includes the narrower ones."""

    DEVICE = auto()
    ENTRY = auto()
    PLATFORM = auto()


@dataclass(frozen=True, slots=True)
class Role:
    """An entity that an integration creates. Every criterion that is given must hold."""

    domain: str
    translation_key: str | tuple[str, ...] | None = None
    """The key, or any of several."""
    unique_id: str | None = None
    """A regular expression that is searched for in the unique id."""
    device_class: str | None = None
    scope: Scope = Scope.DEVICE
    platform: str | None = None
    """Set where the sibling is another integration's, as in a YAML package."""

    def fits(self, entry: er.RegistryEntry) -> bool:
        """Tell whether a registered entity has this role."""
        keys = (self.translation_key,) if isinstance(self.translation_key, str) else self.translation_key
        return (
            entry.domain == self.domain
            and (keys is None or entry.translation_key in keys)
            and (self.unique_id is None or re.search(self.unique_id, str(entry.unique_id)) is not None)
            and self.device_class in (None, entry.original_device_class)
        )


@dataclass(frozen=True, slots=True)
class Match:
    """The entities that a profile is for."""

    platform: str | tuple[str, ...]
    """The integration's domain, or any of several."""
    entity: Role | None = None
    """What the chosen entity itself must be. None takes any entity of the device."""
    requires: tuple[Role, ...] = ()
    """Siblings that must be registered, which tells apart integrations that share a domain."""
    model: str | None = None
    """A regular expression that is searched for in the device's model and model id."""


class Matched(Protocol):
    """A profile of any kind."""

    @property
    def match(self) -> Match:
        """The entities that it is for."""


@dataclass(frozen=True, slots=True)
class Registered:
    """An entity in the registry, from which its siblings are found."""

    hass: HomeAssistant
    entry: er.RegistryEntry

    @classmethod
    def of_entity(cls, hass: HomeAssistant, entity_id: str) -> Registered | None:
        """Look an entity up. One with no unique id is not registered, and so has no profile."""
        entry = er.async_get(hass).async_get(entity_id)
        return cls(hass, entry) if entry else None

    @classmethod
    def of_device(cls, hass: HomeAssistant, device_id: str) -> list[Registered]:
        """List a device's entities, for a form in which a device is picked."""
        entries = er.async_entries_for_device(er.async_get(hass), device_id, include_disabled_entities=True)
        return [cls(hass, entry) for entry in entries]

    def profile[ProfileT: Matched](self, profiles: Iterable[ProfileT]) -> ProfileT | None:
        """Return the first profile that fits, so list the more specific ones first."""
        return next((profile for profile in profiles if self.fits(profile.match)), None)

    def fits(self, match: Match) -> bool:
        """Tell whether this entity is one that `match` describes."""
        platforms = (match.platform,) if isinstance(match.platform, str) else match.platform
        return (
            self.entry.platform in platforms
            and (match.entity is None or match.entity.fits(self.entry))
            and (match.model is None or any(re.search(match.model, model) for model in self._models()))
            and all(self.find_all(role) for role in match.requires)
        )

    def find_all(self, role: Role) -> list[er.RegistryEntry]:
        """List the entities with a role in the narrowest scope that has any. Disabled ones come last."""
        platform = role.platform or self.entry.platform
        for entries in self._neighbours(role.scope):
            if found := [entry for entry in entries if entry.platform == platform and role.fits(entry)]:
                return sorted(found, key=lambda entry: (entry.disabled, str(entry.unique_id)))
        return []

    def find(self, role: Role | None) -> str | None:
        """Return the id of the nearest enabled entity with a role. It may be this entity itself."""
        found = self.find_all(role) if role else []
        return found[0].entity_id if found and not found[0].disabled else None

    def _neighbours(self, scope: Scope) -> Iterator[Iterable[er.RegistryEntry]]:
        registry, entry = er.async_get(self.hass), self.entry
        if entry.device_id:
            yield er.async_entries_for_device(registry, entry.device_id, include_disabled_entities=True)
        # An integration that registers no device has no nearer scope than its entry, or than itself if set up in YAML.
        if entry.config_entry_id and (scope is not Scope.DEVICE or not entry.device_id):
            yield er.async_entries_for_config_entry(registry, entry.config_entry_id)
        if scope is Scope.PLATFORM or not (entry.device_id or entry.config_entry_id):
            yield registry.entities.values()

    def _models(self) -> list[str]:
        devices = dr.async_get(self.hass)
        device = devices.async_get(self.entry.device_id) if self.entry.device_id else None
        if isinstance(device, dr.ChildDeviceEntry):
            device = devices.async_get(device.parent_device_id)
        return (
            [model for model in (device.model, device.model_id) if model] if isinstance(device, dr.DeviceEntry) else []
        )
