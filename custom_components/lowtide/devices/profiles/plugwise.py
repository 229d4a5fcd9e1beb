"""Plugwise boilers and heat pumps."""

from ...control.types.traits import Traits
from .matching import Match
from .thermal import WATER_HEATER, ThermalProfile

HOT_WATER = ThermalProfile(match=Match("plugwise", WATER_HEATER), traits=Traits(off_means_idle=True))
