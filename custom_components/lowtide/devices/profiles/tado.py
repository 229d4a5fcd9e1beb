"""tado zones."""

from datetime import timedelta

from ...control.types.traits import Traits
from .matching import Match
from .thermal import CLIMATE, WATER_HEATER, ThermalProfile

# An account with no subscription has 100 calls a day. A write takes two, and the refresh after it ten or more.
_TRAITS = Traits(has_programme=True, overlays=True, writes_per_day=8, shows_within=timedelta(minutes=10))

ZONE = ThermalProfile(match=Match("tado", CLIMATE), traits=_TRAITS, shares_writes=True)

HOT_WATER = ThermalProfile(match=Match("tado", WATER_HEATER), traits=_TRAITS, shares_writes=True, needs_refresh=True)
