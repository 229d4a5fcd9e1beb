"""Texts, icons and descriptions are complete, and keep the rules that hassfest checks."""

import json
import re
from pathlib import Path
from string import Formatter

import pytest
from homeassistant.helpers import entity_registry as er
from homeassistant.util.yaml import load_yaml_dict

from custom_components.lowtide.condition import CONDITIONS
from custom_components.lowtide.engine import ShortfallKind
from custom_components.lowtide.trigger import TRIGGERS

from .house import pump, room, tank, washer

LOWTIDE = Path(__file__).parents[1] / "custom_components" / "lowtide"
TRANSLATIONS = sorted((LOWTIDE / "translations").glob("*.json"))
ENGLISH = json.loads((LOWTIDE / "translations" / "en.json").read_bytes())
ICONS = json.loads((LOWTIDE / "icons.json").read_bytes())
MANIFEST = json.loads((LOWTIDE / "manifest.json").read_bytes())


def flat(texts, path=()):
    if not isinstance(texts, dict):
        return {path: texts}
    return {found: text for key, part in texts.items() for found, text in flat(part, (*path, key)).items()}


def placeholders(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name is not None}


@pytest.mark.parametrize("language", sorted({"de", "nl", *(path.stem for path in TRANSLATIONS)} - {"en"}))
def test_language_has_the_keys_and_placeholders_of_english(language):
    path = LOWTIDE / "translations" / f"{language}.json"
    found = {key: placeholders(text) for key, text in flat(json.loads(path.read_bytes())).items()}

    assert found == {key: placeholders(text) for key, text in flat(ENGLISH).items()}


@pytest.mark.parametrize("path", TRANSLATIONS, ids=lambda path: path.stem)
def test_texts_are_plain_and_trimmed(path):
    # HTML, an address, a core reference, and a quote that would turn a placeholder into plain text.
    forbidden = re.compile(r"<[a-z].*?>|https?://|www\.|\[%|'\{", re.IGNORECASE)

    for key, text in flat(json.loads(path.read_bytes())).items():
        assert text == text.strip() != "", key
        assert not forbidden.search(text), key
        assert all(name.isidentifier() for name in placeholders(text)), key
        assert all(re.fullmatch(r"[a-z0-9]+([_-][a-z0-9]+)*", part) for part in key), key
        if key[0] == "entity" and "state" in key[3:]:
            assert not placeholders(text), key


def test_each_described_field_of_a_form_has_a_label():
    keys = flat(ENGLISH).keys()

    assert [key for key in keys if "data_description" in key and (*key[:-2], "data", key[-1]) not in keys] == []


async def test_every_entity_has_its_name_and_its_icon(house):
    house.prices()
    house.sense("sensor.charge", 50, "%")
    await house.start(
        tank(device=None, legionella=True),
        room(device=None, temperature_sensor="sensor.room", comfort_schedule="schedule.comfort", setback_c=17),
        washer(device=None),
        pump(device=None),
        battery={"level": ["sensor.charge"], "capacity_kwh": 5},
    )
    entities = er.async_entries_for_config_entry(er.async_get(house.hass), house.entry.entry_id)

    named = {key[1:3] for key in flat(ENGLISH) if key[0] == "entity" and key[3:] == ("name",)}
    assert len(entities) > 40
    in_use = {(entity.domain, entity.translation_key) for entity in entities}
    # Some entities exist only in other homes than this one.
    sources = {path.stem: path.read_text() for path in LOWTIDE.glob("*.py")}
    sources["sensor"] = (LOWTIDE / "sensor" / "descriptions.py").read_text()
    in_use |= {(domain, key) for domain, key in named if f'key="{key}"' in sources.get(domain, "")}
    assert in_use - named == set()
    assert in_use - {key[1:3] for key in flat(ICONS) if key[0] == "entity" and key[3:] == ("default",)} == set()
    assert all(re.fullmatch(r"mdi:[a-z0-9-]+", icon) for icon in flat(ICONS).values())


@pytest.mark.parametrize("kind", ["service", "trigger", "condition"])
async def test_every_action_trigger_and_condition_has_its_description_texts_and_icon(house, kind):
    await house.start()
    actions = house.hass.services.async_services_for_domain("lowtide")
    offered = {"service": actions, "trigger": TRIGGERS, "condition": CONDITIONS}[kind]
    described, texts, icons = load_yaml_dict(LOWTIDE / f"{kind}s.yaml"), ENGLISH[f"{kind}s"], ICONS[f"{kind}s"]

    assert offered.keys() == described.keys() == texts.keys() == icons.keys()
    for name, description in described.items():
        fields = description.get("fields", {})
        assert {"name", "description"} <= texts[name].keys()
        assert icons[name].keys() == {kind}
        assert fields.keys() == {field for field, text in texts[name].get("fields", {}).items() if text["name"]}
        for field in fields.values():
            if choice := field["selector"].get("select"):
                assert ENGLISH["selector"][choice["translation_key"]]["options"].keys() == set(choice["options"])


def test_every_refusal_and_every_kind_of_shortfall_has_its_words():
    source = "\n".join(path.read_text() for path in LOWTIDE.rglob("*.py"))
    keys = set(re.findall(r'(?:RefusedError\(|_refusal\(|DOMAIN,\s+translation_key=)"(\w+)"', source))

    assert {"cycle_running", "no_headroom", "bad_problem"} <= keys <= {*ENGLISH["exceptions"], *ENGLISH["issues"]}
    assert {f"shortfall_{kind}" for kind in ShortfallKind if kind != "broken_rule"} <= ENGLISH["common"].keys()


def test_manifest_is_in_hassfests_order_and_names_the_integrations_that_the_code_imports():
    source = "\n".join(path.read_text() for path in LOWTIDE.rglob("*.py"))
    imported = set(re.findall(r"^\s*from homeassistant\.components(?:\.| import )(\w+)", source, re.MULTILINE))
    platforms = {path.stem for path in LOWTIDE.iterdir()}
    always_allowed = {"climate", "frontend", "homeassistant", "select", "water_heater", "weather", "websocket_api"}
    declared = {*MANIFEST.get("dependencies", ()), *MANIFEST.get("after_dependencies", ())}

    assert list(MANIFEST) == ["domain", "name", *sorted(MANIFEST.keys() - {"domain", "name"})]
    assert imported - platforms - always_allowed - declared == set()
