"""A thermostat, which is steered by its setpoint."""

from datetime import datetime
from typing import override

from ..types.commands import Command
from ..types.readings import Dial, Setting
from .driver import Action, Demand, Driver, Setpoints, due
from .link import Link

# How far past the present temperature a setpoint must go for a thermostat to stop at once. It is above the usual swing.
STOPPING_K = 2.0


class Setpoint(Driver):
    """Moves the setpoint between the band's ends, so that the home stays comfortable if Home Assistant dies."""

    self_regulating = True
    can_steer = True

    def __init__(self, link: Link, *, sign: int, tolerance_k: float) -> None:
        super().__init__(link)
        self._sign = sign
        self._tolerance_k = tolerance_k
        self._stopping_c: float | None = None

    @property
    @override
    def fits(self) -> bool:
        return self.dial is not None

    @property
    @override
    def dial(self) -> Dial | None:
        return self.reading.dial if self.reading else None

    @property
    @override
    def has_lost_command(self) -> bool:
        link = self.links[0]
        return not (link.held and link.state.last_sent is not None and link.is_at(link.state.last_sent.setting))

    @override
    def runs_at(self, setting: Setting, measured_c: float | None) -> bool:
        if setting.setpoint_c is None:
            return setting.on
        return measured_c is not None and self._sign * (setting.setpoint_c - measured_c) > self._tolerance_k

    @override
    def _drive(self, demand: Demand, now: datetime) -> list[Command]:
        if demand.action is Action.NORMAL or demand.setpoints is None or self.dial is None:
            return self.hand_back(now)
        wanted = Setting(setpoint_c=self._setpoint_c(demand.action, demand.setpoints, self.dial))
        return due(self.links[0].drive(wanted, demand.by_hand, now, urgent=demand.is_urgent))

    def _setpoint_c(self, action: Action, setpoints: Setpoints, dial: Dial) -> float:
        sign = self._sign
        floor_c = dial.toward(sign, setpoints.floor_c)
        if action is not Action.SHED:
            self._stopping_c = None
            return dial.toward(-sign, setpoints.ceiling_c) if action is Action.RUN else floor_c
        celsius = floor_c if setpoints.measured_c is None else setpoints.measured_c
        if self._stopping_c is None or sign * (celsius - self._stopping_c) < STOPPING_K / 2:
            # The breaker outranks comfort: near the floor, only a setpoint beyond it stops the device.
            beyond_c = dial.toward(-sign, celsius - sign * STOPPING_K)
            self._stopping_c = min(floor_c, beyond_c, key=lambda setpoint: sign * setpoint)
        return self._stopping_c
