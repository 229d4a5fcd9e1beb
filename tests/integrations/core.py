"""Setting up one of Home Assistant's own integrations beside Lowtide."""

from homeassistant.config_entries import ConfigEntryState
from homeassistant.helpers import issue_registry as ir
from pytest_homeassistant_custom_component.common import MockConfigEntry


async def set_up_core(house, monkeypatch, domain, platform, *, listed_in="", **settings):
    """Load only the platform that Lowtide drives, and return its one entity's id."""
    monkeypatch.setattr(f"homeassistant.components.{domain}.PLATFORMS", [platform])
    if listed_in:
        monkeypatch.setattr(f"homeassistant.components.{domain}.{listed_in}.PLATFORMS", [platform])
    entry = MockConfigEntry(domain=domain, **settings)
    entry.add_to_hass(house.hass)
    await house.hass.config_entries.async_setup(entry.entry_id)
    await house.settle()
    assert entry.state is ConfigEntryState.LOADED, entry.reason
    (entity_id,) = house.hass.states.async_entity_ids(platform)
    return entity_id


async def add_through_form(house, kind, first, details=None):
    """Add a load as a person does, with the form's defaults, and return the last step's result."""
    flows = house.hass.config_entries.subentries
    form = await flows.async_init((house.entry.entry_id, kind), context={"source": "user"})
    form = await flows.async_configure(form["flow_id"], first)
    if form["step_id"] == "details":
        form = await flows.async_configure(form["flow_id"], details or {})
    await house.settle()
    return form


def repair_words(house):
    """Each of Lowtide's repairs, with the device's own words in it."""
    issues = (issue for issue in ir.async_get(house.hass).issues.values() if issue.domain == "lowtide")
    return {issue.translation_key: issue.translation_placeholders["error"] for issue in issues}
