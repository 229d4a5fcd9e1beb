"""Zendure, by Zendure/Zendure-HA, whose manager steers all units as one."""

from ..matching import Match, Role, Scope
from .profile import CHARGE, DISCHARGE, HOLD, NO_DISCHARGE, SELF, Amount, BatteryProfile, Recipe, Set

PROFILE = BatteryProfile(
    key="zendure_ha",
    name="Zendure",
    match=Match("zendure_ha", Role("sensor", "global_soc")),
    power=Role("sensor", "bat_in_out", scope=Scope.ENTRY),
    positive_charges=False,
    capacity=Role("sensor", "total_kwh"),
    controls={"mode": Role("select", "operation"), "power": Role("number", "manual_power")},
    recipe=Recipe(
        modes={
            SELF: (Set("mode", "smart"),),
            HOLD: (Set("mode", "off"),),
            NO_DISCHARGE: (Set("mode", "smart_charging"),),
            CHARGE: (Set("power", Amount.MINUS_POWER), Set("mode", "manual")),
            DISCHARGE: (Set("power", Amount.POWER), Set("mode", "manual")),
        }
    ),
)
