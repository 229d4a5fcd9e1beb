"""Fronius, by core's `fronius` with Modbus. Its limits can stop the battery, but can't force it."""

from ..matching import Match, Role, Scope
from .profile import HOLD, NO_DISCHARGE, SELF, BatteryProfile, Recipe, Set

_NO_DISCHARGE = (Set("discharge_limit", 0), Set("discharge_limited", "on"))

PROFILE = BatteryProfile(
    key="fronius",
    name="Fronius",
    match=Match("fronius", Role("sensor", "state_of_charge")),
    power=Role("sensor", "power_battery", scope=Scope.ENTRY),
    positive_charges=False,
    capacity=Role("sensor", "capacity_maximum"),
    controls={
        "charge_limit": Role("number", "battery_charge_power_limit", scope=Scope.ENTRY),
        "charge_limited": Role("switch", "battery_charge_power_limit_enabled", scope=Scope.ENTRY),
        "discharge_limit": Role("number", "battery_discharge_power_limit", scope=Scope.ENTRY),
        "discharge_limited": Role("switch", "battery_discharge_power_limit_enabled", scope=Scope.ENTRY),
    },
    recipe=Recipe(
        modes={
            SELF: (),
            HOLD: (Set("charge_limit", 0), Set("charge_limited", "on"), *_NO_DISCHARGE),
            NO_DISCHARGE: _NO_DISCHARGE,
        }
    ),
)
