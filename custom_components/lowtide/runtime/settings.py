"""A config entry, read as the home that it describes."""

from collections.abc import Mapping
from datetime import timedelta
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.util import dt as dt_util

from ..const import CONF_BATTERY_ACTIONS, CONF_OVERRIDE_MINUTES, DEFAULT_OVERRIDE_MINUTES
from ..control.battery import BatterySpec
from ..control.grid.fuse_guard import Supply
from ..control.home_spec import HomeSpec
from ..control.loads.kinds import Kind
from ..control.types.commands import BatteryMode
from ..sources import BatteryConfig, HomeConfig

DAILY_SETTINGS = frozenset(
    {"control", "min_c", "max_c", "setback_c", "hours_per_day", "energy_per_day_kwh", "start_after", "finish_by"}
    | {"reserve", "longest_pause_hours"}
)
"""What a load's own entities can change. It takes effect with no reload."""

LOAD_ENTITY_KEYS = (
    "device",
    "power_number",
    "power_sensor",
    "temperature_sensor",
    "comfort_schedule",
    "running_sensor",
    "remote_start_sensor",
)


def battery_actions(entry: ConfigEntry) -> dict[BatteryMode, Any]:
    """The user's action for each mode that has one."""
    actions = entry.options.get(CONF_BATTERY_ACTIONS, {})
    return {mode: actions[mode] for mode in BatteryMode if actions.get(mode)}


def _battery_spec(entry: ConfigEntry, battery: BatteryConfig) -> BatterySpec:
    return BatterySpec(
        capacity_kwh=battery.capacity_kwh,
        charge_kw=battery.charge_kw,
        discharge_kw=battery.discharge_kw,
        min_percent=battery.min_percent,
        round_trip_efficiency=battery.round_trip_efficiency,
        wear_per_kwh=battery.wear_per_kwh,
        modes=frozenset(battery_actions(entry)),
    )


def home_spec(entry: ConfigEntry, config: HomeConfig) -> HomeSpec:
    """What the control code needs to know."""
    return HomeSpec(
        zone=dt_util.get_default_time_zone(),
        loads={key: (Kind(subentry.subentry_type), subentry.data) for key, subentry in entry.subentries.items()},
        supply=Supply(
            limit_kw=config.import_limit_kw,
            fuse_amps=config.fuse_amps,
            phases=config.phases,
            volts=config.volts,
            metered=bool(config.grid_entities),
        ),
        battery=_battery_spec(entry, config.battery) if config.battery else None,
        override_for=timedelta(minutes=entry.options.get(CONF_OVERRIDE_MINUTES, DEFAULT_OVERRIDE_MINUTES)),
        peak_tariff=config.peak_tariff,
        export_limit_kw=config.export_limit_kw,
        curtails=config.curtails,
        curtail_device=config.curtail_id,
    )


def load_entity_ids(entry: ConfigEntry) -> set[str]:
    """The devices and sensors of all loads."""
    return {found for load in entry.subentries.values() for key in LOAD_ENTITY_KEYS if (found := load.data.get(key))}


def thermometer_id(data: Mapping[str, Any]) -> str | None:
    """The entity that tells a load's temperature: its sensor, or else its thermostat."""
    device: str = data.get("device") or ""
    return data.get("temperature_sensor") or (device if device.startswith(("climate.", "water_heater.")) else None)


def structure(entry: ConfigEntry) -> tuple[Any, ...]:
    """All that takes a reload to change. A daily setting that comes or goes takes its entity with it."""
    loads = {
        key: (load.title, {name: None if name in DAILY_SETTINGS else value for name, value in load.data.items()})
        for key, load in entry.subentries.items()
    }
    return entry.title, entry.data, entry.options, loads
