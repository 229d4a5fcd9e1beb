"""What the recorder remembers. Without a recorder, nothing is remembered and nothing fails."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial
from typing import Any

import numpy as np
from homeassistant.components.recorder import history, statistics
from homeassistant.const import STATE_UNAVAILABLE
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers.recorder import DATA_INSTANCE, get_instance
from homeassistant.util import dt as dt_util
from numpy.typing import NDArray
from sqlalchemy.exc import SQLAlchemyError

from ..const import LOGGER
from ..forecast.past import sampled
from ..forecast.slots import Slots
from .points import HOUR
from .units import kw_per, kwh_per

_LOOK_BACK = timedelta(days=28)
_KEEP_FOR = timedelta(minutes=59)
_STEADY_SHARE = 0.8
_MOST_STATES = 20_000
_MOST_CHANGES = 100_000
_QUERY_SPAN = timedelta(hours=12)
_UNITS = {"power": "kW", "energy": "kWh", "temperature": "°C"}


@dataclass(frozen=True, slots=True, eq=False)
class Hourly:
    """Hourly statistics: power and energy meters as mean kW, temperatures in °C."""

    slots: Slots
    series: Mapping[str, NDArray[np.float64]]
    coarse: frozenset[str] = frozenset()
    """The meters with rows of more than an hour, whose energy is right but says nothing of the time of day."""

    def of(self, statistic_id: str) -> NDArray[np.float64]:
        """One statistic's values, with NaN for the hours that it lacks."""
        return self.series.get(statistic_id, np.full(self.slots.count, np.nan))

    def total(self, statistic_ids: Collection[str]) -> NDArray[np.float64]:
        """The sum in the hours that all of them have."""
        return sum(map(self.of, statistic_ids), np.zeros(self.slots.count))

    def total_of_known(self, statistic_ids: Collection[str]) -> NDArray[np.float64]:
        """The sum in the hours that any of them has, except those that a steady meter missed.

        A meter that is often silent, as an inverter is at night, counts as zero meanwhile.
        """
        rows = np.array([self.of(statistic_id) for statistic_id in statistic_ids]).reshape(-1, self.slots.count)
        return np.where(np.isnan(rows).all(axis=0) | self.missed(statistic_ids), np.nan, np.nansum(rows, axis=0))

    def missed(self, statistic_ids: Collection[str]) -> NDArray[np.bool_]:
        """The hours that a steady meter lacks: in an outage, before it began, or since it fell behind.

        Meters are counted, so that one that replaces another leaves no gap.
        """
        missed = np.zeros(self.slots.count, dtype=np.bool_)
        serving = np.zeros(self.slots.count)
        for values in map(self.of, statistic_ids):
            missed |= _outages(values)
            serving += _steady_service(values)
        counts = serving[serving > 0]
        return missed | (serving < max(np.median(counts), counts[-1])) if len(counts) else missed


def _steady_service(values: NDArray[np.float64]) -> NDArray[np.bool_]:
    """The hours from a meter's first to its last, if it is one that seldom misses any."""
    known = np.isfinite(values)
    in_service = np.logical_or.accumulate(known) & np.logical_or.accumulate(known[::-1])[::-1]
    return np.asarray(in_service & (known.sum() >= _STEADY_SHARE * in_service.sum()))


def _outages(values: NDArray[np.float64]) -> NDArray[np.bool_]:
    return np.asarray(_steady_service(values) & ~np.isfinite(values))


