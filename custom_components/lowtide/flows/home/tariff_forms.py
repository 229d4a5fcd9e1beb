"""The fields of the forms for special tariffs."""

from collections.abc import Iterable
from typing import Any

import probatio
from homeassistant.helpers import selector

from ..selectors import ClockSelector, choice
from .fields import entity_of, period_rows, price_of

_DAY_TYPES = ["sensor", "binary_sensor", "select", "input_select", "input_boolean", "input_text"]


def holidays() -> probatio.Schema:
    """The entity that knows the public holidays."""
    filters: Any = [{"domain": "calendar"}, {"domain": "binary_sensor", "integration": "workday"}]
    return probatio.Schema({probatio.Optional("entity"): selector.EntitySelector({"filter": filters})})


def change() -> probatio.Schema:
    """The first day of another tariff."""
    return probatio.Schema({probatio.Optional("date"): selector.DateSelector()})


def day_types(currency: str, states: Iterable[object]) -> probatio.Schema:
    """The entities with each day's type, and the prices of each type. `states` are those that the entity can have."""
    state: selector.Selector[Any] = selector.TextSelector()
    if options := list(map(str, states)):
        state = selector.SelectSelector({"options": options, "custom_value": True})
    return probatio.Schema(
        {
            probatio.Optional("entity"): entity_of(_DAY_TYPES),
            probatio.Optional("tomorrow_entity"): entity_of(_DAY_TYPES),
            probatio.Optional("day_start"): ClockSelector(),
            probatio.Optional("turns_at_midnight"): selector.BooleanSelector(),
            probatio.Optional("periods"): period_rows({"price": price_of(currency)}, first={"state": state}),
        }
    )


def events(currency: str) -> probatio.Schema:
    """The entities that announce events, each with what a kWh costs during them."""
    fields: Any = {
        "entity": {"required": True, "selector": entity_of(["calendar", "event", "sensor", "binary_sensor"])},
        "effect": {"required": True, "selector": choice("event_effect", ["instead", "added"])},
        "price": {"required": True, "selector": price_of(currency)},
    }
    rows = selector.ObjectSelector({"multiple": True, "translation_key": "events", "fields": fields})
    return probatio.Schema({probatio.Optional("events"): rows})
