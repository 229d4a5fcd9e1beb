"""The calendar of planned runs."""

from datetime import datetime
from typing import override

from homeassistant.components.calendar import CalendarEntity, CalendarEntityDescription, CalendarEvent
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.util import dt as dt_util

from .control.schedule import Run
from .coordinator import LowtideConfigEntry
from .entity import HomeEntity
from .wording import common_text, reason_text

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: LowtideConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Set up the calendar."""
    async_add_entities([PlanCalendar(entry.runtime_data, CalendarEntityDescription(key="plan"))])


class PlanCalendar(HomeEntity, CalendarEntity):
    """One event for each run of each load."""

    def _events(self) -> list[CalendarEvent]:
        moment, subentries = self.coordinator.moment(), self.coordinator.entry.subentries
        events = [
            CalendarEvent(
                start=dt_util.as_local(run.start),
                end=dt_util.as_local(run.end),
                summary=subentries[key].title,
                description=self._describe(run),
                uid=f"{key}-{run.start:%Y%m%dT%H%M}",
            )
            for key, load in moment.loads.items()
            if key in subentries
            for run in load.runs(moment)
        ]
        return sorted(events, key=lambda event: event.start_datetime_local.timestamp())

    def _describe(self, run: Run) -> str:
        parts = [reason_text(self.hass, run.reason), f"{run.energy_kwh:.1f} kWh"]
        parts.append(f"{run.cost:.2f} {self.coordinator.sources.currency}")
        if run.price_estimated:
            parts.append(common_text(self.hass, "price_estimated"))
        return " · ".join(parts)

    @property
    @override
    def event(self) -> CalendarEvent | None:
        return next(iter(self._events()), None)

    @override
    async def async_get_events(
        self, hass: HomeAssistant, start_date: datetime, end_date: datetime
    ) -> list[CalendarEvent]:
        return [
            event
            for event in self._events()
            if event.start_datetime_local < end_date and start_date < event.end_datetime_local
        ]
