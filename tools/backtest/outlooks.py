"""What a planner is told of the days ahead."""

from datetime import datetime, timedelta
from functools import cache, lru_cache
from statistics import fmean

import numpy as np
from numpy.typing import NDArray

from custom_components.lowtide.forecast.base_load import base_load_kw
from custom_components.lowtide.forecast.outlook import Outlook
from custom_components.lowtide.forecast.prices import LOOK_BACK, complete_prices
from custom_components.lowtide.forecast.profile import History
from custom_components.lowtide.forecast.slots import SLOT, Slots
from custom_components.lowtide.forecast.solar import forecast_kw
from custom_components.lowtide.forecast.timeline import Interval
from custom_components.lowtide.forecast.weather import outdoor_c
from simulator.world import HOUR

from .homes import PRICES_COVER
from .house import House

type Series = NDArray[np.float64]

STATISTICS_KEPT = timedelta(days=28)


class Forecasts:
    """The product's own forecasts, from what has been published or measured by then."""

    def __init__(self, house: House) -> None:
        self._house = house
        self._price = cache(house.world.price)
        self._hourly_base_kw = cache(self._measure_base_kw)
        # Nothing new is known within an hour.
        self._from_hour = lru_cache(maxsize=1)(self._work_out)
        self._spot = lru_cache(maxsize=1)(self._complete_spot)

    def _measure_base_kw(self, hour: datetime) -> float:
        return fmean(self._house.unsteered_kw(hour + quarter * SLOT)[0] for quarter in range(4))

    def _complete_spot(self, until: datetime) -> tuple[Slots, Series, NDArray[np.bool_]]:
        """The spot prices from before they were published until the end of any horizon that they serve."""
        setup = self._house.setup
        recorded_from = setup.midnight((PRICES_COVER[setup.region][0] - setup.first_day).days)
        slots = Slots(until - timedelta(hours=37), 4 * 76)
        first = max(slots.start - LOOK_BACK, recorded_from)
        prices = map(self._price, Slots(first, (until - first) // SLOT).starts())
        known = [Interval(price.start, price.end, price.export_eur_per_kwh) for price in prices]
        completed = complete_prices(known, slots, setup.zone)
        assert completed is not None
        return slots, *completed

    def _work_out(self, hour: datetime, count: int) -> tuple[datetime, Series, Series, list[tuple[datetime, float]]]:
        world, setup, slots = self._house.world, self._house.setup, Slots(hour, count + 4)
        base_kw = solar_kw = np.zeros(slots.count)
        if setup.has_household:
            past = Slots(hour - STATISTICS_KEPT, STATISTICS_KEPT // HOUR, HOUR)
            history = History(past, np.array([self._hourly_base_kw(start) for start in past.starts()]))
            base_kw = base_load_kw(history, (), slots, setup.zone)
            sun = [Interval(start, start + HOUR, kw) for start, kw in world.solar_forecast_kw(hour).items()]
            solar_kw = forecast_kw(sun, slots)
        weather = world.outdoor_forecast_c(hour) if setup.band_c else {}
        points = [(start + HOUR / 2, celsius) for start, celsius in weather.items()]
        return world.published_until(hour), base_kw, solar_kw, points

    def outlook(self, slots: Slots, outdoor_now_c: float | None) -> Outlook:
        """The outlook from a slot's start."""
        world, hour = self._house.world, slots.start.replace(minute=0)
        published_until, base_kw, solar_kw, weather = self._from_hour(hour, slots.count)
        spot_slots, spot, estimated = self._spot(published_until)
        priced = slice(first := spot_slots.index_at(slots.start), first + slots.count)
        part = slice(first := (slots.start - hour) // SLOT, first + slots.count)
        return Outlook(
            slots=slots,
            import_price=spot[priced] * (1 + world.vat) + world.surcharge_eur_per_kwh,
            export_price=spot[priced],
            price_estimated=estimated[priced],
            base_kw=base_kw[part],
            solar_kw=solar_kw[part],
            outdoor_c=outdoor_c(slots, weather, None, outdoor_now_c),
        )


class Truth:
    """What will really happen."""

    def __init__(self, house: House) -> None:
        self._house = house
        self._slot = cache(self._look_up)

    def _look_up(self, start: datetime) -> tuple[float, ...]:
        house, price = self._house, self._house.world.price(start)
        celsius = house.world.conditions(start).outdoor_c
        return price.import_eur_per_kwh, price.export_eur_per_kwh, *house.unsteered_kw(start), celsius

    def outlook(self, slots: Slots, outdoor_now_c: float | None) -> Outlook:
        """The outlook from a slot's start."""
        bought, sold, base_kw, solar_kw, celsius = np.array([self._slot(start) for start in slots.starts()]).T.copy()
        return Outlook(
            slots=slots,
            import_price=bought,
            export_price=sold,
            price_estimated=np.zeros(slots.count, dtype=np.bool_),
            base_kw=base_kw,
            solar_kw=solar_kw,
            outdoor_c=celsius,
        )
