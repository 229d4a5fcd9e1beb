"""Daikin air conditioners."""

from .matching import Match
from .thermal import CLIMATE, ThermalProfile

# `eco` only limits the power.
UNIT = ThermalProfile(match=Match("daikin", CLIMATE), plain_presets=frozenset({"eco"}))
