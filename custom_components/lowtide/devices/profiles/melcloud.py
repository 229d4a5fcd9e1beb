"""MELCloud and MELCloud Home."""

from datetime import timedelta

from ...control.types.traits import Traits
from .matching import Match
from .thermal import WATER_HEATER, ThermalProfile

# It is polled every 15 minutes, and answers too many calls with an error. The limit is not stated: this is a guess.
ANY = ThermalProfile(match=Match("melcloud"), traits=Traits(shows_within=timedelta(minutes=16), writes_per_day=48))

# It shows `off` while the whole heat pump is off or in standby, and offers no way to turn that on.
HOME_HOT_WATER = ThermalProfile(match=Match("melcloud_home", WATER_HEATER), traits=Traits(off_means_idle=False))
