"""What a trigger or condition is aimed at. A load's entity stands for that load, and a home's for all of its loads."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Self

from homeassistant.const import CONF_EXCLUDE, Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.target import TargetSelection, async_extract_referenced_entity_ids

from ..const import DOMAIN
from ..control.types.schedule import Miss
from ..engine.shortfall import BATTERY, GRID
from ..runtime.coordinator import Coordinator


@dataclass(frozen=True, slots=True)
class Subject:
    """A load, or with no load's id the home itself: its supply and its battery."""

    entry_id: str
    load_id: str | None

    @classmethod
    def of(cls, hass: HomeAssistant, entity_id: str) -> Self | None:
        """Whose entity it is, if it is Lowtide's."""
        entity = er.async_get(hass).async_get(entity_id)
        if entity is None or entity.platform != DOMAIN or entity.config_entry_id is None:
            return None
        return cls(entity.config_entry_id, entity.config_subentry_id)

    def coordinator(self, hass: HomeAssistant) -> Coordinator | None:
        """The home, while it runs and has this load."""
        entry = hass.config_entries.async_get_entry(self.entry_id)
        # The entry's state won't do, because the first plan can be ready before the set-up is.
        coordinator: Coordinator | None = getattr(entry, "runtime_data", None)
        if coordinator is None or self.load_id is None:
            return coordinator
        has_load = self.load_id in coordinator.control.loads and self.load_id in coordinator.entry.subentries
        return coordinator if has_load else None

    def run_switch(self, hass: HomeAssistant) -> str | None:
        """The entity id of the load's Run switch."""
        return er.async_get(hass).async_get_entity_id(Platform.SWITCH, DOMAIN, f"{self.load_id}_run")

    def misses(self, coordinator: Coordinator) -> list[Miss]:
        """Its goals that the plan can't meet."""
        schedule = coordinator.control.schedule
        names = {self.load_id} if self.load_id else {GRID, BATTERY}
        return [miss for miss in schedule.misses if miss.load in names] if schedule else []

    def describe(self, coordinator: Coordinator) -> dict[str, Any]:
        """What every trigger tells its automation."""
        entry = coordinator.entry
        return {
            "entity_id": self.run_switch(coordinator.hass),
            "load_id": self.load_id,
            "name": entry.subentries[self.load_id].title if self.load_id else entry.title,
        }


def subjects(hass: HomeAssistant, target: Mapping[str, Any], entity_ids: Iterable[str]) -> set[Subject]:
    """The homes and loads behind the entities that a target has resolved to."""
    found = set(_owners(hass, entity_ids))
    for home in [subject for subject in found if subject.load_id is None]:
        if entry := hass.config_entries.async_get_entry(home.entry_id):
            found.update(Subject(entry.entry_id, load_id) for load_id in entry.subentries)
    # Home Assistant has left out what is excluded, but the home would bring it back.
    excluded = async_extract_referenced_entity_ids(hass, TargetSelection(target.get(CONF_EXCLUDE) or {}))
    return found.difference(_owners(hass, excluded.referenced | excluded.indirectly_referenced))


def run_switches(hass: HomeAssistant, target: Mapping[str, Any], entity_ids: Iterable[str]) -> set[str]:
    """The Run switches of those loads."""
    return {switch for subject in subjects(hass, target, entity_ids) if (switch := subject.run_switch(hass))}


def _owners(hass: HomeAssistant, entity_ids: Iterable[str]) -> Iterator[Subject]:
    return filter(None, (Subject.of(hass, entity_id) for entity_id in entity_ids))
