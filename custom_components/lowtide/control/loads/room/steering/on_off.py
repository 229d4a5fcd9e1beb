"""A room on a bare relay, or with no device, which is planned on or off with one temperature."""

from datetime import datetime
from typing import TYPE_CHECKING, override

import numpy as np

from .....engine import ThermalLoad
from .....forecast.outlook import Outlook
from ....types.series import Series
from ...load import ControlContext, Description
from ...switcher import Need
from ...thermal.course import Course, FirstOrderModel, HeatStore
from .steering import Steering

if TYPE_CHECKING:
    from ..room import Room

# However wrong the model, most of the band stays open to the plan.
WIDEST_MARGIN_SHARE = 0.3


class OnOff(Steering):
    """Switches as the plan says, and is itself the thermostat at both ends of the band."""

    def __init__(self, room: Room) -> None:
        super().__init__(room)
        self._course = Course(room, room.runner)

    @property
    def _mass_share(self) -> float:
        building = self._room.estimator.model.building
        return building.mass_kwh_per_k / building.capacity_kwh_per_k

    def _mean_c(self, air_c: float, now: datetime) -> float:
        """The temperature at which the air would hold the same heat in the building for good."""
        estimator = self._room.estimator
        settled_c = estimator.model.building.settled_mass_c(air_c, estimator.outdoor_c)
        return air_c + self._mass_share * (estimator.mass_c(air_c, now) - settled_c)

    def _mean_now_c(self, context: ControlContext) -> float | None:
        air_c = self._room.thermometer.celsius
        return None if air_c is None else self._mean_c(air_c, context.now)

    @override
    def observe(self, context: ControlContext) -> None:
        self._course.watch(self._mean_now_c(context), context)

    @override
    def need(self, context: ControlContext) -> Need:
        band = self._band(context, mean_c=self._mean_now_c(context), slack_k=self._room.config.tolerance_k)
        return band.need(band.planned_wish(context), context)

    @override
    def extra_heat_kw(self, air_c: float, moved_kw: float, hours: float, context: ControlContext) -> float:
        """The twin gets only as much heat as keeps it at the limit of comfort."""
        room = self._room
        ahead_k = room.config.sign * (air_c - room.floor_c(context.local))
        return min(moved_kw, room.state.twin.heat_to_be_ahead_kw(room.estimator.model.building, ahead_k, hours))

    @override
    def prepare_plan(self, air_c: float, outlook: Outlook, context: ControlContext) -> None:
        self._course.planned_from_c = self._mean_c(air_c, context.now)

    @override
    def describe(self, air_c: float, outlook: Outlook, context: ControlContext) -> Description:
        room = self._room
        store = HeatStore(
            physics=self._physics(outlook, context),
            mean_c=self._mean_c(air_c, context.now),
            floor_c=room.floor_c,
            reachable_c=room.ceiling_c(context.local),
            planned_floor_c=self._planned_floor_c,
        )
        return self._course.describe(store, outlook, context)

    def _physics(self, outlook: Outlook, context: ControlContext) -> FirstOrderModel:
        room, slots, outdoor_c = self._room, outlook.slots, self._outdoor_c(outlook)
        model, further = room.estimator.model, self._mass_share
        # The mass is filled through air that is further from the limit than it is, and gives its heat back when it
        # will, not when that is dear. With one temperature, this counts as a further loss, toward the limit.
        limit_c = np.array([room.floor_c(start.astimezone(context.zone)) for start in slots.starts()])
        return FirstOrderModel(
            capacity_kwh_per_k=model.building.capacity_kwh_per_k,
            loss_kw_per_k=model.building.loss_kw_per_k * (1 + further),
            heat_per_kw=room.config.heat_per_kw(outdoor_c),
            ambient_c=(outdoor_c + further * limit_c) / (1 + further),
            gain_kw=model.gains_kw(slots, outlook.solar_kw),
        )

    def _planned_floor_c(self, model: ThermalLoad) -> Series:
        """Stay inside the limit by as much as the model's error exceeds what nobody would notice."""
        config = self._room.config
        widest_k = WIDEST_MARGIN_SHARE * (config.max_c - config.min_c)
        margin_k = min(max((self._room.estimator.model_error or 0.0) - config.tolerance_k, 0.0), widest_k)
        return model.min_c + margin_k if config.sign > 0 else model.max_c - margin_k
