"""Switches: automatic control, each load's planned state, and a tank's boost and away mode."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, override

from homeassistant.components.switch import SwitchEntity, SwitchEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .control.loads.capabilities import Away, Boost
from .control.loads.load import AnyLoad, ControlContext
from .entity import HomeEntity, LoadDescription, PartEntity, async_add_platform, whole
from .runtime.coordinator import Coordinator, LowtideConfigEntry

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class LoadSwitchDescription[PartT](LoadDescription[PartT], SwitchEntityDescription):
    """A load's switch."""

    is_on_fn: Callable[[PartT], bool]
    set_fn: Callable[[Coordinator, PartT, ControlContext, bool], None]


LOAD_SWITCHES: tuple[LoadSwitchDescription[Any], ...] = (
    LoadSwitchDescription[AnyLoad](
        key="run",
        part_fn=whole,
        is_on_fn=lambda load: load.status.run,
        set_fn=lambda _, load, context, on: load.runner.set_run(context, run=on),
    ),
    LoadSwitchDescription[AnyLoad](
        key="automatic_control",
        part_fn=whole,
        entity_category=EntityCategory.CONFIG,
        is_on_fn=lambda load: load.config.control,
        set_fn=lambda coordinator, load, _, on: coordinator.change_settings(load.id, {"control": on}),
    ),
    LoadSwitchDescription[Boost](
        key="boost",
        part_fn=lambda load: load.boost,
        is_on_fn=lambda part: part.is_boosting,
        set_fn=lambda _, part, context, on: part.set_boost(context, boost=on),
    ),
    LoadSwitchDescription[Away](
        key="away",
        part_fn=lambda load: load.away,
        is_on_fn=lambda part: part.is_away,
        set_fn=lambda _, part, context, on: part.set_away(away=on),
    ),
)


async def async_setup_entry(
    hass: HomeAssistant, entry: LowtideConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Set up the switches."""
    automatic = AutomaticControl(entry.runtime_data, SwitchEntityDescription(key="automatic_control"))
    async_add_platform(
        entry.runtime_data, async_add_entities, home=[automatic], loads=LOAD_SWITCHES, load_entity=LoadSwitch
    )


class AutomaticControl(HomeEntity, SwitchEntity):
    """Off means plan and show only."""

    @property
    @override
    def is_on(self) -> bool:
        return self.coordinator.control.automatic

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        with self.coordinator.request():
            self.coordinator.control.automatic = True

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        with self.coordinator.request():
            self.coordinator.control.automatic = False


class LoadSwitch(PartEntity, SwitchEntity):
    """A load's switch."""

    entity_description: LoadSwitchDescription[Any]

    @property
    @override
    def is_on(self) -> bool:
        return self.entity_description.is_on_fn(self.part)

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        self._set(on=True)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        self._set(on=False)

    def _set(self, *, on: bool) -> None:
        with self.coordinator.request() as context:
            self.entity_description.set_fn(self.coordinator, self.part, context, on)
