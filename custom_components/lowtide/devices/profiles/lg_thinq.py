"""LG heat-pump water heaters, through ThinQ."""

from ...control.types.traits import Traits
from .matching import Match
from .thermal import WATER_HEATER, ThermalProfile

# It shows `off` only while it is turned off, although most models offer no way to do that.
HOT_WATER = ThermalProfile(match=Match("lg_thinq", WATER_HEATER), traits=Traits(off_means_idle=False))
