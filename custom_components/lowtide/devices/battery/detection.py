"""Finds a battery's profile, sensors and controls in the registries."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import takewhile
from typing import Self

from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

from ...sources.units import kwh_per, unit_of
from ...sources.values import to_number
from ..profiles.batteries import PROFILES
from ..profiles.batteries.profile import BatteryProfile
from ..profiles.matching import Registered, Role
from .settings import Unit


@dataclass(frozen=True, slots=True)
class Detected:
    """The batteries of one integration, each known by the sensor of its charge level."""

    profile: BatteryProfile
    levels: tuple[Registered, ...]

    @classmethod
    def find(cls, hass: HomeAssistant, level_ids: Sequence[str]) -> Self | None:
        """Recognise the chosen sensors, or else any battery: the owner may have chosen a template of its sensor."""
        chosen = filter(None, (Registered.of_entity(hass, entity_id) for entity_id in level_ids))
        others = (Registered(hass, entry) for entry in er.async_get(hass).entities.values() if not entry.disabled)
        return cls._among(chosen) or cls._among(others)

    @classmethod
    def _among(cls, entities: Iterable[Registered]) -> Self | None:
        found = [(profile, entity) for entity in entities if (profile := entity.profile(PROFILES.values()))]
        first = found[0][0] if found else None
        return cls(first, tuple(entity for profile, entity in found if profile is first)) if first else None

    @property
    def capacities_kwh(self) -> dict[str, float | None]:
        """Each level's sensor, with its battery's capacity if that is reported."""
        return {level.entry.entity_id: _capacity_kwh(level, self.profile.capacity) for level in self.levels}

    @property
    def power_sensors(self) -> list[er.RegistryEntry]:
        """The sensors whose sum is the batteries' power, enabled or not."""
        found = {entry.entity_id: entry for level in self.levels for entry in level.find_all(self.profile.power)}
        return list(found.values())

    @property
    def controls(self) -> list[er.RegistryEntry | None]:
        """Every control that the profile needs, or None for one that the integration has not created."""
        return [_nearest(level, role) for level in self.levels for role in self.profile.controls.values()]

    def units(self, capacities_kwh: Mapping[str, float]) -> list[Unit]:
        """Group the batteries by the controls that they share."""
        groups: dict[tuple[tuple[str, str], ...], list[str]] = {}
        for level in self.levels:
            found = ((name, _nearest(level, role)) for name, role in self.profile.controls.items())
            controls = tuple((name, entry.entity_id) for name, entry in found if entry)
            groups.setdefault(controls, []).append(level.entry.entity_id)
        sizes = {controls: sum(capacities_kwh.get(one, 1.0) for one in levels) for controls, levels in groups.items()}
        return [Unit(groups[key][0], dict(key), size / sum(sizes.values())) for key, size in sizes.items()]


def _nearest(level: Registered, role: Role) -> er.RegistryEntry | None:
    """Where one entry has several inverters, the unique ids of each one's entities begin alike."""

    def nearness(entry: er.RegistryEntry) -> tuple[bool, int]:
        pairs = zip(str(level.entry.unique_id), str(entry.unique_id), strict=False)
        is_other_device = entry.config_entry_id != level.entry.config_entry_id
        return not (entry.disabled and is_other_device), len(list(takewhile(lambda pair: pair[0] == pair[1], pairs)))

    return max(level.find_all(role), key=nearness, default=None)


def _capacity_kwh(level: Registered, role: Role | None) -> float | None:
    if (state := level.hass.states.get(level.find(role) or "")) is None:
        return None
    return round((to_number(state.state) or 0.0) * (kwh_per(unit_of(state.attributes)) or 0.0), 2) or None
