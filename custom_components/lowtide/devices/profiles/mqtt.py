"""Water heaters by MQTT."""

from .matching import Match
from .thermal import WATER_HEATER, ThermalProfile

# With no topic for its mode's state, it shows `off` after every start whatever the heater does.
HOT_WATER = ThermalProfile(match=Match("mqtt", WATER_HEATER), starts_as_off=True)
