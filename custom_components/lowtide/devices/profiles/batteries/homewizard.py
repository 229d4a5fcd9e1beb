"""HomeWizard Plug-In Batteries, by core's `homewizard`. The meter steers them all as one group."""

from ..matching import Match, Role, Scope
from .profile import CHARGE, HOLD, NO_DISCHARGE, SELF, BatteryProfile, Recipe, Set

PROFILE = BatteryProfile(
    key="homewizard",
    name="HomeWizard",
    match=Match("homewizard", Role("sensor", "state_of_charge_pct")),
    power=Role("sensor", "battery_group_power_w", scope=Scope.PLATFORM),
    positive_charges=True,
    controls={"mode": Role("select", "battery_group_mode", scope=Scope.PLATFORM)},
    recipe=Recipe(
        modes={
            SELF: (Set("mode", "zero"),),
            HOLD: (Set("mode", "standby"),),
            NO_DISCHARGE: (Set("mode", "zero_charge_only"),),
            CHARGE: (Set("mode", "to_full"),),
        },
        full_power_only=True,
    ),
)
