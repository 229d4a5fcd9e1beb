"""Finds the sensors that belong to a switch or a thermostat, and the power that it has been drawing."""

import re
from collections.abc import Collection
from datetime import timedelta

import numpy as np
from homeassistant.components.sensor.const import SensorDeviceClass
from homeassistant.const import ATTR_DEVICE_CLASS, Platform
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers import entity_registry as er
from homeassistant.util import dt as dt_util

from ...const import DOMAIN
from ...devices import read_thermometer_c
from ...sources import read_load_kw
from ...sources.history import async_past_states, recorder_ready
from ...sources.units import kw_per, to_celsius, unit_of

_THERMOSTATS = (Platform.CLIMATE, Platform.WATER_HEATER)
# Words in English, German and Dutch. They only make proposals, which a form shows before they count.
_SETTING = re.compile(r"\block|childlock|\bled\b|indicator|memory|sperre|sicherung|slot")
_ELSEWHERE = re.compile(
    r"device|internal|chip|cpu|board|outdoor|outside|ambient|target|set ?point|flow|return|inlet|exhaust"
    r"|gerät|intern|außen|aussen|soll|vorlauf|rücklauf|apparaat|buiten|doel|aanvoer|retour"
)
_LOOK_BACK = timedelta(days=7)
# A load draws more than this, and its standby less.
_RUNNING_KW = 0.05
_LEAST_RUNNING_S = 60


def is_power(state: State) -> bool:
    """Whether a sensor's unit is one of power."""
    return kw_per(unit_of(state.attributes)) is not None


def is_temperature(hass: HomeAssistant, state: State) -> bool:
    """Whether a sensor's unit or class says that it is a thermometer."""
    if unit := unit_of(state.attributes):
        return to_celsius(hass, 0, unit) is not None
    return state.attributes.get(ATTR_DEVICE_CLASS) == SensorDeviceClass.TEMPERATURE


def _words(entry: er.RegistryEntry) -> str:
    """What an entity is called, without its device's name."""
    return f"{entry.name or entry.original_name or ''} {entry.translation_key or ''}".replace("_", " ").casefold()


def is_control(entry: er.RegistryEntry) -> bool:
    """Whether an entity works its device, and is not one of the device's settings."""
    return entry.entity_category is None and not _SETTING.search(_words(entry))


def entities_beside(hass: HomeAssistant, entity_id: str) -> list[er.RegistryEntry]:
    """The entities on the same device. On one with several channels, their unique ids have to tell the channel."""
    registry = er.async_get(hass)
    if (own := registry.async_get(entity_id)) is None or own.device_id is None:
        return []
    entries = [one for one in er.async_entries_for_device(registry, own.device_id) if one.platform != DOMAIN]
    alike = _THERMOSTATS if own.domain in _THERMOSTATS else (own.domain,)
    if any(one.id != own.id and one.domain in alike and is_control(one) for one in entries):
        return [one for one in entries if re.match(rf"{re.escape(str(own.unique_id))}[-_:]", str(one.unique_id))]
    return entries


def sensors_beside(hass: HomeAssistant, entity_id: str, taken: Collection[str]) -> dict[str, str]:
    """The power and temperature sensors that belong to an entity, where there is only one that could."""
    sensors = [
        (one, state)
        for one in entities_beside(hass, entity_id)
        if one.domain == Platform.SENSOR and one.entity_id not in taken and (state := hass.states.get(one.entity_id))
    ]
    found = {
        "power_sensor": [
            one for one, state in sensors if is_power(state) and not unit_of(state.attributes).upper().endswith("VA")
        ],
        # A relay's own chip is as warm as a tank.
        "temperature_sensor": [
            one
            for one, state in sensors
            if is_temperature(hass, state) and one.entity_category is None and not _ELSEWHERE.search(_words(one))
        ],
    }
    if entity_id.startswith(_THERMOSTATS) and read_thermometer_c(hass, hass.states.get(entity_id)) is not None:
        del found["temperature_sensor"]
    return {key: fitting[0].entity_id for key, fitting in found.items() if len(fitting) == 1}


async def async_usual_kw(hass: HomeAssistant, sensor_id: str, quantile: float) -> float | None:
    """The power that a load stayed under for this share of its running time in the last week, to two digits."""
    now = dt_util.utcnow()
    states = await async_past_states(hass, sensor_id, now - _LOOK_BACK) if recorder_ready(hass) else []
    power_kw = np.array([read_load_kw(state) or 0.0 for state in states])
    seconds = np.diff([*(state.last_changed_timestamp for state in states), now.timestamp()]).clip(0)
    runs = power_kw > _RUNNING_KW
    if seconds[runs].sum() < _LEAST_RUNNING_S:
        return None
    return float(f"{np.quantile(power_kw[runs], quantile, weights=seconds[runs], method='inverted_cdf'):.2g}")
