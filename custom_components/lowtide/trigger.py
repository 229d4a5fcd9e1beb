"""Triggers: a run starts, is about to start or ends, and a goal will be missed."""

from abc import abstractmethod
from asyncio import Task
from collections.abc import Callable, Iterator
from datetime import datetime
from typing import Any, cast, override

import probatio
from homeassistant.const import ATTR_ENTITY_ID, CONF_OPTIONS, STATE_OFF, STATE_ON, Platform
from homeassistant.core import CALLBACK_TYPE, Context, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.automation import DomainSpec
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.target import TargetEntityChangeTracker, TargetSelection
from homeassistant.helpers.trigger import (
    ENTITY_STATE_TRIGGER_SCHEMA,
    EntityTargetStateTriggerBase,
    Trigger,
    TriggerActionRunner,
    TriggerConfig,
    TriggerNotTriggeredReporter,
)
from homeassistant.helpers.typing import ConfigType
from homeassistant.util import dt as dt_util

from .api import action_fields as fields
from .api.targets import Subject, run_switches, subjects
from .api.wording import shortfall_text
from .const import DOMAIN
from .control.types.codec import encode
from .control.types.wall_clock import DAY, HOUR, MINUTE
from .runtime.coordinator import SIGNAL_UPDATED, Coordinator

CONF_WITHIN = "within"
# Plans waver, so a thing is news again only after it has been gone this long.
NEWS_AGAIN_AFTER = HOUR


class RunTrigger(EntityTargetStateTriggerBase):
    """A load's Run switch changes."""

    _domain_specs = {Platform.SWITCH: DomainSpec()}  # noqa: RUF012

    @override
    def entity_filter(self, entities: set[str]) -> set[str]:
        return run_switches(self._hass, self._target, entities)

    @override
    async def async_attach_runner(
        self, run_action: TriggerActionRunner, did_not_trigger: TriggerNotTriggeredReporter | None = None
    ) -> CALLBACK_TYPE:
        @callback
        def run_with_details(
            extra_trigger_payload: dict[str, Any], description: str, context: Context | None = None
        ) -> Task[Any]:
            details = self._details(extra_trigger_payload[ATTR_ENTITY_ID])
            return run_action(extra_trigger_payload | details, description, context)

        return await super().async_attach_runner(run_with_details, did_not_trigger)

    def _details(self, entity_id: str) -> dict[str, Any]:
        subject = Subject.of(self._hass, entity_id)
        if not (subject and subject.load_id and (coordinator := subject.coordinator(self._hass))):
            return {}
        return subject.describe(coordinator) | {
            "reason": coordinator.control.loads[subject.load_id].status.reason.value
        }


class RunStarted(RunTrigger):
    """A load is to run from now on, by the plan or by hand."""

    _to_states = {STATE_ON}  # noqa: RUF012


class RunEnded(RunTrigger):
    """A load is no longer to run."""

    _to_states = {STATE_OFF}  # noqa: RUF012


class _HomeTracker(TargetEntityChangeTracker):
    """Calls back at each update of a targeted home, which is at least once a minute. It outlasts a home's reload."""

    def __init__(self, hass: HomeAssistant, target: ConfigType, on_update: Callable[[], None]) -> None:
        super().__init__(hass, TargetSelection(target), lambda entity_ids: entity_ids)
        self.subjects: set[Subject] = set()
        self._target = target
        self._on_update = on_update
        self._disconnects: list[CALLBACK_TYPE] = []

    @callback
    @override
    def _handle_entities_update(self, tracked_entities: set[str]) -> None:
        self.subjects = subjects(self._hass, self._target, tracked_entities)
        self._follow({subject.entry_id for subject in self.subjects})

    @override
    def _unsubscribe(self) -> None:
        super()._unsubscribe()
        self._follow(set())

    def _follow(self, entry_ids: set[str]) -> None:
        for disconnect in self._disconnects:
            disconnect()
        self._disconnects = [
            async_dispatcher_connect(self._hass, SIGNAL_UPDATED.format(entry_id), self._on_update)
            for entry_id in entry_ids
        ]


