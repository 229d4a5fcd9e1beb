"""Climate entities: the setpoint of one function, in whichever mode has it."""

import re
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from homeassistant.components.climate.const import (
    ATTR_HVAC_ACTION,
    ATTR_HVAC_MODE,
    ATTR_HVAC_MODES,
    ATTR_PRESET_MODE,
    ATTR_TARGET_TEMP_HIGH,
    ATTR_TARGET_TEMP_LOW,
    ClimateEntityFeature,
    HVACAction,
    HVACMode,
)
from homeassistant.const import ATTR_SUPPORTED_FEATURES, ATTR_TEMPERATURE, STATE_UNKNOWN, Platform
from homeassistant.core import HomeAssistant, State
from homeassistant.util import dt as dt_util
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from ..control.types.readings import DeviceReading, Dial, Pause, Setting
from ..sources.units import read_temperature_c
from .dials import for_call, read_dial, read_setpoint_c
from .profiles.catalogue import thermal_profile
from .profiles.thermal import Call, ThermalProfile

HEATING = (HVACAction.HEATING, HVACAction.PREHEATING, HVACAction.DEFROSTING)
# The presets by which people say that the usual comfort doesn't apply for now.
_SETS_ASIDE = re.compile(r"away|absen|holiday|vacation|frost|freeze|summer|boost|(?<![a-z])eco|energy", re.IGNORECASE)
# The ends of a range are kept this far apart: Nest needs 1.7 K, and others would heat and cool in turns.
DEADBAND_K = 2.0
_BOTH_WAYS = (HVACMode.HEAT_COOL, HVACMode.AUTO)
_ENDS = {False: ATTR_TARGET_TEMP_LOW, True: ATTR_TARGET_TEMP_HIGH}
WRITTEN_END_HOLDS_FOR = timedelta(minutes=5)


@dataclass(frozen=True, slots=True)
class _WrittenEnd:
    setpoint_c: float
    shown_then: object
    at: datetime


_WRITTEN_ENDS: HassKey[dict[tuple[str, str], _WrittenEnd]] = HassKey(f"{DOMAIN}_written_ends")


def takes_setpoint(state: State) -> bool:
    """Whether a climate entity has one setpoint or two."""
    either = ClimateEntityFeature.TARGET_TEMPERATURE | ClimateEntityFeature.TARGET_TEMPERATURE_RANGE
    return bool(state.attributes.get(ATTR_SUPPORTED_FEATURES, 0) & either)


def can_do(state: State, function: str) -> bool:
    """Whether a unit can heat, or cool. One with only `auto` is a heating."""
    modes = set(state.attributes.get(ATTR_HVAC_MODES, (function,)))
    only_auto = HVACMode.AUTO in modes and not modes & {HVACMode.HEAT, HVACMode.COOL}
    return bool(modes & {function, HVACMode.HEAT_COOL}) or (only_auto and function == HVACMode.HEAT)


def read_thermometer_c(hass: HomeAssistant, state: State | None) -> float | None:
    """Read a load's temperature from any entity, but not from a thermostat that shows another in its place."""
    needed = thermal_profile(hass, state).room_attribute if state and state.domain == Platform.CLIMATE else None
    return None if state and needed and state.attributes.get(needed) is None else read_temperature_c(hass, state)


def _uses_range(state: State) -> bool:
    has_range = all(state.attributes.get(end) is not None for end in _ENDS.values())
    return has_range and (state.state in _BOTH_WAYS or state.attributes.get(ATTR_TEMPERATURE) is None)


def _auto_is_programme(state: State, function: str, profile: ThermalProfile) -> bool:
    """Whether `auto` does only this function. On a reversible unit, a lower setpoint would make it cool."""
    if HVACMode.AUTO not in state.attributes.get(ATTR_HVAC_MODES, ()) or _uses_range(state):
        return False
    opposite = HVACMode.COOL if function == HVACMode.HEAT else HVACMode.HEAT
    return (
        function == HVACMode.HEAT if profile.heats_in_auto else can_do(state, function) and not can_do(state, opposite)
    )


def _on_programme(state: State, function: str, profile: ThermalProfile) -> bool | None:
    preset, signs = state.attributes.get(ATTR_PRESET_MODE), []
    if _auto_is_programme(state, function, profile):
        signs.append(state.state == HVACMode.AUTO)
    if profile.programme_presets and preset is not None:
        signs.append(preset in profile.programme_presets)
    if profile.programme_attribute:
        signs.append(str(preset).casefold() == str(state.attributes.get(profile.programme_attribute)).casefold())
    return all(signs) if signs else None


