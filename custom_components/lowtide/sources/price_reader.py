"""Reads the prices behind one entity, whichever way its integration offers them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import islice
from typing import Any

from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import STATE_UNAVAILABLE, STATE_UNKNOWN
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.util import dt as dt_util

from ..forecast.timeline import Interval, Timeline, overlay, scaled
from .action_cache import ActionCache
from .contract import PriceEntity
from .cross_check import Mismatch, MismatchKind, Witness
from .errors import ListTooLongError, SourceError
from .family import family_states
from .points import Point, to_timeline
from .price_actions import Target, action_of
from .price_lists import Listed, Sheet
from .price_shapes import price_lists, read_prices
from .tables import describe
from .units import ASKED_PRICE_UNITS, PriceUnit, could_be_price, currency_of, price_unit, unit_of
from .values import to_number

_MOST_WAYS = 12


@dataclass(frozen=True, slots=True)
class PriceReading:
    """What a source says now, in its main currency per kWh."""

    published: Timeline = ()
    """The source's main list."""
    predicted: Timeline = ()
    """A second list, of its guesses."""
    now: float | None = None
    """The entity's state, if that can be read as a price."""
    currency: str | None = None
    only_now: bool = False
    """The source has no series at all."""
    predicted_from: datetime | None = None
    """The intervals of the main list that begin at or after this are guesses too."""
    has_ends: bool = True
    is_checked: bool = False
    """The entity's state claims to be the price now, and was held against the list."""
    mismatch: Mismatch | None = None

    def is_guess(self, interval: Interval) -> bool:
        """Tell whether an interval of the main list is a prediction."""
        return self.predicted_from is not None and interval.start >= self.predicted_from


class PriceReader:
    """Recognises a source by its attributes, or else by its integration."""

    def __init__(self, hass: HomeAssistant, source: PriceEntity) -> None:
        self._hass = hass
        self._source = source
        self._cache: ActionCache | None = None
        # The way of reading that the state last confirmed. It stands while the state is late or unavailable.
        self._way: tuple[str, str] | None = None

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
        entity, unit = er.async_get(self._hass).async_get(entity_id), self._unit(own.attributes)
        witness = Witness.of(own, unit.factor, now, str(entity.unique_id) if entity else "") if unit else None
        try:
            reading = await self._hass.async_add_executor_job(self._read_attributes, states, witness, now)
        except ListTooLongError:
            raise SourceError.too_long(entity_id) from None
        # Amber's price sensor holds just the running interval.
        if cache := self._action_cache(own) if len(reading.published) <= 1 else None:
            factor = cache.action.factor or self._known_unit(own.attributes).factor
            answers = await cache.async_read(now)
            published = await self._hass.async_add_executor_job(_with_answers, reading.published, answers, factor)
            currency, predicted_from = cache.action.currency or reading.currency, now if cache.action.predicts else None
            reading = replace(reading, published=published, currency=currency, predicted_from=predicted_from)
        if cache or reading.published or reading.predicted:
            return await self._hass.async_add_executor_job(self._checked, reading, own, witness, now)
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

    def _sheet(self, state: State, now: datetime) -> Sheet:
        zone = dt_util.get_default_time_zone()
        name = "tomorrow" if state.entity_id == self._source.tomorrow_id else state.object_id
        today = state.last_updated.astimezone(zone).date()
        return Sheet(state.attributes, zone, today, self._source.for_export, name, now)

    def _read_attributes(self, states: Sequence[State], witness: Witness | None, now: datetime) -> PriceReading:
        with_unit = next((state for state in states if unit_of(state.attributes)), states[0])
        currency = currency_of(with_unit.attributes)
        published: list[Point] = []
        predicted: list[Point] = []
        forecast: list[Point] = []
        guessed_from: list[datetime] = []
        for state in states:
            own_unit = price_unit(state.attributes) or self._unit(with_unit.attributes)
            if listed := self._choose(self._sheet(state, now), own_unit, witness):
                unit = listed.unit or own_unit or self._known_unit(with_unit.attributes)
                currency = unit.currency or currency
                is_forecast = "forecast" in state.object_id and listed.unit is None
                if listed.predicted_from and listed.points and not (is_forecast and published):
                    guessed_from.append(max(listed.predicted_from, min(point.start for point in listed.points)))
                (forecast if is_forecast else published).extend(_in_unit(listed.points, unit))
                predicted.extend(_in_unit(listed.predicted, unit))
        # Beside published prices, a forecast entity is a guess. Alone, it is all that the market publishes.
        (predicted if published or states[0].state == STATE_UNAVAILABLE else published).extend(forecast)
        return PriceReading(
            to_timeline(published),
            to_timeline(predicted),
            self.price_of(states[0]),
            currency,
            predicted_from=min(guessed_from, default=None),
            has_ends=all(point.end for point in published),
        )

    def _choose(self, sheet: Sheet, own_unit: PriceUnit | None, witness: Witness | None) -> Listed | None:
        """Of the ways to read an entity, take one that the state confirms, else the last such, else the likeliest."""
        ways = list(islice(price_lists(sheet), _MOST_WAYS))
        if last := self._way:
            ways.sort(key=lambda listed: (listed.way != last, listed.way[1] != last[1]))
        usual = next((way for way in ways if not way.needs_proof or (last and way.way[1] == last[1])), None)
        if witness is None:
            return usual
        for listed in ways:
            # A list of only the cheapest hours has the price now too, at times.
            if (unit := listed.unit or own_unit) and (usual is None or 2 * len(listed.points) >= len(usual.points)):
                timeline = to_timeline(_in_unit(listed.points, unit))
                if witness.confirms(timeline) or (listed is usual and witness.summarises(timeline)):
                    self._way = listed.way
                    return listed
        return usual

    def _checked(self, reading: PriceReading, own: State, witness: Witness | None, now: datetime) -> PriceReading:
        """Apply the user's correction, and hold the result against the state."""
        if correction := self._source.correction:
            published, predicted = map(correction.applied, (reading.published, reading.predicted))
            reading = replace(reading, published=published, predicted=predicted)
        if witness is None:
            return reading
        mismatch = witness.mismatch(reading.published or reading.predicted, has_ends=reading.has_ends)
        if mismatch and (mismatch.kind in self._source.ignored or self._is_unrelated(own, witness, mismatch, now)):
            mismatch = None
        return replace(reading, is_checked=True, mismatch=mismatch)

    def _is_unrelated(self, own: State, witness: Witness, mismatch: Mismatch, now: datetime) -> bool:
        """Tell whether the state is the other direction's price, or has no unit and so may be any number."""
        if (unit := price_unit(own.attributes)) is None:
            return mismatch.kind is MismatchKind.FEE
        sheet = self._sheet(own, now)
        ours, other = read_prices(sheet), read_prices(replace(sheet, for_export=not sheet.for_export))
        if other is None or other == ours:
            return False
        return witness.confirms(to_timeline(_in_unit(other.points, other.unit or unit)))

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
