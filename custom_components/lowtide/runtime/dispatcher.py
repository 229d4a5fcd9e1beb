"""Carries out the control loop's commands, without ever holding it up."""

import asyncio
from collections.abc import Awaitable, Callable, Iterable

import probatio
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import ATTR_ENTITY_ID, ATTR_NAME
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.util import dt as dt_util

from ..const import EVENT_SWITCHED, LOGGER
from ..control.home import HomeControl
from ..control.loads.load import AnyLoad
from ..control.types.commands import BatteryMode, Command, SetBattery, SetDevice, StartCycle
from ..devices import UserAction, async_press, async_set_device
from ..devices.battery.steering import Steering, trial_lock
from .settings import battery_actions, battery_steering

CALL_TIMEOUT_S = 60
# Home Assistant gives all of its shutdown jobs 20 s.
DRAIN_TIMEOUT_S = 8
LONGEST_ERROR = 400


def error_text(error: Exception) -> str:
    """Put an error in one line for a person. A timeout has no words of its own."""
    return " ".join(str(error).split())[:LONGEST_ERROR] or type(error).__name__


class Dispatcher:
    """Each command runs in a task of its own, so that a slow device delays no other."""

    def __init__(
        self, hass: HomeAssistant, entry: ConfigEntry, control: HomeControl, save: Callable[[], Awaitable[None]]
    ) -> None:
        self._hass = hass
        self._entry = entry
        self._control = control
        self._save = save
        self._tasks: set[asyncio.Task[None]] = set()
        self._battery_actions = {
            mode: UserAction(hass, f"battery {mode}", sequence) for mode, sequence in battery_actions(entry).items()
        }
        battery = control.battery
        self._steering = battery and Steering(hass, battery_steering(entry), battery.spec, battery.state.saved, save)
        self._start_actions = {
            key: UserAction(hass, "appliance start", load.cycles.start_action)
            for key, load in control.loads.items()
            if load.cycles and load.cycles.start_action
        }

    @callback
    def send(self, commands: Iterable[Command]) -> None:
        """Begin to carry out commands."""
        for command in commands:
            work = self._async_carry_out(command, self._announce(command))
            task = self._entry.async_create_background_task(self._hass, work, "lowtide command", eager_start=False)
            self._tasks.add(task)
            task.add_done_callback(self._tasks.discard)

    async def async_drain(self) -> None:
        """Give the commands that are under way a moment to finish, and end the rest."""
        if self._tasks:
            _, unfinished = await asyncio.wait(self._tasks, timeout=DRAIN_TIMEOUT_S)
            for task in unfinished:
                task.cancel()

    async def async_unload(self) -> None:
        """Release the user's actions."""
        for action in (*self._battery_actions.values(), *self._start_actions.values()):
            await action.async_unload()

    def _owner(self, command: Command) -> AnyLoad | None:
        if isinstance(command, StartCycle):
            return self._control.loads[command.load_id]
        link = self._control.links.get(command.device) if isinstance(command, SetDevice) else None
        return next((load for load in self._control.loads.values() if link in load.driver.links), None)

    def _announce(self, command: Command) -> Context:
        """An event that shares the call's context lets the device's logbook say why it changed."""
        context, load = Context(), self._owner(command)
        if load and (subentry := self._entry.subentries.get(load.id)):
            handed_back = isinstance(command, SetDevice) and command.hands_back
            reason = None if handed_back and load.cycles is None else load.status.reason.value
            entity_id = command.device.entity_id if isinstance(command, SetDevice) else load.config.device
            data = {ATTR_NAME: subentry.title, ATTR_ENTITY_ID: entity_id, "reason": reason}
            self._hass.bus.async_fire(EVENT_SWITCHED, data, context=context)
        return context

    async def _async_carry_out(self, command: Command, context: Context) -> None:
        failure = None
        try:
            await self._async_call(command, context)
        except (HomeAssistantError, probatio.Invalid, TimeoutError) as error:
            # It is tried again, and becomes a repair if it keeps failing.
            LOGGER.info("Could not carry out %s: %r", command, error)
            failure = error_text(error)
        except Exception as error:  # noqa: BLE001 Another integration's bug must count as a failure like any other.
            LOGGER.exception("Unexpected error in %s", command)
            failure = error_text(error)
        now, load = dt_util.utcnow(), self._owner(command)
        if isinstance(command, SetBattery) and (battery := self._control.battery) and self._is_latest(command):
            battery.report(now, failure, starting_up=self._control.context(now).starting_up)
        elif failure and isinstance(command, StartCycle) and load and load.cycles:
            load.cycles.start_failed(now, failure)
        elif isinstance(command, SetDevice) and (link := self._control.links.get(command.device)):
            link.error = failure

    def _is_latest(self, command: SetBattery) -> bool:
        """One that was overtaken must neither run after its successor, nor report for it."""
        return self._control.battery is not None and self._control.battery.state.sent == command

    async def _async_call(self, command: Command, context: Context) -> None:
        match command:
            case SetDevice():
                if command.takes_hold:
                    await self._save()
                async with asyncio.timeout(CALL_TIMEOUT_S):
                    await async_set_device(self._hass, command.device, command.setting, context)
            case StartCycle():
                await self._save()
                if action := self._start_actions.get(command.load_id):
                    await action.async_run({}, context)
                elif button := self._control.loads[command.load_id].config.device:
                    await async_press(self._hass, button, context)
            case SetBattery():
                if command.mode is not BatteryMode.SELF_CONSUMPTION:
                    async with trial_lock(self._hass):
                        await self._save()
                if not self._is_latest(command):
                    return
                if self._steering:
                    await self._steering.async_apply(command, context)
                for action in self._battery_actions.values():
                    await action.async_stop()
                if action := self._battery_actions.get(command.mode):
                    power = {"power_kw": command.power_kw, "power_w": round(command.power_kw * 1000)}
                    await action.async_run({"mode": command.mode.value} | power, context)
