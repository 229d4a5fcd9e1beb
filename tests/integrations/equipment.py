"""What the tests of batteries and chargers share: loading a core integration, and faking a custom one."""

from homeassistant.components.select import SelectEntity
from homeassistant.config_entries import ConfigEntryState
from homeassistant.helpers.entity import Entity
from pytest_homeassistant_custom_component.common import MockConfigEntry

from ..devices import Button, Device, Dial, Relay
from .registry import Integration

ENABLED_BY_OWNER = {"battery_group_power_w", "capacity_maximum", "power_battery", "rated_energy", "total_pack_energy"}


class Core:
    """One of Home Assistant's own integrations, whose client library is mocked."""

    def __init__(self, house, monkeypatch, domain):
        self.house, self.hass, self.patch, self.domain = house, house.hass, monkeypatch.setattr, domain
        # These would look for real hardware.
        self.hass.config.components.update({"usb", "bluetooth", "bluetooth_adapters"})
        self.patch(Entity, "entity_registry_enabled_default", property(_is_enabled))

    def mock(self, name, value):
        self.patch(f"homeassistant.components.{self.domain}.{name}", value)

    async def load(self, platforms, data, **settings):
        self.mock("PLATFORMS", platforms.split())
        entry = MockConfigEntry(domain=self.domain, data=data, **settings)
        entry.add_to_hass(self.hass)
        await self.hass.config_entries.async_setup(entry.entry_id)
        await self.house.settle()
        assert entry.state is ConfigEntryState.LOADED, entry.reason


def _is_enabled(entity):
    is_usual = getattr(getattr(entity, "entity_description", None), "entity_registry_enabled_default", True)
    return is_usual or entity.translation_key in ENABLED_BY_OWNER


class Choice(Device, SelectEntity):
    async def async_select_option(self, option):
        self.take(option, "current_option")


class Fake:
    """A custom integration's entities, registered by their keys as it does. Their entity ids say nothing."""

    def __init__(self, house, platform, unique_id="serial_{}", *, translated=False):
        self.house, self.hass, self.integration = house, house.hass, Integration(house.hass, platform)
        self.unique_id, self.translated = unique_id, translated
        self.controls, self.calls, self.sensors = {}, {}, {}

    def _details(self, key, device):
        return {"device": device, "translation_key": key if self.translated else None}

    def _new_id(self, domain):
        return f"{domain}.entity_{len(self.hass.states.async_all())}"

    def sensor(self, key, value, unit=None, *, device="device", domain="sensor"):
        entity_id = self._new_id(domain)
        self.integration.register(entity_id, self.unique_id.format(key), **self._details(key, device))
        self.sensors[key] = lambda value: self.house.sense(entity_id, value, unit)
        self.sensors[key](value)
        return entity_id

    async def _add(self, key, kind, domain, device="device", **attributes):
        fake = kind(self._new_id(domain), **attributes)
        details = self._details(key, device)
        self.controls[key] = await self.integration.add(self.house, fake, self.unique_id.format(key), **details)

    async def select(self, key, *options, **place):
        await self._add(key, Choice, "select", **place, options=list(options), current_option=options[0])

    async def number(self, key, value, unit, span, step=1, **place):
        limits = {"native_min_value": span[0], "native_max_value": span[1], "native_step": step}
        await self._add(key, Dial, "number", **place, native_value=value, native_unit_of_measurement=unit, **limits)

    async def switch(self, key):
        await self._add(key, Relay, "switch")

    async def button(self, key):
        await self._add(key, Button, "button")

    def action(self, name, handler):
        async def call(call):
            handler(**call.data)

        self.hass.services.async_register(self.integration.platform, name, call)

    def settings(self):
        """What each control is set to, and what the actions have left."""
        states = {key: self.house.state(one.entity_id) for key, one in self.controls.items() if type(one) is not Button}
        return {key: float(s) if type(self.controls[key]) is Dial else s for key, s in states.items()} | self.calls
