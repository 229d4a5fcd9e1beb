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

    def __init__(self, link: Link, *, sign: int, tolerance_k: float, may_follow: bool = False) -> None:
        """With `may_follow`, a thermostat that turns out to have its own programme is followed."""
        super().__init__(link)
        self._sign = sign
        self._tolerance_k = tolerance_k
        self._may_follow = may_follow
        self._stopping_c: float | None = None
        self._following_at: datetime | None = None
        """The present time, while the thermostat is followed."""
        self._setpoints: Setpoints | None = None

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

    @property
    @override
    def has_no_room(self) -> bool:
        dial, band = self.dial, self._setpoints
        if dial is None or band is None or self._following_at or self.is_out_of_service:
            return False
        return not dial.can_steer(*sorted((band.floor_c, band.ceiling_c)))

    @override
    def observe(self, local: datetime) -> None:
        link, reading = self.links[0], self.reading
        follows = link.traits.follow
        if follows is None:
            follows = self._may_follow and link.normal.programme.is_known(local)
        self._following_at = local if follows else None
        if reading and reading.in_service:
            link.normal.catch_up(reading, local)
        super().observe(local)

    @override
    def asked_c(self, local: datetime) -> float | None:
        if self._following_at is None or self.reading is None or not self.reading.in_service:
            return None
        return self.links[0].normal.asked_c(self.reading, local, self._following_at)

    @override
    def runs_at(self, setting: Setting, measured_c: float | None) -> bool:
        if setting.setpoint_c is None:
            return setting.on
        return measured_c is not None and self._sign * (setting.setpoint_c - measured_c) > self._tolerance_k

    @override
    def _drive(self, demand: Demand, now: datetime) -> list[Command]:
        if demand.action is Action.NORMAL or demand.setpoints is None or self.dial is None:
            return self.hand_back(now)
        self._setpoints, wanted_c = demand.setpoints, self._setpoint_c(demand, demand.setpoints, self.dial)
        if self._is_as_asked(wanted_c, self.dial, may_go_under=demand.action is Action.SHED):
            # Holding what it asks for would only hide the programme's next change.
            return self.hand_back(now)
        return due(self._hold(Setting(setpoint_c=wanted_c), demand.by_hand, demand, now))

    def _is_as_asked(self, wanted_c: float, dial: Dial, *, may_go_under: bool) -> bool:
        """Whether a followed thermostat's own setpoint will do. A followed tank is never set under its own."""
        if (asked_c := self.asked_c(self._following_at) if self._following_at else None) is None:
            return False
        beyond_k = self._sign * (wanted_c - dial.toward(self._sign, asked_c))
        is_tank = self.links[0].state.device.mode is None
        return abs(beyond_k) < dial.step_k / 2 or (is_tank and beyond_k < 0 and not may_go_under)

    def _setpoint_c(self, demand: Demand, setpoints: Setpoints, dial: Dial) -> float:
        sign, action = self._sign, demand.action
        floor_c = dial.toward(sign, setpoints.floor_c)
        if action is not Action.SHED:
            self._stopping_c = None
            if demand.setpoint_c is not None:
                return dial.toward(sign, demand.setpoint_c)
            return dial.toward(-sign, setpoints.ceiling_c) if action is Action.RUN else floor_c
        celsius = floor_c if setpoints.measured_c is None else setpoints.measured_c
        if self._stopping_c is None or sign * (celsius - self._stopping_c) < STOPPING_K / 2:
            # The breaker outranks comfort: near the floor, only a setpoint beyond it stops the device.
            beyond_c = dial.toward(-sign, celsius - sign * STOPPING_K)
            self._stopping_c = min(floor_c, beyond_c, key=lambda setpoint: sign * setpoint)
        return self._stopping_c
