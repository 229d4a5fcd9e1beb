"""All of a home's sources, joined into an outlook."""

import asyncio
import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, tzinfo

import numpy as np
from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util
from numpy.typing import NDArray

from ..forecast.base_load import base_load_kw
from ..forecast.outlook import Meters, Outlook, OwnSupply
from ..forecast.profile import History
from ..forecast.slots import Slots
from ..forecast.solar import forecast_kw, from_history_kw
from ..forecast.tariff import Holidays
from ..forecast.timeline import Timeline
from ..forecast.weather import outdoor_c
from .calendars import Announcements, async_read_holidays
from .config import HomeConfig
from .contract import PriceEntity
from .errors import SourceError
from .family import family_ids
from .history import Hourly, Statistics
from .limits import SignalReader
from .meters import grid_history, house_history, production_history, read_meters, statistic_ids
from .price_feed import PriceFeed
from .pricing import Pricing, Quote
from .solar import SolarForecasts
from .units import currency_of
from .weather import WeatherForecast


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class _Gathered:
    """What the sources said, ready to be worked on off the event loop."""

    quote: Quote
    holidays: Holidays
    solar: Sequence[Timeline]
    weather: Sequence[tuple[datetime, float]]
    outdoor_now_c: float | None
    hourly: Hourly
    steered_power_ids: Collection[str]
    signalled_kw: NDArray[np.float64] | None
    dimmed_kw: NDArray[np.float64] | None


class HomeSources:
    """Reads the prices, forecasts and meters of one home. With its entry's id, the prices survive a restart."""

    def __init__(self, hass: HomeAssistant, config: HomeConfig, entry_id: str | None = None) -> None:
        self._hass = hass
        self._config = config
        self._pricing = Pricing(hass, config, entry_id)
        self._solar = SolarForecasts(hass, config.solar)
        self._weather = WeatherForecast(hass, config.weather_id) if config.weather_id else None
        self._holidays: Announcements[Holidays] | None = None
        if config.holidays_id:
            self._holidays = Announcements(hass, config.holidays_id, async_read_holidays, frozenset())
        self._limit = SignalReader(hass, config.limits.signal) if config.limits and config.limits.signal else None
        self._dimming = SignalReader(hass, config.dimming.signal) if config.dimming else None
        self._statistics = Statistics(hass)
        self._lock = asyncio.Lock()
        self.faults: Mapping[str, SourceError] = {}
        """What was wrong at the last outlook, by the role that names its repair, as `import_price` or `solar`."""

    @property
    def currency(self) -> str:
        """The ISO code of the price source's currency, else of Home Assistant's."""
        contract, _ = self._pricing.contracts(Slots.ahead_of(dt_util.utcnow()))[0]
        if not isinstance(source := contract.price, PriceEntity):
            return self._hass.config.currency
        state = self._hass.states.get(source.entity_id)
        return (
            PriceFeed.of(self._hass, source).currency
            or (currency_of(state.attributes) if state else None)
            or contract.currency
            or self._hass.config.currency
        )

    @property
    def forecast_entities(self) -> frozenset[str]:
        """The entities whose change may change the outlook."""
        config, contracts = self._config, self._pricing.contracts(Slots.ahead_of(dt_util.utcnow()))
        prices = [source.entity_id for contract, _ in contracts for source in contract.price_entities]
        return config.announcer_ids.union(
            filter(None, [config.weather_id]),
            (event.entity_id for event in self._pricing.events(contracts)),
            *(contract.entity_ids for contract, _ in contracts),
            *(family_ids(self._hass, entity_id) for entity_id in (*prices, *config.solar.entity_ids)),
        )

    def meters(self) -> Meters:
        """The live readings, and the limits that hold now."""
        config, meters = self._config, read_meters(self._hass, self._config)
        if not (config.limits or config.dimming or config.own_meter):
            return meters
        when = (
            dt_util.utcnow(),
            dt_util.get_default_time_zone(),
            self._holidays.held if self._holidays else frozenset(),
        )
        timed_kw = config.limits.timetable.at(*when) if config.limits else math.inf
        limit_kw = min(timed_kw, self._limit.limit_kw() if self._limit else math.inf)
        dimmed_kw = self._dimming.limit_kw() if self._dimming else math.inf
        return replace(
            meters,
            limit_kw=limit_kw if math.isfinite(limit_kw) else None,
            dimmed_kw=dimmed_kw if math.isfinite(dimmed_kw) else None,
            own_meter_is_off=config.own_meter is not None and not config.own_meter.supply.at(*when),
        )

    async def async_outlook(self, slots: Slots, steered_power_ids: Collection[str]) -> Outlook:
        """What is expected in each slot. Raises SourceError only if no import price is known at all."""
        async with self._lock:
            config, now = self._config, dt_util.utcnow()
            gathered = _Gathered(
                quote=await self._pricing.async_quote(slots, now),
                holidays=await self._holidays.async_read(now) if self._holidays else frozenset(),
                solar=await self._solar.async_read(now),
                weather=await self._weather.async_read(now) if self._weather else (),
                outdoor_now_c=self.meters().outdoor_c,
                hourly=await self._statistics.async_read(statistic_ids(config).union(steered_power_ids), now),
                steered_power_ids=frozenset(steered_power_ids),
                signalled_kw=self._limit.expected_kw(slots, now, values_last=True) if self._limit else None,
                dimmed_kw=self._dimming.expected_kw(slots, now, values_last=False) if self._dimming else None,
            )
            zone, (contract, _) = dt_util.get_default_time_zone(), gathered.quote.contracts[0]
            outlook = await self._hass.async_add_executor_job(_outlook, config, gathered, slots, zone)
            mismatches = self._pricing.mismatches(contract, float(outlook.import_price[0])) if outlook else {}
            self.faults = self._faults(gathered) | mismatches
        if outlook:
            return outlook
        source = contract.price.entity_id if isinstance(contract.price, PriceEntity) else ""
        raise self.faults.get("import_price") or SourceError("source_out_of_date", source)

    def _faults(self, gathered: _Gathered) -> dict[str, SourceError]:
        readers = (
            *(("solar", self._solar), ("weather", self._weather), ("tariff", self._holidays)),
            *(("limit", self._limit), ("limit", self._dimming)),
        )
        faults = {role: reader.fault for role, reader in readers if reader and reader.fault}
        if (outdoor_id := self._config.outdoor_id) and not self._weather and gathered.outdoor_now_c is None:
            faults["weather"] = SourceError("source_unavailable", outdoor_id)
        return faults | self._pricing.faults


