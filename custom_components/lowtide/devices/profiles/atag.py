"""ATAG One."""

from ...control.types.traits import Traits
from .matching import Match
from .thermal import WATER_HEATER, ThermalProfile

# While it makes no hot water it shows `off`, and the setpoint of its present mode in place of the written one.
HOT_WATER = ThermalProfile(match=Match("atag", WATER_HEATER), traits=Traits(off_means_idle=True, hides_setpoint=True))