class Statistics:
    """The last four weeks of long-term statistics, read at most once an hour."""

    def __init__(self, hass: HomeAssistant) -> None:
        self._hass = hass
        self._held: Hourly | None = None
        self._held_ids: frozenset[str] = frozenset()
        self._due: datetime | None = None

    async def async_read(self, statistic_ids: frozenset[str], now: datetime) -> Hourly:
        """The statistics that exist among those asked for."""
        end = now.replace(minute=0, second=0, microsecond=0)
        slots = Slots(end - _LOOK_BACK, _LOOK_BACK // HOUR, HOUR)
        stale = self._due is None or now >= self._due or not statistic_ids <= self._held_ids
        if statistic_ids and stale and recorder_ready(self._hass):
            self._held_ids, self._due = statistic_ids, now + _KEEP_FOR
            self._held = await _async_query(self._hass, _read_hourly, statistic_ids, slots) or self._held
        return self._held or Hourly(slots, {})


def recorder_ready(hass: HomeAssistant) -> bool:
    """Whether the database can be asked now, without waiting for a start or a migration."""
    if DATA_INSTANCE not in hass.data:
        return False
    recorder = get_instance(hass)
    ready = recorder.async_db_ready
    return ready.done() and not ready.cancelled() and ready.result() and not recorder.migration_in_progress


async def async_past_states(hass: HomeAssistant, entity_id: str, start: datetime) -> list[State]:
    """An entity's states since `start`, oldest first."""
    return await _async_query(hass, _read_states, entity_id, start) or []


async def async_past_values(
    hass: HomeAssistant, entity_id: str, slots: Slots, read: Callable[[State], float | None], *, mean: bool
) -> NDArray[np.float64]:
    """What `read` makes of an entity in each slot. Of one that changes very often, only the last days are read."""
    changes: list[tuple[float, float]] = []
    end = slots.end
    while end > slots.start and len(changes) < _MOST_CHANGES:
        # Short queries leave the database free for others.
        start = max(end - _QUERY_SPAN, slots.start)
        changes = (await _async_query(hass, _read_changes, entity_id, start, end, read) or []) + changes
        end = start
    return await hass.async_add_executor_job(partial(sampled, changes, slots, mean=mean))


def _read_changes(
    hass: HomeAssistant, entity_id: str, start: datetime, end: datetime, read: Callable[[State], float | None]
) -> list[tuple[float, float]]:
    # A thermostat's temperature is an attribute, so changes of attributes alone count too.
    rows = history.get_significant_states(hass, start, end, [entity_id], significant_changes_only=False)
    changes = []
    for row in rows.get(entity_id, []):
        assert isinstance(row, State)
        value = read(State(entity_id, row.state or STATE_UNAVAILABLE, row.attributes))
        changes.append((row.last_updated_timestamp, np.nan if value is None else float(value)))
    return changes


async def _async_query[T](hass: HomeAssistant, query: Callable[..., T], *args: Any) -> T | None:
    try:
        return await get_instance(hass).async_add_executor_job(query, hass, *args)
    except (SQLAlchemyError, RuntimeError) as error:
        # The recorder reports its own faults, and forecasts do without history.
        LOGGER.debug("The recorder could not be read: %s", error)
        return None


def _read_states(hass: HomeAssistant, entity_id: str, start: datetime) -> list[State]:
    states = history.state_changes_during_period(hass, start, entity_id=entity_id, limit=_MOST_STATES).get(
        entity_id, []
    )
    if len(states) >= _MOST_STATES:
        # The limit cut off the latest states, which matter most: ask for as long a span as fits.
        fitting = (states[-1].last_changed - start) / 2
        return _read_states(hass, entity_id, max(dt_util.utcnow() - fitting, start + HOUR))
    return states


def _read_hourly(hass: HomeAssistant, statistic_ids: frozenset[str], slots: Slots) -> Hourly:
    metadata = statistics.get_metadata(hass, statistic_ids=set(statistic_ids))
    rows = statistics.statistics_during_period(
        hass, slots.start, slots.end, set(statistic_ids), "hour", _UNITS, {"mean", "change"}
    )
    series, coarse = {}, set()
    for statistic_id, (_, meta) in metadata.items():
        # The recorder converts the units that it knows, with or without a class. Others, as "kw", come as they are.
        converter = statistics.STATISTIC_UNIT_TO_UNIT_CONVERTER.get(meta["unit_of_measurement"])
        unit = (_UNITS.get(converter.UNIT_CLASS) if converter else None) or meta["unit_of_measurement"] or ""
        kwh = kwh_per(unit)
        factor = 1.0 if unit == "°C" else kwh or kw_per(unit)
        if factor is None:
            continue
        values = np.full(slots.count, np.nan)
        for row in rows.get(statistic_id, ()):
            hour = round((row["start"] - slots.start.timestamp()) / 3600)
            if 0 <= hour < slots.count and (value := row.get("change") if kwh else row.get("mean")) is not None:
                values[hour] = value * factor
        if kwh and _is_coarse(values):
            values = _spread_out(values)
            coarse.add(statistic_id)
        elif kwh:
            # A meter's first hour after an outage holds all the energy of the outage.
            values[1:][_outages(values)[:-1]] = np.nan
        series[statistic_id] = np.where(np.isfinite(values), values, np.nan)
    return Hourly(slots, series, frozenset(coarse))


def _is_coarse(kwh: NDArray[np.float64]) -> bool:
    """Tell whether a meter seldom has rows for successive hours. A new one has a single row, of the last hour."""
    rows = np.flatnonzero(np.isfinite(kwh))
    return bool(np.median(np.diff(rows)) > 1 if len(rows) > 1 else len(rows) and rows[0] < len(kwh) - 2)


def _spread_out(kwh: NDArray[np.float64]) -> NDArray[np.float64]:
    """Share each row's energy among its hours. Suppliers' integrations import a day as one row, at its start."""
    rows = np.flatnonzero(np.isfinite(kwh))
    spread = np.full(len(kwh), np.nan)
    # Nothing tells how long a lone row lasts.
    if len(gaps := np.diff(rows)):
        usual = int(np.median(gaps))
        for row, gap in zip(rows, [*gaps, usual], strict=True):
            # A day at a clock change can be an hour longer. A still longer gap is a row that is missing.
            hours = gap if gap <= usual + 1 else usual
            spread[row : row + hours] = kwh[row] / hours
    return spread
