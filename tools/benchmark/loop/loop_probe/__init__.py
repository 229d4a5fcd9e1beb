"""An integration that times Home Assistant's event loop from the inside."""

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

    # A task would wake one turn of the loop after its timer, and so count two turns as one hold.
    def beat(due: float, worked: float) -> None:
        longest_ms["late"] = max(longest_ms["late"], 1000 * (time.perf_counter() - due))
        longest_ms["worked"] = max(longest_ms["worked"], 1000 * (time.thread_time() - worked))
        hass.loop.call_later(BEAT_S, beat, time.perf_counter() + BEAT_S, time.thread_time())

    @callback
    def report(_: ServiceCall) -> ServiceResponse:
        answer: JsonObjectType = dict(longest_ms)
        longest_ms.update(late=0.0, worked=0.0)
        return answer

    beat(time.perf_counter(), time.thread_time())
    hass.services.async_register(DOMAIN, "report", report, supports_response=SupportsResponse.ONLY)
    return True
