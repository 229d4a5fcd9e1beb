"""A room whose unit regulates itself, as the planner sees it: air and mass, with continuous power."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from .....engine import BuildingLoad, Load, Plan, Shortfall, ShortfallKind
from .....engine.shortfall import worst_of
from .....forecast.outlook import Outlook
from .....forecast.slots import Slots
from ....types.schedule import Lane
from ....types.series import Series, rounded
from ...load import ControlContext, Description, power_lane, typical_price
from ..model.physics import COP_LOST_PER_K

if TYPE_CHECKING:
    from ..room import Room

STRAYS_BY_K = 1.5
"""Beyond any thermostat's swing."""


@dataclass(frozen=True, slots=True, eq=False)
class Limits:
    """The floor and the ceiling at each slot's end."""

    floor_c: Series
    ceiling_c: Series

    @classmethod
    def of(cls, room: Room, slots: Slots, context: ControlContext) -> Limits:
        """The band as people set it. A slot's end is also the next one's start, so the higher floor holds there."""
        sign, edges = (
            room.config.sign,
            [slots.start_of(slot).astimezone(context.zone) for slot in range(slots.count + 1)],
        )
        floors = sign * np.array([room.floor_c(edge) for edge in edges])
        floors = np.maximum(floors[:-1], floors[1:])
        return cls(
            sign * floors, sign * np.maximum(sign * np.array([room.ceiling_c(edge) for edge in edges[1:]]), floors)
        )

    @property
    def min_c(self) -> Series:
        """The lower of the two."""
        return np.minimum(self.floor_c, self.ceiling_c)

    @property
    def max_c(self) -> Series:
        """The higher of the two."""
        return np.maximum(self.floor_c, self.ceiling_c)


def building_load(
    room: Room, air_c: float, held: Limits, outdoor_c: Series, outlook: Outlook, context: ControlContext
) -> BuildingLoad:
    """The room between the temperatures at which its unit can hold it."""
    config, model = room.config, room.estimator.model
    building, heat_per_kw = model.building, config.heat_per_kw(outdoor_c)
    gain_kw = model.gains_kw(outlook.slots, outlook.solar_kw)
    # Two things make a stored kelvin dearer than the model has it: the loss may be greater by as much as the model
    # errs, and a compressor works harder for all the heat that it moves.
    needed_kw = (config.sign * (building.loss_kw_per_k * (held.floor_c - outdoor_c) - gain_kw)).clip(min=0)
    at_stake_kw = model.doubt * building.loss_kw_per_k + config.has_compressor * COP_LOST_PER_K * needed_kw
    return BuildingLoad(
        name=room.id,
        power_kw=config.power_kw,
        air_kwh_per_k=building.air_kwh_per_k,
        mass_kwh_per_k=building.mass_kwh_per_k,
        coupling_kw_per_k=building.coupling_kw_per_k,
        loss_kw_per_k=building.air_loss_kw_per_k,
        mass_loss_kw_per_k=building.mass_loss_kw_per_k,
        mass_share=building.mass_share,
        initial_c=air_c,
        initial_mass_c=room.estimator.mass_c(air_c, context.now),
        heat_per_kw=heat_per_kw,
        ambient_c=outdoor_c,
        gain_kw=gain_kw,
        min_c=held.min_c,
        max_c=held.max_c,
        straying_cost_per_k_hour=typical_price(outlook) * float(np.mean(at_stake_kw / np.abs(heat_per_kw))),
    )


def description(room: Room, model: BuildingLoad, band: Limits, slot_hours: float) -> Description:
    """Ask for no more comfort than a thermostat would give, and publish the band as people set it.

    The band outranks all money, so a night that is too cold for the unit would have it store all day at any price.
    """
    sign, floor_c = room.config.sign, model.edges_c[0]
    always_c = np.full(len(floor_c), sign * (sign * floor_c).max())
    held_c, _ = model.temperatures(model.thermostat_kw(always_c, slot_hours), slot_hours)
    lacking_k = (sign * (floor_c - held_c)).clip(min=0)
    model = replace(model, min_c=floor_c - lacking_k) if sign > 0 else replace(model, max_c=floor_c + lacking_k)
    uncomfortable = ShortfallKind.TOO_COLD if sign > 0 else ShortfallKind.TOO_WARM
    known = worst_of(model.name, uncomfortable, lacking_k * (lacking_k > room.config.tolerance_k), "K")

    def should_report(shortfall: Shortfall) -> bool:
        """A heater is not to blame for a warm day, nor a cooler for a cold one. One miss is enough to tell."""
        return shortfall.kind is uncomfortable and shortfall.amount > room.config.tolerance_k and not known

    return Description([model], should_report, band_lane(band), shortfalls=known)


def band_lane(band: Limits) -> Callable[[Sequence[Load], Plan], Lane]:
    """Publish the air's course, with the band as people set it."""
    return lambda models, plan: replace(
        power_lane(models, plan),
        temperature_c=rounded(plan.temperature_c[models[0].name], 2),
        min_c=rounded(band.min_c, 2),
        max_c=rounded(band.max_c, 2),
    )


def has_strayed(room: Room, context: ControlContext) -> bool:
    """Whether the air has left the plan's course since that was made."""
    schedule, air_c = context.schedule, room.thermometer.celsius
    lane = schedule.lanes.get(room.id) if schedule else None
    if not (schedule and lane and lane.temperature_c and (slot := schedule.slot_at(context.now))) or air_c is None:
        return False
    ends = lane.temperature_c[slot - 1 : slot + 1]
    return max(min(ends) - air_c, air_c - max(ends)) > STRAYS_BY_K
