"""An integration that times Home Assistant's event loop from the inside."""

import asyncio
import time

from homeassistant.core import HomeAssistant, ServiceCall, ServiceResponse, SupportsResponse, callback
from homeassistant.helpers.typing import ConfigType
from homeassistant.util.json import JsonObjectType

DOMAIN = "loop_probe"
BEAT_S = 0.001


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Start a heartbeat, and offer an action that gives its worst beat since the last call.

    `worked` is the loop's own processor time between two beats. `late` also has its waits for other threads.
    """
    longest_ms = {"late": 0.0, "worked": 0.0}

    async def beat() -> None:
        while True:
            due, worked = time.perf_counter() + BEAT_S, time.thread_time()
            await asyncio.sleep(BEAT_S)
            longest_ms["late"] = max(longest_ms["late"], 1000 * (time.perf_counter() - due))
            longest_ms["worked"] = max(longest_ms["worked"], 1000 * (time.thread_time() - worked))

    @callback
    def report(_: ServiceCall) -> ServiceResponse:
        answer: JsonObjectType = dict(longest_ms)
        longest_ms.update(late=0.0, worked=0.0)
        return answer

    hass.async_create_background_task(beat(), DOMAIN)
    hass.services.async_register(DOMAIN, "report", report, supports_response=SupportsResponse.ONLY)
    return True
