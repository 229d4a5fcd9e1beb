"""Narrows what entity pickers offer: only what fits, and nothing of Lowtide's own."""

from collections.abc import Callable, Sequence
from copy import copy
from typing import Any, override

import probatio
from homeassistant.core import HomeAssistant, State
from homeassistant.data_entry_flow import section
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers import selector

from ..const import DOMAIN


class Picker(selector.EntitySelector):
    """Offers the entities that pass a test. It accepts any of its domains, so that its step can say what is wrong."""

    def __init__(self, domains: Sequence[str], fits: Callable[[HomeAssistant, State], bool] | None) -> None:
        super().__init__({"domain": list(domains)})
        self.domains, self.fits = domains, fits


class _Narrowed(selector.EntitySelector):
    """Shows less than the picker that it stands for, and accepts the same."""

    def __init__(self, picker: selector.EntitySelector, offer: dict[str, list[str]]) -> None:
        super().__init__(picker.config)
        self._offer = offer

    @override
    def serialize(self) -> dict[str, Any]:
        return {"selector": {self.selector_type: {**self.config, **self._offer}}}


def narrowed(hass: HomeAssistant, schema: probatio.Schema) -> probatio.Schema:
    """Copy a form with each of its pickers narrowed, in its sections and lists too."""
    registry, homes = er.async_get(hass), hass.config_entries.async_entries(DOMAIN)
    own = {one.entity_id for home in homes for one in er.async_entries_for_config_entry(registry, home.entry_id)}

    def narrow(field: Any) -> Any:
        if isinstance(field, Picker) and field.fits:
            fitting = {state.entity_id for state in hass.states.async_all(field.domains) if field.fits(hass, state)}
            return _Narrowed(field, {"include_entities": sorted(fitting - own)})
        if isinstance(field, selector.EntitySelector):
            return _Narrowed(field, {"exclude_entities": sorted(own)})
        if isinstance(field, probatio.Schema):
            return probatio.Schema({key: narrow(one) for key, one in field.schema.items()})
        if isinstance(field, section):
            return section(narrow(field.schema), field.options)
        if isinstance(field, selector.ObjectSelector) and (columns := field.config.get("fields")):
            config = copy(field.config)
            config["fields"] = {key: one | {"selector": narrow(one["selector"])} for key, one in columns.items()}
            return selector.ObjectSelector(config)
        return field

    result: probatio.Schema = narrow(schema)
    return result
