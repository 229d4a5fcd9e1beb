"""The home's power flows, live and in the past, with the user's signs applied."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from statistics import fmean

import numpy as np
from homeassistant.core import HomeAssistant
from homeassistant.helpers import sun
from homeassistant.util import dt as dt_util

from ..control.types.reports import MeterReports
from ..forecast.outlook import Meters
from ..forecast.profile import History
from .config import HomeConfig
from .history import Hourly
from .units import amps_per, read_power_kw, read_temperature_c, unit_of
from .values import to_number

# No time zone's noon is further than this from the sun's.
_FURTHEST_NOON_HOURS = 3.5


def read_meters(hass: HomeAssistant, config: HomeConfig) -> Meters:
    """The readings now. A sum is unknown while any of its sensors is."""
    meters = config.meters

    def total_kw(entity_ids: Iterable[str], sign: int = 1) -> float | None:
        readings = _all_known(read_power_kw(hass.states.get(entity_id)) for entity_id in entity_ids)
        return sign * sum(readings) if readings else None

    grid_kw = total_kw(meters.grid_ids, meters.grid_sign)
    if grid_kw is not None and meters.grid_export_ids:
        export_kw = total_kw(meters.grid_export_ids)
        grid_kw = None if export_kw is None else grid_kw - abs(export_kw)
    solar_kw = total_kw(meters.solar_ids)
    battery_kw = total_kw(meters.battery_ids, meters.battery_sign)
    house_kw = total_kw(meters.house_ids)
    if house_kw is None and grid_kw is not None:
        house_kw = _balance_kw(hass, config, grid_kw, solar_kw, battery_kw)
    outdoor = (read_temperature_c(hass, hass.states.get(one)) for one in (config.outdoor_id, config.weather_id) if one)
    return Meters(
        grid_kw=grid_kw,
        phase_amps=tuple(_amps(hass, entity_id, config.volts) for entity_id in meters.phase_ids),
        solar_kw=None if solar_kw is None else max(solar_kw, 0.0),
        house_kw=house_kw,
        battery_kw=battery_kw,
        battery_percent=_battery_percent(hass, config),
        outdoor_c=next((celsius for celsius in outdoor if celsius is not None), None),
    )


def read_reports(hass: HomeAssistant, config: HomeConfig) -> MeterReports:
    """Read how old the meters' readings are, and what else it takes to check them against each other."""
    meters, levels = config.meters, config.battery.level_ids if config.battery else ()

    def latest(*entity_ids: str) -> datetime | None:
        states = (state for state in map(hass.states.get, entity_ids) if state and to_number(state.state) is not None)
        return max((state.last_reported for state in states), default=None)

    phases = filter(None, map(hass.states.get, meters.phase_ids))
    return MeterReports(
        grid_at=latest(*meters.grid_ids, *meters.grid_export_ids),
        phases_at=tuple(map(latest, meters.phase_ids)),
        phases_repeat=any(state.last_reported > state.last_updated for state in phases),
        inverter_at=latest(*meters.solar_ids, *meters.battery_ids, *levels),
        house_is_metered=bool(_all_known(read_power_kw(hass.states.get(one)) for one in meters.house_ids)),
        has_solar=_has_solar(config),
        is_dark=bool(meters.solar_ids) and _is_dark(hass),
    )


def _is_dark(hass: HomeAssistant) -> bool:
    """Tell whether the sun is down. A location that doesn't fit the time zone was never set, and says nothing."""
    offset_hours = (dt_util.now().utcoffset() or timedelta(0)) / timedelta(hours=1)
    noon_hours = (offset_hours - hass.config.longitude / 15 + 12) % 24 - 12
    return abs(noon_hours) <= _FURTHEST_NOON_HOURS and not sun.is_up(hass)


def _all_known(readings: Iterable[float | None]) -> list[float]:
    listed = list(readings)
    known = [reading for reading in listed if reading is not None]
    return known if len(known) == len(listed) else []


