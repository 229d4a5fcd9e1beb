"""An integration that moves an instance's clocks forward, so that days pass in minutes."""

import asyncio
import time
from importlib import import_module

from homeassistant.core import HomeAssistant, ServiceCall
from homeassistant.helpers.typing import ConfigType

DOMAIN = "hurry"
PROGRESS = f"{DOMAIN}.minutes_left"
STEP_S = 60
# A task that takes longer than any plan is taken to be one that never ends.
LONGEST_TASK_S = 60


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Offer an action that returns at once. A state counts down the minutes that are left."""
    loop_time, ahead_s = hass.loop.time, 0
    clock = import_module("time_machine").travel(time.time()).start()
    vars(hass.loop)["time"] = lambda: loop_time() + ahead_s

    async def async_run(minutes: int) -> None:
        nonlocal ahead_s
        # The caller's connection would time out under the first step.
        await asyncio.sleep(1)
        endless = asyncio.all_tasks()
        for left in reversed(range(minutes)):
            ahead_s += STEP_S
            clock.shift(STEP_S)
            await asyncio.sleep(0.002)
            while tasks := asyncio.all_tasks() - endless:
                endless |= (await asyncio.wait(tasks, timeout=LONGEST_TASK_S))[1]
            hass.states.async_set(PROGRESS, str(left))

    async def async_forward(call: ServiceCall) -> None:
        hass.states.async_set(PROGRESS, str(call.data["minutes"]))
        hass.async_create_background_task(async_run(call.data["minutes"]), DOMAIN)

    hass.services.async_register(DOMAIN, "forward", async_forward)
    return True
