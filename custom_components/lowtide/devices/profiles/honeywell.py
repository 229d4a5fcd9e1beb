"""Honeywell Total Connect Comfort (US)."""

from ...control.types.traits import Traits
from .matching import Match
from .thermal import CLIMATE, Call, ThermalProfile

THERMOSTAT = ThermalProfile(
    match=Match("honeywell", CLIMATE),
    traits=Traits(has_programme=True),
    programme_presets=frozenset({"none"}),
    resume=Call("climate.set_preset_mode", {"preset_mode": "none"}),
)
