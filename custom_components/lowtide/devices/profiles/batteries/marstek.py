"""Marstek Venus, by ViperRNMC/marstek_venus_modbus. It obeys only while RS485 control is on."""

from ..matching import Match, Role
from .profile import CHARGE, DISCHARGE, HOLD, SELF, Amount, BatteryProfile, Recipe, Set

_REMOTE = Set("remote", "on")
_STANDBY = Set("force", "standby", restore=False)

PROFILE = BatteryProfile(
    key="marstek_modbus",
    name="Marstek Venus",
    match=Match("marstek_modbus", Role("sensor", "battery_soc")),
    power=Role("sensor", "ac_power"),
    positive_charges=False,
    capacity=Role("sensor", "battery_total_energy"),
    controls={
        "remote": Role("switch", "rs485_control_mode"),
        "force": Role("select", "force_mode"),
        "work_mode": Role("select", "user_work_mode"),
        "charge_power": Role("number", "set_charge_power"),
        "discharge_power": Role("number", "set_discharge_power"),
    },
    recipe=Recipe(
        modes={
            SELF: (_STANDBY, Set("work_mode", "anti_feed", restore=False, always=True), Set("remote", "off")),
            HOLD: (_REMOTE, _STANDBY),
            CHARGE: (_REMOTE, Set("charge_power", Amount.POWER), Set("force", "charge", restore=False)),
            DISCHARGE: (_REMOTE, Set("discharge_power", Amount.POWER), Set("force", "discharge", restore=False)),
        }
    ),
)
