"""Refuses special tariffs that can't be right, by the field at fault."""

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from ...forecast.day_types import plain_type
from ...forecast.tariff import Holidays
from ...sources.calendars import Announcements, async_read_holidays
from ...sources.parts import Part, time_of_day
from .checks import FieldError, check_exists, check_rows


async def async_check_holidays(hass: HomeAssistant, part: Part) -> None:
    """The entity must answer."""
    if entity_id := part.get("entity"):
        reader = Announcements[Holidays](hass, entity_id, async_read_holidays, frozenset())
        await reader.async_read(dt_util.utcnow())
        if reader.fault:
            raise FieldError.of_source("entity", reader.fault)


def check_day_types(hass: HomeAssistant, part: Part) -> None:
    """The prices need the entity and the entity needs prices, for states that it can have."""
    rows = part.get("periods", ())
    if "entity" not in part:
        if rows or "tomorrow_entity" in part:
            raise FieldError("entity", "entity_needed")
        return
    check_exists(hass, part, "entity", "tomorrow_entity")
    if part["entity"] == part.get("tomorrow_entity"):
        raise FieldError("tomorrow_entity", "sensor_twice", source=part["entity"])
    if not rows:
        raise FieldError("periods", "periods_needed")
    try:
        time_of_day(part.get("day_start", "00:00"))
    except ValueError:
        raise FieldError("day_start", "period_unreadable") from None
    options = _possible_states(hass, part["entity"])
    for kind in dict.fromkeys(plain_type(row["state"]) for row in rows):
        if options and kind not in map(plain_type, options):
            raise FieldError("periods", "state_unknown", state=kind, states=", ".join(options))
        check_rows("periods", rows, lambda row, kind=kind: plain_type(row["state"]) == kind)  # type: ignore[misc]


def _possible_states(hass: HomeAssistant, entity_id: str) -> list[str]:
    """Empty if the entity doesn't say."""
    state = hass.states.get(entity_id)
    if state and state.domain in ("binary_sensor", "input_boolean"):
        return ["on", "off"]
    return list(map(str, state.attributes.get("options") or ())) if state else []


def check_events(hass: HomeAssistant, part: Part) -> None:
    """Each entity must exist, and have one price."""
    entity_ids = [row["entity"] for row in part.get("events", ())]
    check_exists(hass, {"events": entity_ids}, "events")
    if twice := next((one for one in entity_ids if entity_ids.count(one) > 1), None):
        raise FieldError("events", "sensor_twice", source=twice)
