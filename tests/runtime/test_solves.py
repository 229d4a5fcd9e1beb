"""A solve has a time limit, waits its turn, and outlives neither an unload nor a stop."""

import asyncio
import threading
from unittest.mock import patch

import pytest
from homeassistant.exceptions import HomeAssistantError

from custom_components.lowtide.engine import SolveCancelledError, solve

from ..house import pump
from ..released.home import CALLS


class EndlessSolver:
    """Stands in for a problem that takes longer than anyone waits."""

    def __init__(self):
        self.running = self.most_at_once = 0
        self.has_begun, self.may_end = threading.Event(), threading.Event()

    def __call__(self, problem, method, *, cancelled, **more):
        self.running += 1
        self.most_at_once = max(self.most_at_once, self.running)
        self.has_begun.set()
        try:
            while not self.may_end.wait(0.002):
                if cancelled():
                    raise SolveCancelledError
            return solve(problem, method)
        finally:
            self.running -= 1


@pytest.fixture
async def solver(house):
    house.prices()
    await house.start(pump(device=None))
    solver = EndlessSolver()
    with (
        patch("custom_components.lowtide.services.solve", solver),
        patch("custom_components.lowtide.control.planning.request.solve", solver),
    ):
        yield solver
        solver.may_end.set()


async def begin(house, solver, action):
    call = house.hass.services.async_call("lowtide", action, CALLS[action], blocking=True, return_response=True)
    task = asyncio.create_task(call)
    await house.hass.async_add_executor_job(solver.has_begun.wait)
    return task


async def test_problem_that_takes_too_long_gets_a_clear_error(house):
    await house.start()

    with (
        patch("custom_components.lowtide.runtime.solves.TIME_LIMIT_S", -1),
        pytest.raises(HomeAssistantError, match="wasn't solved within"),
    ):
        await house.hass.services.async_call("lowtide", "solve", CALLS["solve"], blocking=True, return_response=True)


async def test_calls_take_turns(house, solver):
    calls = [await begin(house, solver, "solve") for _ in range(3)]

    solver.may_end.set()

    assert [plan["power_kw"]["washer"] for plan in await asyncio.gather(*calls)] == [[0, 2, 0]] * 3
    assert solver.most_at_once == 1


@pytest.mark.parametrize("end", ["unload", "stop"])
@pytest.mark.parametrize("action", ["solve", "replan"])
async def test_no_solve_runs_or_waits_once_lowtide_has_ended(house, solver, action, end):
    calls = [await begin(house, solver, action) for _ in range(2)]

    await (house.hass.config_entries.async_unload(house.entry.entry_id) if end == "unload" else house.hass.async_stop())

    assert solver.running == 0
    for call in calls:
        with pytest.raises(HomeAssistantError, match="was stopped"):
            await call


async def test_solve_ends_with_a_caller_that_gives_up(house, solver):
    call = await begin(house, solver, "solve")

    call.cancel()
    await asyncio.wait([call])

    assert solver.running == 0
