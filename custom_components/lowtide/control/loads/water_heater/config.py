"""The settings of a tank whose heat is measured, and what is stored of it."""

from dataclasses import dataclass, field
from typing import override

from ...drivers.driver import Driver, LinkFor
from ...drivers.relay import Relay
from ..config import Problems, problem
from ..thermal.config import ThermalConfig
from .hot_water import WaterHeaterState
from .model import physics
from .model.physics import Vessel
from .model.reserve import Reserve
from .model.tracker import TankRecord
from .stall import Stall

TANK_RANGE_C = (10.0, 85.0)
# The band of a tank with only a meter.
METERED_LOWEST_C, METERED_BAND_K = 45.0, 8.0


@dataclass(frozen=True, slots=True, kw_only=True)
class TankConfig(ThermalConfig):
    """A tank's subentry data."""

    tolerance_k = 1.0
    narrowest_band_k = 3.0

    volume_l: float
    people: float
    reserve: Reserve = Reserve.NORMAL
    legionella: bool = True
    legionella_c: float = 60.0
    legionella_days: float = 7.0
    normally_on: bool = True

    @property
    def assumed_vessel(self) -> Vessel:
        """The physics that its label suggests."""
        return Vessel(
            capacity_kwh_per_k=physics.capacity_kwh_per_k(self.volume_l),
            loss_kw_per_k=physics.loss_kw_per_k(self.volume_l),
            heat_per_kw=physics.HEAT_PUMP_COP if self.heat_pump else 1.0,
            power_kw=self.power_kw,
        )


@dataclass(frozen=True, slots=True, kw_only=True)
class MeteredTankConfig(TankConfig):
    """The data of a tank with only a meter. Its band follows from the setting of its own thermostat."""

    thermostat_c: float
    min_c: float = 0.0
    max_c: float = 0.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "min_c", min(METERED_LOWEST_C, self.thermostat_c - METERED_BAND_K))
        object.__setattr__(self, "max_c", self.thermostat_c)

    @override
    def drivers(self, load_id: str, link_for: LinkFor) -> list[Driver]:
        """A heater that takes a setpoint has two positions here, as nothing reads the water."""
        if self.device_ref is None:
            return super().drivers(load_id, link_for)
        return [Relay(link_for(self.device_ref), normally_on=self.normally_on, running_c=self.thermostat_c)]

    @override
    def problems(self) -> Problems:
        is_too_low = self.legionella and self.legionella_c > self.thermostat_c
        return problem("legionella", "thermostat_too_low", when=is_too_low)


@dataclass(slots=True, kw_only=True)
class TankState(WaterHeaterState):
    """What is stored of a tank."""

    has_studied: bool = False
    stall: Stall = field(default_factory=Stall)
    model: TankRecord = field(default_factory=TankRecord)
    learned_for: str = ""
    """The settings that give the learned physics their meaning."""
