"""One home at run time: its control loop, and what ties that to the planner, the store and the entities."""

import asyncio
from collections.abc import Callable, Coroutine, Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import EVENT_CORE_CONFIG_UPDATE
from homeassistant.core import CALLBACK_TYPE, CoreState, Event, EventStateChangedData, HassJob, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.helpers.event import async_call_later, async_track_state_change_event, async_track_utc_time_change
from homeassistant.util import dt as dt_util
from homeassistant.util.signal_type import SignalTypeFormat

from ..const import DOMAIN, LOGGER
from ..control.home import HomeControl
from ..control.loads.load import ControlContext
from ..control.types.clock import Timer, shift_timers
from ..control.types.codec import decode
from ..control.types.reasons import Fault, FaultKind, RefusedError
from ..sources import HomeConfig, HomeSources
from .dispatcher import Dispatcher
from .history_import import HistoryImport
from .issues import Issues
from .planner import Planner
from .reader import Reader
from .settings import load_spec, structure
from .store import RunStore

type LowtideConfigEntry = ConfigEntry[Coordinator]

SIGNAL_UPDATED: SignalTypeFormat[()] = SignalTypeFormat("lowtide_updated_{}")
TICK_SECONDS = 5
ALERT_TICK_SECONDS = 1
SAVE_DELAY_SECONDS = 1
GIVE_UP_AFTER = timedelta(minutes=1)


