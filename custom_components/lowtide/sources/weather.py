"""The temperatures that a weather entity forecasts."""

import asyncio
from collections.abc import Iterator, Mapping
from datetime import datetime, time, timedelta
from typing import Any

from homeassistant.components.weather.const import WeatherEntityFeature
from homeassistant.const import ATTR_SUPPORTED_FEATURES, STATE_UNAVAILABLE
from homeassistant.core import HomeAssistant, State
from homeassistant.util import dt as dt_util

from .action_cache import CALL_TIMEOUT_SECONDS
from .errors import SourceError
from .units import to_celsius
from .values import instants, to_datetime

_KINDS = {
    "hourly": WeatherEntityFeature.FORECAST_HOURLY,
    "twice_daily": WeatherEntityFeature.FORECAST_TWICE_DAILY,
    "daily": WeatherEntityFeature.FORECAST_DAILY,
}
_KEEP_FOR = timedelta(minutes=29)
_PAUSE_AFTER_FAILURE = timedelta(minutes=14)
_COLDEST, _WARMEST = time(6), time(15)
_MOST_ITEMS = 500


class WeatherForecast:
    """A weather entity's finest forecast, asked for twice an hour. The last good one is kept through an outage."""

    def __init__(self, hass: HomeAssistant, entity_id: str) -> None:
        self._hass = hass
        self._entity_id = entity_id
        self._points: list[tuple[datetime, float]] = []
        self._due: datetime | None = None
        self.fault: SourceError | None = None

    async def async_read(self, now: datetime) -> list[tuple[datetime, float]]:
        """Instants and their °C, in order."""
        state = self._hass.states.get(self._entity_id)
        if state is None or state.state == STATE_UNAVAILABLE:
            self.fault, self._due = SourceError("source_unavailable", self._entity_id), None
        elif self._due is None or now >= self._due:
            try:
                self._points = await self._async_fetch(state) or self._points
            # The provider's own errors come through as they are.
            except Exception as error:  # noqa: BLE001
                self.fault = SourceError.failed(self._entity_id, error)
                self._due = now + _PAUSE_AFTER_FAILURE
            else:
                self.fault, self._due = None, now + _KEEP_FOR
        return self._points

    async def _async_fetch(self, state: State) -> list[tuple[datetime, float]]:
        """Take the finest forecast that works. Some providers offer an hourly one only to those who pay."""
        failure: Exception | None = None
        for kind, feature in _KINDS.items():
            if state.attributes.get(ATTR_SUPPORTED_FEATURES, 0) & feature:
                try:
                    if points := await self._async_fetch_kind(state, kind):
                        return points
                except Exception as error:  # noqa: BLE001
                    failure = failure or error
        if failure:
            raise failure
        return []

    async def _async_fetch_kind(self, state: State, kind: str) -> list[tuple[datetime, float]]:
        async with asyncio.timeout(CALL_TIMEOUT_SECONDS):
            response: Any = await self._hass.services.async_call(
                "weather",
                "get_forecasts",
                {"entity_id": self._entity_id, "type": kind},
                blocking=True,
                return_response=True,
            )
        unit = state.attributes.get("temperature_unit")
        points = {
            instant: celsius
            for item in response[self._entity_id]["forecast"][:_MOST_ITEMS]
            for instant, raw in _temperatures(kind, item)
            if (celsius := to_celsius(self._hass, raw, unit)) is not None
        }
        return sorted(points.items())


def _temperatures(kind: str, item: Mapping[str, Any]) -> Iterator[tuple[datetime, object]]:
    """An item's temperatures. A day's high and low are put at the hours at which they usually come."""
    zone = dt_util.get_default_time_zone()
    if not (moment := to_datetime(item.get("datetime"))) or not (starts := instants(moment, zone)):
        return
    # Some providers name a day by its midnight in UTC, which in America is the evening before.
    local = starts[0] if kind == "daily" and starts[0].time() == time.min else starts[0].astimezone(zone)

    def at(clock: time, days_later: int = 0) -> datetime:
        return dt_util.as_utc(datetime.combine(local.date() + timedelta(days=days_later), clock, zone))

    if kind == "hourly":
        yield starts[0], item.get("temperature")
    elif kind == "twice_daily" and item.get("is_daytime") is False:
        low = item.get("templow")
        yield at(_COLDEST, local.hour >= 12), item.get("temperature") if low is None else low
    else:
        yield at(_WARMEST), item.get("temperature")
        if kind == "daily":
            yield at(_COLDEST), item.get("templow")
