"""Settings that can't hold together. Each check returns the fields at fault, with the keys of their messages."""

from ..types.wall_clock import DAY, HOUR, MINUTE, daily_length
from .appliance.job_keeper import ApplianceConfig
from .flexible.adjustable import AdjustableConfig
from .flexible.flexible import FlexibleConfig
from .load import LoadConfig
from .room.room import Function, RoomConfig
from .thermal.band import ThermalConfig
from .water_heater.metered_estimator import MeteredTankConfig
from .water_heater.timed_tank import TimedTankConfig

NARROWEST_ROOM_BAND_K = 1.0
NARROWEST_TANK_BAND_K = 3.0


def contradictions(config: LoadConfig) -> dict[str, str]:
    """What is wrong with a load's settings, if anything."""
    found: dict[str, tuple[bool, str]] = {}
    if isinstance(config, MeteredTankConfig):
        found = {"legionella": (config.legionella and config.legionella_c > config.thermostat_c, "thermostat_too_low")}
    elif isinstance(config, TimedTankConfig):
        found = {"longest_pause_hours": (not config.can_be_planned, "pause_too_short")}
    elif isinstance(config, ThermalConfig):
        found = _of_band(config)
    elif isinstance(config, FlexibleConfig):
        window = daily_length(config.start_after, config.finish_by)
        found = {"hours_per_day": (config.hours_per_day * HOUR > window, "window_too_short")}
    elif isinstance(config, AdjustableConfig):
        window = daily_length(config.start_after, config.finish_by)
        found = {
            "min_power_kw": (config.min_power_kw > config.power_kw, "lowest_above_highest"),
            "energy_per_day_kwh": (config.full_power_hours * HOUR > window, "window_too_short"),
        }
    elif isinstance(config, ApplianceConfig):
        found = _of_cycle(config)
    return {field: key for field, (is_wrong, key) in found.items() if is_wrong}


def _of_band(config: ThermalConfig) -> dict[str, tuple[bool, str]]:
    is_room = isinstance(config, RoomConfig)
    cools = isinstance(config, RoomConfig) and config.function is Function.COOL
    narrowest_k = NARROWEST_ROOM_BAND_K if is_room else NARROWEST_TANK_BAND_K
    found = {"max_c": (config.max_c - config.min_c < narrowest_k - 1e-6, "band_too_narrow")}
    if config.setback_c is None:
        return found | {"setback_c": (config.comfort_schedule is not None, "setback_needed")}
    found["comfort_schedule"] = (config.comfort_schedule is None, "schedule_needed")
    if cools:
        return found | {"setback_c": (config.setback_c < config.max_c, "setback_below_maximum")}
    return found | {"setback_c": (config.setback_c > config.min_c, "setback_above_minimum")}


def _of_cycle(config: ApplianceConfig) -> dict[str, tuple[bool, str]]:
    duration = config.cycle_minutes * MINUTE
    found = {"cycle_kwh": (config.cycle_kwh > config.power_kw * (duration / HOUR), "more_energy_than_power")}
    if config.quiet_from is not None and config.quiet_until is not None:
        free = DAY - daily_length(config.quiet_from, config.quiet_until)
        found["quiet_until"] = (free < duration, "quiet_too_long")
    else:
        missing = "quiet_until" if config.quiet_until is None else "quiet_from"
        found[missing] = (config.quiet_from != config.quiet_until, "quiet_needs_both")
    if config.weekly_from is None:
        return found | {"weekly_from": (bool(config.weekdays), "weekly_needs_time")}
    is_short = bool(config.weekdays) and daily_length(config.weekly_from, config.finish_by) < duration
    return found | {"weekly_from": (is_short, "window_too_short")}
