"""What is expected of the world around the loads, and what is measured now."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .profile import History
from .slots import Slots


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
