"""An electric water heater whose water lies in layers."""

from dataclasses import dataclass, field
from math import ceil

WATER_KWH_PER_LITRE_K = 4.186 / 3600
LAYERS = 10


@dataclass(kw_only=True, slots=True)
class Tank:
    """Cold water enters at the bottom, where the element is, and hot water leaves at the top."""

    litres: float = 200
    element_kw: float = 3
    loss_kw_per_k: float = 0.002
    ambient_c: float = 18
    inlet_c: float = 10
    tap_c: float | None = 45
    """A mixing valve adds cold water to reach this. With None, every litre comes from the tank."""
    cold_below_c: float = 40
    sensor_layer: int = 2
    upper_layer: int | None = None
    """A second element, whose own thermostat takes the power from the lower one."""
    target_c: float = 60
    hysteresis_k: float = 6
    layers_c: list[float] = field(default_factory=lambda: [57.0] * LAYERS)
    """From the bottom up."""
    relay_on: bool = True
    enabled: bool = True
    """The heater's own on/off setting, in series with the relay."""
    calling_for_heat: bool = False
    upper_is_calling: bool = False
    cold_litres: float = 0

    @property
    def sensor_c(self) -> float:
        """The temperature where the thermostat and the sensor sit."""
        return self.layers_c[self.sensor_layer]

    @property
    def top_c(self) -> float:
        """The temperature of the water that leaves next."""
        return self.layers_c[-1]

    @property
    def mean_c(self) -> float:
        """The temperature that the tank would have if stirred."""
        return sum(self.layers_c) / len(self.layers_c)

    @property
    def power_kw(self) -> float:
        """What it draws at this instant."""
        return self.element_kw if self._calls_for_heat() and self.relay_on and self.enabled else 0.0

    def _calls_for_heat(self) -> bool:
        if self.sensor_c >= self.target_c:
            return False
        return self.calling_for_heat or self.sensor_c <= self.target_c - self.hysteresis_k

    def fill(self, temperature_c: float) -> None:
        """Give all of the water one temperature."""
        self.layers_c = [temperature_c] * len(self.layers_c)

    def step(self, seconds: float, tap_litres: float = 0) -> float:
        """Advance, best by a minute or less, while the taps draw this much. Return the power in kW."""
        self.calling_for_heat, power_kw = self._calls_for_heat(), self.power_kw

        if tap_litres:
            self._draw(tap_litres)
        k_per_kw = seconds / 3600 / (self.litres * WATER_KWH_PER_LITRE_K)
        lost_share = self.loss_kw_per_k * k_per_kw
        layers_c = [layer_c + (self.ambient_c - layer_c) * lost_share for layer_c in self.layers_c]
        heated = self._heated_layer()
        layers_c[heated] += power_kw * k_per_kw * len(layers_c)
        self.layers_c = layers_c[:heated] + _let_warm_water_rise(layers_c[heated:])
        return power_kw

    def _heated_layer(self) -> int:
        if self.upper_layer is None:
            return 0
        closes_c = self.target_c - (0 if self.upper_is_calling else self.hysteresis_k)
        self.upper_is_calling = self.layers_c[self.upper_layer] < closes_c
        return self.upper_layer if self.upper_is_calling else 0

    def _draw(self, tap_litres: float) -> None:
        layer_litres = self.litres / len(self.layers_c)
        portions = max(ceil(tap_litres / layer_litres), 1)
        portion_litres = tap_litres / portions
        for _ in range(portions):
            if self.top_c < self.cold_below_c:
                self.cold_litres += portion_litres
            hot_share = 1.0
            if self.tap_c is not None and self.top_c > self.tap_c:
                hot_share = (self.tap_c - self.inlet_c) / (self.top_c - self.inlet_c)
            moved = portion_litres * hot_share / layer_litres
            below_c = [self.inlet_c, *self.layers_c[:-1]]
            self.layers_c = [own + (new - own) * moved for own, new in zip(self.layers_c, below_c, strict=True)]


def _let_warm_water_rise(layers_c: list[float]) -> list[float]:
    """Mix the bottom layer with those above it, until it is no warmer than the next."""
    count, total_c = 1, layers_c[0]
    while count < len(layers_c) and total_c / count > layers_c[count]:
        total_c += layers_c[count]
        count += 1
    return [total_c / count] * count + layers_c[count:]
