"""MELCloud."""

from datetime import timedelta

from ...control.types.traits import Traits
from .matching import Match
from .thermal import ThermalProfile

# It is polled every 15 minutes, and answers too many calls with an error. The limit is not stated: this is a guess.
ANY = ThermalProfile(match=Match("melcloud"), traits=Traits(shows_within=timedelta(minutes=16), writes_per_day=48))