def _pause(state: State, function: str, profile: ThermalProfile, *, on_programme: bool | None) -> Pause | None:
    """Find what keeps a unit from being steered, but for a missing setpoint."""
    mode, preset = state.state, str(state.attributes.get(ATTR_PRESET_MODE))
    if mode == HVACMode.OFF:
        return Pause.OFF
    if mode != function and mode not in _BOTH_WAYS:
        return Pause.OTHER_MODE
    is_period = on_programme and profile.programme_attribute
    if _SETS_ASIDE.search(preset) and preset not in profile.plain_presets and not is_period:
        return Pause.PRESET
    if (
        mode == function
        or _uses_range(state)
        or (mode == HVACMode.AUTO and _auto_is_programme(state, function, profile))
    ):
        return None
    # A mode that can't be chosen is the system's, such as a zone's while the whole heating is off.
    return Pause.TWO_WAY if mode in state.attributes.get(ATTR_HVAC_MODES, ()) else Pause.OTHER_MODE


def read_thermostat(hass: HomeAssistant, state: State, function: str) -> DeviceReading | None:
    """Read what a unit is set to for heating, or for cooling."""
    if state.state == STATE_UNKNOWN:
        return None
    attributes, profile, cools = state.attributes, thermal_profile(hass, state), function == HVACMode.COOL
    dial, on_programme = read_dial(hass, state), _on_programme(state, function, profile)
    setpoint_c = read_setpoint_c(
        hass, state, attributes.get(_ENDS[cools] if _uses_range(state) else ATTR_TEMPERATURE), dial
    )
    if setpoint_c is None and on_programme and profile.traits.has_programme:
        # The programme has the heating off.
        setpoint_c = dial.max_c if cools else dial.min_c
    pause = _pause(state, function, profile, on_programme=on_programme)
    if setpoint_c is None and pause in (None, Pause.TWO_WAY):
        pause = Pause.NO_SETPOINT
    action, preset = attributes.get(ATTR_HVAC_ACTION), attributes.get(ATTR_PRESET_MODE)
    return DeviceReading(
        Setting(setpoint_c=setpoint_c),
        _short_of_other_end(hass, state, dial, cools=cools) if _uses_range(state) else dial,
        in_service=pause is None,
        pause=pause,
        shown_mode=state.state,
        working=None if action is None else action == HVACAction.COOLING if cools else action in HEATING,
        current_c=read_thermometer_c(hass, state),
        preset=preset,
        period=preset if profile.stores_in_preset else None,
        on_programme=on_programme,
        can_turn_off=True,
        traits=profile.traits,
    )


def _short_of_other_end(hass: HomeAssistant, state: State, dial: Dial, *, cools: bool) -> Dial:
    other_c = read_setpoint_c(hass, state, state.attributes[_ENDS[not cools]], dial)
    if other_c is None:
        return dial
    gap_k = DEADBAND_K if state.state in _BOTH_WAYS else 0.0
    if cools:
        return replace(dial, min_c=min(max(dial.min_c, other_c + gap_k), dial.max_c))
    return replace(dial, max_c=max(min(dial.max_c, other_c - gap_k), dial.min_c))


def thermostat_call(hass: HomeAssistant, state: State, function: str, setting: Setting) -> Call:
    """Make the call that sets a function's setpoint, or resumes the programme."""
    if setting.setpoint_c is None:
        return thermal_profile(hass, state).resume or Call("climate.set_hvac_mode", {ATTR_HVAC_MODE: HVACMode.AUTO})
    if not _uses_range(state):
        return Call("climate.set_temperature", {ATTR_TEMPERATURE: for_call(hass, state, setting.setpoint_c)})
    # Both ends go in one call, which must not undo a write of the other end that has yet to show.
    cools, now, written = function == HVACMode.COOL, dt_util.utcnow(), hass.data.setdefault(_WRITTEN_ENDS, {})
    own, other = _ENDS[cools], _ENDS[not cools]
    written[state.entity_id, own] = _WrittenEnd(setting.setpoint_c, state.attributes[own], now)
    other_c = read_setpoint_c(hass, state, state.attributes[other], read_dial(hass, state))
    last = written.get((state.entity_id, other))
    if last and last.shown_then == state.attributes[other] and now - last.at < WRITTEN_END_HOLDS_FOR:
        other_c = last.setpoint_c
    ends = {own: setting.setpoint_c, other: setting.setpoint_c if other_c is None else other_c}
    return Call("climate.set_temperature", {end: for_call(hass, state, celsius) for end, celsius in ends.items()})
