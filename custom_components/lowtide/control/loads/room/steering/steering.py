"""What the ways of steering a room share."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING

import numpy as np

from .....forecast.outlook import Outlook
from ....types.series import Series
from ...load import ControlContext, Description
from ...switcher import Need
from ...thermal.band import Band
from ..config import RoomConfig, RoomState

if TYPE_CHECKING:
    from ..room import Room


class Steering(ABC):
    """Describes a room to the planner, and follows the plan, for one type of device."""

    def __init__(self, room: Room) -> None:
        self._room = room

    @property
    def moved_kw(self) -> float:
        """The heat that the unit has moved since the last step."""
        return self._room.estimator.moved_kw or 0.0

    @property
    def extra_lift_k(self) -> float:
        """How much greater a difference of temperatures it has worked against than its twin."""
        return self._room.state.twin.air_k

    @abstractmethod
    def observe(self, context: ControlContext) -> None:
        """Take in the room's readings."""

    @abstractmethod
    def need(self, context: ControlContext) -> Need:
        """What comfort and the plan ask of the device now."""

    @abstractmethod
    def describe(self, air_c: float, outlook: Outlook, context: ControlContext) -> Description:
        """The room as the planner sees it."""

    @abstractmethod
    def extra_heat_kw(self, air_c: float, moved_kw: float, hours: float, context: ControlContext) -> float:
        """How much more heat the unit has moved in the hours until now than its twin's."""

    def prepare_plan(self, air_c: float, outlook: Outlook, context: ControlContext) -> None:  # noqa: B027
        """Note that a plan is being made."""

    def _band(self, context: ControlContext, *, mean_c: float | None, slack_k: float) -> Band[RoomConfig, RoomState]:
        room, local = self._room, context.local
        return Band(
            room,
            room.thermometer,
            floor_c=room.floor_c(local),
            ceiling_c=room.ceiling_c(local),
            felt_c=room.thermometer.celsius,
            mean_c=mean_c,
            slack_k=slack_k,
        )

    def _outdoor_c(self, outlook: Outlook) -> Series:
        if outlook.outdoor_c is None:
            return np.full(outlook.slots.count, self._room.config.assumed_outdoor_c)
        return outlook.outdoor_c
