"""OSO Energy water heaters."""

from .matching import Match
from .thermal import WATER_HEATER, Boost, Call, ThermalProfile

# A setpoint would replace all 24 hours of the heater's profile. Both of these calls end by themselves after an hour.
HEATER = ThermalProfile(
    match=Match("osoenergy", WATER_HEATER),
    boost=Boost(
        "high_demand",
        start=Call("osoenergy.turn_on", {"until_temp_limit": False}),
        stop=Call("osoenergy.turn_off", {"until_temp_limit": False}),
    ),
)
