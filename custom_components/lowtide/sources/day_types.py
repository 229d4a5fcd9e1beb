"""Reads which type today and tomorrow have, as Tempo's colours."""

from datetime import date, datetime, time

from homeassistant.const import STATE_UNAVAILABLE, STATE_UNKNOWN
from homeassistant.core import HomeAssistant, State
from homeassistant.util import dt as dt_util

from ..control.types.wall_clock import instant_of
from ..forecast.day_types import plain_type
from .contract import DayTypeConfig
from .points import DAY, HOUR

# Tempo's integrations have words of their own for a day that is not announced.
_NOT_ANNOUNCED = {
    STATE_UNKNOWN,
    STATE_UNAVAILABLE,
    "",
    "none",
    "inconnu",
    "inconnue",
    "indéterminé",
    "non défini",
    "❓",
}
_LONGEST_LAG = 3 * HOUR


def read_day_types(hass: HomeAssistant, config: DayTypeConfig, now: datetime) -> dict[date, str]:
    """Give the types that the entities announce now, by the date on which each day begins."""
    zone = dt_util.get_default_time_zone()
    turn = time.min if config.turns_at_midnight else config.prices.day_start
    day = now.astimezone(zone).date() if config.turns_at_midnight else config.prices.day_at(now, zone)
    today, tomorrow = (_announced(hass.states.get(one or "")) for one in (config.today_id, config.tomorrow_id))
    turned_at = instant_of(day, turn, zone)
    if (
        today
        and tomorrow
        and now - turned_at < _LONGEST_LAG
        and max(today.last_changed, tomorrow.last_changed) < turned_at
    ):
        # Neither has changed since the day began, so they still speak of yesterday and today.
        day -= DAY
    return {on: plain_type(state.state) for on, state in ((day, today), (day + DAY, tomorrow)) if state}


def _announced(state: State | None) -> State | None:
    return state if state and plain_type(state.state) not in _NOT_ANNOUNCED else None
