"""Google Nest thermostats."""

from ...control.types.traits import Traits
from .matching import Match
from .thermal import CLIMATE, ThermalProfile

# A setpoint lasts to the programme's next period, and nothing shows whether it is on that.
THERMOSTAT = ThermalProfile(match=Match("nest", CLIMATE), traits=Traits(has_programme=True))
