"""The solar and wind forecasts of a home: the Energy dashboard's providers, and entities with timed lists."""

import asyncio
from collections.abc import Awaitable, Callable, Mapping, Sequence
from datetime import datetime, timedelta
from typing import Any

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
from .points import DAY, read_points, to_timeline
from .solar_shapes import UnknownUnitError, read_forecast, read_forecast_solar, to_kw
from .tables import PAIR_VALUE, describe, items_of
from .units import unit_of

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
        wh_hours = forecast.get("wh_hours") or {}
        return await hass.async_add_executor_job(_read_wh_hours, entry.domain, wh_hours, dt_util.utcnow())
    except ListTooLongError:
        raise SourceError.too_long(name) from None
    # This runs another integration's code, which may raise anything.
    except Exception as error:
        raise SourceError.failed(name, error) from error


def _read_wh_hours(domain: str, wh_hours: Mapping[Any, Any], now: datetime) -> Timeline:
    # Solcast keeps two years of past days. ISO keys sort by their date, so these need not be parsed.
    first, last = str((now - _LOOK_BACK - DAY).date()), str((now + _LOOK_AHEAD + DAY).date())
    near = {key: wh for key, wh in dict(wh_hours).items() if first <= str(key) < last}
    points = read_points(items_of(near), PAIR_VALUE, dt_util.get_default_time_zone())
    return read_forecast_solar(points) if domain == "forecast_solar" else to_kw(to_timeline(points), "Wh")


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
        raise SourceError.too_long(entity_id) from None
    if entry_id := await async_provider_of(hass, entity_id):
        return await async_read_provider(hass, entry_id)
    if states[0].state == STATE_UNAVAILABLE:
        raise SourceError("source_unavailable", entity_id)
    found = await hass.async_add_executor_job(describe, states[0].attributes)
    raise SourceError("source_unknown_forecast", entity_id, found=found)


async def async_provider_of(hass: HomeAssistant, entity_id: str) -> str | None:
    """The id of the provider's config entry that an entity belongs to."""
    entity = er.async_get(hass).async_get(entity_id)
    return entity.config_entry_id if entity and await _async_provider(hass, entity.platform) else None


def _read_states(states: Sequence[State], asked_unit: str | None) -> Timeline:
    zone = dt_util.get_default_time_zone()
    forecast: Timeline = ()
    for state in states:
        forecast = overlay(forecast, read_forecast(state, zone, asked_unit))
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
        sources = [*self._config.provider_ids, *await self._async_one_entity_per_array()]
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

    async def _async_one_entity_per_array(self) -> list[str]:
        """Today's and tomorrow's sensors are one array, even if both were picked, and so are all of a provider's."""
        chosen: list[str] = []
        provider_ids = set(self._config.provider_ids)
        for entity_id in self._config.entity_ids:
            provider_id = await async_provider_of(self._hass, entity_id)
            if provider_id not in provider_ids and not set(chosen) & set(family_ids(self._hass, entity_id)):
                chosen.append(entity_id)
                provider_ids.update(filter(None, [provider_id]))
        return chosen
