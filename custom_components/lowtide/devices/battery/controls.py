"""Reads and writes a battery's selects, numbers and switches, with every value as the text of a state."""

import asyncio
import math
from collections.abc import Mapping
from datetime import datetime
from typing import Any

from homeassistant.const import ATTR_ENTITY_ID, PERCENTAGE, STATE_UNAVAILABLE, STATE_UNKNOWN
from homeassistant.core import Context, HomeAssistant, State, split_entity_id
from homeassistant.exceptions import HomeAssistantError
from homeassistant.util import dt as dt_util

from ...const import DOMAIN
from ...sources.units import kw_per, unit_of
from ...sources.values import to_number

CALL_TIMEOUT_S = 60
_NUMBERS = ("number", "input_number")


def takes_power(state: State) -> bool:
    """Tell whether a number is a power, or a share of the highest one."""
    unit = unit_of(state.attributes)
    return unit == PERCENTAGE or kw_per(unit) is not None


def power_setting(state: State, power_kw: float, most_kw: float) -> float:
    """Convert a power to a number's unit and step. Rounding goes toward zero, which no fuse minds."""
    unit = unit_of(state.attributes)
    value = 100 * power_kw / most_kw if unit == PERCENTAGE else power_kw / (kw_per(unit) or 0.001)
    step = to_number(state.attributes.get("step")) or 1.0
    return round(math.trunc(round(value / step, 6)) * step, 6)


def unavailable(entity_id: str) -> HomeAssistantError:
    """Make the error for a control that can't be read."""
    return HomeAssistantError(
        translation_domain=DOMAIN,
        translation_key="battery_control_unavailable",
        translation_placeholders={"entity_id": entity_id},
    )


def _is_same(one: str, other: str) -> bool:
    return one == other or (to_number(one) is not None and to_number(one) == to_number(other))


class Controls:
    """Remembers its writes, because a polled entity shows one only minutes later."""

    def __init__(self, hass: HomeAssistant) -> None:
        self._hass = hass
        self._written: dict[str, tuple[str, datetime]] = {}
        self._unsure: set[str] = set()

    def is_available(self, entity_id: str) -> bool:
        """Tell whether an entity can be written to."""
        state = self._hass.states.get(entity_id)
        return state is not None and state.state != STATE_UNAVAILABLE

    def state(self, entity_id: str) -> State:
        """Return an entity's state, or raise: Home Assistant skips a call to one that is away without an error."""
        if (state := self._hass.states.get(entity_id)) is None or state.state == STATE_UNAVAILABLE:
            raise unavailable(entity_id)
        return state

    def value(self, entity_id: str) -> str | None:
        """Return what an entity is set to, if that is known."""
        state = self.state(entity_id)
        if (written := self._written.get(entity_id)) and state.last_changed < written[1]:
            return written[0]
        return None if state.state == STATE_UNKNOWN else state.state

    async def async_set(self, entity_id: str, value: str, context: Context, *, always: bool = False) -> None:
        """Write a value, unless the entity has it already. A number is kept within its range."""
        state, domain = self.state(entity_id), split_entity_id(entity_id)[0]
        if domain in _NUMBERS:
            least, most = state.attributes.get("min", -math.inf), state.attributes.get("max", math.inf)
            value = str(min(max(float(value), least), most))
        has_value = _is_same(state.state, value) and _is_same(self.value(entity_id) or "", value)
        if has_value and not always and entity_id not in self._unsure:
            return
        # A call that fails or times out may still have reached the device.
        self._unsure.add(entity_id)
        began, data = dt_util.utcnow(), {ATTR_ENTITY_ID: entity_id}
        if domain in _NUMBERS:
            await self.async_call(f"{domain}.set_value", data | {"value": float(value)}, context)
        elif domain == "switch":
            await self.async_call(f"switch.turn_{value}", data, context)
        else:
            await self.async_call(f"{domain}.select_option", data | {"option": value}, context)
        self._written[entity_id] = value, began
        self._unsure.remove(entity_id)

    async def async_call(self, action: str, data: Mapping[str, Any], context: Context) -> None:
        """Call an action, and wait for its result."""
        domain, _, name = action.partition(".")
        async with asyncio.timeout(CALL_TIMEOUT_S):
            await self._hass.services.async_call(domain, name, dict(data), blocking=True, context=context)
