"""A live feed of the plan, for the frontend."""

from typing import Any

import probatio
from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.components import websocket_api
from homeassistant.components.websocket_api.connection import ActiveConnection
from homeassistant.components.websocket_api.decorators import websocket_command
from homeassistant.const import ATTR_CONFIG_ENTRY_ID
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.service import async_get_config_entry

from .access import require_access
from .const import DOMAIN
from .coordinator import SIGNAL_UPDATED
from .plan_json import plan_json


@callback
def async_setup_websocket(hass: HomeAssistant) -> None:
    """Register the command."""
    websocket_api.async_register_command(hass, _subscribe_plan)


@websocket_command({probatio.Required("type"): "lowtide/subscribe_plan", probatio.Optional(ATTR_CONFIG_ENTRY_ID): str})
@callback
def _subscribe_plan(hass: HomeAssistant, connection: ActiveConnection, message: dict[str, Any]) -> None:
    """Send the plan now and whenever it changes. The subscription outlasts a reload of the home."""
    entry = async_get_config_entry(hass, DOMAIN, message.get(ATTR_CONFIG_ENTRY_ID))
    require_access(hass, connection.user, entry, POLICY_READ)
    sent: dict[str, Any] = {}

    @callback
    def send() -> None:
        nonlocal sent
        if (plan := plan_json(entry.runtime_data)) != sent:
            sent = plan
            connection.send_event(message["id"], plan)

    signal = SIGNAL_UPDATED.format(entry.entry_id)
    connection.subscriptions[message["id"]] = async_dispatcher_connect(hass, signal, send)
    connection.send_result(message["id"])
    send()
