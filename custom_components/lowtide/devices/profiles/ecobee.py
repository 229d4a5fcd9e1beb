"""ecobee thermostats."""

from ...control.types.traits import Traits
from .matching import Match
from .thermal import CLIMATE, Call, ThermalProfile

# A setpoint is a hold, which lasts as is set on the unit. The programme's own periods show as presets, `away` too.
THERMOSTAT = ThermalProfile(
    match=Match("ecobee", CLIMATE),
    traits=Traits(has_programme=True, overlays=True),
    programme_attribute="climate_mode",
    resume=Call("ecobee.resume_program", {"resume_all": False}),
)
