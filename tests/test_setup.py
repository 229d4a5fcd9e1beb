"""Setting a home up."""

from unittest.mock import patch

from homeassistant.config_entries import ConfigSubentry

from custom_components.lowtide.store import RunStore

from .house import pump


async def test_load_added_while_the_home_is_loading_is_not_lost(house):
    house.prices()
    read = RunStore.async_load

    async def read_slowly(store):
        if not house.entry.subentries:
            house.hass.config_entries.async_add_subentry(house.entry, ConfigSubentry(**pump(device=None)))
        return await read(store)

    with patch.object(RunStore, "async_load", read_slowly):
        await house.start()

    assert await house.runs("Pump")
