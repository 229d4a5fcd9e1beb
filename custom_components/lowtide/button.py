"""Buttons: replan, resume, and an appliance's schedule and cancel."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, override

from homeassistant.components.button import ButtonEntity, ButtonEntityDescription
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .control.appliance import Appliance
from .control.load import Moment
from .control.switched import SwitchedLoad
from .coordinator import LowtideConfigEntry
from .entity import HomeEntity, LoadDescription, LoadEntity, async_add_platform, is_a

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class LoadButtonDescription(LoadDescription, ButtonEntityDescription):
    """A load's button."""

    press_fn: Callable[[Any, Moment], object]


LOAD_BUTTONS = (
    LoadButtonDescription(key="resume", has_fn=is_a(SwitchedLoad), press_fn=lambda load, _: load.resume()),
    LoadButtonDescription(key="schedule_cycle", has_fn=is_a(Appliance), press_fn=Appliance.schedule_cycle),
    LoadButtonDescription(key="cancel_cycle", has_fn=is_a(Appliance), press_fn=lambda load, _: load.cancel_cycle()),
)


async def async_setup_entry(
    hass: HomeAssistant, entry: LowtideConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Set up the buttons."""
    replan = Replan(entry.runtime_data, ButtonEntityDescription(key="replan"))
    async_add_platform(
        entry.runtime_data, async_add_entities, home=[replan], loads=LOAD_BUTTONS, load_entity=LoadButton
    )


class Replan(HomeEntity, ButtonEntity):
    """Makes a plan now."""

    @override
    async def async_press(self) -> None:
        await self.coordinator.planner.async_plan()


class LoadButton(LoadEntity, ButtonEntity):
    """A load's button."""

    entity_description: LoadButtonDescription

    @override
    async def async_press(self) -> None:
        with self.coordinator.request() as moment:
            self.entity_description.press_fn(self.load, moment)
