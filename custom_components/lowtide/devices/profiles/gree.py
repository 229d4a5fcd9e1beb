"""Gree air conditioners."""

from .matching import Match
from .thermal import CLIMATE, ThermalProfile

# `eco` only limits the power.
UNIT = ThermalProfile(match=Match("gree", CLIMATE), plain_presets=frozenset({"eco"}))
