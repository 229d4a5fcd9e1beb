"""Finds the entities that have coming import prices, so that the set-up can offer them."""

from collections.abc import Sequence
from contextlib import suppress

from homeassistant.core import HomeAssistant, State
from homeassistant.helpers import entity_registry as er
from homeassistant.util import dt as dt_util

from ..const import DOMAIN
from .errors import ListTooLongError
from .family import family_ids
from .price_actions import ACTIONS
from .price_lists import EXPORT_NAME, Sheet
from .price_shapes import read_prices
from .units import price_unit

_MOST_FOUND = 12
_UNITLESS_LISTS = {"rates", "prices", "slot_1"}
# Words in a unique id that set a second series of one device apart.
_OTHER_SERIES = ("all_in", "quarter", "pt_spot")


async def async_find_prices(hass: HomeAssistant, chosen_id: str | None = None) -> list[str]:
    """One entity for each series of prices, beginning with the one that is chosen already."""
    registry = er.async_get(hass)
    priced = await hass.async_add_executor_job(_import_prices, hass.states.async_all(("sensor", "event")))
    candidates = [
        state
        for state in priced
        if (entity := registry.async_get(state.entity_id)) is None or entity.platform != DOMAIN
    ]
    found: list[str] = []
    for entity_id in await hass.async_add_executor_job(_with_lists, candidates):
        if not set(found) & set(family_ids(hass, entity_id)):
            found.append(entity_id)

    entities = [entity for state in candidates if (entity := registry.async_get(state.entity_id))]
    entries_with_lists = {entity.config_entry_id for entity in entities if entity.entity_id in found}
    by_series: dict[tuple[object, ...], str] = {}
    # All the sensors of an area or a home lead to the same prices, so offer the one for the price now.
    for entity in sorted(entities, key=lambda entity: "current" not in str(entity.unique_id)):
        action = ACTIONS.get(entity.platform)
        if (
            action
            and hass.services.has_service(entity.platform, action.name)
            and entity.config_entry_id not in entries_with_lists
        ):
            variant = (word in str(entity.unique_id) for word in _OTHER_SERIES)
            by_series.setdefault((entity.config_entry_id, entity.device_id, *variant), entity.entity_id)
    chosen = family_ids(hass, chosen_id) if chosen_id else []
    return [*chosen[:1], *(one for one in (*by_series.values(), *found) if one not in chosen)][:_MOST_FOUND]


def _import_prices(states: Sequence[State]) -> list[State]:
    return [
        state
        for state in states
        if (price_unit(state.attributes) or state.attributes.keys() & _UNITLESS_LISTS)
        and not EXPORT_NAME.search(state.entity_id)
        # Octopus lists gas rates just as it does electricity's.
        if "gas" not in state.object_id.split("_")
    ]


def _with_lists(states: Sequence[State]) -> list[str]:
    now = dt_util.now()
    listed = []
    for state in states:
        with suppress(ListTooLongError):
            found = read_prices(
                Sheet(state.attributes, dt_util.get_default_time_zone(), now.date(), name=state.object_id)
            )
            if found and (found.unit or price_unit(state.attributes) or "rates" in state.attributes):
                listed.append(state.entity_id)
    return sorted(listed)
