"""Buttons: replanning, asking for a cycle, ending a request, and forgetting what was learned."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, override

from homeassistant.components.button import ButtonEntity, ButtonEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .control.loads.capabilities import Cycles, Guests, Overridable, Trips
from .control.loads.load import AnyLoad, ControlContext
from .entity import RARE, HomeEntity, LoadDescription, PartEntity, async_add_platform
from .runtime.coordinator import LowtideConfigEntry

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class LoadButtonDescription[PartT](LoadDescription[PartT], ButtonEntityDescription):
    """A load's button."""

    press_fn: Callable[[PartT, ControlContext], object]


LOAD_BUTTONS: tuple[LoadButtonDescription[Any], ...] = (
    LoadButtonDescription[Overridable](
        key="resume", part_fn=lambda load: load.override, press_fn=lambda part, _: part.resume()
    ),
    LoadButtonDescription[Cycles](
        key="schedule_cycle",
        part_fn=lambda load: load.cycles,
        press_fn=lambda cycles, context: cycles.schedule_cycle(context),
    ),
    LoadButtonDescription[Cycles](
        key="cancel_cycle", part_fn=lambda load: load.cycles, press_fn=lambda cycles, _: cycles.cancel_cycle()
    ),
    LoadButtonDescription[Trips](
        key="cancel_trip", part_fn=lambda load: load.trips, press_fn=lambda trips, _: trips.cancel_trip()
    ),
    LoadButtonDescription[Guests](
        key="cancel_more_hot_water",
        part_fn=lambda load: load.guests,
        press_fn=lambda tank, context: tank.set_full_by(context, None),
    ),
    LoadButtonDescription[AnyLoad](
        key="reset_model",
        part_fn=lambda load: load if load.estimator else None,
        entity_category=EntityCategory.CONFIG,
        press_fn=lambda load, _: load.reset_model(),
        **RARE,
    ),
)


async def async_setup_entry(
    hass: HomeAssistant, entry: LowtideConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Set up the buttons."""
    coordinator = entry.runtime_data
    home: list[HomeEntity] = [
        Replan(coordinator, ButtonEntityDescription(key="replan", **RARE)),
        BackHome(coordinator, ButtonEntityDescription(key="back_home")),
    ]
    if coordinator.config.learns_solar:
        reset = ButtonEntityDescription(key="reset_solar_model", entity_category=EntityCategory.CONFIG, **RARE)
        home.append(ResetSolarModel(coordinator, reset))
    async_add_platform(coordinator, async_add_entities, home=home, loads=LOAD_BUTTONS, load_entity=LoadButton)


class Replan(HomeEntity, ButtonEntity):
    """Makes a plan now."""

    @override
    async def async_press(self) -> None:
        await self.coordinator.planner.async_plan()


class BackHome(HomeEntity, ButtonEntity):
    """Ends the home's absence now."""

    @override
    async def async_press(self) -> None:
        with self.coordinator.request() as context:
            self.coordinator.control.set_away_until(None, context.now)


class ResetSolarModel(HomeEntity, ButtonEntity):
    """Forgets the solar forecast's bias."""

    @override
    async def async_press(self) -> None:
        with self.coordinator.request():
            self.coordinator.control.reset_solar_model()


class LoadButton(PartEntity, ButtonEntity):
    """A load's button."""

    entity_description: LoadButtonDescription[Any]

    @override
    async def async_press(self) -> None:
        with self.coordinator.request() as context:
            self.entity_description.press_fn(self.part, context)
