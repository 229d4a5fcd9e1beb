"""Who may see and change a home. It follows the rights to the home's own entities."""

from homeassistant.auth.models import User
from homeassistant.auth.permissions.const import POLICY_CONTROL, POLICY_READ
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import Unauthorized
from homeassistant.helpers import entity_registry as er

from ..const import DOMAIN

_STANDS_FOR = {POLICY_READ: (Platform.CALENDAR, "plan"), POLICY_CONTROL: (Platform.BUTTON, "replan")}


def require_access(hass: HomeAssistant, user: User, entry: ConfigEntry, policy: str) -> None:
    """Raise Unauthorized unless the user may read the plan's calendar, or press the replan button."""
    platform, key = _STANDS_FOR[policy]
    entity_id = er.async_get(hass).async_get_entity_id(platform, DOMAIN, f"{entry.entry_id}_{key}")
    if not user.permissions.access_all_entities(policy) and not (
        entity_id and user.permissions.check_entity(entity_id, policy)
    ):
        raise Unauthorized(user_id=user.id, config_entry_id=entry.entry_id, permission=policy)
