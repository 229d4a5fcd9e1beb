"""Honeywell Lyric."""

from ...control.types.traits import Traits
from .matching import Match
from .thermal import CLIMATE, Call, ThermalProfile

THERMOSTAT = ThermalProfile(
    match=Match("lyric", CLIMATE),
    traits=Traits(has_programme=True),
    programme_presets=frozenset({"NoHold"}),
    resume=Call("climate.set_preset_mode", {"preset_mode": "NoHold"}),
)
