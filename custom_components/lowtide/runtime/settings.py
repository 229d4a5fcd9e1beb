"""A config entry, read as the home that it describes."""

from dataclasses import replace
from datetime import timedelta
from typing import Any, NamedTuple

from homeassistant.config_entries import ConfigEntry, ConfigSubentry
from homeassistant.exceptions import ConfigEntryError
from homeassistant.util import dt as dt_util

from ..const import CONF_BATTERY_ACTIONS, CONF_OVERRIDE_MINUTES, DEFAULT_OVERRIDE_MINUTES, DOMAIN
from ..control.battery.spec import BatterySpec
from ..control.grid.supply import Supply
from ..control.home_spec import HomeSpec
from ..control.loads.kinds import VARIANTS, LoadSpec, variant_name
from ..control.types.codec import FormatError
from ..control.types.commands import BatteryMode
from ..devices.battery.settings import CONF_STEERING, SteeringConfig
from ..sources import BatteryConfig, HomeConfig


def battery_actions(entry: ConfigEntry) -> dict[BatteryMode, Any]:
    """The user's action for each mode that has one."""
    actions = entry.options.get(CONF_BATTERY_ACTIONS, {})
    return {mode: actions[mode] for mode in BatteryMode if actions.get(mode)}


def battery_steering(entry: ConfigEntry) -> SteeringConfig:
    """The battery's profile or select, which has no modes if it has neither."""
    return SteeringConfig.from_part(entry.data.get(CONF_STEERING, {}))


def _steered_battery(entry: ConfigEntry, battery: BatteryConfig) -> BatterySpec:
    spec, steering = battery_spec(battery), battery_steering(entry)
    return steering.describe(spec) if steering.modes else replace(spec, modes=frozenset(battery_actions(entry)))


def battery_spec(battery: BatteryConfig) -> BatterySpec:
    """The battery before it is steered."""
    return BatterySpec(
        capacity_kwh=battery.capacity_kwh,
        charge_kw=battery.charge_kw,
        discharge_kw=battery.discharge_kw,
        min_percent=battery.min_percent,
        round_trip_efficiency=battery.round_trip_efficiency,
        wear_per_kwh=battery.wear_per_kwh,
        inverter_kw=battery.inverter_kw,
    )


def unusable_settings(name: str, error: Exception) -> ConfigEntryError:
    """The error that keeps a home from starting, before anything stored of it is touched."""
    placeholders = {"name": name, "error": str(error)}
    return ConfigEntryError(
        translation_domain=DOMAIN, translation_key="bad_settings", translation_placeholders=placeholders
    )


def load_spec(subentry: ConfigSubentry) -> LoadSpec:
    """A load's settings, typed."""
    try:
        return LoadSpec.parse(subentry.subentry_type, subentry.data)
    except FormatError as error:
        raise unusable_settings(subentry.title, error) from error


def home_spec(entry: ConfigEntry, config: HomeConfig) -> HomeSpec:
    """What the control code needs to know."""
    return HomeSpec(
        zone=dt_util.get_default_time_zone(),
        loads={key: load_spec(subentry) for key, subentry in entry.subentries.items()},
        supply=Supply(
            limit_kw=config.import_limit_kw,
            fuse_amps=config.fuse_amps,
            phases=config.phases,
            volts=config.volts,
            metered=bool(config.grid_entities),
            own_meter_ids=config.own_meter.load_ids if config.own_meter else (),
            own_meter_is_in_readings=bool(config.own_meter and config.own_meter.is_in_readings),
            dimmed_ids=config.dimming.dimmed_ids if config.dimming else (),
        ),
        battery=_steered_battery(entry, config.battery) if config.battery else None,
        override_for=timedelta(minutes=entry.options.get(CONF_OVERRIDE_MINUTES, DEFAULT_OVERRIDE_MINUTES)),
        peak_tariff=config.peak_tariff,
        export_limit_kw=config.export_limit_kw,
        curtails=config.curtails,
        curtail_device=config.curtail_id,
    )


class Structure(NamedTuple):
    """All that takes a restart to change. A daily setting that comes or goes takes its entity with it."""

    home: tuple[Any, ...]
    loads: dict[str, Any]


def structure(entry: ConfigEntry) -> Structure:
    """An entry's structure as it is now."""
    loads = {key: (load.title, _without_daily_values(load)) for key, load in entry.subentries.items()}
    return Structure((entry.title, entry.data, entry.options), loads)


def _without_daily_values(load: ConfigSubentry) -> dict[str, Any]:
    variant = VARIANTS.get(variant_name(load.subentry_type, load.data))
    daily = {"control", *(variant.daily_settings if variant else ())}
    return {name: None if name in daily else value for name, value in load.data.items()}
