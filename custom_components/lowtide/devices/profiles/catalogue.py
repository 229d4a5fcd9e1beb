"""The profiles of thermostats and water heaters. A device that the general rules cover has none."""

from dataclasses import replace

from homeassistant.core import HomeAssistant, State
from homeassistant.helpers import entity_registry as er

from ...const import DOMAIN
from . import (
    atag,
    daikin,
    ecobee,
    evohome,
    fritzbox,
    geniushub,
    gree,
    honeywell,
    lg_thinq,
    lyric,
    melcloud,
    mqtt,
    nest,
    netatmo,
    osoenergy,
    overkiz,
    plugwise,
    smartthings,
    tado,
    vicare,
)
from .matching import Registered
from .thermal import NO_PROFILE, ThermalProfile

PROFILES = (
    atag.HOT_WATER,
    daikin.UNIT,
    ecobee.THERMOSTAT,
    evohome.ZONE,
    evohome.HOT_WATER,
    fritzbox.VALVE,
    geniushub.HOT_WATER,
    gree.UNIT,
    honeywell.THERMOSTAT,
    lg_thinq.HOT_WATER,
    lyric.THERMOSTAT,
    melcloud.ANY,
    melcloud.HOME_HOT_WATER,
    mqtt.HOT_WATER,
    nest.THERMOSTAT,
    netatmo.ROOM,
    osoenergy.HEATER,
    overkiz.SECOND_GENERATION,
    overkiz.HEATER,
    overkiz.HEAT_PUMP,
    plugwise.HOT_WATER,
    smartthings.HOT_WATER,
    tado.ZONE,
    tado.HOT_WATER,
    vicare.CIRCUIT,
    vicare.HOT_WATER,
)
# Enough to store once, and to hand back.
LEAST_SHARED_WRITES = 3


def thermal_profile(hass: HomeAssistant, state: State) -> ThermalProfile:
    """Look up an entity's profile, with its share of an account's writes."""
    if (entity := Registered.of_entity(hass, state.entity_id)) is None:
        return NO_PROFILE
    modes = state.attributes.get("operation_list") or ()
    profile = entity.profile(one for one in PROFILES if one.offers.issubset(modes)) or NO_PROFILE
    if profile.shares_writes and profile.traits.writes_per_day and (sharers := _steered_beside(entity)) > 1:
        share = max(profile.traits.writes_per_day // sharers, LEAST_SHARED_WRITES)
        return replace(profile, traits=replace(profile.traits, writes_per_day=share))
    return profile


def _steered_beside(entity: Registered) -> int:
    """Count the loads whose devices are of the same account."""
    registry, homes = er.async_get(entity.hass), entity.hass.config_entries.async_entries(DOMAIN)
    devices = (registry.async_get(load.data.get("device", "")) for home in homes for load in home.subentries.values())
    return sum(device is not None and device.config_entry_id == entity.entry.config_entry_id for device in devices)
