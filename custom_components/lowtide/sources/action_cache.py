"""Calls a price action no more often than its prices can change, and backs off when it fails."""

import asyncio
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, tzinfo

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from ..const import DOMAIN
from ..control.types.wall_clock import instant_of
from ..forecast.timeline import Timeline
from .errors import ListTooLongError, SourceError
from .points import DAY, to_timeline
from .price_actions import Action, Response, Target

CALL_TIMEOUT_SECONDS = 30
# Nord Pool's library tries four times for 8 s each, and waits 7 s in between.
_PRICE_CALL_TIMEOUT_SECONDS = 60
# While there are prices to plan on, a slower answer is left for the next plan.
PATIENCE_SECONDS = 5
# Just under the planning interval, so that each quarter-hour's plan asks again.
_ASK_AGAIN = timedelta(minutes=14)
_FIRST_PAUSE = timedelta(minutes=1)
_LONGEST_PAUSE = timedelta(minutes=59)
# No day-ahead auction publishes before noon.
_EARLIEST_PUBLICATION = time(12)


@dataclass(slots=True)
class _Answer:
    timeline: Timeline = ()
    due: datetime | None = None
    complete: bool = False
    failures: int = 0
    error: SourceError | None = None


def _reaches_past(answer: _Answer, now: datetime) -> bool:
    return any(interval.end > now for interval in answer.timeline)


class ActionCache:
    """The answers of one integration's action."""

    def __init__(self, hass: HomeAssistant, domain: str, action: Action, target: Target) -> None:
        self._hass = hass
        self._domain = domain
        self.action = action
        self.target = target
        self._answers: dict[date | None, _Answer] = {}
        self._asking: asyncio.Task[None] | None = None

    def retry_now(self) -> None:
        """End the pause after a failure, because a person is waiting."""
        for answer in self._answers.values():
            if answer.error:
                answer.due = None

    async def async_read(self, now: datetime) -> list[Timeline]:
        """The answers held, in the action's unit. Only a failure to get any for today is an error."""
        zone = self.action.market_zone or dt_util.get_default_time_zone()
        today = now.astimezone(zone).date()
        self._answers = {day: answer for day, answer in self._answers.items() if day is None or day >= today - DAY}
        current = self._answers.setdefault(None if self.action.keep_for else today, _Answer())
        if self._asking is None or self._asking.done():
            # As a task of its own, a call is not cut short with the plan that began it.
            work = self._async_ask(current, today, now, zone)
            self._asking = self._hass.async_create_background_task(work, f"{DOMAIN} asks {self._domain}")
        if not self._asking.done():
            await asyncio.wait([self._asking], timeout=PATIENCE_SECONDS)
        if not self._asking.done() and not _reaches_past(current, now):
            await asyncio.wait([self._asking])
        if current.error and not _reaches_past(current, now):
            raise current.error
        return [answer.timeline for answer in self._answers.values()]

    async def _async_ask(self, current: _Answer, today: date, now: datetime, zone: tzinfo) -> None:
        await self._async_refresh(current, today, now, zone)
        if not self.action.keep_for and current.timeline:
            await self._async_refresh(self._answers.setdefault(today + DAY, _Answer()), today + DAY, now, zone)
            # Yesterday only improves the estimates, so it gets one try.
            if today - DAY not in self._answers:
                await self._async_refresh(self._answers.setdefault(today - DAY, _Answer()), today - DAY, now, zone)

    async def _async_refresh(self, answer: _Answer, day: date, now: datetime, zone: tzinfo) -> None:
        if answer.complete or (answer.due and now < answer.due):
            return
        start, end = (instant_of(day + days * DAY, time.min, zone) for days in (0, 1))
        try:
            answer.timeline = await self._async_call(day) or answer.timeline
        except SourceError as error:
            answer.error = error
            answer.failures += 1
            pause = min(_FIRST_PAUSE * 2 ** min(answer.failures - 1, 6), _LONGEST_PAUSE)
            if start > now:
                # Several integrations raise for a day that isn't published yet.
                pause = min(max(pause, _ASK_AGAIN), 2 * _ASK_AGAIN)
        else:
            answer.error, answer.failures = None, 0
            pause = self.action.keep_for or _ASK_AGAIN
            answer.complete = not self.action.keep_for and bool(answer.timeline) and answer.timeline[-1].end >= end
        published = dt_util.as_utc(datetime.combine(day - DAY, _EARLIEST_PUBLICATION, zone))
        answer.due = max(now + pause, published)

    async def _async_call(self, day: date) -> Timeline:
        name = f"{self._domain}.{self.action.name}"
        try:
            async with asyncio.timeout(_PRICE_CALL_TIMEOUT_SECONDS):
                response = await self._hass.services.async_call(
                    self._domain,
                    self.action.name,
                    self.action.request(self.target, day),
                    blocking=True,
                    return_response=True,
                )
            return await self._hass.async_add_executor_job(self._read, response or {})
        except ListTooLongError:
            raise SourceError.too_long(name) from None
        # Some integrations let their library's errors through.
        except Exception as error:
            raise SourceError.failed(name, error) from error

    def _read(self, response: Response) -> Timeline:
        return to_timeline(self.action.read(response, self.target))
