"""Genius Hub."""

from datetime import timedelta

from ...control.types.traits import Traits
from .matching import Match
from .thermal import WATER_HEATER, ThermalProfile

# The integration sends each setpoint as an override of one hour.
HOT_WATER = ThermalProfile(match=Match("geniushub", WATER_HEATER), traits=Traits(lasts=timedelta(hours=1)))
