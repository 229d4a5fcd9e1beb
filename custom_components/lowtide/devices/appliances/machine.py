"""Finds the entities and the start of a machine that is picked as a device."""

from dataclasses import dataclass
from typing import Any

from homeassistant.const import ATTR_DEVICE_ID, ATTR_ENTITY_ID
from homeassistant.core import HomeAssistant

from ..profiles.appliances import PROFILES
from ..profiles.appliances.profile import ApplianceProfile, Call, Choose, Press
from ..profiles.matching import Registered, Role

PLATFORMS = tuple(str(profile.match.platform) for profile in PROFILES)
# An allowance, not measured. A start that comes too early and fails is tried again.
WAKE_SECONDS = 10


@dataclass(frozen=True, slots=True)
class Machine:
    """A device with a profile. Its entities may still be disabled."""

    state: Registered
    profile: ApplianceProfile

    @classmethod
    def of_device(cls, hass: HomeAssistant, device_id: str) -> Machine | None:
        """Return None for a device that has no state sensor which a profile knows."""
        entities = Registered.of_device(hass, device_id)
        return next((cls(one, profile) for one in entities if (profile := one.profile(PROFILES))), None)

    @property
    def state_id(self) -> str:
        """The state sensor."""
        return self.state.entry.entity_id

    @property
    def remote_start_id(self) -> str | None:
        """The sensor that tells whether remote start is armed."""
        return self._sibling(self.profile.remote_start)

    def start(self) -> tuple[str | None, list[dict[str, Any]]]:
        """Return the entity that starts it, and the actions if pressing that is not enough. Both may be missing."""
        for start in self.profile.starts:
            match start:
                case Call():
                    return None, [{"action": start.action, "data": {ATTR_DEVICE_ID: self.state.entry.device_id}}]
                case Press() if button := self._sibling(start.button):
                    return button, []
                case Choose() if select := self._sibling(start.select):
                    return select, [*self._waking(select, start), _choosing(select, start.option)]
        return None, []

    def _waking(self, select: str, start: Choose) -> list[dict[str, Any]]:
        if start.wake_option is None:
            return []
        is_asleep = {"condition": "state", ATTR_ENTITY_ID: self.state_id, "state": start.asleep_in}
        wake = [_choosing(select, start.wake_option), {"delay": {"seconds": WAKE_SECONDS}}]
        return [{"if": [is_asleep], "then": wake}]

    def _sibling(self, role: Role | None) -> str | None:
        found = self.state.find_all(role) if role else []
        return found[0].entity_id if found else None


def _choosing(select: str, option: str) -> dict[str, Any]:
    return {"action": "select.select_option", "target": {ATTR_ENTITY_ID: select}, "data": {"option": option}}
