"""The product's control and planning loops, with no Home Assistant around them."""

from collections.abc import Callable
from datetime import datetime, timedelta

from custom_components.lowtide.control.home import HomeControl
from custom_components.lowtide.control.planning.cadence import Cadence
from custom_components.lowtide.control.planning.request import answer
from custom_components.lowtide.control.types.commands import Command
from custom_components.lowtide.control.types.readings import Readings
from custom_components.lowtide.engine import Method
from custom_components.lowtide.forecast.outlook import Outlook
from custom_components.lowtide.forecast.slots import SLOT, Slots

type Forecaster = Callable[[Slots, float | None], Outlook | None]
"""Gives the outlook from the outdoor temperature now, or None while no price is known."""


class OfflineHome:
    """Steps and plans as the coordinator does, but for plans that take no time."""

    def __init__(
        self, control: HomeControl, forecaster: Forecaster, method: Method = Method.JOINT, every: timedelta = SLOT
    ) -> None:
        self.control = control
        self.forecaster = forecaster
        self.has_new_forecast = False
        self._method = method
        self._cadence = Cadence(every)

    def step(self, readings: Readings, now: datetime) -> list[Command]:
        """Take in the readings, plan if that is due, and return the commands in order."""
        control = self.control
        commands = control.step(readings, now)
        if not self._cadence.is_due(now, is_wanted=self.has_new_forecast or control.wants_plan(now)):
            return commands
        self._cadence.note_attempt(now)
        self.has_new_forecast = False
        if (outlook := self.forecaster(Slots.ahead_of(now), readings.meters.outdoor_c)) is None:
            control.note_attempt(now)
            return commands
        control.accept(answer(control.request(outlook, now), self._method), now)
        return commands + control.step(readings, now)
