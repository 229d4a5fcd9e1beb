"""The calendar of planned runs."""

from dataclasses import replace
from datetime import datetime
from typing import override

from homeassistant.components.calendar import CalendarEntity, CalendarEntityDescription, CalendarEvent
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.util import dt as dt_util

from .api.wording import common_text, reason_text
from .control.types.schedule import Run
from .control.types.wall_clock import DAY, MINUTE
from .entity import HomeEntity
from .runtime.coordinator import Coordinator, LowtideConfigEntry

PARALLEL_UPDATES = 0

type _Runs = list[tuple[str, Run]]
"""Each with its load's name."""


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
        self._under_way: dict[str, tuple[str, Run]] = {}
        self._over: dict[str, tuple[str, Run]] = {}

    def _planned(self, *, only_under_way: bool = False) -> _Runs:
        context, subentries = self.coordinator.context(), self.coordinator.entry.subentries
        return [
            (subentries[key].title, run)
            for key, load in context.loads.items()
            if key in subentries
            for run in load.runs(context)
            if not only_under_way or (load.status.run and run.start <= context.now)
        ]

    @callback
    @override
    def _async_show_update(self) -> None:
        now, planned = dt_util.utcnow(), {run.id for _, run in self._planned()}
        for run_id in self._under_way.keys() - planned:
            name, run = self._under_way.pop(run_id)
            self._over[run_id] = name, _whole_minutes(replace(run, end=min(run.end, now)))
        for name, run in self._planned(only_under_way=True):
            # Later plans have only what is left of the run's energy and cost.
            _, first = self._under_way.get(run.id, (name, run))
            self._under_way[run.id] = name, _whole_minutes(replace(first, end=run.end))
        self._over = {key: (name, run) for key, (name, run) in self._over.items() if now - run.end < DAY}
        super()._async_show_update()

    def _event(self, name: str, run: Run) -> CalendarEvent:
        parts = [reason_text(self.hass, run.reason), f"{run.energy_kwh:.1f} kWh"]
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
        first = min(self._planned(), key=lambda named: named[1].start, default=None)
        return self._event(first[0], _whole_minutes(first[1])) if first else None

    @override
    async def async_get_events(
        self, hass: HomeAssistant, start_date: datetime, end_date: datetime
    ) -> list[CalendarEvent]:
        runs = self._over | {run.id: (name, _whole_minutes(run)) for name, run in self._planned()}
        return [
            self._event(name, run)
            for name, run in sorted(runs.values(), key=lambda named: named[1].start)
            if run.start < end_date and start_date < run.end
        ]
