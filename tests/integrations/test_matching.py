"""Profiles find their entities through the registries."""

from types import SimpleNamespace

from homeassistant.helpers import entity_registry as er

from custom_components.lowtide.devices.profiles.matching import Match, Registered, Role, Scope

from ..devices import Relay
from .registry import Integration

POWER = Role("sensor", "power")


async def test_first_profile_that_fits_is_taken_whatever_the_entity_is_called(house):
    acme = Integration(house.hass, "acme")
    acme.device(model="Wall 22")
    await acme.add(house, Relay("switch.other_brand_pause"), "1_charge", translation_key="charge")
    acme.register("sensor.a", translation_key="power")
    matches = [
        Match("other_brand"),
        Match("acme", Role("switch", "pause")),
        Match("acme", Role("switch", unique_id="_pause$")),
        Match("acme", requires=(Role("number"),)),
        Match("acme", model="^Floor"),
        Match(("zenith", "acme"), Role("switch", ("run", "charge"), "_charge$"), (POWER,), model="^Wall"),
        Match("acme"),
    ]

    entity = Registered.of_entity(house.hass, "switch.other_brand_pause")

    assert entity.profile(SimpleNamespace(match=match) for match in matches).match is matches[-2]
    assert Registered.of_entity(house.hass, "switch.unregistered") is None


async def test_sibling_is_looked_for_no_further_than_its_scope_and_the_nearest_wins(hass):
    acme, second = Integration(hass, "acme"), Integration(hass, "acme")
    acme.register("switch.left", device="left")
    entity = Registered.of_entity(hass, "switch.left")

    def found():
        return [entity.find(Role("sensor", "power", scope=scope)) for scope in Scope]

    Integration(hass, "zenith").register("sensor.foreign", translation_key="power")
    assert found() == [None, None, None]
    second.register("sensor.far", translation_key="power")
    assert found() == [None, None, "sensor.far"]
    acme.register("sensor.right", device="right", translation_key="power")
    assert found() == [None, "sensor.right", "sensor.right"]
    acme.register("sensor.left", device="left", translation_key="power")
    assert found() == ["sensor.left"] * 3


async def test_disabled_sibling_is_listed_but_not_used_and_no_neighbour_stands_in(hass):
    acme = Integration(hass, "acme")
    acme.register("switch.left", device="left")
    acme.register("sensor.left", device="left", translation_key="power", disabled_by=er.RegistryEntryDisabler.USER)
    acme.register("sensor.right", device="right", translation_key="power")
    role = Role("sensor", "power", scope=Scope.ENTRY)

    entity = Registered.of_device(hass, acme.device("left").id)[0]

    assert (entity.find(role), [entry.entity_id for entry in entity.find_all(role)]) == (None, ["sensor.left"])