class PlanTrigger(Trigger):
    """Something new shows in the plan. What is there already when the automation is loaded is no news."""

    _schema = ENTITY_STATE_TRIGGER_SCHEMA

    @classmethod
    @override
    async def async_validate_config(cls, hass: HomeAssistant, config: ConfigType) -> ConfigType:
        return cast("ConfigType", cls._schema(config))

    def __init__(self, hass: HomeAssistant, config: TriggerConfig) -> None:
        super().__init__(hass, config)
        self._target = config.target or {}
        self._options = config.options or {}
        self._last_seen: dict[tuple[Subject, str], datetime] = {}

    @abstractmethod
    def _look(self, subject: Subject, coordinator: Coordinator) -> Iterator[tuple[str, dict[str, Any]]]:
        """Each thing that holds now, as a key that tells it from others, and its details."""

    def _news(self, watched: set[Subject]) -> list[dict[str, Any]]:
        now, news = dt_util.utcnow(), []
        self._last_seen = {key: at for key, at in self._last_seen.items() if now - at <= NEWS_AGAIN_AFTER}
        for subject in watched:
            if coordinator := subject.coordinator(self._hass):
                for key, details in self._look(subject, coordinator):
                    if (subject, key) not in self._last_seen:
                        news.append(subject.describe(coordinator) | details)
                    self._last_seen[subject, key] = now
        return sorted(news, key=lambda payload: payload["name"])

    @override
    async def async_attach_runner(
        self, run_action: TriggerActionRunner, did_not_trigger: TriggerNotTriggeredReporter | None = None
    ) -> CALLBACK_TYPE:
        if not TargetSelection(self._target).has_any_target:
            raise HomeAssistantError(translation_domain=DOMAIN, translation_key="no_target")

        async def async_announce(news: list[dict[str, Any]]) -> None:
            for payload in news:
                run_action(payload, "Lowtide's plan")

        @callback
        def on_update() -> None:
            if news := self._news(tracker.subjects):
                # The same update is still on its way to the entities, which the automation may ask.
                self._hass.async_create_task(async_announce(news), "lowtide trigger", eager_start=False)

        tracker = _HomeTracker(self._hass, self._target, on_update)
        detach = await tracker.async_setup()
        self._news(tracker.subjects)
        return detach


class RunStartsSoon(PlanTrigger):
    """A planned run's start comes within some time."""

    _schema = ENTITY_STATE_TRIGGER_SCHEMA.extend(
        {
            probatio.Required(CONF_OPTIONS, default={}): {
                probatio.Required(CONF_WITHIN, default={"minutes": 15}): fields.duration(MINUTE, DAY)
            }
        }
    )

    @override
    def _look(self, subject: Subject, coordinator: Coordinator) -> Iterator[tuple[str, dict[str, Any]]]:
        context = coordinator.context()
        for run in context.loads[subject.load_id].runs(context) if subject.load_id else ():
            if context.now < run.start <= context.now + self._options[CONF_WITHIN]:
                yield run.id, {"run": encode(run)}


class ShortfallExpected(PlanTrigger):
    """The plan can't meet a goal."""

    @override
    def _look(self, subject: Subject, coordinator: Coordinator) -> Iterator[tuple[str, dict[str, Any]]]:
        for miss in subject.misses(coordinator):
            yield miss.kind, {"shortfall": encode(miss), "message": shortfall_text(self._hass, miss)}


TRIGGERS: dict[str, type[Trigger]] = {
    "run_started": RunStarted,
    "run_starts_soon": RunStartsSoon,
    "run_ended": RunEnded,
    "shortfall_expected": ShortfallExpected,
}


async def async_get_triggers(hass: HomeAssistant) -> dict[str, type[Trigger]]:
    """Lowtide's triggers."""
    return TRIGGERS
