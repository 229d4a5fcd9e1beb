"""What the first release had learned of a room, as the building that the fit starts from."""

from dataclasses import dataclass, replace

import numpy as np

from .building import Building

# That release fitted the air's and the walls' capacity, the loss, the mean gain, and one daily wave of the gain.
_TERMS = 6
_WALLS_LAG_HOURS = 6.0
_SMOOTHED_OVER_HOURS = 3.0
_AIR_SHARE = 0.3
# In multiples of the assumed values: where each term starts, how unsure that is, and its limits.
_ASSUMED = np.array([1.0, 1.0, 1.0, 1.0, 0.0, 0.0])
_DOUBT = np.array([0.5, 0.5, 0.5, 2.0, 2.0, 2.0])
_LOWEST = np.array([0.2, 0.2, 0.25, -4.0, -10.0, -10.0])
_HIGHEST = np.array([8.0, 6.0, 4.0, 15.0, 10.0, 10.0])


@dataclass(frozen=True, slots=True, kw_only=True)
class Seed:
    """The normal equations of a heat balance. They become a building only with the floor area, which no store holds."""

    products: tuple[float, ...]
    """A row for each term: its products with the terms, and then with the heat."""
    miss_kw: float
    """How well the balance held."""

    def __post_init__(self) -> None:
        if len(self.products) != _TERMS * (_TERMS + 1) or self.miss_kw <= 0:
            raise ValueError("the room's earlier model is damaged")

    def building(self, assumed: Building) -> Building:
        """Solve the balance, near the assumed building where it leaves a term open."""
        capacities = assumed.capacity_kwh_per_k * np.array([_AIR_SHARE, 1 - _AIR_SHARE])
        scale = np.array([*capacities, assumed.loss_kw_per_k, *[assumed.gain_kw] * 3])
        products = np.reshape(self.products, (_TERMS, _TERMS + 1)) / (self.miss_kw**2 * _SMOOTHED_OVER_HOURS)
        normal = products[:, :-1] * np.outer(scale, scale) + np.diag(_DOUBT**-2)
        shares = np.linalg.lstsq(normal, products[:, -1] * scale + _ASSUMED * _DOUBT**-2)[0].clip(_LOWEST, _HIGHEST)
        air, walls, loss, gain_kw, cosine_kw, sine_kw = (shares * scale).tolist()
        coupling = walls / _WALLS_LAG_HOURS
        seeded = replace(
            assumed,
            air_kwh_per_k=air,
            mass_kwh_per_k=walls,
            coupling_kw_per_k=coupling,
            air_loss_kw_per_k=0.0,
            mass_loss_kw_per_k=assumed.mass_loss_kw_per_k * float(shares[2]),
            gain_kw=gain_kw,
            waves_kw=(cosine_kw, sine_kw, *assumed.waves_kw[2:]),
        )
        return replace(seeded, air_loss_kw_per_k=loss - seeded.loss_kw_per_k)
