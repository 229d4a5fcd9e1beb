"""Buttons: replan, resume, an appliance's schedule and cancel, and forgetting what was learned."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, override

from homeassistant.components.button import ButtonEntity, ButtonEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .control.loads.appliance.appliance import Appliance
from .control.loads.load import ControlContext
from .control.loads.switched import SwitchedLoad
from .entity import HomeEntity, LoadDescription, LoadEntity, async_add_platform, is_a
from .runtime.coordinator import LowtideConfigEntry

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class LoadButtonDescription(LoadDescription, ButtonEntityDescription):
    """A load's button."""

    press_fn: Callable[[Any, ControlContext], object]


LOAD_BUTTONS = (
    LoadButtonDescription(key="resume", has_fn=is_a(SwitchedLoad), press_fn=lambda load, _: load.resume()),
    LoadButtonDescription(key="schedule_cycle", has_fn=is_a(Appliance), press_fn=Appliance.schedule_cycle),
    LoadButtonDescription(key="cancel_cycle", has_fn=is_a(Appliance), press_fn=lambda load, _: load.cancel_cycle()),
    LoadButtonDescription(
        key="reset_model",
        has_fn=lambda load: load.error_unit is not None,
        entity_category=EntityCategory.CONFIG,
        press_fn=lambda load, _: load.reset_model(),
    ),
)


async def async_setup_entry(
    hass: HomeAssistant, entry: LowtideConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Set up the buttons."""
    coordinator = entry.runtime_data
    home: list[HomeEntity] = [Replan(coordinator, ButtonEntityDescription(key="replan"))]
    if coordinator.config.learns_solar:
        reset = ButtonEntityDescription(key="reset_solar_model", entity_category=EntityCategory.CONFIG)
        home.append(ResetSolarModel(coordinator, reset))
    async_add_platform(coordinator, async_add_entities, home=home, loads=LOAD_BUTTONS, load_entity=LoadButton)


class Replan(HomeEntity, ButtonEntity):
    """Makes a plan now."""

    @override
    async def async_press(self) -> None:
        await self.coordinator.planner.async_plan()


class ResetSolarModel(HomeEntity, ButtonEntity):
    """Forgets the solar forecast's bias."""

    @override
    async def async_press(self) -> None:
        with self.coordinator.request():
            self.coordinator.control.reset_solar_model()


class LoadButton(LoadEntity, ButtonEntity):
    """A load's button."""

    entity_description: LoadButtonDescription

    @override
    async def async_press(self) -> None:
        with self.coordinator.request() as context:
            self.entity_description.press_fn(self.load, context)
