"""The battery of the demo's simulated home."""

from ..matching import Match, Role
from .profile import CHARGE, DISCHARGE, HOLD, NO_DISCHARGE, SELF, Amount, BatteryProfile, Recipe, Set

PROFILE = BatteryProfile(
    key="simulated_home",
    name="Simulated home",
    match=Match("simulated_home", Role("sensor", unique_id="^simulated_battery_charge$")),
    power=Role("sensor", unique_id="^simulated_battery_power$"),
    positive_charges=False,
    controls={
        "mode": Role("select", unique_id="^simulated_battery_mode$"),
        "power": Role("number", unique_id="^simulated_battery_forced_power$"),
    },
    recipe=Recipe(
        modes={
            SELF: (Set("mode", "self_consumption"),),
            HOLD: (Set("mode", "hold"),),
            NO_DISCHARGE: (Set("mode", "no_discharge"),),
            CHARGE: (Set("power", Amount.POWER), Set("mode", "charge")),
            DISCHARGE: (Set("power", Amount.POWER), Set("mode", "discharge")),
        }
    ),
)
