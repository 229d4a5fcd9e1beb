"""Samsung heat pumps, through SmartThings."""

from .matching import Match
from .thermal import WATER_HEATER, ThermalProfile

HOT_WATER = ThermalProfile(match=Match("smartthings", WATER_HEATER), always_by_setpoint=True, limits_in_range=True)
