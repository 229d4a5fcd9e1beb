"""What is expected of the world around the loads, and what is measured now."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from .profile import History
from .slots import Slots
from .tariff import Holidays


@dataclass(frozen=True, slots=True, eq=False)
class OwnSupply:
    """What a kWh costs in each slot on a second meter, and whether that meter has power."""

    import_price: NDArray[np.float64]
    supplied: NDArray[np.bool_]


@dataclass(frozen=True, slots=True, eq=False)
class Outlook:
    """One finite value per slot in each series. Prices are what the bill charges or pays, per kWh."""

    slots: Slots
    import_price: NDArray[np.float64]
    export_price: NDArray[np.float64]
    price_estimated: NDArray[np.bool_]
    base_kw: NDArray[np.float64]
    solar_kw: NDArray[np.float64]
    outdoor_c: NDArray[np.float64] | None = None
    export_estimated: NDArray[np.bool_] | None = None
    """Which export prices are estimates; `price_estimated` speaks of the import price. None if none is."""
    produced: History | None = None
    """The solar power of the past hours, where there are statistics of it."""
    imported: History | None = None
    """The same of the grid power."""
    holidays: Holidays = frozenset()
    """Those of the last weeks too."""
    limit_kw: NDArray[np.float64] | None = None
    """A limit on import besides the main fuse's, and infinite where there is none."""
    dimmed_kw: NDArray[np.float64] | None = None
    """The same for the loads that the grid operator may dim, together."""
    own_supply: OwnSupply | None = None

    def on_own_meter(self) -> Outlook:
        """Give the outlook of a load on the second meter, which the sun doesn't reach."""
        if self.own_supply is None:
            return self
        nothing, price = np.zeros(self.slots.count), self.own_supply.import_price
        known = np.zeros(self.slots.count, dtype=np.bool_)
        return replace(self, import_price=price, export_price=nothing, solar_kw=nothing, price_estimated=known)

    def has_terms_of(self, other: Outlook) -> bool:
        """Tell whether another outlook on the same slots has the same holidays and limits."""
        pairs = ((self.limit_kw, other.limit_kw), (self.dimmed_kw, other.dimmed_kw))
        return self.holidays == other.holidays and all(np.array_equal(np.asarray(a), np.asarray(b)) for a, b in pairs)

    def price_of(self, power_kw: float) -> NDArray[np.float64]:
        """What a kWh costs a load of this power, with spare sun at the export price."""
        solar_share = np.clip((self.solar_kw - self.base_kw) / power_kw, 0, 1)
        return np.asarray(solar_share * self.export_price + (1 - solar_share) * self.import_price)


@dataclass(frozen=True, slots=True)
class Meters:
    """The home's live readings. None means not set up, or not readable now."""

    grid_kw: float | None = None
    """Positive for import."""
    phase_amps: tuple[float | None, ...] = ()
    solar_kw: float | None = None
    house_kw: float | None = None
    """All consumption, the steered loads included."""
    battery_kw: float | None = None
    """Positive for charging."""
    battery_percent: float | None = None
    outdoor_c: float | None = None
    limit_kw: float | None = None
    """The limit on import that holds now, besides the main fuse's."""
    dimmed_kw: float | None = None
    """What the loads that the grid operator dims now may take from the grid together."""
    own_meter_is_off: bool = False
    """It is outside the second meter's hours of supply."""