def _outlook(config: HomeConfig, gathered: _Gathered, slots: Slots, zone: tzinfo) -> Outlook | None:
    holidays, hourly = gathered.holidays, gathered.hourly
    if (prices := gathered.quote.prices(slots, zone, holidays)) is None:
        return None
    produced = production_history(config, hourly)
    if hourly.coarse.intersection(config.solar.production_ids):
        # A day's total, spread over its hours, would be sun at night.
        produced = History(produced.slots, np.full(produced.slots.count, np.nan))
    if gathered.solar:
        solar_kw = sum((forecast_kw(forecast, slots) for forecast in gathered.solar), np.zeros(slots.count))
    else:
        solar_kw = from_history_kw(produced, slots)
    outdoor_history = History(hourly.slots, hourly.of(config.outdoor_id)) if config.outdoor_id else None
    # A load's clamp may be on the wrong way round.
    steered_kw = [np.abs(hourly.of(entity_id)) for entity_id in gathered.steered_power_ids]
    limit_kw = own_supply = None
    if config.limits:
        limit_kw = config.limits.timetable.by_minute(slots, zone, holidays).min(axis=1)
        limit_kw = limit_kw if gathered.signalled_kw is None else np.minimum(limit_kw, gathered.signalled_kw)
    if own := config.own_meter:
        supplied = own.supply.by_minute(slots, zone, holidays).all(axis=1)
        own_supply = OwnSupply(own.tariff.prices(slots, zone, holidays), np.asarray(supplied))
    return Outlook(
        slots=slots,
        import_price=prices.import_price,
        export_price=prices.export_price,
        export_estimated=prices.export_estimated,
        price_estimated=prices.estimated,
        base_kw=base_load_kw(house_history(config, hourly), steered_kw, slots, zone),
        solar_kw=solar_kw,
        outdoor_c=outdoor_c(slots, gathered.weather, outdoor_history, gathered.outdoor_now_c),
        produced=produced,
        imported=grid_history(config, hourly),
        holidays=holidays,
        limit_kw=limit_kw,
        dimmed_kw=gathered.dimmed_kw,
        own_supply=own_supply,
    )
