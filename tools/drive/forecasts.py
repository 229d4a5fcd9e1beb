"""The product's forecasts, from the prices and the weather that the lines have told."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import UTC, datetime, timedelta, tzinfo

import numpy as np

from custom_components.lowtide.forecast.base_load import base_load_kw
from custom_components.lowtide.forecast.outlook import Outlook
from custom_components.lowtide.forecast.prices import LOOK_BACK, complete_prices
from custom_components.lowtide.forecast.slots import SLOT, Slots
from custom_components.lowtide.forecast.timeline import Interval
from custom_components.lowtide.forecast.weather import outdoor_c

# Estimates change only with new prices, so they are worked out for this much more than one horizon.
REUSED_FOR = timedelta(days=1)


class Forecasts:
    """Forecasts for a home with no meters, whose base load is therefore the usual one."""

    def __init__(self, zone: tzinfo) -> None:
        self._zone = zone
        self._prices: dict[datetime, tuple[datetime, float, float]] = {}
        self._long: Outlook | None = None
        self.weather: list[tuple[datetime, float]] = []

    def publish(self, prices: Iterable[tuple[datetime, datetime, float, float]], now: datetime) -> None:
        """Add prices. Each replaces an earlier one with the same start."""
        for start, end, bought, sold in prices:
            self._prices[start.astimezone(UTC)] = (end.astimezone(UTC), bought, sold)
        self._prices = {start: row for start, row in sorted(self._prices.items()) if row[0] > now - LOOK_BACK}
        self._long = None

    def _work_out(self, slots: Slots) -> Outlook | None:
        rows = self._prices.items()
        bought = complete_prices([Interval(start, row[0], row[1]) for start, row in rows], slots, self._zone)
        sold = complete_prices(
            [Interval(start, row[0], row[2]) for start, row in rows], slots, self._zone, never_free=False
        )
        if bought is None or sold is None:
            return None
        base_kw = base_load_kw(None, (), slots, self._zone)
        return Outlook(slots, bought[0], sold[0], bought[1], base_kw, np.zeros(slots.count))

    def outlook(self, slots: Slots, outdoor_now_c: float | None) -> Outlook | None:
        """The outlook from a slot's start, or None while no price is known."""
        if self._long is None or self._long.slots.end < slots.end:
            self._long = self._work_out(replace(slots, count=slots.count + REUSED_FOR // SLOT))
        if (long := self._long) is None:
            return None
        part = slice(first := long.slots.index_at(slots.start), first + slots.count)
        return Outlook(
            slots=slots,
            import_price=long.import_price[part],
            export_price=long.export_price[part],
            price_estimated=long.price_estimated[part],
            base_kw=long.base_kw[part],
            solar_kw=long.solar_kw[part],
            outdoor_c=outdoor_c(slots, self.weather, None, outdoor_now_c),
        )
