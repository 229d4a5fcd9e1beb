"""Reads the prices behind one entity, whichever way its integration offers them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import STATE_UNAVAILABLE, STATE_UNKNOWN
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.util import dt as dt_util

from ..forecast.timeline import Timeline, overlay, scaled
from .action_cache import ActionCache
from .config import PriceEntity
from .errors import ListTooLongError, SourceError
from .family import family_states
from .points import Point, describe, to_timeline
from .price_actions import Target, action_of
from .price_shapes import Sheet, read_prices
from .units import ASKED_PRICE_UNITS, PriceUnit, could_be_price, currency_of, price_unit, unit_of
from .values import to_number


@dataclass(frozen=True, slots=True)
class PriceReading:
    """What a source says now, in its main currency per kWh."""

    published: Timeline = ()
    predicted: Timeline = ()
    now: float | None = None
    """The entity's state, if that can be read as a price."""
    currency: str | None = None
    only_now: bool = False
    """The source has no series at all."""


class PriceReader:
    """Recognises a source by its attributes, or else by its integration."""

    def __init__(self, hass: HomeAssistant, source: PriceEntity) -> None:
        self._hass = hass
        self._source = source
        self._cache: ActionCache | None = None

    def retry_now(self) -> None:
        """Let the next reading call an action that failed a moment ago."""
        if self._cache:
            self._cache.retry_now()

    def price_of(self, state: State, unit_from: State | None = None) -> float | None:
        """A state as a price. `unit_from` lends its unit to a recorded state that has lost its own."""
        unit = self._unit(state.attributes) or (self._unit(unit_from.attributes) if unit_from else None)
        value = to_number(state.state)
        return None if unit is None or value is None else value * unit.factor

    async def async_read(self, now: datetime) -> PriceReading:
        """Read the source, or raise a SourceError that names the cause."""
        entity_id = self._source.entity_id
        states = family_states(self._hass, entity_id)
        if not states:
            raise SourceError("source_unavailable", entity_id)
        if self._source.tomorrow_id and (tomorrow := self._hass.states.get(self._source.tomorrow_id)):
            states.insert(1, tomorrow)
        own = states[0]
        if not could_be_price(own.attributes):
            raise SourceError("source_not_a_price", entity_id, unit=unit_of(own.attributes))
        try:
            reading = await self._hass.async_add_executor_job(self._read_attributes, states)
        except ListTooLongError:
            raise SourceError.too_long(entity_id) from None
        # Amber's price sensor holds just the running interval.
        if len(reading.published) <= 1 and (cache := self._action_cache(own)):
            factor = cache.action.factor or self._known_unit(own.attributes).factor
            answers = await cache.async_read(now)
            published = await self._hass.async_add_executor_job(_with_answers, reading.published, answers, factor)
            return replace(reading, published=published, currency=cache.action.currency or reading.currency)
        if reading.published or reading.predicted:
            return reading
        if own.state in (STATE_UNAVAILABLE, STATE_UNKNOWN):
            raise SourceError("source_unavailable", entity_id)
        if to_number(own.state) is None:
            found = await self._hass.async_add_executor_job(describe, own.attributes)
            raise SourceError("source_unknown_prices", entity_id, found=found)
        self._known_unit(own.attributes)
        return replace(reading, only_now=True)

    def _unit(self, attributes: Mapping[str, Any]) -> PriceUnit | None:
        if (unit := price_unit(attributes)) or self._source.unit is None:
            return unit
        return PriceUnit(ASKED_PRICE_UNITS[self._source.unit], currency_of(attributes))

    def _known_unit(self, attributes: Mapping[str, Any]) -> PriceUnit:
        if (unit := self._unit(attributes)) is None:
            raise SourceError("source_price_unit", self._source.entity_id, unit=unit_of(attributes) or "–")
        return unit

    def _read_attributes(self, states: Sequence[State]) -> PriceReading:
        zone = dt_util.get_default_time_zone()
        with_unit = next((state for state in states if unit_of(state.attributes)), states[0])
        currency = currency_of(with_unit.attributes)
        published: list[Point] = []
        predicted: list[Point] = []
        forecast: list[Point] = []
        for state in states:
            today = state.last_updated.astimezone(zone).date()
            name = "tomorrow" if state.entity_id == self._source.tomorrow_id else state.object_id
            if listed := read_prices(Sheet(state.attributes, zone, today, self._source.for_export, name)):
                unit = listed.unit or price_unit(state.attributes) or self._known_unit(with_unit.attributes)
                currency = unit.currency or currency
                is_forecast = "forecast" in state.object_id and listed.unit is None
                (forecast if is_forecast else published).extend(_in_unit(listed.points, unit))
                predicted.extend(_in_unit(listed.predicted, unit))
        # Beside published prices, a forecast entity is a guess. Alone, it is all that the market publishes.
        (predicted if published or states[0].state == STATE_UNAVAILABLE else published).extend(forecast)
        return PriceReading(to_timeline(published), to_timeline(predicted), self.price_of(states[0]), currency)

    def _action_cache(self, state: State) -> ActionCache | None:
        entity = er.async_get(self._hass).async_get(state.entity_id)
        if entity is None or entity.config_entry_id is None:
            return None
        action = action_of(entity.platform, for_export=self._source.for_export)
        # Core and custom Nord Pool share a domain, and only core has the action.
        if action is None or not self._hass.services.has_service(entity.platform, action.name):
            return None
        entry = self._hass.config_entries.async_get_entry(entity.config_entry_id)
        if entry is None or entry.state is not ConfigEntryState.LOADED:
            raise SourceError("source_unavailable", state.entity_id)
        device = dr.async_get(self._hass).async_get(entity.device_id or "")
        target = Target(
            state.entity_id,
            str(entity.unique_id),
            entry.entry_id,
            entity.device_id,
            (device.name,) if device and device.name else (),
            # The currency is among the entry's data, and what was held in another one is of no use.
            {**entry.options, "currency": entry.data.get("currency")},
            self._source.for_export,
        )
        if self._cache is None or self._cache.target != target:
            self._cache = ActionCache(self._hass, entity.platform, action, target)
        return self._cache


def _with_answers(listed: Timeline, answers: Sequence[Timeline], factor: float) -> Timeline:
    for answer in reversed(answers):
        listed = overlay(listed, scaled(answer, factor))
    return listed


def _in_unit(points: Sequence[Point], unit: PriceUnit) -> list[Point]:
    return [point if point.value is None else replace(point, value=point.value * unit.factor) for point in points]
