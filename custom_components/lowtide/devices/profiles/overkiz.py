"""Atlantic and related water heaters, through Overkiz."""

from .matching import Match, Role
from .thermal import WATER_HEATER, ThermalProfile

# The self-learning mode is `performance` on the second generation, and `auto` on the others that show it.
SECOND_GENERATION = ThermalProfile(
    match=Match("overkiz", WATER_HEATER),
    offers=frozenset({"eco", "electric", "heat_pump", "performance"}),
    own_modes=frozenset({"performance"}),
)

HEATER = ThermalProfile(match=Match("overkiz", Role("water_heater", "overkiz")), own_modes=frozenset({"auto"}))

# A heat pump's tank has one setpoint for `eco`, and one for its other modes.
HEAT_PUMP = ThermalProfile(
    match=Match("overkiz", WATER_HEATER), offers=frozenset({"off", "heat_pump"}), own_setpoint_in="eco"
)
