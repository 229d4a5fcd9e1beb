"""Dates with a time: the end of an absence, a full tank for guests, and a car's one-off trip."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from typing import Any, override

from homeassistant.components.datetime import DateTimeEntity, DateTimeEntityDescription
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.util import dt as dt_util

from .control.loads.capabilities import Guests, Trips
from .control.loads.load import ControlContext
from .entity import HomeEntity, LoadDescription, PartEntity, async_add_platform
from .runtime.coordinator import LowtideConfigEntry

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class RequestDescription[PartT](LoadDescription[PartT], DateTimeEntityDescription):
    """The time of a one-off request to a load."""

    value_fn: Callable[[PartT], datetime | None]
    set_fn: Callable[[PartT, ControlContext, datetime], None]


REQUESTS: tuple[RequestDescription[Any], ...] = (
    RequestDescription[Trips](
        key="trip",
        part_fn=lambda load: load.trips,
        value_fn=lambda trips: trips.trip_at,
        set_fn=lambda trips, context, at: trips.plan_trip(context, at=at),
    ),
    RequestDescription[Guests](
        key="more_hot_water_by",
        part_fn=lambda load: load.guests,
        value_fn=lambda tank: tank.full_by,
        set_fn=lambda tank, context, at: tank.set_full_by(context, at),
    ),
)


async def async_setup_entry(
    hass: HomeAssistant, entry: LowtideConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Set up the dates."""
    away = AwayUntil(entry.runtime_data, DateTimeEntityDescription(key="away_until"))
    async_add_platform(entry.runtime_data, async_add_entities, home=[away], loads=REQUESTS, load_entity=Request)


class AwayUntil(HomeEntity, DateTimeEntity):
    """Unknown while people are at home."""

    @property
    @override
    def native_value(self) -> datetime | None:
        return self.coordinator.control.away_until

    @override
    async def async_set_value(self, value: datetime) -> None:
        with self.coordinator.request() as context:
            self.coordinator.control.set_away_until(dt_util.as_utc(value), context.now)


class Request(PartEntity, DateTimeEntity):
    """Unknown while nothing is asked for."""

    entity_description: RequestDescription[Any]

    @property
    @override
    def native_value(self) -> datetime | None:
        return self.entity_description.value_fn(self.part)

    @override
    async def async_set_value(self, value: datetime) -> None:
        with self.coordinator.request() as context:
            self.entity_description.set_fn(self.part, context, dt_util.as_utc(value))