def _has_solar(config: HomeConfig) -> bool:
    solar = config.solar
    return bool(config.meters.solar_ids or solar.provider_ids or solar.entity_ids or solar.production_ids)


def _has_battery(config: HomeConfig) -> bool:
    return bool(config.battery or config.meters.battery_ids)


def _balance_kw(
    hass: HomeAssistant, config: HomeConfig, grid_kw: float, solar_kw: float | None, battery_kw: float | None
) -> float | None:
    # Many inverters are unavailable all night.
    if (solar_kw is None and _has_solar(config) and sun.is_up(hass)) or (battery_kw is None and _has_battery(config)):
        return None
    return max(grid_kw + (solar_kw or 0.0) - (battery_kw or 0.0), 0.0)


def _amps(hass: HomeAssistant, entity_id: str, volts: float) -> float | None:
    """A phase's current without its sign: most meters give none, and a fuse minds neither."""
    if (state := hass.states.get(entity_id)) is None:
        return None
    value, factor = to_number(state.state), amps_per(unit_of(state.attributes), volts)
    return None if value is None or factor is None else abs(value * factor)


def _battery_percent(hass: HomeAssistant, config: HomeConfig) -> float | None:
    states = map(hass.states.get, config.battery.level_ids if config.battery else ())
    levels = _all_known(to_number(state.state) if state else None for state in states)
    # Some batteries report a little over 100 %; a value far outside is a fault code.
    if config.battery is None or not levels or not all(-5 <= level <= 105 for level in levels):
        return None
    return min(max(fmean(levels, config.battery.weights), 0.0), 100.0)


def statistic_ids(config: HomeConfig) -> frozenset[str]:
    """The statistics that the histories of the house, of its production and of the weather are made of."""
    meters = config.meters
    return frozenset().union(
        *(meters.grid_ids, meters.grid_export_ids, meters.solar_ids, meters.battery_ids, meters.house_ids),
        *(meters.energy_in_ids, meters.energy_out_ids, config.solar.production_ids),
        [config.outdoor_id] if config.outdoor_id else [],
    )


def house_history(config: HomeConfig, hourly: Hourly) -> History:
    """The whole house's kW in each hour: from its own sensor, else from energy meters, else from the power flows."""
    meters = config.meters
    options = []
    if meters.house_ids:
        options.append(hourly.total(meters.house_ids))
    if meters.energy_in_ids:
        energy_out_kw = np.nan_to_num(hourly.total_of_known(meters.energy_out_ids))
        used_kw = hourly.total_of_known(meters.energy_in_ids) - energy_out_kw
        options.append(np.where(hourly.missed((*meters.energy_in_ids, *meters.energy_out_ids)), np.nan, used_kw))
    solar_ids = meters.solar_ids or config.solar.production_ids
    solar_kw = hourly.total_of_known(solar_ids)
    solar_known = np.isfinite(solar_kw).any() or not _has_solar(config)
    if meters.grid_ids and solar_known and (meters.battery_ids or not _has_battery(config)):
        charging_kw = meters.battery_sign * hourly.total(meters.battery_ids)
        used_kw = grid_history(config, hourly).values + np.nan_to_num(solar_kw) - charging_kw
        options.append(np.where(hourly.missed((*meters.grid_ids, *solar_ids)), np.nan, used_kw))
    house_kw = np.full(hourly.slots.count, np.nan)
    for option in options:
        house_kw = np.where(np.isnan(house_kw), option, house_kw)
    return History(hourly.slots, house_kw)


def grid_history(config: HomeConfig, hourly: Hourly) -> History:
    """The kW imported in each hour, less those exported."""
    meters = config.meters
    grid_kw = meters.grid_sign * hourly.total(meters.grid_ids) - np.abs(hourly.total(meters.grid_export_ids))
    return History(hourly.slots, grid_kw if meters.grid_ids else np.full(hourly.slots.count, np.nan))


def production_history(config: HomeConfig, hourly: Hourly) -> History:
    """The kW produced in each hour."""
    return History(hourly.slots, hourly.total_of_known(config.solar.production_ids or config.meters.solar_ids))
