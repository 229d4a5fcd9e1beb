"""Dates with a time: when a car leaves on a one-off trip."""

from dataclasses import dataclass
from datetime import datetime
from typing import override

from homeassistant.components.datetime import DateTimeEntity, DateTimeEntityDescription
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.util import dt as dt_util

from .control.loads.capabilities import Trips
from .entity import LoadDescription, PartEntity, async_add_platform
from .runtime.coordinator import LowtideConfigEntry

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class TripDescription(LoadDescription[Trips], DateTimeEntityDescription):
    """The time of a car's one-off trip."""


TRIP = TripDescription(key="trip", part_fn=lambda load: load.trips)


async def async_setup_entry(
    hass: HomeAssistant, entry: LowtideConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Set up the trips."""
    async_add_platform(entry.runtime_data, async_add_entities, loads=[TRIP], load_entity=TripTime)


class TripTime(PartEntity, DateTimeEntity):
    """Unknown while no trip is planned."""

    entity_description: TripDescription

    @property
    @override
    def native_value(self) -> datetime | None:
        trips: Trips = self.part
        return trips.trip_at

    @override
    async def async_set_value(self, value: datetime) -> None:
        with self.coordinator.request() as context:
            self.part.plan_trip(context, at=dt_util.as_utc(value))
