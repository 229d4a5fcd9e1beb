"""A charger's switch, select, number or action, as a device that is on or off or has a level."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any

from homeassistant.const import ATTR_ENTITY_ID, STATE_OFF, STATE_UNKNOWN
from homeassistant.core import Context, HomeAssistant, State, split_entity_id
from homeassistant.exceptions import HomeAssistantError
from homeassistant.util import dt as dt_util
from homeassistant.util.hass_dict import HassKey

from ...const import DOMAIN
from ...control.types.car import Plug
from ...control.types.readings import DeviceReading, Levels, LevelUnit, Setting
from ...sources.values import to_number
from ..numbers import async_set_number, read_levels, read_number
from ..profiles.chargers.profile import CurrentAction, FromUniqueId, Value
from .lookup import Charger

# The most that a wall charger gives on each phase.
ANY_CURRENT = Levels(least=0, most=32, step=1, unit=LevelUnit.AMPS)
# Above every current that is asked for, so that the first command is always sent.
NO_LIMIT_AMPS = 100.0
# An action may fail without an error, so a start or a pause that the status doesn't show by then counts as lost.
SHOWS_WITHIN = timedelta(seconds=90)
# A full car doesn't start either.
MOST_LOST_STARTS = 2


@dataclass(slots=True)
class _Sent:
    amps: float
    at: datetime
    session: int | None
    awaits_start: bool = False
    lost_starts: int = 0


_SENT: HassKey[dict[str, _Sent]] = HassKey(f"{DOMAIN}_charger_currents")


@dataclass(frozen=True, slots=True)
class ChargerControl:
    """The entity that pauses a charger, or the one that stands for its current."""

    hass: HomeAssistant
    charger: Charger
    is_current: bool

    @classmethod
    def of_entity(cls, hass: HomeAssistant, entity_id: str) -> ChargerControl | None:
        """Look an entity up, if a profile has it in one of those roles."""
        if (charger := Charger.of_entity(hass, entity_id)) is None:
            return None
        roles = {False: charger.profile.switch, True: charger.profile.current}
        return next(
            (cls(hass, charger, key) for key, role in roles.items() if role and role.fits(charger.entity.entry)), None
        )

    def read(self, state: State) -> DeviceReading | None:
        """What it is set to."""
        profile = self.charger.profile
        if self.is_current:
            reading = self._read_sent(state) if profile.current_action else read_number(state, is_current=True)
            return reading and replace(reading, traits=profile.current_traits)
        if state.state == STATE_UNKNOWN:
            return None
        setting = profile.modes.setting_of(state.state) if profile.modes else Setting(on=state.state != STATE_OFF)
        return DeviceReading(setting, modes=profile.modes, traits=profile.switch_traits)

    async def async_set(self, setting: Setting, context: Context) -> None:
        """Pause, resume or set the current."""
        profile, entity_id = self.charger.profile, self.charger.entity.entry.entity_id
        target = {ATTR_ENTITY_ID: entity_id}
        if setting.level is not None and profile.current_action:
            await self._async_send(profile.current_action, setting.level, context)
        elif setting.level is not None:
            await async_set_number(self.hass, entity_id, setting.level, context)
        elif modes := profile.modes:
            option = setting.mode or (modes.run if setting.on else modes.rest)
            await self._async_call("select.select_option", target | {"option": option}, context)
        else:
            await self._async_call("switch.turn_on" if setting.on else "switch.turn_off", target, context)

    async def _async_call(self, action: str, data: dict[str, Any], context: Context) -> None:
        await self.hass.services.async_call(*split_entity_id(action), data, blocking=True, context=context)

    @property
    def _session(self) -> int | None:
        action = self.charger.profile.current_action
        sensor = self.charger.entity.find(action.session if action else None)
        state = self.hass.states.get(sensor) if sensor else None
        return int(to_number(state.state) or 0) or None if state else None

    def _read_sent(self, state: State) -> DeviceReading:
        """Take the last command for the setting, for as long as the session lasts and the status agrees."""
        known, plug = self.hass.data.setdefault(_SENT, {}), self.charger.plug
        if sent := known.get(state.entity_id):
            is_due = dt_util.utcnow() - sent.at >= SHOWS_WITHIN
            sent.awaits_start &= plug is not Plug.CHARGING
            is_over = plug is Plug.UNPLUGGED or self._session not in (None, sent.session)
            if is_over or (is_due and sent.amps == 0 and plug is Plug.CHARGING):
                del known[state.entity_id]
            elif is_due and sent.awaits_start and sent.lost_starts < MOST_LOST_STARTS:
                known[state.entity_id] = _Sent(0.0, sent.at, sent.session, lost_starts=sent.lost_starts + 1)
        amps = known[state.entity_id].amps if state.entity_id in known else NO_LIMIT_AMPS
        return DeviceReading(Setting.at_level(amps), levels=read_levels(state) or ANY_CURRENT)

    async def _async_send(self, action: CurrentAction, amps: float, context: Context) -> None:
        entry, session = self.charger.entity.entry, self._session
        if action.session and session is None:
            raise HomeAssistantError(translation_domain=DOMAIN, translation_key="no_session")
        state = self.hass.states.get(entry.entity_id)
        own_amps = (to_number(state.state) if state else None) or ANY_CURRENT.most
        values = {
            Value.AMPS: round(own_amps if amps == NO_LIMIT_AMPS else amps),
            Value.ENTITY_ID: entry.entity_id,
            Value.DEVICE_ID: entry.device_id,
            Value.SESSION: session,
        }
        await self._async_call(action.action, _filled(action.data, values, entry.unique_id), context)
        known = self.hass.data.setdefault(_SENT, {})
        before = known.get(entry.entity_id)
        starts = amps > 0 and before is not None and (before.amps == 0 or before.awaits_start)
        known[entry.entity_id] = _Sent(
            amps, dt_util.utcnow(), session, starts, before.lost_starts if before and starts else 0
        )


def _filled(data: Any, values: Mapping[Value, object], unique_id: str) -> Any:
    match data:
        case Value():
            return values[data]
        case FromUniqueId():
            found = re.search(data.pattern, unique_id)
            return type(data.default)(found[1]) if found else data.default
        case Mapping():
            return {key: _filled(item, values, unique_id) for key, item in data.items()}
        case list():
            return [_filled(item, values, unique_id) for item in data]
    return data
