"""The merit order, by which a store is filled at the least cost when each slot's prices rise."""

import math
from bisect import insort

NO_ENERGY_KWH = 1e-12


class OfferBook:
    """The open offers of the slots so far, cheapest first, as (price, slot, kWh)."""

    def __init__(self, level_kwh: float) -> None:
        self.level_kwh = level_kwh
        self.stored_kwh: list[float] = []
        self._offers: list[tuple[float, int, float]] = []
        self._open_kwh = 0.0

    def add_slot(self, least_kwh: float, prices: list[float], sizes_kwh: list[float]) -> None:
        """Take the least that a slot gives, and open its offers of more."""
        for price, kwh in zip(prices, sizes_kwh, strict=True):
            if kwh > NO_ENERGY_KWH:
                insort(self._offers, (price, len(self.stored_kwh), kwh))
                self._open_kwh += kwh
        self.stored_kwh.append(least_kwh)
        self.level_kwh += least_kwh

    def accept(self, up_to_kwh: float, below_price: float) -> float:
        """Raise the level, and return the price that this took."""
        price = -math.inf
        while (lacking_kwh := up_to_kwh - self.level_kwh) > NO_ENERGY_KWH:
            if not self._offers or self._offers[0][0] >= below_price:
                return below_price if math.isfinite(below_price) else price
            price, slot, kwh = self._take(0, lacking_kwh)
            self.stored_kwh[slot] += kwh
            self.level_kwh += kwh
        return price

    def withdraw(self, ceiling_kwh: float) -> float:
        """Drop the offers for which there is no room, and return the lowest of their prices."""
        price = math.inf
        while self._offers and (excess_kwh := self.level_kwh + self._open_kwh - ceiling_kwh) > NO_ENERGY_KWH:
            price, _, _ = self._take(-1, excess_kwh)
        return price

    def _take(self, index: int, most_kwh: float) -> tuple[float, int, float]:
        price, slot, kwh = self._offers[index]
        if kwh > most_kwh:
            self._offers[index] = (price, slot, kwh - most_kwh)
            kwh = most_kwh
        else:
            del self._offers[index]
        self._open_kwh -= kwh
        return price, slot, kwh
