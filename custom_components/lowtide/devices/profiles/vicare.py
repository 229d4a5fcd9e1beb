"""Viessmann boilers and heat pumps."""

from ...control.types.traits import Traits
from .matching import Match
from .thermal import CLIMATE, WATER_HEATER, ThermalProfile

# With no room sensor it shows the temperature of the heating water.
# Each write changes a stored setting, and counts against a daily quota. The limit on writes is a cautious guess.
CIRCUIT = ThermalProfile(
    match=Match("vicare", CLIMATE),
    traits=Traits(has_programme=True, writes_per_day=24),
    heats_in_auto=True,
    stores_in_preset=True,
    room_attribute="room_temperature",
)

# It heats only in its own hot-water times, which the plan doesn't know. So it is never set lower than its owner has it.
HOT_WATER = ThermalProfile(
    match=Match("vicare", WATER_HEATER), traits=Traits(follow=True, off_means_idle=False, writes_per_day=24)
)
