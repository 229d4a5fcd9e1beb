"""Whatever was written against a release keeps working. More may be offered, but nothing less."""

from pathlib import Path

from homeassistant.helpers import entity_registry as er
from homeassistant.util.yaml import load_yaml_dict

from custom_components import lowtide
from custom_components.lowtide import engine

from .home import entities, responses


def fields(value, path=""):
    """The path and the type of each value that is set."""
    if isinstance(value, dict):
        return {found for key, item in value.items() for found in fields(item, f"{path}.{key}")}
    if isinstance(value, list):
        return {(path, "list")} | {found for item in value for found in fields(item, f"{path}[]")}
    return {(path, "any")} | ({(path, type(value).__name__.replace("int", "float"))} if value is not None else set())


async def test_entities_keep_their_ids_their_units_and_their_states(house, release):
    registry, subentries = er.async_get(house.hass), house.entry.subentries
    for entity_id, was in release["entities"].items():
        domain, _, object_id = entity_id.partition(".")
        owner = was["unique_id"].partition("_")[0]
        registry.async_get_or_create(
            domain,
            "lowtide",
            was["unique_id"],
            suggested_object_id=object_id,
            config_entry=house.entry,
            config_subentry_id=owner if owner in subentries else None,
        )

    await house.set_up()

    now = entities(house)
    for entity_id, was in release["entities"].items():
        entity, same = now[entity_id], ("unique_id", "device_model", "device_class", "unit")
        assert [entity[key] for key in same] == [was[key] for key in same]
        assert entity["state"] not in (None, "unavailable"), entity_id
        assert set(was["attributes"]) <= set(entity["attributes"]), entity_id
        assert set(was["capabilities"].pop("options", ())) <= set(entity["capabilities"].get("options", ())), entity_id
        assert was["capabilities"].items() <= entity["capabilities"].items(), entity_id


async def test_responses_keep_their_fields(house, release):
    await house.set_up()

    assert fields(release["responses"]) - fields(await responses(house)) == set()


def test_actions_triggers_and_conditions_keep_their_fields_and_require_no_more(release):
    interface = release["interface"]

    assert set(interface.pop("engine")) <= set(engine.__all__)
    for kind, released in interface.items():
        described = load_yaml_dict(Path(lowtide.__file__).parent / f"{kind}.yaml")
        for name, was_required in released.items():
            offered = described[name].get("fields", {})
            assert was_required.keys() <= offered.keys()
            assert all(was_required.get(key) for key, field in offered.items() if field.get("required"))
