"""Finds a charger's entities, and reads its car."""

from dataclasses import dataclass

from homeassistant.const import STATE_HOME, STATE_OFF, STATE_ON, STATE_UNAVAILABLE, STATE_UNKNOWN
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

from ...control.loads.car.config import CarConfig
from ...control.types.car import CarReadings, Plug
from ...sources.values import to_number
from ..profiles.chargers import CHARGERS
from ..profiles.chargers.profile import ChargerProfile, states
from ..profiles.matching import Registered, Role, Scope

# For a sensor with no profile. Words that could hide a charge only count as plugged in.
_USUAL_STATES = states(
    unplugged=(
        STATE_OFF,
        "unplugged",
        "disconnected",
        "not_connected",
        "no_ev_connected",
        "ev_disconnected",
        "available",
    ),
    plugged=(
        *(STATE_ON, "plugged", "plugged_in", "connected", "ev_connected", "waiting_for_ev", "ev_ready_to_charge"),
        *("preparing", "waiting", "paused", "stopped", "suspended", "complete", "completed", "finished"),
    ),
    charging=("charging",),
)


@dataclass(frozen=True, slots=True)
class Charger:
    """A registered entity of a charger or a car that has a profile."""

    entity: Registered
    profile: ChargerProfile

    @classmethod
    def of_entity(cls, hass: HomeAssistant, entity_id: str) -> Charger | None:
        """Look up the profile of an entity's device."""
        entity = Registered.of_entity(hass, entity_id)
        profile = entity.profile(CHARGERS) if entity else None
        return cls(entity, profile) if entity and profile else None

    @classmethod
    def of_device(cls, hass: HomeAssistant, device_id: str) -> Charger | None:
        """Look up a device's profile."""
        found = (cls.of_entity(hass, one.entry.entity_id) for one in Registered.of_device(hass, device_id))
        return next((charger for charger in found if charger and charger.entity.find_all(charger.profile.status)), None)

    @property
    def _roles(self) -> dict[str, Role]:
        profile = self.profile
        roles = {
            "status_sensor": profile.status,
            "device": profile.switch,
            "power_number": profile.current,
            "power_sensor": profile.power,
            "level_sensor": profile.level,
            "location": profile.location,
        }
        return {key: role for key, role in roles.items() if role}

    @property
    def entities(self) -> dict[str, str]:
        """Its enabled entities, under the keys of a car's settings."""
        return {key: entity_id for key, role in self._roles.items() if (entity_id := self.entity.find(role))}

    @property
    def lacks_entities(self) -> bool:
        """Whether an entity that steering needs is missing or disabled."""
        action = self.profile.current_action
        needed = self._roles.keys() - {"power_sensor", "level_sensor"}
        return not needed <= self.entities.keys() or bool(
            action and action.session and not self.entity.find(action.session)
        )

    @property
    def shares_current(self) -> bool:
        """Whether its current may be set for other chargers too."""
        current, entry = self.profile.current, self.entity.entry
        if current is None or current.scope is Scope.DEVICE or entry.config_entry_id is None:
            return False
        siblings = er.async_entries_for_config_entry(er.async_get(self.entity.hass), entry.config_entry_id)
        return any(sum(map(role.fits, siblings)) > 1 for role in (self.profile.status, current))

    @property
    def plug(self) -> Plug | None:
        """What its status says now."""
        status = self.entity.find(self.profile.status)
        return read_plug(self.entity.hass, status) if status else None


def read_plug(hass: HomeAssistant, entity_id: str) -> Plug | None:
    """What a status sensor or a plug sensor says, if that is known."""
    if (state := hass.states.get(entity_id)) is None:
        return None
    charger = Charger.of_entity(hass, entity_id)
    if charger and charger.profile.states and charger.profile.status.fits(charger.entity.entry):
        return charger.profile.states.get(state.state)
    return _USUAL_STATES.get(state.state.strip().lower().replace(" ", "_"))


def read_percent(hass: HomeAssistant, entity_id: str | None) -> float | None:
    """A charge level. Zero is what many integrations show while they can't reach the car."""
    state = hass.states.get(entity_id) if entity_id else None
    percent = to_number(state.state) if state else None
    return percent if percent is not None and 0 < percent <= 100 else None


def read_car(hass: HomeAssistant, config: CarConfig) -> CarReadings:
    """A car's sensors."""
    place = hass.states.get(config.location) if config.location else None
    is_known = place is not None and place.state not in (STATE_UNAVAILABLE, STATE_UNKNOWN)
    return CarReadings(
        plug=read_plug(hass, config.status_sensor),
        percent=read_percent(hass, config.level_sensor),
        is_home=place.state in (STATE_HOME, STATE_ON) if place and is_known else None,
    )
