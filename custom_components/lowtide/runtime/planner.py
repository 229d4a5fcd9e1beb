"""The planning loop: gathers the outlook, and solves off the event loop."""

import asyncio
from collections.abc import Callable
from datetime import datetime, timedelta
from enum import StrEnum
from functools import partial

import numpy as np
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import CoreState, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er
from homeassistant.util import dt as dt_util

from ..const import CONF_PLANNER, DOMAIN, LOGGER
from ..control.home import HomeControl
from ..control.planning.cadence import Cadence
from ..control.planning.request import Answer, answer
from ..engine import Method, SolveCancelledError
from ..forecast.outlook import Outlook
from ..forecast.slots import Slots
from ..sources import HomeSources, SourceError
from .reader import Reader
from .solves import Solves

RETRY_AFTER = timedelta(minutes=1)
NOTICEABLE_KW, NOTICEABLE_K = 0.1, 1.0


class PlanStatus(StrEnum):
    """How the last attempt at a plan went."""

    STARTING = "starting"
    OK = "ok"
    SHORTFALL = "shortfall"
    FALLBACK = "fallback"
    NO_PRICES = "no_prices"
    FAILED = "failed"
    BATTERY_FAULT = "battery_fault"


class Planner:
    """Makes a plan at each slot's start, and whenever the last one has been overtaken."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        control: HomeControl,
        sources: HomeSources,
        reader: Reader,
        step: Callable[[], None],
    ) -> None:
        self._hass = hass
        self._entry = entry
        self._control = control
        self._sources = sources
        self._reader = reader
        self._step = step
        self._method = Method(entry.options.get(CONF_PLANNER, Method.JOINT))
        self._after_boot = hass.state is not CoreState.running
        self._lock = asyncio.Lock()
        self._task: asyncio.Task[None] | None = None
        self._outlook: Outlook | None = None
        self.cadence = Cadence()
        self._solves = Solves(hass)
        self._is_stopped = False
        self._trouble: PlanStatus | None = None
        self._inputs_changed = False
        self.last_answer: Answer | None = None

    @property
    def status(self) -> PlanStatus:
        """How the last attempt went."""
        if self._trouble:
            return self._trouble
        if self.last_answer is None or (schedule := self._control.schedule) is None:
            return PlanStatus.STARTING
        if schedule.planner != self._method or self.last_answer.plan.stopped_early:
            return PlanStatus.FALLBACK
        if schedule.misses:
            return PlanStatus.SHORTFALL
        battery = self._control.battery
        return PlanStatus.BATTERY_FAULT if battery and battery.mode_faults(dt_util.utcnow()) else PlanStatus.OK

    @callback
    def note_input_change(self) -> None:
        """A price or a forecast may have changed."""
        self._inputs_changed = True

    @callback
    def poll(self, now: datetime, *, at_once: bool = False) -> None:
        """Start on a plan if one is due. What comes up in the meantime is still due at the next poll."""
        if self._hass.state is not CoreState.running or (self._task and not self._task.done()):
            return
        cadence = self.cadence
        retries = self._trouble is not None and cadence.has_waited(RETRY_AFTER, now)
        needed = cadence.is_new_period(now) or self._control.wants_plan(now) or retries
        if (needed or self._inputs_changed) and (at_once or cadence.is_due(now, is_wanted=True)):
            work = self._async_attempt(only_if_changed=not needed)
            self._task = self._entry.async_create_background_task(self._hass, work, "lowtide plan", eager_start=False)

    @callback
    def cancel(self) -> None:
        """Drop the plan that is being made, and begin no other."""
        self._is_stopped = True
        self._solves.cancel()
        if self._task:
            self._task.cancel()

    async def async_wait_for_solver(self) -> None:
        """Return once no solve runs."""
        await self._solves.async_stop()

    async def _async_attempt(self, *, only_if_changed: bool) -> None:
        try:
            await self.async_plan(only_if_changed=only_if_changed)
        except HomeAssistantError as error:
            LOGGER.debug("No plan: %s", error)

    async def async_plan(self, *, only_if_changed: bool = False) -> None:
        """Make a plan and follow it. On an error the last plan stays in force."""
        async with self._lock:
            self._inputs_changed = False
            self.cadence.note_attempt(dt_util.utcnow())
            try:
                await self._async_plan(only_if_changed=only_if_changed)
            except SourceError:
                self._note_trouble(PlanStatus.NO_PRICES)
                raise
            except Exception as error:
                if self._is_stopped:
                    raise HomeAssistantError(translation_domain=DOMAIN, translation_key="solve_stopped") from error
                if self._trouble is not PlanStatus.FAILED:
                    LOGGER.exception("Planning failed")
                self._note_trouble(PlanStatus.FAILED)
                raise HomeAssistantError(translation_domain=DOMAIN, translation_key="planning_failed") from error
            finally:
                self._step()

    def _note_trouble(self, status: PlanStatus) -> None:
        self._trouble = status
        self._control.note_attempt(dt_util.utcnow())

    def _end_if_stopped(self) -> None:
        if self._is_stopped:
            raise SolveCancelledError

    async def _async_plan(self, *, only_if_changed: bool) -> None:
        self._end_if_stopped()
        control, slots = self._control, Slots.ahead_of(dt_util.utcnow())
        schedules_changed = await self._reader.async_read_schedules()
        outlook = await self._sources.async_outlook(slots, self._steered_power_ids())
        if only_if_changed and not (schedules_changed or self._trouble or _differ(outlook, self._outlook)):
            return
        self._step()
        await _let_others_work()
        now = dt_util.utcnow()
        lacks_input = control.is_waiting_for_input or self._sources.faults
        if self._after_boot and self.last_answer is None and lacks_input and control.context(now).starting_up:
            # The stored plan is a better guide than a new one that lacks the sun, the battery or a load.
            self._inputs_changed = True
            return
        self._end_if_stopped()
        request = control.request(outlook, now)
        found = await self._solves.async_run(partial(answer, request, self._method))
        had_failed = self.last_answer is not None and self.last_answer.plan.fallback_cause is not None
        if found.plan.fallback_cause and not had_failed:
            LOGGER.warning("The joint planner failed, and a simpler plan is used: %s", found.plan.fallback_cause)
        self.last_answer = found
        self._outlook, self._trouble = outlook, None
        control.accept(self.last_answer, now)
        await _let_others_work()

    def _steered_power_ids(self) -> set[str]:
        """Each load's own meter, or else our estimate of its power. A reversible unit's meter covers both loads."""
        registry, loads = er.async_get(self._hass), self._control.loads
        meters = {load.config.device: load.config.power_sensor for load in loads.values() if load.config.power_sensor}
        return {
            entity_id
            for key, load in loads.items()
            if self._control.spec.supply.is_in_readings(key)
            if (
                entity_id := load.config.power_sensor
                or (load.config.device and meters.get(load.config.device))
                or registry.async_get_entity_id(Platform.SENSOR, DOMAIN, f"{key}_estimated_power")
            )
        }


async def _let_others_work() -> None:
    """A step, a request and a plan's showing each take some milliseconds, which must not add up on the event loop."""
    # After one turn this task would still be ahead of the timers and sockets that have come due.
    await asyncio.sleep(0)
    await asyncio.sleep(0)


def _differ(new: Outlook, old: Outlook | None) -> bool:
    """Whether a plan could come out differently."""
    if old is None or new.slots != old.slots or (new.outdoor_c is None) != (old.outdoor_c is None):
        return True
    pairs = [
        (new.import_price, old.import_price, 1e-6),
        (new.export_price, old.export_price, 1e-6),
        (new.solar_kw, old.solar_kw, NOTICEABLE_KW),
        (new.base_kw, old.base_kw, NOTICEABLE_KW),
    ]
    if new.outdoor_c is not None and old.outdoor_c is not None:
        pairs.append((new.outdoor_c, old.outdoor_c, NOTICEABLE_K))
    moved = any(np.abs(after - before).max() > noticeable for after, before, noticeable in pairs)
    return moved or not new.has_terms_of(old) or not np.array_equal(new.price_estimated, old.price_estimated)
