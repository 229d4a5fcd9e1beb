import gc
import logging
from pathlib import Path

import pytest
from homeassistant.helpers.entity_component import DATA_INSTANCES
from hypothesis import HealthCheck, settings

# Imported first, so that the test plugin's package of the same name doesn't hide this one.
import custom_components.lowtide  # noqa: F401

from .house import House

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# A line for each of the recorder's queries would bury a failed test's report.
logging.getLogger("sqlalchemy.engine").setLevel(logging.WARNING)
logging.getLogger("homeassistant.components.recorder").setLevel(logging.INFO)


def pytest_collection_finish():
    """The test plugin collects garbage for each module, and need not walk all of Home Assistant's code to do so."""
    gc.freeze()


@pytest.fixture(scope="session")
def shared():
    """The folder of outside data and checks beside the project."""
    folder = Path(__file__).parents[2] / "shared"
    if not (folder / "problems").is_dir():
        pytest.skip("needs the outside data in ../shared, which is not part of the project")
    return folder


@pytest.fixture
async def house(hass, enable_custom_integrations, freezer, hass_storage, caplog):
    """A Berlin house at nine on a Monday. Lowtide must log no warning in it."""
    await hass.config.async_set_time_zone("Europe/Berlin")
    # Days pass in these tests, and the loop's debug mode would take most of the time.
    hass.loop.set_debug(False)
    house = House(hass, freezer, hass_storage)
    house.begin("09:00")
    yield house
    for entry in hass.config_entries.async_loaded_entries("lowtide"):
        await hass.config_entries.async_unload(entry.entry_id)
    for entity_id in hass.states.async_entity_ids("schedule"):
        await hass.data[DATA_INSTANCES]["schedule"].async_remove_entity(entity_id)
    complaints = [
        record.getMessage()
        for record in caplog.get_records("call")
        if record.levelno >= logging.WARNING
        and record.name not in ("homeassistant.loader", "asyncio")
        and (record.levelno >= logging.ERROR or "lowtide" in record.name + record.getMessage())
    ]
    assert len(complaints) == len(house.expected_complaints), complaints
    assert all(part in text for part, text in zip(house.expected_complaints, complaints, strict=True))
