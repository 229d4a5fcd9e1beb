"""FRITZ! radiator valves."""

from ...control.types.traits import Traits
from .matching import Match
from .thermal import CLIMATE, ThermalProfile

# `eco` shows whenever the setpoint equals the programme's lower temperature.
VALVE = ThermalProfile(
    match=Match("fritzbox", CLIMATE), traits=Traits(has_programme=True), plain_presets=frozenset({"eco"})
)
