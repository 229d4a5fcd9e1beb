"""Water heater entities: by their setpoint, else by their operation mode, else on and off."""

from collections.abc import Sequence

from homeassistant.components.water_heater.const import WaterHeaterEntityFeature
from homeassistant.const import ATTR_SUPPORTED_FEATURES, ATTR_TEMPERATURE, STATE_OFF, STATE_ON, STATE_UNKNOWN
from homeassistant.core import HomeAssistant, State

from ..control.types.readings import DeviceReading, Modes, Pause, Setting
from ..sources.units import to_celsius
from .dials import for_call, read_dial, read_setpoint_c
from .profiles.catalogue import thermal_profile
from .profiles.thermal import Call, ThermalProfile

PROGRAMME_MODE = "auto"
# Words for "on, whatever the programme says", and for heating once.
MANUAL_MODES = ("on", "heat", "manual")
BOOST_MODES = ("high_demand", "boost", "force_hot_water", "performance")
# Stands for every state of a heater with a boost action but the boost.
NO_BOOST = "normal"
# Stands for the modes that share a setpoint.
OTHER_MODES = "other"
AWAY_MODES = ("away", "vacation", "holiday")


def _has(state: State, feature: WaterHeaterEntityFeature) -> bool:
    return bool(state.attributes.get(ATTR_SUPPORTED_FEATURES, 0) & feature)


def operation_modes(state: State) -> Sequence[str]:
    """List the modes that can be chosen."""
    return (
        (state.attributes.get("operation_list") or ()) if _has(state, WaterHeaterEntityFeature.OPERATION_MODE) else ()
    )


def _modes(listed: Sequence[str]) -> Modes | None:
    """Pick the modes to run and to rest in, by their usual words."""
    manual, boost = (next((mode for mode in words if mode in listed), None) for words in (MANUAL_MODES, BOOST_MODES))
    usual = next((mode for mode in listed if mode not in (STATE_OFF, manual, boost, *AWAY_MODES)), None)
    if STATE_OFF in listed and (running := usual or manual or boost):
        return Modes(manual, STATE_OFF, running)
    return Modes(boost, None, resting) if boost and (resting := usual or manual) else None


def read_water_heater(hass: HomeAssistant, state: State) -> DeviceReading | None:
    """Read what a water heater is set to."""
    attributes, profile, listed = state.attributes, thermal_profile(hass, state), operation_modes(state)
    can_turn_off = _has(state, WaterHeaterEntityFeature.ON_OFF) or STATE_OFF in listed
    is_overridden = PROGRAMME_MODE in listed and state.state in (*MANUAL_MODES, STATE_OFF)
    on_programme = True if state.state == PROGRAMME_MODE else False if is_overridden else None
    dial = modes = pause = None
    if profile.boost:
        modes = Modes(profile.boost.shows_as, None, NO_BOOST)
        setting = Setting(mode=state.state if state.state == modes.run else NO_BOOST)
    elif _has(state, WaterHeaterEntityFeature.TARGET_TEMPERATURE) or profile.always_by_setpoint:
        limits = ("target_temp_low", "target_temp_high") if profile.limits_in_range else ("min_temp", "max_temp")
        dial = read_dial(hass, state, limits)
        setpoint_c = read_setpoint_c(hass, state, attributes.get(ATTR_TEMPERATURE), dial)
        # A programme that has the hot water off shows no setpoint.
        is_resting = setpoint_c is None and on_programme and profile.traits.has_programme
        setting, pause = Setting(setpoint_c=dial.min_c if is_resting else setpoint_c), _pause(state, profile)
        can_turn_off = can_turn_off and not profile.starts_as_off
    elif state.state == STATE_UNKNOWN:
        return None
    else:
        modes = _modes(listed)
        is_switched = _has(state, WaterHeaterEntityFeature.ON_OFF) and (modes is None or modes.is_boost)
        modes = None if is_switched else modes
        setting = Setting(on=state.state != STATE_OFF, mode=None if is_switched else state.state)
        pause = None if is_switched or modes else Pause.OWN_MODE if listed else Pause.NO_SETPOINT
    # Some heaters with no setpoint show `away` for being off, also when Lowtide has turned them off.
    if (attributes.get("away_mode") == STATE_ON and setting.on) or state.state.casefold() in AWAY_MODES:
        pause = Pause.PRESET
    return DeviceReading(
        setting,
        dial,
        in_service=pause is None,
        pause=pause,
        shown_mode=state.state,
        current_c=to_celsius(hass, attributes.get("current_temperature"), None),
        period=_period(state, profile),
        on_programme=on_programme,
        can_turn_off=can_turn_off,
        modes=modes,
        traits=profile.traits,
    )


def _period(state: State, profile: ThermalProfile) -> str | None:
    """Name the stored setpoint that a write would change, if there is more than one."""
    if profile.own_setpoint_in is None:
        return None
    return state.state if state.state == profile.own_setpoint_in else OTHER_MODES


def _pause(state: State, profile: ThermalProfile) -> Pause | None:
    return Pause.OFF if state.state == STATE_OFF else Pause.OWN_MODE if state.state in profile.own_modes else None


def water_heater_calls(hass: HomeAssistant, state: State, setting: Setting) -> list[Call]:
    """Make the calls that bring a water heater to a setting."""
    profile = thermal_profile(hass, state)
    if setting.setpoint_c is not None:
        call = Call("water_heater.set_temperature", {ATTR_TEMPERATURE: for_call(hass, state, setting.setpoint_c)})
    elif profile.boost:
        call = profile.boost.start if setting.mode == profile.boost.shows_as else profile.boost.stop
    elif mode := PROGRAMME_MODE if setting.resumes else setting.mode:
        call = Call("water_heater.set_operation_mode", {"operation_mode": mode})
    else:
        call = Call("water_heater.turn_on" if setting.on else "water_heater.turn_off")
    return [call, Call("homeassistant.update_entity")] if profile.needs_refresh else [call]
