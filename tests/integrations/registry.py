"""Registry entries as an integration would make them, for fakes that stand in for its entities."""

from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from pytest_homeassistant_custom_component.common import MockConfigEntry


class Integration:
    """One config entry of an integration that is not loaded."""

    def __init__(self, hass, platform):
        self.hass, self.platform = hass, platform
        self.entry = MockConfigEntry(domain=platform)
        self.entry.add_to_hass(hass)

    def device(self, name="device", **details):
        return dr.async_get(self.hass).async_get_or_create(
            config_entry_id=self.entry.entry_id, identifiers={(self.platform, name)}, **details
        )

    def register(self, entity_id, unique_id=None, *, device="device", **details):
        """Call this before a state with that id exists."""
        domain, _, object_id = entity_id.partition(".")
        return er.async_get(self.hass).async_get_or_create(
            domain,
            self.platform,
            unique_id or entity_id,
            suggested_object_id=object_id,
            config_entry=self.entry,
            device_id=self.device(device).id if device else None,
            **details,
        )

    async def add(self, house, fake, unique_id=None, **details):
        """Add a fake entity that is registered as this integration's."""
        entity_id = fake.entity_id
        await house.add(fake.without_unique_id())
        state = self.hass.states.get(entity_id)
        self.hass.states.async_remove(entity_id)
        assert self.register(entity_id, unique_id, **details).entity_id == entity_id
        self.hass.states.async_set(entity_id, state.state, state.attributes)
        return fake
