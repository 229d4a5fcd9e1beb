"""Netatmo thermostats and valves."""

from ...control.types.traits import Traits
from .matching import Match
from .thermal import CLIMATE, Call, ThermalProfile

# Setting the mode to `auto` would put the whole home on its schedule, and `heat` is a boost.
ROOM = ThermalProfile(
    match=Match("netatmo", CLIMATE),
    traits=Traits(has_programme=True, overlays=True),
    programme_presets=frozenset({"schedule"}),
    resume=Call("netatmo.clear_temperature_setting"),
)
