"""Switches: automatic control, each load's planned state, and a tank's boost and away mode."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, override

from homeassistant.components.switch import SwitchEntity, SwitchEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .control.loads.load import ControlContext
from .control.loads.water_heater.hot_water import WaterHeater
from .entity import HomeEntity, LoadDescription, LoadEntity, async_add_platform, is_a
from .runtime.coordinator import Coordinator, LowtideConfigEntry

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class LoadSwitchDescription(LoadDescription, SwitchEntityDescription):
    """A load's switch."""

    is_on_fn: Callable[[Any], bool]
    set_fn: Callable[[Coordinator, Any, ControlContext, bool], None]


LOAD_SWITCHES = (
    LoadSwitchDescription(
        key="run",
        is_on_fn=lambda load: load.status.run,
        set_fn=lambda _, load, context, on: load.set_run(context, run=on),
    ),
    LoadSwitchDescription(
        key="automatic_control",
        entity_category=EntityCategory.CONFIG,
        is_on_fn=lambda load: load.config.control,
        set_fn=lambda coordinator, load, _, on: coordinator.change_settings(load.id, {"control": on}),
    ),
    LoadSwitchDescription(
        key="boost",
        has_fn=is_a(WaterHeater),
        is_on_fn=lambda tank: tank.state.boost_until is not None,
        set_fn=lambda _, tank, context, on: tank.set_boost(context, boost=on),
    ),
    LoadSwitchDescription(
        key="away",
        has_fn=is_a(WaterHeater),
        is_on_fn=lambda tank: tank.state.away,
        set_fn=lambda _, tank, context, on: tank.set_away(away=on),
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


class LoadSwitch(LoadEntity, SwitchEntity):
    """A load's switch."""

    entity_description: LoadSwitchDescription

    @property
    @override
    def is_on(self) -> bool:
        return self.entity_description.is_on_fn(self.load)

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        self._set(on=True)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        self._set(on=False)

    def _set(self, *, on: bool) -> None:
        with self.coordinator.request() as context:
            self.entity_description.set_fn(self.coordinator, self.load, context, on)
