"""Searches the registries, the profiles and the Energy dashboard for what a home could have steered."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from homeassistant.components.climate.const import HVACMode
from homeassistant.components.energy.data import async_get_manager
from homeassistant.components.water_heater.const import STATE_HEAT_PUMP
from homeassistant.const import CONF_NAME, STATE_UNAVAILABLE, Platform
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er

from ...const import DOMAIN
from ...control.loads.kinds import Kind
from ...control.loads.room.config import Function
from ...devices import can_do, operation_modes
from ...devices.appliances import PLATFORMS, Machine
from ...devices.chargers import Charger
from ...devices.profiles.chargers import CHARGERS
from ...sources import HomeConfig
from .appliance import MACHINE
from .sensors import entities_beside, is_control, sensors_beside

# What people call the things behind a switch, in English, German and Dutch. The first that fits counts.
_CALLED = {
    Kind.WATER_HEATER: r"water ?heater|hot ?water|boiler|immersion|geyser|\bdhw\b|warm ?wa(ss|t)er|heizstab",
    Kind.APPLIANCE: r"washer|washing|dryer|waschmaschine|spülmaschine|spüler|trockner|wasmachine|vaatwas|droger",
    Kind.FLEXIBLE: r"pool|zwembad",
    Kind.ROOM: r"heater|radiator|heizung|heizlüfter|verwarming|kachel",
}
# Nobody wants these paused, whatever else their names say.
_NEVER = re.compile(
    r"light|lamp|licht|fridge|refrigerator|freezer|kühl|gefrier|koelkast|vriezer|server|router|modem|network|\bnas\b"
    r"|\btv\b|computer|\bpc\b|hair|seat|steering|kettle|kocher|koker"
)
_HEAT_PUMP = re.compile(r"heat ?pump|wärmepumpe|warmtepomp")


@dataclass(frozen=True, slots=True)
class Found:
    """Something that could become a load."""

    key: str
    """Its entity's or its device's id."""
    kind: Kind | None
    """None where nothing tells what is behind a switch."""
    answers: Mapping[str, Any]
    """What the first form of its kind would be told."""

    @property
    def name(self) -> str:
        """What Home Assistant calls it."""
        return str(self.answers[CONF_NAME])


async def async_search(hass: HomeAssistant, home: HomeConfig) -> list[Found]:
    """List what was found, by kind. Whether a form would take it is not checked."""
    registry, known = er.async_get(hass), dict(_known_devices(hass))
    found = list(known.values())
    steered = set(known)
    for state in hass.states.async_all((Platform.WATER_HEATER, Platform.CLIMATE)):
        entry = registry.async_get(state.entity_id)
        if state.state != STATE_UNAVAILABLE and not (entry and (entry.hidden or entry.device_id in known)):
            found.append(_thermostat(hass, state, home))
            steered.update([entry.device_id] if entry and entry.device_id else [])
    preferences: Mapping[str, Any] = (await async_get_manager(hass)).data or {}
    listed = {one["stat_consumption"]: one for one in preferences.get("device_consumption", ())}
    for state in hass.states.async_all(Platform.SWITCH):
        entry = registry.async_get(state.entity_id)
        if state.state == STATE_UNAVAILABLE or (
            entry and (entry.platform == DOMAIN or entry.hidden or entry.device_id in steered or not is_control(entry))
        ):
            continue
        if one := _switch(hass, state, home, listed):
            found.append(one)
    order = [*Kind, None]
    return sorted(found, key=lambda one: (order.index(one.kind), one.name.casefold()))


def _known_devices(hass: HomeAssistant) -> Iterator[tuple[str, Found]]:
    """The machines and chargers that have a profile."""
    platforms = {*PLATFORMS, *(str(profile.match.platform) for profile in CHARGERS)}
    entries = (one for one in er.async_get(hass).entities.values() if one.platform in platforms and not one.disabled)
    for device_id in dict.fromkeys(filter(None, (one.device_id for one in entries))):
        name = {CONF_NAME: _device_name(hass, device_id) or device_id}
        if Machine.of_device(hass, device_id):
            yield device_id, Found(device_id, Kind.APPLIANCE, name | {MACHINE: device_id})
        elif Charger.of_device(hass, device_id):
            yield device_id, Found(device_id, Kind.CAR, name | {"charger": device_id})


def _thermostat(hass: HomeAssistant, state: State, home: HomeConfig) -> Found:
    answers: dict[str, Any] = {CONF_NAME: state.name, "device": state.entity_id}
    answers |= sensors_beside(hass, state.entity_id, home.entity_ids)
    is_called_pump = bool(_HEAT_PUMP.search(state.name.casefold()))
    if state.domain == Platform.WATER_HEATER:
        answers["heat_pump"] = is_called_pump or STATE_HEAT_PUMP in operation_modes(state)
        return Found(state.entity_id, Kind.WATER_HEATER, answers)
    cools = state.state == HVACMode.COOL or not can_do(state, Function.HEAT)
    # The form's own default, a heat pump, is the cautious guess: it is moved in small steps.
    return Found(state.entity_id, Kind.ROOM, answers | {"function": (Function.COOL if cools else Function.HEAT).value})


def _switch(hass: HomeAssistant, state: State, home: HomeConfig, dashboard: Mapping[str, Any]) -> Found | None:
    """A switch counts if its name tells what it feeds, or if its meter is among the Energy dashboard's devices."""
    beside = entities_beside(hass, state.entity_id)
    listed: Mapping[str, Any] = next((dashboard[one.entity_id] for one in beside if one.entity_id in dashboard), {})
    # A device's name is the better one, unless the device has other channels.
    own = next((one for one in beside if one.entity_id == state.entity_id), None)
    names = [name for name in (listed.get(CONF_NAME), own and _device_name(hass, own.device_id), state.name) if name]
    words = " ".join(names).replace("_", " ").casefold()
    kind = _kind_called(words)
    if _NEVER.search(words) or not (kind or listed):
        return None
    name = next((name for name in names if _kind_called(name.casefold()) is kind), state.name)
    answers = {CONF_NAME: name, "device": state.entity_id, "heat_pump": bool(_HEAT_PUMP.search(words))}
    answers |= sensors_beside(hass, state.entity_id, home.entity_ids)
    if hass.states.get(listed.get("stat_rate", "")):
        answers["power_sensor"] = listed["stat_rate"]
    return Found(state.entity_id, kind, answers)


def _kind_called(words: str) -> Kind | None:
    return next((kind for kind, called in _CALLED.items() if re.search(called, words)), None)


def _device_name(hass: HomeAssistant, device_id: str | None) -> str | None:
    device = dr.async_get(hass).async_get(device_id) if device_id else None
    return (device.name_by_user or device.name) if device else None
