"""SolaX Gen4 and Gen5, by wills106/homeassistant-solax-modbus, whose domain also serves other makes.

Remote control writes no stored setting. The inverter drops it after 20 s, and the integration repeats it for the lease.
"""

from datetime import timedelta

from ..matching import Match, Role, Scope
from .profile import (
    CHARGE,
    DISCHARGE,
    HOLD,
    NO_DISCHARGE,
    SELF,
    Amount,
    BatteryProfile,
    Press,
    Recipe,
    Set,
    Step,
    Value,
)

_TRIGGER = Role("button", unique_id="_remotecontrol_trigger$", scope=Scope.ENTRY)


def _remote(option: str, power: Value) -> tuple[Step, ...]:
    return (
        Set("mode", option, restore=False),
        Set("power", power),
        Set("repeat", Amount.LEASE_SECONDS),
        Press("trigger"),
    )


PROFILE = BatteryProfile(
    key="solax_modbus",
    name="SolaX",
    match=Match("solax_modbus", Role("sensor", unique_id="(?<!_bms)_battery_capacity$"), requires=(_TRIGGER,)),
    power=Role("sensor", unique_id="_battery_power_charge$", scope=Scope.ENTRY),
    positive_charges=True,
    capacity=Role("sensor", unique_id="_bms_battery_capacity$", scope=Scope.ENTRY),
    controls={
        "mode": Role("select", unique_id="_remotecontrol_power_control$", scope=Scope.ENTRY),
        "power": Role("number", unique_id="_remotecontrol_active_power$", scope=Scope.ENTRY),
        "repeat": Role("number", unique_id="_remotecontrol_autorepeat_duration$", scope=Scope.ENTRY),
        "trigger": _TRIGGER,
    },
    recipe=Recipe(
        modes={
            SELF: (Set("mode", "Disabled", restore=False), Press("trigger")),
            HOLD: _remote("Enabled Battery Control", 0),
            NO_DISCHARGE: _remote("Enabled No Discharge", 0),
            CHARGE: _remote("Enabled Battery Control", Amount.POWER),
            DISCHARGE: _remote("Enabled Battery Control", Amount.MINUS_POWER),
        },
        lease=timedelta(minutes=15),
    ),
)
