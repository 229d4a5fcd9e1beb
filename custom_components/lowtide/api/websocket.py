"""The card's live feed: every home that the user may see, with its plan, its recent past and its entities."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import probatio
from homeassistant.auth.models import User
from homeassistant.auth.permissions.const import POLICY_CONTROL, POLICY_READ
from homeassistant.components import websocket_api
from homeassistant.components.websocket_api.connection import ActiveConnection
from homeassistant.components.websocket_api.decorators import websocket_command
from homeassistant.config_entries import SIGNAL_CONFIG_ENTRY_CHANGED, ConfigEntry, ConfigEntryChange, ConfigEntryState
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import Unauthorized
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from ..control.types.codec import encode
from ..control.types.wall_clock import MINUTE
from ..runtime.coordinator import LowtideConfigEntry
from .access import require_access
from .plan_json import plan_json
from .trail import sample
from .trail_keeper import DATA_TRAILS, SIGNAL_HOME_CHANGED

type Json = dict[str, Any]

_FAILED_STATES = (
    ConfigEntryState.SETUP_ERROR,
    ConfigEntryState.SETUP_RETRY,
    ConfigEntryState.MIGRATION_ERROR,
    ConfigEntryState.FAILED_UNLOAD,
)


type _Subscriber = Callable[[Mapping[ConfigEntry, Json]], None]

_SUBSCRIBERS: HassKey[set[_Subscriber]] = HassKey(f"{DOMAIN}_subscribers")


@callback
def async_setup_websocket(hass: HomeAssistant) -> None:
    """Register the command. A change is worked out once, however many dashboards are open."""
    subscribers = hass.data[_SUBSCRIBERS] = set()
    is_due = False

    @callback
    def send_to_all() -> None:
        nonlocal is_due
        is_due = False
        if subscribers:
            homes = _homes(hass)
            for send in list(subscribers):
                send(homes)

    @callback
    def send_soon() -> None:
        """The entities have just been written, so other work gets a turn first."""
        nonlocal is_due
        if subscribers and not is_due:
            is_due = True
            hass.loop.call_soon(send_to_all)

    @callback
    def on_entry_change(_: ConfigEntryChange, entry: ConfigEntry) -> None:
        if entry.domain == DOMAIN:
            send_to_all()

    async_dispatcher_connect(hass, SIGNAL_HOME_CHANGED, send_soon)
    async_dispatcher_connect(hass, SIGNAL_CONFIG_ENTRY_CHANGED, on_entry_change)
    websocket_api.async_register_command(hass, _subscribe_homes)


@websocket_command({probatio.Required("type"): "lowtide/subscribe_homes"})
@callback
def _subscribe_homes(hass: HomeAssistant, connection: ActiveConnection, message: Json) -> None:
    """Each event lists all homes. Of a home that was sent before, it has the id and the parts that have changed."""
    sent: dict[str, Json] | None = None

    @callback
    def send(all_homes: Mapping[ConfigEntry, Json]) -> None:
        nonlocal sent
        homes = {
            entry.entry_id: home | {"may_control": _may(hass, connection.user, entry, POLICY_CONTROL)}
            for entry, home in all_homes.items()
            if _may(hass, connection.user, entry, POLICY_READ)
        }
        if homes != sent:
            changes = [{"id": key} | _changed(home, (sent or {}).get(key, {})) for key, home in homes.items()]
            sent = homes
            connection.send_event(message["id"], {"homes": changes})

    subscribers = hass.data[_SUBSCRIBERS]
    subscribers.add(send)
    connection.subscriptions[message["id"]] = partial(subscribers.discard, send)
    connection.send_result(message["id"])
    send(_homes(hass))


def _changed(new: Json, old: Json) -> Json:
    return {part: value for part, value in new.items() if part not in old or old[part] != value}


def _may(hass: HomeAssistant, user: User, entry: ConfigEntry, policy: str) -> bool:
    try:
        require_access(hass, user, entry, policy)
    except Unauthorized:
        return False
    return True


def _homes(hass: HomeAssistant) -> dict[ConfigEntry, Json]:
    return {entry: _home(hass, entry) for entry in hass.config_entries.async_entries(DOMAIN, include_ignore=False)}


def _home(hass: HomeAssistant, entry: LowtideConfigEntry) -> Json:
    """A home that isn't running has no plan, so the card goes on showing the last one through a reload."""
    home: Json = {"name": entry.title, "state": _state(entry)}
    if entry.state is not ConfigEntryState.LOADED:
        return home
    context, trail = entry.runtime_data.context(), hass.data[DATA_TRAILS][entry.entry_id]
    return home | {
        "plan": plan_json(entry.runtime_data),
        "override_minutes": context.override_for / MINUTE,
        "entities": _entity_ids(hass, entry),
        "cooling": [key for key, load in context.loads.items() if load.cools],
        "samples": encode(trail.samples),
        "latest": encode(sample(context)),
        "power_kw": {key: round(load.power_kw, 1) for key, load in context.loads.items()},
        "past_runs": encode(trail.runs),
    }


def _state(entry: ConfigEntry) -> str:
    if entry.disabled_by:
        return "disabled"
    if entry.state in _FAILED_STATES:
        return "failed"
    return "running" if entry.state is ConfigEntryState.LOADED else "starting"


def _entity_ids(hass: HomeAssistant, entry: ConfigEntry) -> dict[str, dict[str, str]]:
    """The enabled entities by key, under the id of their load or of the home. People can rename them."""
    found: dict[str, dict[str, str]] = {}
    for entity in er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id):
        if not entity.disabled:
            owner = entity.config_subentry_id or entry.entry_id
            found.setdefault(owner, {})[entity.unique_id.removeprefix(f"{owner}_")] = entity.entity_id
    return found
