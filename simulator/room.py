"""A room with light air and heavy walls, and its reversible heat pump."""

from dataclasses import dataclass
from typing import Literal

type RoomMode = Literal["off", "heat", "cool"]


@dataclass(kw_only=True, slots=True)
class Room:
    """The heat pump works on the air, on or off by its own thermostat. The sun warms the walls and floor."""

    air_kwh_per_k: float = 1.0
    """The furniture counts as air."""
    walls_kwh_per_k: float = 7.0
    air_to_walls_kw_per_k: float = 0.8
    air_loss_kw_per_k: float = 0.11
    walls_loss_kw_per_k: float = 0.07
    occupants_kw: float = 0.4
    heat_pump_kw: float = 1.2
    hysteresis_k: float = 1.0
    """The width of the band, which lies evenly round the target."""
    mode: RoomMode = "cool"
    target_c: float = 24
    air_c: float = 24
    walls_c: float = 24.5
    running: bool = False

    def settle_at(self, temperature_c: float) -> None:
        """Give the air and the walls one temperature."""
        self.air_c = self.walls_c = temperature_c

    def cop(self, outdoor_c: float) -> float:
        """Heat moved per unit of electricity. It falls as the pump works against a greater difference."""
        lift_k = self.air_c - outdoor_c if self.mode == "heat" else outdoor_c - self.air_c
        return min(5.0, max(1.5, (4.6 if self.mode == "heat" else 3.8) - 0.08 * lift_k))

    @property
    def power_kw(self) -> float:
        """What it draws at this instant."""
        need_k = (self.target_c - self.air_c) * (1 if self.mode == "heat" else -1)
        runs = need_k > -self.hysteresis_k / 2 if self.running else need_k >= self.hysteresis_k / 2
        return self.heat_pump_kw if runs and self.mode != "off" else 0.0

    def step(self, seconds: float, outdoor_c: float, sun_kw: float = 0) -> float:
        """Advance by a minute or less. Return the power in kW."""
        direction, power_kw = 1 if self.mode == "heat" else -1, self.power_kw
        self.running = power_kw > 0

        pumped_kw = direction * power_kw * self.cop(outdoor_c)
        into_walls_kw = self.air_to_walls_kw_per_k * (self.air_c - self.walls_c)
        air_kw = pumped_kw + self.occupants_kw - into_walls_kw + self.air_loss_kw_per_k * (outdoor_c - self.air_c)
        walls_kw = sun_kw + into_walls_kw + self.walls_loss_kw_per_k * (outdoor_c - self.walls_c)
        self.air_c += air_kw * seconds / 3600 / self.air_kwh_per_k
        self.walls_c += walls_kw * seconds / 3600 / self.walls_kwh_per_k
        return power_kw
