"""A home battery and its inverter."""

from dataclasses import dataclass
from typing import Literal

type BatteryMode = Literal["self_consumption", "charge", "discharge", "hold", "no_discharge"]


@dataclass(kw_only=True, slots=True)
class Battery:
    """It evens out the grid's power by itself, unless it is forced to charge, discharge, hold or only take in."""

    capacity_kwh: float = 10
    max_kw: float = 5
    efficiency: float = 0.95
    """Each way."""
    reserve_kwh: float = 0.5
    stored_kwh: float = 5
    mode: BatteryMode = "self_consumption"
    forced_kw: float = 3

    @property
    def charge_percent(self) -> float:
        """How full it is."""
        return 100 * self.stored_kwh / self.capacity_kwh

    def power_kw(self, surplus_kw: float, seconds: float = 60) -> float:
        """What it would take over the coming seconds, given the solar power that the house leaves over."""
        wanted_kw = {"self_consumption": surplus_kw, "no_discharge": max(surplus_kw, 0), "hold": 0}
        wanted_kw |= {"charge": self.forced_kw, "discharge": -self.forced_kw}
        hours = seconds / 3600
        most_in_kw = min(self.max_kw, max(0, self.capacity_kwh - self.stored_kwh) / self.efficiency / hours)
        most_out_kw = min(self.max_kw, max(0, self.stored_kwh - self.reserve_kwh) * self.efficiency / hours)
        return min(most_in_kw, max(-most_out_kw, wanted_kw[self.mode]))

    def step(self, seconds: float, surplus_kw: float) -> float:
        """Advance, given the solar power that the house leaves over. Return the power in kW; positive charges."""
        power_kw, hours = self.power_kw(surplus_kw, seconds), seconds / 3600
        self.stored_kwh += power_kw * hours * (self.efficiency if power_kw > 0 else 1 / self.efficiency)
        return power_kw
