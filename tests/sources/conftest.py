import pytest

from .helpers import NOW


@pytest.fixture
async def berlin(hass, freezer):
    """A Tuesday morning in Berlin, before tomorrow's prices are out."""
    await hass.config.async_set_time_zone("Europe/Berlin")
    freezer.move_to(NOW)
