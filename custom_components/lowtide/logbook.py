"""Says in the logbook why Lowtide switched a device."""

from collections.abc import Callable
from typing import Any

from homeassistant.components.logbook.const import LOGBOOK_ENTRY_ENTITY_ID, LOGBOOK_ENTRY_MESSAGE, LOGBOOK_ENTRY_NAME
from homeassistant.const import ATTR_ENTITY_ID, ATTR_NAME
from homeassistant.core import Event, HomeAssistant, callback

from .api.wording import common_text, reason_text
from .const import DOMAIN, EVENT_SWITCHED


@callback
def async_describe_events(
    hass: HomeAssistant, async_describe_event: Callable[[str, str, Callable[[Event], dict[str, Any]]], None]
) -> None:
    """Describe Lowtide's event."""

    @callback
    def describe(event: Event) -> dict[str, Any]:
        reason = event.data.get("reason")
        why = reason_text(hass, reason) if reason else common_text(hass, "handed_back")
        return {
            LOGBOOK_ENTRY_NAME: event.data.get(ATTR_NAME),
            LOGBOOK_ENTRY_MESSAGE: f"Lowtide: {why}",
            LOGBOOK_ENTRY_ENTITY_ID: event.data.get(ATTR_ENTITY_ID),
        }

    async_describe_event(DOMAIN, EVENT_SWITCHED, describe)
