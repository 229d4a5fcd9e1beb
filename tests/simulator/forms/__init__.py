"""An integration with one flow of each kind, for the client to drive."""


async def async_setup_entry(hass, entry):
    return True
