"""What a device's state means, given its traits and what it has shown before."""

from dataclasses import replace
from datetime import datetime

from ..types.clock import Timer
from ..types.readings import OFF, DeviceReading, Modes, Pause, Setting
from ..types.traits import Traits
from ..types.wall_clock import MINUTE
from .link_state import ROUNDING_K, LinkState

# Beyond a thermostat's own swing: it can't be heating this far above its setpoint, nor idle this far below.
PAST_SETPOINT_K, SHORT_OF_SETPOINT_K = 1.0, 2.0
# Longer than a compressor's shortest run, its rest and a slow poll.
CONTRADICTED_FOR = 45 * MINUTE
WATER_PAST_SETPOINT_K = 2.0
ON_WHILE_WARM_FOR = 15 * MINUTE
# A heater that people can turn off has to come back by itself this often before its `off` is taken for idle.
WAKES_TO_BE_SURE = 2


class Interpreter:
    """Turns what an entity shows into what is so."""

    _contradicted_since: Timer | None = None
    _on_while_warm_since: Timer | None = None

    def __init__(self, state: LinkState) -> None:
        self._state = state
        self._shown: DeviceReading | None = None
        self._actions_seen: set[bool] = set()

    def read(self, shown: DeviceReading, traits: Traits, now: datetime, *, has_failed: bool) -> DeviceReading:
        """Interpret a reading, given whether the last call has failed. A device out of service has no setting."""
        before, self._shown, reading = self._shown, shown, shown
        if shown.dial and self._state.device.mode is None:
            reading = self._water_heater(before, shown, traits, now)
            if reading.in_service:
                reading = self._with_setpoint(reading, traits, is_off=shown.pause is Pause.OFF, has_failed=has_failed)
        elif shown.dial:
            reading = self._with_action(self._thermostat(before, shown, traits), now)
        elif shown.levels is None:
            reading = self._switched(shown, traits)
        return reading if reading.in_service else replace(reading, setting=OFF, working=None)

    def _switched(self, reading: DeviceReading, traits: Traits) -> DeviceReading:
        state, is_off = self._state, not reading.setting.on
        if state.inverted and reading.setting.is_plain:
            return replace(reading, setting=Setting(on=is_off))
        if (mode := reading.setting.mode) is not None:
            reading = self._in_mode(reading, mode, traits)
        state.turned_off &= is_off
        if state.habits.last_setpoint is not None and reading.pause is not Pause.PRESET:
            # A heater that has lost its setpoint for a while has not become a relay.
            return _paused(reading, Pause.OFF if is_off else Pause.NO_SETPOINT)
        return _paused(reading, Pause.OFF) if state.turned_off else reading

    def _in_mode(self, reading: DeviceReading, mode: str, traits: Traits) -> DeviceReading:
        modes = reading.modes
        if traits.run_mode and traits.rest_mode:
            modes = Modes(traits.run_mode, traits.rest_mode, traits.run_mode)
        if modes is None or reading.pause is Pause.PRESET:
            return reading
        reading = _in_service(reading)
        if mode not in (modes.run, modes.rest) and reading.setting.on:
            self._state.habits.usual_mode = mode
        if not reading.setting.on and modes.rest != mode:
            return _paused(reading, Pause.OFF)
        return replace(reading, modes=modes, setting=modes.setting_of(mode))

    def _thermostat(self, before: DeviceReading | None, reading: DeviceReading, traits: Traits) -> DeviceReading:
        state = self._state
        if reading.pause is Pause.TWO_WAY and traits.steer_in_auto:
            return _in_service(reading)
        if reading.pause is not Pause.PRESET:
            state.own_preset = None
            return reading
        is_new = before is not None and before.preset != reading.preset
        if is_new and not reading.by_person and any(reading.setting.is_near(one.setting) for one in state.unanswered):
            state.own_preset = reading.preset
        return _in_service(reading) if state.own_preset == reading.preset else reading

    def _with_action(self, reading: DeviceReading, now: datetime) -> DeviceReading:
        """Believe an action that has been seen to change, or else for as long as the temperature agrees with it."""
        habits, working, setpoint_c = self._state.habits, reading.working, reading.setting.setpoint_c
        if working is None or setpoint_c is None or reading.current_c is None or not reading.in_service:
            return reading
        self._actions_seen.add(working)
        if len(self._actions_seen) > 1:
            habits.action_says_nothing = False
            return reading
        past_k = (reading.current_c - setpoint_c) * (-1 if self._state.device.mode == "cool" else 1)
        is_contradicted = past_k >= PAST_SETPOINT_K if working else -past_k >= SHORT_OF_SETPOINT_K
        self._contradicted_since = (self._contradicted_since or now) if is_contradicted else None
        habits.action_says_nothing |= now - (self._contradicted_since or now) >= CONTRADICTED_FOR
        return (
            replace(reading, working=None) if habits.action_says_nothing or (working and is_contradicted) else reading
        )

    def _water_heater(
        self, before: DeviceReading | None, reading: DeviceReading, traits: Traits, now: datetime
    ) -> DeviceReading:
        state, habits, is_off = self._state, self._state.habits, reading.pause is Pause.OFF
        if before is not None:
            self._learn_what_off_means(before, reading, now)
        is_idle = traits.off_means_idle
        if is_idle is None:
            is_idle = habits.wakes >= (WAKES_TO_BE_SURE if reading.can_turn_off else 0) and not state.turned_off
        if is_idle and (is_off or reading.in_service):
            tells = traits.off_means_idle or habits.wakes > 0
            reading = replace(_in_service(reading), working=not is_off if tells else None)
        return reading

    def _with_setpoint(
        self, reading: DeviceReading, traits: Traits, *, is_off: bool, has_failed: bool
    ) -> DeviceReading:
        """While a heater hides its setpoint, take it to have the last that it was sent, or else the last it showed."""
        habits, last = self._state.habits, self._state.last_sent
        hides = is_off and (traits.hides_setpoint or habits.hides_setpoint)
        if reading.setting.setpoint_c is not None and not hides:
            habits.last_setpoint = reading.setting
            return reading
        if habits.last_setpoint is None:
            # With no setpoint to hand back, none is written.
            return _paused(reading, Pause.OFF if hides else Pause.NO_SETPOINT)
        sent = (last.replaces if has_failed else last.setting) if last else None
        return replace(reading, setting=sent if sent and sent.setpoint_c is not None else habits.last_setpoint)

    def _learn_what_off_means(self, before: DeviceReading, reading: DeviceReading, now: datetime) -> None:
        state, habits = self._state, self._state.habits
        was_off, is_off, setpoint_c = before.pause is Pause.OFF, reading.pause is Pause.OFF, reading.setting.setpoint_c
        past_k = None if reading.current_c is None or setpoint_c is None else reading.current_c - setpoint_c
        if was_off != is_off:
            state.turned_off = is_off and reading.by_person
            is_own = not reading.by_person and Pause.PRESET not in (before.pause, reading.pause)
            if is_own and was_off and past_k is not None and past_k < 0:
                habits.wakes = min(habits.wakes + 1, WAKES_TO_BE_SURE)
            if is_own and is_off and setpoint_c is not None:
                # A command that is taken back, or an old value that is replayed, may end the heating too.
                sent = (*state.unanswered, *state.recent)
                known = (before.setting, *(one.setting for one in sent), *(one.replaces for one in sent))
                habits.hides_setpoint = not any(reading.setting.is_near(setting, ROUNDING_K) for setting in known)
        is_on_while_warm = reading.in_service and past_k is not None and past_k >= WATER_PAST_SETPOINT_K
        self._on_while_warm_since = (self._on_while_warm_since or now) if is_on_while_warm else None
        if now - (self._on_while_warm_since or now) >= ON_WHILE_WARM_FOR:
            habits.wakes = -1


def _paused(reading: DeviceReading, pause: Pause) -> DeviceReading:
    return replace(reading, in_service=False, pause=pause)


def _in_service(reading: DeviceReading) -> DeviceReading:
    return replace(reading, in_service=True, pause=None)
