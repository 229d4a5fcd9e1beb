"""Sungrow SH, by mkaiser's YAML package of `modbus` sensors and `template` controls."""

from ..matching import Match, Role, Scope
from .profile import CHARGE, DISCHARGE, HOLD, NO_DISCHARGE, SELF, Amount, BatteryProfile, Recipe, Set


def _template(domain: str, unique_id: str) -> Role:
    return Role(domain, unique_id=f"^uid_{unique_id}$", scope=Scope.PLATFORM, platform="template")


_FORCED = Set("mode", "Forced mode")
_SELF_CONSUME = Set("mode", "Self-consumption mode (default)")

PROFILE = BatteryProfile(
    key="sungrow",
    name="Sungrow",
    match=Match("modbus", Role("sensor", unique_id="^sg_battery_level$")),
    power=Role("sensor", unique_id="^sg_battery_power$", scope=Scope.PLATFORM),
    positive_charges=False,
    capacity=Role("sensor", unique_id="^uid_battery_capacity_high_precision$", scope=Scope.PLATFORM),
    controls={
        "mode": _template("select", "ems_mode"),
        "command": _template("select", "battery_forced_charge_discharge"),
        "power": _template("number", "battery_forced_charge_discharge_power"),
        "discharge_limit": _template("number", "battery_max_discharge_power"),
    },
    recipe=Recipe(
        modes={
            SELF: (_SELF_CONSUME,),
            HOLD: (Set("command", "Stop (default)"), _FORCED),
            # The limit goes no lower than 10 W.
            NO_DISCHARGE: (Set("discharge_limit", 10), _SELF_CONSUME),
            CHARGE: (Set("power", Amount.POWER), Set("command", "Forced charge"), _FORCED),
            DISCHARGE: (Set("power", Amount.POWER), Set("command", "Forced discharge"), _FORCED),
        }
    ),
)
