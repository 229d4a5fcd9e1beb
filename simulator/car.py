"""An electric car and its charger."""

from dataclasses import dataclass
from typing import Literal

type ChargerState = Literal["unplugged", "paused", "charging", "full"]

VOLTS = 230
LEAST_AMPS, MOST_AMPS = 6, 16
DRIVING_KW = 6
EMPTIEST_PERCENT = 10


@dataclass(kw_only=True, slots=True)
class Car:
    """Charges on one phase whenever it is plugged in and the charger lets it. Unplugged, it is being driven."""

    capacity_kwh: float = 60
    efficiency: float = 0.88
    percent: float = 55
    plugged_in: bool = False
    allowed: bool = True
    amps: float = MOST_AMPS

    @property
    def state(self) -> ChargerState:
        """What the charger shows."""
        if not self.plugged_in:
            return "unplugged"
        if self.percent >= 100:
            return "full"
        return "charging" if self.allowed else "paused"

    def step(self, seconds: float) -> float:
        """Advance, and return the power in kW that the charger takes."""
        percent_per_kw = 100 * seconds / 3600 / self.capacity_kwh
        if not self.plugged_in:
            self.percent = max(self.percent - DRIVING_KW * percent_per_kw, min(self.percent, EMPTIEST_PERCENT))
        power_kw = self.amps * VOLTS / 1000 if self.state == "charging" else 0.0
        self.percent = min(self.percent + self.efficiency * power_kw * percent_per_kw, 100)
        return power_kw
