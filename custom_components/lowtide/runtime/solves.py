"""Runs the engine off the event loop, in a way that can be stopped."""

import asyncio
import time
from collections.abc import Callable
from threading import Event

from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError

from ..const import DOMAIN
from ..engine import SolveCancelledError

# A last resort, for a very large home on a very slow machine.
TIME_LIMIT_S = 60

type Check = Callable[[], bool]


class Solves:
    """Runs one solve at a time. A thread can't be cancelled, so each solve is told when to give up."""

    def __init__(self, hass: HomeAssistant) -> None:
        self._hass = hass
        self._turn = asyncio.Lock()
        self._stops: set[Event] = set()

    async def async_run[T](self, work: Callable[[Check, Check], T]) -> T:
        """Call `work` in a thread, with checks for whether it is out of time and whether it is cancelled."""
        self._stops.add(stop := Event())
        try:
            async with self._turn:
                job = self._hass.async_add_executor_job(_run_in_time, work, stop)
                try:
                    # Unlike awaiting the job itself, this leaves it to be waited for after a cancellation.
                    await asyncio.wait([job])
                finally:
                    stop.set()
                    await asyncio.gather(job, return_exceptions=True)
                return job.result()
        except SolveCancelledError as error:
            raise HomeAssistantError(translation_domain=DOMAIN, translation_key="solve_stopped") from error
        finally:
            self._stops.discard(stop)

    @callback
    def cancel(self) -> None:
        """Tell the solve that runs, and those that wait, to give up."""
        for stop in self._stops:
            stop.set()

    async def async_stop(self) -> None:
        """End every solve, and return once none runs."""
        self.cancel()
        async with self._turn:
            pass


def _run_in_time[T](work: Callable[[Check, Check], T], stop: Event) -> T:
    """Count the solver's own time, so that a busy machine gets its plan later, and not a worse one."""
    deadline = time.thread_time() + TIME_LIMIT_S
    return work(lambda: time.thread_time() > deadline, stop.is_set)
