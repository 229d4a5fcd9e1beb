"""A heat pump with a water circuit, which regulates itself and can only be asked for more or for less."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from datetime import datetime
from enum import IntEnum
from typing import override

from ..types.claim import Claim
from ..types.readings import Setting
from .driver import Action, Demand, Driver


class Shift(IntEnum):
    """What the pump is asked for."""

    LOWER = -1
    NORMAL = 0
    RAISE = 1


@dataclass(frozen=True, slots=True, kw_only=True)
class Blocking:
    """The limits on cutting a pump's power, as they stand now."""

    limit_kw: float
    """What it may still draw."""
    longest_hours: float
    per_day: int
    hours_ago: tuple[float, ...]
    """When each block of the last day began."""
    blocked_hours: float
    """How long the present block has lasted."""
    owed_hours: float
    """How long it must run before the next."""


class Circuit(Driver, ABC):
    """Moves between three positions. At normal the pump is as its owner has set it."""

    self_regulating = True
    can_steer = True
    can_raise = can_lower = True
    cuts_power = False
    """Lowering limits the power, and leaves the flow temperature as it is."""
    expected_kw = 0.0
    """What the room's model has it draw now, which stands in for a power sensor."""

    @property
    @abstractmethod
    def shift(self) -> Shift:
        """The position that it is seen in."""

    def blocking(self, now: datetime) -> Blocking | None:
        """The limits on lowering, if that cuts the power."""
        return None

    @property
    @override
    def set_kw(self) -> float:
        return self.expected_kw

    @property
    @override
    def runs_once_released(self) -> bool:
        return False

    @override
    def runs_at(self, setting: Setting, measured_c: float | None) -> bool:
        return self.expected_kw > 0

    @override
    def adjusted(self, claim: Claim, by_hand: Setting | None) -> Claim:
        """The guards can't count on a pump to stop, unless a raise is what keeps it running."""
        return claim if self.shift is Shift.RAISE else replace(claim, drawing_kw=0.0)

    def _asked(self, demand: Demand) -> Shift:
        if demand.action is Action.RUN and self.can_raise:
            return Shift.RAISE
        return Shift.LOWER if demand.action in (Action.DEFER, Action.SHED) and self.can_lower else Shift.NORMAL
