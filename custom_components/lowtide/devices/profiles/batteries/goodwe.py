"""GoodWe, by mletenay/home-assistant-goodwe-inverter. Core's `goodwe` has the same domain, and no EMS mode."""

from ..matching import Match, Role
from .profile import CHARGE, DISCHARGE, HOLD, NO_DISCHARGE, SELF, Amount, BatteryProfile, Recipe, Set

_MODE = Role("select", "ems_mode")

PROFILE = BatteryProfile(
    key="goodwe",
    name="GoodWe",
    match=Match("goodwe", Role("sensor", unique_id="^goodwe-battery_soc-"), requires=(_MODE,)),
    power=Role("sensor", unique_id="^goodwe-pbattery1-"),
    positive_charges=False,
    controls={"mode": _MODE, "power": Role("number", "ems_power_limit")},
    recipe=Recipe(
        modes={
            SELF: (Set("mode", "auto"),),
            HOLD: (Set("mode", "battery_standby"),),
            NO_DISCHARGE: (Set("power", 0), Set("mode", "charge_pv")),
            CHARGE: (Set("power", Amount.POWER), Set("mode", "charge_battery")),
            DISCHARGE: (Set("power", Amount.POWER), Set("mode", "discharge_battery")),
        }
    ),
)
