"""Runs a recipe's steps, and restores what they changed."""

import asyncio
import math
from collections.abc import Awaitable, Callable, Collection
from datetime import timedelta

from homeassistant.const import ATTR_ENTITY_ID
from homeassistant.core import Context, CoreState, HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er
from homeassistant.util.hass_dict import HassKey

from ...const import DOMAIN
from ...control.battery.spec import BatterySpec
from ...control.battery.state import SavedSetting
from ...control.types.commands import SetBattery
from ...sources.values import to_number
from ..profiles.batteries.profile import CHARGE, SELF, Amount, Call, PresentLevel, Press, Set, Value
from .controls import Controls, power_setting, unavailable
from .settings import SteeringConfig, Unit

_SIGNS = {Amount.POWER: 1, Amount.MINUS_POWER: -1}
_TRIAL_LOCK: HassKey[asyncio.Lock] = HassKey(f"{DOMAIN}_battery_trial")


def trial_lock(hass: HomeAssistant) -> asyncio.Lock:
    """Return the lock that is held while a test has settings to restore, which a home would take for the owner's."""
    return hass.data.setdefault(_TRIAL_LOCK, asyncio.Lock())


class Steering:
    """Puts a battery in a mode. What it changes goes into `saved`, and `save` stores that before the write."""

    def __init__(
        self,
        hass: HomeAssistant,
        config: SteeringConfig,
        spec: BatterySpec,
        saved: list[SavedSetting],
        save: Callable[[], Awaitable[None]],
    ) -> None:
        self._hass = hass
        self._recipe = config.recipe
        self._units = config.units
        self._spec = spec
        self._saved = saved
        self._save = save
        self._controls = Controls(hass)
        self._called: set[tuple[str, str]] = set()
        self._lock = asyncio.Lock()

    def unmet_need(self) -> tuple[str, str] | None:
        """Return an entity that its owner has yet to set, and the state that it needs."""
        needs = ((unit.controls[name], state) for unit in self._units for name, state in self._recipe.needs.items())
        return next((need for need in needs if not self._hass.states.is_state(*need)), None)

    async def async_apply(self, command: SetBattery, context: Context) -> None:
        """Carry out a command. A unit that fails keeps no other from it, and its error is raised at the end."""
        async with self._lock:
            if command.mode is not SELF and (need := self.unmet_need()):
                raise HomeAssistantError(
                    translation_domain=DOMAIN,
                    translation_key="battery_needs_setting",
                    translation_placeholders={"entity_id": self._controls.state(need[0]).entity_id, "state": need[1]},
                )
            ours = {entity_id for unit in self._units for entity_id in unit.controls.values()}
            left_over = {setting.entity_id for setting in self._saved} - ours
            work = [self._async_steer(unit, command, context) for unit in self._units]
            work += [self._async_restore(left_over, context)] if left_over else []
            _raise_first(await asyncio.gather(*work, return_exceptions=True))

    async def _async_steer(self, unit: Unit, command: SetBattery, context: Context) -> None:
        """A step that fails ends it: to restore a power limit while the battery is still forced would be worse."""
        steps = self._recipe.modes[command.mode]
        for step in steps:
            match step:
                case Set() if command.mode is SELF:
                    await self._async_release(unit.controls[step.control], step, context, is_last=step is steps[-1])
                case Set():
                    await self._async_set(unit, step, command, context, is_last=step is steps[-1])
                case Press():
                    button = self._controls.state(unit.controls[step.control]).entity_id
                    await self._controls.async_call("button.press", {ATTR_ENTITY_ID: button}, context)
                case Call() if not (step.once and (unit.level, step.action) in self._called):
                    data = {key: self._value(value, unit, command) for key, value in step.data.items()}
                    await self._controls.async_call(step.action, data, context)
                    self._called.add((unit.level, step.action))
        in_use = {unit.controls[step.control] for step in steps if isinstance(step, Set)}
        await self._async_restore(set(unit.controls.values()) - in_use, context)

    async def _async_set(self, unit: Unit, step: Set, command: SetBattery, context: Context, *, is_last: bool) -> None:
        entity_id, value = unit.controls[step.control], step.value
        found = self._controls.value(entity_id)
        if step.restore and self._original(entity_id) is None:
            if found:
                self._saved.append(SavedSetting(entity_id, found))
                await self._save()
            elif not any(isinstance(one, Set) and one.control == step.control for one in self._recipe.modes[SELF]):
                # A limit that was never read could not be put back.
                raise unavailable(entity_id)
        if isinstance(value, PresentLevel):
            levels = (self._controls.state(unit.level).state, self._original(entity_id))
            level = max(math.floor(to_number(one) or 0.0) for one in levels)
            value = level if level <= value.up_to else 100
        elif isinstance(value, Amount) and value in _SIGNS:
            most_kw = self._spec.charge_kw if command.mode is CHARGE else self._spec.discharge_kw
            power_kw = _SIGNS[value] * command.power_kw * unit.share
            value = power_setting(self._controls.state(entity_id), power_kw, most_kw * unit.share)
        text = str(self._value(value, unit, command))
        await self._controls.async_set(entity_id, text, context, always=is_last or step.always)

    async def _async_release(self, entity_id: str, step: Set, context: Context, *, is_last: bool) -> None:
        """Put a control back as it was found, unless it was found forcing the battery."""
        original = self._original(entity_id)
        # Some controls exist only while the battery is under remote control.
        if original is None and not self._controls.is_available(entity_id) and not is_last:
            return
        found = (original or self._controls.value(entity_id)) if step.restore else None
        value = found if found and not self._forces(step.control, found) else str(step.value)
        await self._controls.async_set(entity_id, value, context, always=is_last or step.always)
        self._forget(entity_id)

    def _forces(self, control: str, value: str) -> bool:
        steps = (step for mode, steps in self._recipe.modes.items() if mode is not SELF for step in steps)
        return any(isinstance(step, Set) and (step.control, step.value) == (control, value) for step in steps)

    async def _async_restore(self, entity_ids: Collection[str], context: Context) -> None:
        """Restore in the reverse order of the changes, and as many as will go."""
        errors: list[BaseException | None] = []
        for setting in [setting for setting in reversed(self._saved) if setting.entity_id in entity_ids]:
            try:
                if not self._is_gone(setting.entity_id):
                    await self._controls.async_set(setting.entity_id, setting.state, context)
            except (HomeAssistantError, TimeoutError) as error:
                errors.append(error)
            else:
                self._forget(setting.entity_id)
        _raise_first(errors)

    def _is_gone(self, entity_id: str) -> bool:
        hass = self._hass
        exists = hass.states.get(entity_id) or er.async_get(hass).async_is_registered(entity_id)
        return hass.state is CoreState.running and not exists

    def _original(self, entity_id: str) -> str | None:
        return next((setting.state for setting in self._saved if setting.entity_id == entity_id), None)

    def _forget(self, entity_id: str) -> None:
        self._saved[:] = [setting for setting in self._saved if setting.entity_id != entity_id]

    def _value(self, value: Value, unit: Unit, command: SetBattery) -> object:
        if not isinstance(value, Amount):
            return value
        level, lease = er.async_get(self._hass).async_get(unit.level), self._recipe.lease or timedelta(0)
        watts = round(1000 * command.power_kw * unit.share)
        return {
            Amount.POWER: watts,
            Amount.MINUS_POWER: -watts,
            Amount.HIGHEST_CHARGING_POWER: max(round(1000 * self._spec.charge_kw * unit.share), watts),
            Amount.LOWEST_PERCENT: math.ceil(self._spec.min_percent),
            Amount.LEASE_SECONDS: lease // timedelta(seconds=1),
            Amount.LEASE_MINUTES: lease // timedelta(minutes=1),
            Amount.DEVICE_ID: level and level.device_id,
            Amount.ENTRY_ID: level and level.config_entry_id,
        }[value]


def _raise_first(results: Collection[BaseException | None]) -> None:
    if error := next(filter(None, results), None):
        raise error
