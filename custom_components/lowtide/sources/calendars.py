"""The days and times that calendars and workday sensors announce."""

import asyncio
from collections.abc import Awaitable, Callable
from datetime import date, datetime, time, timedelta
from typing import Any

from homeassistant.const import STATE_UNAVAILABLE, Platform
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers import entity_registry as er
from homeassistant.util import dt as dt_util

from ..control.types.wall_clock import instant_of
from ..forecast.tariff import WEEKDAYS, Holidays
from .action_cache import CALL_TIMEOUT_SECONDS
from .errors import SourceError
from .events import Span, listed_spans
from .points import DAY

# Peaks are recalled for a billing month.
_DAYS_BACK, _DAYS_AHEAD = 35, 4
# A calendar may ask its server at each call. Just under the planning interval.
_KEEP_FOR = timedelta(minutes=14)
_WORKDAY = "workday"


class Announcements[T]:
    """What one entity announces. It is asked again when it changes, and its last answer bridges an outage."""

    def __init__(
        self,
        hass: HomeAssistant,
        entity_id: str,
        read: Callable[[HomeAssistant, State, datetime], Awaitable[T]],
        empty: T,
    ) -> None:
        self._hass = hass
        self._entity_id = entity_id
        self._read = read
        self._asked: tuple[State, datetime] | None = None
        self.held = empty
        self.fault: SourceError | None = None

    async def async_read(self, now: datetime) -> T:
        """Give the latest answer."""
        state = self._hass.states.get(self._entity_id)
        if state is None or state.state == STATE_UNAVAILABLE:
            self.fault, self._asked = SourceError("source_unavailable", self._entity_id), None
        elif self._asked is None or self._asked[0] is not state or abs(now - self._asked[1]) >= _KEEP_FOR:
            try:
                async with asyncio.timeout(CALL_TIMEOUT_SECONDS):
                    self.held, self.fault = await self._read(self._hass, state, now), None
            # Another integration's errors come through as they are.
            except Exception as error:  # noqa: BLE001
                self.fault = SourceError.failed(self._entity_id, error)
            self._asked = state, now
        return self.held


async def async_read_events(hass: HomeAssistant, state: State, now: datetime) -> list[Span]:
    """Read a calendar's coming events, or those that any other entity lists."""
    zone = dt_util.get_default_time_zone()
    if state.domain != Platform.CALENDAR:
        return await hass.async_add_executor_job(listed_spans, state.attributes, zone)
    events = await _async_calendar_events(hass, state.entity_id, now - DAY, now + _DAYS_AHEAD * DAY)
    return listed_spans({"events": events}, zone)


async def async_read_holidays(hass: HomeAssistant, state: State, now: datetime) -> Holidays:
    """Read the days on which a calendar has an all-day event, or on which a workday sensor has an unusual day off."""
    today, zone = dt_util.as_local(now).date(), dt_util.get_default_time_zone()
    days = [today + ahead * DAY for ahead in range(-_DAYS_BACK, _DAYS_AHEAD + 1)]
    if sensor := _workday_sensor(hass, state):
        return await _async_days_off(hass, sensor, days)
    start, end = (instant_of(day, time.min, zone) for day in (days[0], days[-1] + DAY))
    events = await _async_calendar_events(hass, state.entity_id, start, end)
    spans = [(dt_util.parse_date(event["start"]), dt_util.parse_date(event["end"])) for event in events]
    return frozenset(day for first, after in spans if first and after for day in days if first <= day < after)


def _workday_sensor(hass: HomeAssistant, state: State) -> State | None:
    """Workday's calendar lists the days that are not holidays, so its sensor is asked in its place."""
    if state.domain != Platform.CALENDAR:
        return state
    registry = er.async_get(hass)
    if (entity := registry.async_get(state.entity_id)) is None or entity.platform != _WORKDAY:
        return None
    sensor_id = registry.async_get_entity_id(Platform.BINARY_SENSOR, _WORKDAY, entity.unique_id)
    if (sensor := hass.states.get(sensor_id or "")) is None:
        raise SourceError("source_unavailable", sensor_id or state.entity_id)
    return sensor


async def _async_days_off(hass: HomeAssistant, sensor: State, days: list[date]) -> Holidays:
    attributes, days_off = sensor.attributes, set()
    usual = set(attributes.get("workdays", WEEKDAYS[:5])) - set(attributes.get("excludes", ()))
    # A sensor for tomorrow adds its offset to the date that it is asked about.
    offset = DAY * attributes.get("days_offset", 0)
    for day in (day for day in days if WEEKDAYS[day.weekday()] in usual):
        answer = await _async_ask(hass, _WORKDAY, "check_date", sensor.entity_id, check_date=str(day - offset))
        if not answer["workday"]:
            days_off.add(day)
    return frozenset(days_off)


async def _async_calendar_events(hass: HomeAssistant, entity_id: str, start: datetime, end: datetime) -> Any:
    span = {"start_date_time": dt_util.as_local(start), "end_date_time": dt_util.as_local(end)}
    return (await _async_ask(hass, Platform.CALENDAR, "get_events", entity_id, **span))["events"]


async def _async_ask(hass: HomeAssistant, domain: str, action: str, entity_id: str, **data: object) -> Any:
    response: Any = await hass.services.async_call(
        domain, action, {"entity_id": entity_id, **data}, blocking=True, return_response=True
    )
    return response[entity_id]
