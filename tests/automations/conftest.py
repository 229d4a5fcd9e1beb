import pytest
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util


@pytest.fixture
async def automate(house):
    """Load automations, and end them before the house is taken down."""

    async def set_up(*automations):
        assert await async_setup_component(house.hass, "automation", {"automation": list(automations)})
        await house.settle()
        assert {state.state for state in house.hass.states.async_all("automation")} == {"on"}

    yield set_up
    if house.hass.services.has_service("automation", "turn_off"):
        await house.hass.services.async_call("automation", "turn_off", {"entity_id": "all"}, blocking=True)


@pytest.fixture
def notes(house):
    """Each call of the action test.note, as its time and its data."""
    calls = []

    async def note(call):
        calls.append((dt_util.utcnow(), dict(call.data)))

    house.hass.services.async_register("test", "note", note)
    return calls
