"""Honeywell evohome."""

from datetime import timedelta

from ...control.types.traits import Traits
from .matching import Match
from .thermal import CLIMATE, WATER_HEATER, Call, ThermalProfile

# A setpoint lasts to the programme's next period.
ZONE = ThermalProfile(
    match=Match("evohome", CLIMATE),
    traits=Traits(has_programme=True, overlays=True),
    programme_presets=frozenset({"none"}),
    resume=Call("climate.set_preset_mode", {"preset_mode": "none"}),
)

# It is polled every 5 minutes. Unlike `turn_off`, a mode lasts only to the next period, which is safe.
HOT_WATER = ThermalProfile(match=Match("evohome", WATER_HEATER), traits=Traits(shows_within=timedelta(minutes=6)))
