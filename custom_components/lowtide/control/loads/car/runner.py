"""Runs a charger only while its car is there."""

from dataclasses import replace
from datetime import datetime, timedelta
from typing import override

from ....engine import Switching
from ....forecast.outlook import Outlook
from ...types.car import Plug
from ...types.claim import Claim
from ...types.commands import Command
from ...types.reasons import Reason
from ...types.wall_clock import HOUR
from ..load import ControlContext, LoadController, Status, typical_price
from ..switcher import Need, Switcher
from .config import CarConfig, CarState
from .connection import Connection

# A start counts as much as this long a charge at full power, which is about a cent. At a compressor's price a car
# would rather creep through dear hours at its lowest current. Tuned on the backtest with `--weeks 1`.
START_COSTS_AS = timedelta(seconds=15)


class CarSwitcher(Switcher[CarConfig, CarState]):
    """Writes nothing while there is no car to charge: many chargers refuse that, and a car would be woken."""

    def __init__(self, load: LoadController[CarConfig, CarState], connection: Connection) -> None:
        super().__init__(load)
        self._connection = connection

    @property
    def _is_out_of_reach(self) -> bool:
        """Whether even a hand-back has to wait. Where a location is set, the commands may go to the car itself."""
        is_idle = self._connection.obstacle is not None or self._state.plug is Plug.FULL
        return is_idle and self._load.config.location is not None

    @override
    def observe(self, context: ControlContext) -> None:
        was_asked = self._state.run
        if self._connection.acts_by_itself(context.now):
            for link in self._load.driver.links:
                link.excuse()
        super().observe(context)
        if self._state.run and not was_asked:
            # A start that Lowtide didn't ask for is owed no shortest run.
            self._state.started_at = None

    @override
    def claim(self, need: Need, context: ControlContext) -> Claim:
        claim = super().claim(need, context)
        if self._connection.obstacle:
            return replace(claim, is_on=False, wants_on=False, drawing_kw=0.0, is_overdue=False)
        return replace(claim, spares_battery=self.is_running)

    @override
    def act(self, context: ControlContext, held_back: Reason | None) -> list[Command]:
        load, obstacle = self._load, self._connection.obstacle
        if obstacle is None and (load.controls(context) or not self._is_out_of_reach):
            return super().act(context, held_back)
        self._state.run, load.status = False, Status(run=False, reason=obstacle or Reason.CHARGED)
        if load.controls(context) or self._is_out_of_reach:
            return []
        for link in load.driver.links:
            if link.ignored:
                # A switch that shows a session can't be turned on with no car, and starts by itself with the next.
                link.let_go()
        return load.driver.hand_back(context.now)

    @override
    def switching(self, outlook: Outlook, forced: tuple[bool | None, ...] = ()) -> Switching:
        rules, load = super().switching(outlook, forced), self._load
        if load.driver.writes_per_day is not None:
            return rules
        return replace(rules, start_cost=load.config.power_kw * (START_COSTS_AS / HOUR) * typical_price(outlook))

    @override
    def release(self, now: datetime) -> list[Command]:
        return [] if self._is_out_of_reach else super().release(now)
