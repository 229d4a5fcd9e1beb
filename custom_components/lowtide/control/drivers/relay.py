"""A device that is switched between running and resting."""

from datetime import datetime
from typing import override

from ..types.clock import Timer
from ..types.commands import Command
from ..types.readings import OFF, ON, DeviceReading, Dial, Setting
from ..types.wall_clock import HOUR
from .authorship import Author
from .driver import Action, Demand, Driver, due
from .link import Link

# 110 °F: the lowest setting of most American heaters, and still enough for a shower.
RESTING_C = 43.3
# Beyond a tank thermostat's usual swing, so that resting does stop it.
LEAST_SETBACK_K = 6.0
# For a heater whose programme has it off, and so shows no setpoint to run at.
USUAL_RUNNING_C = 55.0
# A boost that has ended by itself has filled the tank.
BOOST_AGAIN_AFTER = HOUR


class Relay(Driver):
    """Switches a relay or a plug, and hands it back in its normal position.

    A water heater with operation modes, or with a setpoint and no reading, has two positions as well.
    It is handed back as its owner had it.
    """

    can_steer = True
    _boost_ended_at: Timer | None = None

    def __init__(self, link: Link, *, normally_on: bool = False, running_c: float | None = None) -> None:
        super().__init__(link, normally_on=normally_on)
        self._running_c = running_c

    @property
    @override
    def is_on(self) -> bool | None:
        return self.reading.in_service and self.runs_at(self.reading.setting, None) if self.reading else None

    @property
    @override
    def has_no_room(self) -> bool:
        if not (self.reading and self.reading.dial and self.reading.in_service):
            return False
        running, resting = self._positions(self.reading)
        return running.is_near(resting)

    @override
    def runs_at(self, setting: Setting, measured_c: float | None) -> bool:
        if setting.setpoint_c is None or self.reading is None or self.reading.dial is None:
            return setting.on
        running_c, resting_c = self._setpoints_c(self.reading, self.reading.dial)
        return setting.setpoint_c >= (running_c + resting_c) / 2

    @override
    def observe(self, local: datetime) -> None:
        super().observe(local)
        reading = self.reading
        if reading and reading.modes and reading.modes.is_boost and self.links[0].author is Author.DEVICE:
            self._boost_ended_at = None if reading.setting.on else local

    def _setpoints_c(self, reading: DeviceReading, dial: Dial) -> tuple[float, float]:
        state = self.links[0].state
        own_c = (state.normal or reading.setting).setpoint_c or dial.min_c
        on_programme = state.normal_is_programme if state.normal else reading.on_programme
        running_c = dial.at_most(
            self._running_c or (USUAL_RUNNING_C if on_programme and own_c <= dial.min_c else own_c)
        )
        return running_c, dial.at_most(min(RESTING_C, running_c - LEAST_SETBACK_K))

    def _positions(self, reading: DeviceReading) -> tuple[Setting, Setting]:
        """The settings for running and for resting."""
        if reading.dial:
            running_c, resting_c = self._setpoints_c(reading, reading.dial)
            return Setting(setpoint_c=running_c), Setting(setpoint_c=resting_c)
        if (modes := reading.modes) is None:
            return ON, OFF
        usual = self.links[0].state.habits.usual_mode or modes.usual
        return modes.setting_of(modes.run or usual), modes.setting_of(modes.rest or usual)

    def _normal(self, reading: DeviceReading) -> Setting | None:
        """The setting to hand back, or None for the one that it had."""
        if reading.dial:
            return None
        if (modes := reading.modes) is None:
            return Setting(on=self.normally_on)
        state = self.links[0].state
        was_kept_on = not modes.is_boost and (state.normal or reading.setting).mode == modes.run
        return modes.setting_of(state.habits.usual_mode or (modes.run if was_kept_on else None) or modes.usual)

    @override
    def _drive(self, demand: Demand, now: datetime) -> list[Command]:
        if (reading := self.reading) is None:
            return []
        normal, (running, resting) = self._normal(reading), self._positions(reading)
        if demand.action is not Action.NORMAL:
            is_full = self._boost_ended_at is not None and now - self._boost_ended_at < BOOST_AGAIN_AFTER
            wanted = running if demand.action is Action.RUN and not is_full else resting
        elif normal in (ON, OFF):
            wanted = Setting(on=self.normally_on)
        else:
            return self.hand_back(now)
        return due(self._hold(wanted, demand.by_hand or normal, demand, now))
