"""The ways in which a tank may be built: where its heat enters, and where its sensor sits."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from . import layers
from .layers import Floats

# The layers of a low element and its thermostat, as in most tanks.
LOW_LAYER, THERMOSTAT = 1, layers.at_height(0.26)
# An American tank has its elements about a sixth and three quarters of the way up.
_LOWER_LAYER, _UPPER_LAYER = 2, 12
# A coil around the lower half is taken as two sources.
_COIL_LAYER, _COIL_SHARE = 5, 0.4
# The lowest is that of a lower element, whose layer a small draw is enough to cool.
_HEIGHTS = (2.5 / layers.LAYERS, 0.28, 0.37, 0.5, 0.62, 0.72, 0.82)


class Heater(StrEnum):
    """Where heat enters."""

    LOW_ELEMENT = "low_element"
    TWO_ELEMENTS = "two_elements"
    COIL = "coil"
    STIRRED = "stirred"
    """A pump keeps all of the water at one temperature."""

    @property
    def lowest_layer(self) -> int:
        """The water under this layer is not heated."""
        return {Heater.TWO_ELEMENTS: _LOWER_LAYER, Heater.STIRRED: 0}.get(self, LOW_LAYER)

    def heat(self, water: Floats, heat_k: Floats, opens_c: Floats, closes_c: Floats) -> None:
        """Put heat in, in place. An upper element comes first whenever its own thermostat calls."""
        if self is Heater.STIRRED:
            water += heat_k
            return
        if self is Heater.TWO_ELEMENTS:
            wanted_k = layers.room_k(water, _UPPER_LAYER, opens_c) * (water[_UPPER_LAYER] < closes_c)
            layers.heat(water, _UPPER_LAYER, upper_k := np.minimum(heat_k, wanted_k))
            heat_k = heat_k - upper_k
        elif self is Heater.COIL:
            layers.heat(water, _COIL_LAYER, heat_k * _COIL_SHARE)
            heat_k = heat_k * (1 - _COIL_SHARE)
        layers.heat(water, self.lowest_layer, heat_k)


@dataclass(frozen=True, slots=True)
class Build:
    """One guess. With no height, the reading is a blend of a high and a low sensor, as heat pumps often show."""

    heater: Heater
    height: float | None

    @property
    def name(self) -> str:
        """The key under which its score is stored."""
        return f"{self.heater} {self.height}"

    @property
    def thermostat(self) -> Floats:
        """The same for the thermostat that ends a heating. An American tank has it right on its lower element."""
        return layers.at_height(_HEIGHTS[0]) if self.heater is Heater.TWO_ELEMENTS else THERMOSTAT

    @property
    def sensor(self) -> Floats:
        """The weight of each layer in the reading."""
        if self.height is None:
            return np.asarray(0.75 * layers.at_height(0.8) + 0.25 * layers.at_height(0.2))
        return layers.at_height(self.height)


def builds_for(*, has_sensor: bool, is_heat_pump: bool) -> tuple[Build, ...]:
    """The guesses that are followed, with those of one heater together."""
    heaters = (Heater.COIL if is_heat_pump else Heater.LOW_ELEMENT, Heater.TWO_ELEMENTS)
    if not has_sensor:
        # A meter sees the same of each, so the one that recovers last is taken.
        return (Build(heaters[0], _HEIGHTS[1]),)
    layered = (Build(heater, height) for heater in heaters for height in (*_HEIGHTS, None))
    # A blend reads much like the mean of a stirred tank, and in a heat pump it is far likelier.
    return (*layered, *([] if is_heat_pump else [Build(Heater.STIRRED, 0.5)]))
