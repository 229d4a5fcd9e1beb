"""The solar and wind forecasts of a home: the Energy dashboard's providers, and entities with timed lists."""

import asyncio
from collections.abc import Awaitable, Callable, Mapping, Sequence
from datetime import datetime, timedelta
from typing import Any

from homeassistant import const as ha_const
from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.const import STATE_UNAVAILABLE
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers import entity_registry as er
from homeassistant.loader import IntegrationNotLoaded, async_get_loaded_integration
from homeassistant.util import dt as dt_util

from ..forecast.timeline import Timeline, between, overlay
from .action_cache import CALL_TIMEOUT_SECONDS
from .config import SolarConfig
from .errors import ListTooLongError, SourceError
from .family import family_ids, family_states
from .points import PAIR_VALUE, describe, items_of, read_points, to_timeline
from .solar_shapes import UnknownUnitError, between_keys, read_forecast, to_kw
from .units import unit_of
from .values import MOST_ITEMS

_FORECAST_SOLAR_KEYS_ARE_STARTS_FROM = (2026, 11)
_LOOK_BACK = timedelta(days=3)
_LOOK_AHEAD = timedelta(days=17)

type _GetForecast = Callable[[HomeAssistant, str], Awaitable[Mapping[str, Any] | None]]


async def _async_provider(hass: HomeAssistant, domain: str) -> _GetForecast | None:
    """An integration's forecast for the Energy dashboard. It is there whether or not the dashboard is."""
    try:
        integration = async_get_loaded_integration(hass, domain)
        if not integration.platforms_exists(("energy",)):
            return None
        return getattr(await integration.async_get_platform("energy"), "async_get_solar_forecast", None)
    except IntegrationNotLoaded, ImportError:
        return None


async def async_provider_entries(hass: HomeAssistant) -> list[ConfigEntry]:
    """The config entries that can give a solar forecast."""
    entries = hass.config_entries.async_entries(include_ignore=False, include_disabled=False)
    return [entry for entry in entries if await _async_provider(hass, entry.domain)]


async def async_read_provider(hass: HomeAssistant, entry_id: str) -> Timeline:
    """One provider's forecast in kW."""
    if (entry := hass.config_entries.async_get_entry(entry_id)) is None:
        raise SourceError("source_provider_removed", entry_id)
    name = entry.title or entry.domain
    if entry.state is not ConfigEntryState.LOADED or not (get_forecast := await _async_provider(hass, entry.domain)):
        raise SourceError("source_unavailable", name)
    try:
        async with asyncio.timeout(CALL_TIMEOUT_SECONDS):
            forecast = await get_forecast(hass, entry_id) or {}
        return await hass.async_add_executor_job(_read_wh_hours, entry.domain, forecast.get("wh_hours"))
    # This runs another integration's code, which may raise anything.
    except Exception as error:
        raise SourceError("source_action_failed", name, reason=str(error) or type(error).__name__) from error


def _read_wh_hours(domain: str, wh_hours: object) -> Timeline:
    points = read_points(items_of(wh_hours), PAIR_VALUE, dt_util.get_default_time_zone())
    if domain == "forecast_solar":
        version = (ha_const.MAJOR_VERSION, ha_const.MINOR_VERSION)
        return between_keys(points, keys_are_ends=version < _FORECAST_SOLAR_KEYS_ARE_STARTS_FROM)
    return to_kw(to_timeline(points), "Wh")


async def async_read_entity(hass: HomeAssistant, entity_id: str, asked_unit: str | None) -> Timeline:
    """The forecast in kW that an entity and its other days' entities list, or else that of its integration."""
    if not (states := family_states(hass, entity_id)):
        raise SourceError("source_unavailable", entity_id)
    try:
        if forecast := await hass.async_add_executor_job(_read_states, states, asked_unit):
            return forecast
    except UnknownUnitError:
        raise SourceError("source_solar_unit", entity_id, unit=unit_of(states[0].attributes) or "–") from None
    except ListTooLongError:
        raise SourceError("source_too_long", entity_id, most=str(MOST_ITEMS)) from None
    if entry_id := await async_provider_of(hass, entity_id):
        return await async_read_provider(hass, entry_id)
    if states[0].state == STATE_UNAVAILABLE:
        raise SourceError("source_unavailable", entity_id)
    raise SourceError("source_unknown_forecast", entity_id, found=describe(states[0].attributes))


async def async_provider_of(hass: HomeAssistant, entity_id: str) -> str | None:
    """The id of the provider's config entry that an entity belongs to."""
    entity = er.async_get(hass).async_get(entity_id)
    return entity.config_entry_id if entity and await _async_provider(hass, entity.platform) else None


def _read_states(states: Sequence[State], asked_unit: str | None) -> Timeline:
    zone = dt_util.get_default_time_zone()
    forecast: Timeline = ()
    for state in states:
        today = state.last_updated.astimezone(zone).date()
        forecast = overlay(forecast, read_forecast(state.attributes, zone, today, asked_unit))
    return forecast


class SolarForecasts:
    """Each array's forecast. The last good one is kept through an outage."""

    def __init__(self, hass: HomeAssistant, config: SolarConfig) -> None:
        self._hass = hass
        self._config = config
        self._held: dict[str, Timeline] = {}
        self.fault: SourceError | None = None

    async def async_read(self, now: datetime) -> list[Timeline]:
        """One timeline in kW for each array that has a forecast."""
        self.fault = None
        sources = [*self._config.provider_ids, *self._one_entity_per_array()]
        for source in sources:
            try:
                await self._async_update(source, now)
            except SourceError as error:
                self.fault = self.fault or error
        held = (between(self._held.get(source, ()), now - _LOOK_BACK, now + _LOOK_AHEAD) for source in sources)
        return [forecast for forecast in held if forecast]

    async def _async_update(self, source: str, now: datetime) -> None:
        if source in self._config.provider_ids:
            forecast = await async_read_provider(self._hass, source)
            entry = self._hass.config_entries.async_get_entry(source)
            name = entry.title if entry else source
        else:
            forecast, name = await async_read_entity(self._hass, source, self._config.unit), source
        if forecast:
            # What has passed is kept, since a rolling forecast's last day is repeated beyond its end.
            earlier = between(self._held.get(source, ()), now - _LOOK_BACK, forecast[0].start)
            self._held[source] = overlay(between(forecast, now - _LOOK_BACK, now + _LOOK_AHEAD), earlier)
        # A forecast for today alone ends at sunset.
        if not forecast or forecast[-1].end < dt_util.start_of_local_day(dt_util.as_local(now)):
            raise SourceError("source_out_of_date", name)

    def _one_entity_per_array(self) -> list[str]:
        """Today's and tomorrow's sensors are one array, even if both were picked."""
        chosen: list[str] = []
        for entity_id in self._config.entity_ids:
            if not set(chosen) & set(family_ids(self._hass, entity_id)):
                chosen.append(entity_id)
        return chosen
