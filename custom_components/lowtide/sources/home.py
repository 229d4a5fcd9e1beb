"""All of a home's sources, joined into an outlook."""

import asyncio
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, tzinfo

import numpy as np
from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util
from numpy.typing import NDArray

from ..forecast.base_load import base_load_kw
from ..forecast.outlook import Meters, Outlook
from ..forecast.profile import History
from ..forecast.slots import Slots
from ..forecast.solar import forecast_kw, from_history_kw
from ..forecast.tariff import Tariff
from ..forecast.timeline import Timeline
from ..forecast.weather import outdoor_c
from .config import ExportMode, HomeConfig, PriceEntity
from .errors import SourceError
from .family import family_ids
from .history import Hourly, Statistics
from .meters import grid_history, house_history, production_history, read_meters, statistic_ids
from .price_feed import KnownPrices, PriceFeed
from .solar import SolarForecasts
from .units import currency_of
from .weather import WeatherForecast

type _Prices = tuple[NDArray[np.float64], NDArray[np.bool_]]


@dataclass(frozen=True, slots=True)
class _Gathered:
    """What the sources said, ready to be worked on off the event loop."""

    import_prices: KnownPrices | Tariff | None
    export_prices: KnownPrices | Tariff | None
    solar: Sequence[Timeline]
    weather: Sequence[tuple[datetime, float]]
    outdoor_now_c: float | None
    hourly: Hourly
    steered_power_ids: Collection[str]


class HomeSources:
    """Reads the prices, forecasts and meters of one home."""

    def __init__(self, hass: HomeAssistant, config: HomeConfig) -> None:
        self._hass = hass
        self._config = config
        self._solar = SolarForecasts(hass, config.solar)
        self._weather = WeatherForecast(hass, config.weather_id) if config.weather_id else None
        self._statistics = Statistics(hass)
        self._lock = asyncio.Lock()
        self.faults: Mapping[str, SourceError] = {}
        """What was wrong at the last outlook, by role: import_price, export_price, solar, weather."""

    @property
    def currency(self) -> str:
        """The ISO code of the price source's currency, else of Home Assistant's."""
        source = self._config.price
        if not isinstance(source, PriceEntity):
            return self._hass.config.currency
        state = self._hass.states.get(source.entity_id)
        return (
            PriceFeed.of(self._hass, source).currency
            or (currency_of(state.attributes) if state else None)
            or self._config.currency
            or self._hass.config.currency
        )

    @property
    def forecast_entities(self) -> frozenset[str]:
        """The entities whose change may change the outlook."""
        config = self._config
        prices = [source for source in (config.price, config.export.source) if isinstance(source, PriceEntity)]
        picked = [*(source.entity_id for source in prices), *config.solar.entity_ids]
        return frozenset(filter(None, (config.weather_id, *(source.tomorrow_id for source in prices)))).union(
            *(family_ids(self._hass, entity_id) for entity_id in picked)
        )

    def meters(self) -> Meters:
        """The live readings."""
        return read_meters(self._hass, self._config)

    async def async_outlook(self, slots: Slots, steered_power_ids: Collection[str]) -> Outlook:
        """What is expected in each slot. Raises SourceError only if no import price is known at all."""
        async with self._lock:
            config, now = self._config, dt_util.utcnow()
            faults: dict[str, SourceError | None] = {}
            import_prices, faults["import_price"] = await self._async_prices(config.price, now)
            export_prices, faults["export_price"] = await self._async_prices(config.export.source, now)
            gathered = _Gathered(
                import_prices,
                export_prices,
                await self._solar.async_read(now),
                await self._weather.async_read(now) if self._weather else (),
                self.meters().outdoor_c,
                await self._statistics.async_read(statistic_ids(config).union(steered_power_ids), now),
                frozenset(steered_power_ids),
            )
            faults |= {"solar": self._solar.fault, "weather": self._weather.fault if self._weather else None}
            if config.outdoor_id and not self._weather and gathered.outdoor_now_c is None:
                faults["weather"] = SourceError("source_unavailable", config.outdoor_id)
            self.faults = {role: fault for role, fault in faults.items() if fault}
        zone = dt_util.get_default_time_zone()
        if outlook := await self._hass.async_add_executor_job(_outlook, config, gathered, slots, zone):
            return outlook
        source = config.price.entity_id if isinstance(config.price, PriceEntity) else ""
        raise faults["import_price"] or SourceError("source_out_of_date", source)

    async def _async_prices(
        self, source: PriceEntity | Tariff | None, now: datetime
    ) -> tuple[KnownPrices | Tariff | None, SourceError | None]:
        if not isinstance(source, PriceEntity):
            return source, None
        feed = PriceFeed.of(self._hass, source)
        try:
            await feed.async_update(now)
        except SourceError as error:
            return feed.prices, error
        return feed.prices, None


def _outlook(config: HomeConfig, gathered: _Gathered, slots: Slots, zone: tzinfo) -> Outlook | None:
    if (prices := _for_slots(gathered.import_prices, slots, zone)) is None:
        return None
    spot, estimated = prices
    import_price = config.bill.charged(spot, slots, zone)
    own_export = _for_slots(gathered.export_prices, slots, zone)
    export_price, export_estimated = _export_prices(config, own_export, prices, import_price)
    hourly = gathered.hourly
    produced = production_history(config, hourly)
    if gathered.solar:
        solar_kw = sum((forecast_kw(forecast, slots) for forecast in gathered.solar), np.zeros(slots.count))
    else:
        solar_kw = from_history_kw(produced, slots)
    outdoor_history = History(hourly.slots, hourly.of(config.outdoor_id)) if config.outdoor_id else None
    # A load's clamp may be on the wrong way round.
    steered_kw = [np.abs(hourly.of(entity_id)) for entity_id in gathered.steered_power_ids]
    return Outlook(
        slots=slots,
        import_price=import_price,
        export_price=export_price,
        export_estimated=export_estimated,
        price_estimated=estimated,
        base_kw=base_load_kw(house_history(config, hourly), steered_kw, slots, zone),
        solar_kw=solar_kw,
        outdoor_c=outdoor_c(slots, gathered.weather, outdoor_history, gathered.outdoor_now_c),
        produced=produced,
        imported=grid_history(config, hourly),
    )


def _for_slots(prices: KnownPrices | Tariff | None, slots: Slots, zone: tzinfo) -> _Prices | None:
    if isinstance(prices, Tariff):
        return prices.prices(slots, zone), np.zeros(slots.count, dtype=np.bool_)
    return prices.for_slots(slots, zone) if prices else None


def _export_prices(
    config: HomeConfig, own: _Prices | None, spot: _Prices, import_price: NDArray[np.float64]
) -> _Prices:
    export = config.export
    spot_price, spot_estimated = spot
    if export.mode is ExportMode.NET:
        return import_price.copy(), spot_estimated
    if export.mode is ExportMode.SPOT:
        return spot_price * export.share - export.fee, spot_estimated
    if own is None:
        # While an export source has never given a price, the plan counts on no income from it.
        return np.zeros(len(spot_price)), np.full(len(spot_price), export.mode is ExportMode.ENTITY)
    return own[0] - export.fee, own[1]
