"""A hot-water tank's physics, from what its owner knows."""

from dataclasses import dataclass, replace

WATER_KWH_PER_LITRE_K = 0.001163
# A cellar or a cupboard, and mains water in a temperate climate.
SURROUNDINGS_C, INLET_C = 18.0, 10.0
# Cooler water is too cold for a shower.
USABLE_C = 40.0
HEAT_PUMP_COP = 2.8
# A 200 L tank at 60 °C loses about 2 kWh a day. Losses grow with the surface.
LOSS_KW_PER_K_AT_200_L = 0.002
SLOT_HOURS = 0.25


def capacity_kwh_per_k(litres: float) -> float:
    """The heat that warms the tank by one degree."""
    return litres * WATER_KWH_PER_LITRE_K


def loss_kw_per_k(litres: float) -> float:
    """The standing loss, per degree above the surroundings."""
    return float(LOSS_KW_PER_K_AT_200_L * (litres / 200) ** (2 / 3))


@dataclass(frozen=True, slots=True, kw_only=True)
class Vessel:
    """A tank's physics."""

    capacity_kwh_per_k: float
    loss_kw_per_k: float
    heat_per_kw: float
    power_kw: float

    @property
    def k_per_hour(self) -> float:
        """How fast the heater warms the whole tank."""
        return self.power_kw * self.heat_per_kw / self.capacity_kwh_per_k

    def part(self, share: float) -> Vessel:
        """A share of the tank, with all of its heater."""
        return replace(
            self, capacity_kwh_per_k=self.capacity_kwh_per_k * share, loss_kw_per_k=self.loss_kw_per_k * share
        )

    @property
    def lost_share(self) -> float:
        """The share of its warmth above the surroundings that it loses in a slot."""
        return self.loss_kw_per_k * SLOT_HOURS / self.capacity_kwh_per_k
