"""The calendar of planned runs."""

from dataclasses import replace
from datetime import datetime
from typing import NamedTuple, override

from homeassistant.components.calendar import CalendarEntity, CalendarEntityDescription, CalendarEvent
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.util import dt as dt_util

from .api.trail_keeper import DATA_TRAILS
from .api.wording import common_text, reason_text
from .control.types.schedule import Run
from .control.types.wall_clock import DAY, MINUTE
from .entity import HomeEntity
from .runtime.coordinator import Coordinator, LowtideConfigEntry

PARALLEL_UPDATES = 0


class _Entry(NamedTuple):
    """A run of a load."""

    load_id: str
    name: str
    run: Run


async def async_setup_entry(
    hass: HomeAssistant, entry: LowtideConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Set up the calendar."""
    async_add_entities([PlanCalendar(entry.runtime_data)])


def _whole_minutes(run: Run) -> Run:
    """A run really starts some seconds late. A calendar trigger that saw both starts would fire twice."""
    start = run.start.replace(second=0, microsecond=0)
    return replace(run, start=start, end=max(run.end.replace(second=0, microsecond=0), start + MINUTE))


class PlanCalendar(HomeEntity, CalendarEntity):
    """One event for each run of each load. A run that is over stays for a day, for triggers with an offset."""

    def __init__(self, coordinator: Coordinator) -> None:
        super().__init__(coordinator, CalendarEntityDescription(key="plan"))
        self._under_way: dict[str, _Entry] = {}
        self._over: dict[str, _Entry] = {}

    def _planned(self, *, only_under_way: bool = False) -> list[_Entry]:
        context, subentries = self.coordinator.context(), self.coordinator.entry.subentries
        return [
            _Entry(key, subentries[key].title, run)
            for key, load in context.loads.items()
            if key in subentries
            for run in load.runs(context)
            if not only_under_way or (load.status.run and run.start <= context.now)
        ]

    @callback
    @override
    def _async_show_update(self) -> None:
        now, planned = dt_util.utcnow(), {entry.run.id for entry in self._planned()}
        trail = self.hass.data[DATA_TRAILS][self.coordinator.entry.entry_id]
        for run_id in self._under_way.keys() - planned:
            entry = self._under_way.pop(run_id)
            end = min(entry.run.end, now)
            energy_kwh, cost = trail.used(entry.load_id, entry.run.start, end)
            self._over[run_id] = entry._replace(run=replace(entry.run, end=end, energy_kwh=energy_kwh, cost=cost))
        for entry in self._planned(only_under_way=True):
            first = self._under_way.get(entry.run.id, entry)
            self._under_way[entry.run.id] = first._replace(run=replace(first.run, end=entry.run.end))
        self._over = {key: entry for key, entry in self._over.items() if now - entry.run.end < DAY}
        super()._async_show_update()

    def _event(self, entry: _Entry) -> CalendarEvent:
        name, run = entry.name, _whole_minutes(entry.run)
        parts = [reason_text(self.hass, run.reason), f"{run.energy_kwh:.{2 if run.energy_kwh < 0.1 else 1}f} kWh"]
        parts.append(f"{run.cost:.2f} {self.coordinator.sources.currency}")
        if run.price_estimated:
            parts.append(common_text(self.hass, "price_estimated"))
        start = dt_util.as_local(run.start)
        event = CalendarEvent(start=start, end=start, summary=name, description=" · ".join(parts), uid=run.id)
        # The constructor compares wall clocks, and would refuse a run from 02:45 to the repeated 02:15.
        event.end = dt_util.as_local(run.end)
        return event

    @property
    @override
    def event(self) -> CalendarEvent | None:
        first = min(self._planned(), key=lambda entry: entry.run.start, default=None)
        return self._event(first) if first else None

    @override
    async def async_get_events(
        self, hass: HomeAssistant, start_date: datetime, end_date: datetime
    ) -> list[CalendarEvent]:
        entries = self._over | {entry.run.id: entry for entry in self._planned()}
        return [
            self._event(entry)
            for entry in sorted(entries.values(), key=lambda entry: entry.run.start)
            if (run := _whole_minutes(entry.run)).start < end_date and start_date < run.end
        ]
