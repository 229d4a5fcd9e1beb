"""What a device would be set to without Lowtide, which its own programme keeps changing."""

from datetime import datetime

from ..types.readings import DeviceReading, Setting
from .link_state import LeftBehind, LinkState
from .programme import Programme


class Normal:
    """Keeps the setting to hand back in step with the device's programme."""

    def __init__(self, state: LinkState) -> None:
        self._state = state
        self.programme = Programme(state.changes)

    def hold(self, normal: Setting | None, reading: DeviceReading, now: datetime) -> None:
        """Note what to hand back: `normal`, or else what the device was set to when it was first held."""
        state = self._state
        if state.normal is None:
            state.normal_is_programme, state.normal_since = bool(reading.on_programme), now
        state.normal = normal or state.normal or reading.setting

    def needs_resume(self, reading: DeviceReading) -> bool:
        """Whether handing back means ending a hold, which writing the old setpoint would only prolong."""
        state = self._state
        return state.normal_is_programme and state.habits.overlays and reading.dial is not None

    def take_programme(self, before: DeviceReading, reading: DeviceReading, now: datetime) -> None:
        """Take in a change that the programme has made."""
        state, setting = self._state, reading.setting
        if reading.dial is not None:
            if before.period not in (None, reading.period) and state.normal:
                state.left_behind[str(before.period)] = LeftBehind(before.setting, state.normal)
            left = state.left_behind.pop(reading.period or "", None)
            if left and setting.is_near(left.ours):
                setting = state.normal = left.normal
            if state.normal is not None:
                state.normal, state.normal_is_programme, state.normal_since = setting, bool(reading.on_programme), now
        self.programme.note(setting, now, is_programme=True)

    def note_return(self, reading: DeviceReading, now: datetime) -> None:
        """Catch up with a programme that went on while the device was out of sight, or a hand-back that was undone."""
        state, last = self._state, self._state.last_sent
        is_ours = last is not None and reading.setting.is_near(last.replaces) and not reading.by_person
        # Lowtide's own setpoint must not pass for the owner's. A heater that is off may have been drained since.
        if state.normal is None and is_ours and reading.in_service and (reading.dial or state.recent):
            state.normal = state.handed_back
        has_programme = reading.on_programme or (reading.on_programme is None and self.programme.is_known(now))
        if not (has_programme and reading.in_service and reading.dial and state.normal and last):
            return
        if not (
            reading.setting.is_near(last.setting, reading.dial.step_k / 2) or reading.setting.is_near(last.replaces)
        ):
            state.normal, state.normal_since = reading.setting, now

    def observe(self, before: DeviceReading | None, reading: DeviceReading, now: datetime) -> None:
        """Learn whether a write takes the device off its programme, and what that asks while it is left alone."""
        state = self._state
        if reading.dial is None or not reading.in_service:
            return
        if before and before.on_programme and reading.on_programme is False:
            last = state.last_sent
            is_echo = (
                last is not None and last.setting.is_near(reading.setting) and not last.setting.is_near(before.setting)
            )
            is_ours = not reading.by_person and (is_echo or bool(state.recent))
            state.habits.overlays |= is_ours
            # A person who leaves the programme is not put back on it.
            state.normal_is_programme &= is_ours
        if reading.on_programme and state.normal is None and not (state.recent or self.programme.is_known(now)):
            self.programme.note(reading.setting, now, is_programme=True)

    def catch_up(self, reading: DeviceReading, local: datetime) -> None:
        """Take a foreseen change as made if it can't show: under a hold, or when it is to Lowtide's own setpoint."""
        state = self._state
        if state.normal is None or state.normal_since is None:
            return
        change = self.programme.last_change(state.normal_since, local, local)
        is_hidden = state.normal_is_programme and reading.on_programme is False
        if change and (is_hidden or change.setting.is_near(reading.setting)):
            state.normal, state.normal_since = change.setting, change.at
            self.programme.note(change.setting, change.at, is_programme=True)

    def asked_c(self, reading: DeviceReading, local: datetime, now: datetime) -> float | None:
        """The setpoint that the programme, or the person who last set it, asks for at a time from now on."""
        change = self.programme.last_change(now, local, now) if local > now else None
        return (change.setting if change else self._state.normal or reading.setting).setpoint_c