class Coordinator:
    """Runs the control code after each change of a reading and on a timer. It never waits for the planner."""

    _failing_since: Timer | None = None

    def __init__(
        self,
        hass: HomeAssistant,
        entry: LowtideConfigEntry,
        config: HomeConfig,
        control: HomeControl,
        store: RunStore,
        restart: Callable[[Coordinator], Coroutine[Any, Any, None]],
    ) -> None:
        self.hass = hass
        self.entry = entry
        self.config = config
        self.control = control
        self.sources = HomeSources(hass, config, entry.entry_id)
        self._reader = Reader(hass, control.spec, config, self.sources)
        self.planner = Planner(hass, entry, control, self.sources, self._reader, self._step)
        self._history_import = HistoryImport(hass, entry, config, control)
        self._store = store
        self._dispatcher = Dispatcher(hass, entry, control, self._async_save)
        self._issues = Issues(hass, entry)
        self._entity_ids = config.entity_ids.union(*(load.config.entity_ids for load in control.loads.values()))
        self._seen: set[str] = set()
        self.structure = structure(entry)
        self._restart = restart
        self._load_data = {key: load.data for key, load in entry.subentries.items()}
        self._home_data = (entry.data, entry.options)
        self._unsubscribe: list[CALLBACK_TYPE] = []
        self._stop_watching_forecasts: CALLBACK_TYPE | None = None
        self._cancel_alert_tick: CALLBACK_TYPE | None = None
        self._next_step: asyncio.Handle | None = None
        self._forecast_entities: frozenset[str] = frozenset()
        self._shown: tuple[Any, ...] = ()
        self._shown_at: datetime | None = None
        self._stop_ticking: CALLBACK_TYPE | None = None
        self._cannot_show = False
        self._running = False
        self._reloading = False

    async def async_start(self) -> None:
        """Begin to control."""
        hass = self.hass
        self._unsubscribe = [self.entry.add_update_listener(self._async_on_entry_update)]
        await self._reader.async_read_schedules()
        self._running = True
        self._unsubscribe += [
            async_track_state_change_event(hass, self._entity_ids, self._on_state),
            hass.bus.async_listen(EVENT_CORE_CONFIG_UPDATE, self._on_core_config),
        ]
        self.entry.async_on_unload(hass.async_add_shutdown_job(HassJob(self._async_on_shutdown)))
        self._tick_from_now()
        self._on_time(dt_util.utcnow())

    def _tick_from_now(self) -> None:
        if self._stop_ticking:
            self._stop_ticking()
        self._stop_ticking = async_track_utc_time_change(self.hass, self._on_time, second=f"/{TICK_SECONDS}")

    async def _async_on_shutdown(self) -> None:
        self._reloading = False
        await self.async_stop()

    async def async_stop(self) -> None:
        """Stop, and hand the devices back. After a change of settings the next start takes them over as they are."""
        if not self._running:
            return
        self._running = False
        timers = (self._stop_ticking, self._cancel_alert_tick)
        for unsubscribe in (*self._unsubscribe, self._stop_watching_forecasts, *timers):
            if unsubscribe:
                unsubscribe()
        self.planner.cancel()
        await self._dispatcher.async_drain()
        control = self.control
        if not self._reloading:
            if self._failing_since:
                self._abandon(dt_util.utcnow())
            else:
                self._dispatcher.send(control.hand_back(self._reader.read(control.links), dt_util.utcnow()))
            await self._dispatcher.async_drain()
            control.confirm_hand_back(self._reader.read_devices(control.links), dt_util.utcnow())
        elif control.battery and self._home_data != (self.entry.data, self.entry.options):
            # The action that lets go of the battery may be gone after the reload.
            self._dispatcher.send(filter(None, [control.battery.hand_back()]))
            await self._dispatcher.async_drain()
        await self._dispatcher.async_unload()
        await self._async_save()
        self._issues.clear()
        await self.planner.async_wait_for_solver()

    def context(self) -> ControlContext:
        """The circumstances now."""
        return self.control.context(dt_util.utcnow())

    @contextmanager
    def request(self) -> Iterator[ControlContext]:
        """Change the control state for a person, and act on that at once."""
        if self._reloading and not self._running:
            raise HomeAssistantError(translation_domain=DOMAIN, translation_key="restarting")
        self._step()
        try:
            yield self.context()
        except RefusedError as refusal:
            raise ServiceValidationError(translation_domain=DOMAIN, translation_key=refusal.key) from refusal
        self._step()
        self.planner.poll(dt_util.utcnow(), at_once=True)

    @callback
    def change_settings(self, load_id: str, changes: dict[str, Any]) -> None:
        """Change a load's daily settings. They live in its subentry, so that its form and its entities agree."""
        subentry, load = self.entry.subentries[load_id], self.control.loads[load_id]
        data = subentry.data | changes
        for key in decode(type(load.config), data).problems().values():
            raise ServiceValidationError(translation_domain=DOMAIN, translation_key=key)
        dial = load.driver.dial
        if dial and changes.keys() & {"min_c", "max_c"} and not dial.can_steer(data["min_c"], data["max_c"]):
            raise ServiceValidationError(translation_domain=DOMAIN, translation_key="band_off_dial")
        self.hass.config_entries.async_update_subentry(self.entry, subentry, data=data)

    async def _async_on_entry_update(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        if structure(entry) != self.structure:
            if not self._reloading:
                self._reloading = True
                hass.async_create_task(self._restart(self), "lowtide restart", eager_start=False)
            return
        with self.request() as context:
            for key, load in entry.subentries.items():
                if load.data != self._load_data[key]:
                    self._load_data[key] = load.data
                    self.control.loads[key].reconfigure(load_spec(load).config, context)

    @callback
    def _on_state(self, event: Event[EventStateChangedData]) -> None:
        if event.data["entity_id"].startswith("schedule."):
            self.planner.note_input_change()
        # A device writes its entities one by one. One step after the last sees them all, and none half updated.
        if self._next_step is None:
            self._next_step = self.hass.loop.call_soon(self._after_states)

    @callback
    def _after_states(self) -> None:
        self._next_step = None
        self._step()
        self._poll_planner()

    @callback
    def _on_forecast(self, _: Event[EventStateChangedData]) -> None:
        self.planner.note_input_change()

    @callback
    def _on_time(self, _: datetime) -> None:
        if self.hass.state is not CoreState.running:
            self.control.keep_starting_up(dt_util.utcnow())
        self._step()
        self._poll_planner()

    def _poll_planner(self) -> None:
        if self._running:
            self._history_import.poll()
            self.planner.poll(dt_util.utcnow())

    @callback
    def _on_alert_tick(self, _: datetime) -> None:
        self._cancel_alert_tick = None
        self._step()

    @callback
    def _on_core_config(self, _: Event) -> None:
        self.control.zone = dt_util.get_default_time_zone()
        self.planner.note_input_change()

    @callback
    def _step(self) -> None:
        if not self._running:
            return
        now = dt_util.utcnow()
        if step := self.control.follow_clock(now):
            shift_timers(step, self, self.planner.cadence, self._issues, deep=False)
            # The tick would sleep until the clock has caught up.
            self._tick_from_now()
        try:
            commands = self.control.step(self._reader.read(self.control.links), now)
            self._dispatcher.send(commands)
        except Exception:  # noqa: BLE001 No bug may leave a tank off or a washer without power.
            if self._failing_since is None:
                LOGGER.exception("Control failed")
            self._failing_since = self._failing_since or now
            if now - self._failing_since >= GIVE_UP_AFTER:
                self._abandon(now)
                self._issues.update([Fault(FaultKind.CONTROL_FAILED)], {}, [], now)
        else:
            self._failing_since = None
            self._follow_up(now, has_acted=bool(commands))

    def _follow_up(self, now: datetime, *, has_acted: bool) -> None:
        """An error here hands nothing back: the next step would take the devices again, and so on without end."""
        if self.control.guard.is_alert(now) and self._cancel_alert_tick is None:
            self._cancel_alert_tick = async_call_later(self.hass, ALERT_TICK_SECONDS, self._on_alert_tick)
        try:
            self._store_and_show(now, has_acted=has_acted)
        except Exception:  # noqa: BLE001
            if not self._cannot_show:
                LOGGER.exception("Could not show the home's state")
            self._cannot_show = True
        else:
            self._cannot_show = False

    def _abandon(self, now: datetime) -> None:
        self._dispatcher.send(self.control.abandon(self._reader.read_devices(self.control.links), now))

    def _store_and_show(self, now: datetime, *, has_acted: bool) -> None:
        control = self.control
        shown = (control.fingerprint(), self.planner.status, self.planner.last_answer)
        if changed := shown != self._shown or has_acted:
            self._store.async_delay_save(control.stored, SAVE_DELAY_SECONDS)
        self._issues.update(control.faults(now), self.sources.faults, self._missing_entities(now), now)
        minute = now.replace(second=0, microsecond=0)
        if changed or minute != self._shown_at:
            self._shown, self._shown_at = shown, minute
            self._watch_forecasts()
            async_dispatcher_send(self.hass, SIGNAL_UPDATED.format(self.entry.entry_id))

    def _watch_forecasts(self) -> None:
        """A source's further entities are known only once its integration has loaded."""
        if (entity_ids := self.sources.forecast_entities) != self._forecast_entities:
            if self._stop_watching_forecasts:
                self._stop_watching_forecasts()
            self._forecast_entities = entity_ids
            self._stop_watching_forecasts = async_track_state_change_event(self.hass, entity_ids, self._on_forecast)

    def _missing_entities(self, now: datetime) -> list[str]:
        """The entities that are removed or disabled, and not merely late."""
        registry, starting_up, missing = er.async_get(self.hass), self.control.context(now).starting_up, []
        for entity_id in self._entity_ids:
            registered = registry.async_get(entity_id)
            if self.hass.states.get(entity_id) or (registered and not registered.disabled):
                self._seen.add(entity_id)
            elif entity_id in self._seen or not starting_up:
                missing.append(entity_id)
        if not starting_up:
            self.control.forget_devices(lambda entity_id: self.hass.states.get(entity_id) is None)
        return missing

    async def _async_save(self) -> None:
        await self._store.async_save(self.control.stored())
