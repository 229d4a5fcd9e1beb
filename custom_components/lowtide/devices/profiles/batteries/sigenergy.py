"""Sigenergy, by TypQxQ/Sigenergy-Local-Modbus. The mode can be set only while remote control is on."""

from ..matching import Match, Role
from .profile import CHARGE, DISCHARGE, HOLD, NO_DISCHARGE, SELF, Amount, BatteryProfile, Recipe, Set

_REMOTE = Set("remote", "on")
_SELF_CONSUME = Set("mode", "Maximum Self Consumption", restore=False)

PROFILE = BatteryProfile(
    key="sigen",
    name="Sigenergy",
    match=Match("sigen", Role("sensor", unique_id="_plant_ess_soc$")),
    power=Role("sensor", unique_id="_plant_ess_power$"),
    positive_charges=True,
    capacity=Role("sensor", unique_id="_plant_ess_rated_energy_capacity$"),
    controls={
        "remote": Role("switch", unique_id="_plant_remote_ems_enable$"),
        "mode": Role("select", unique_id="_plant_remote_ems_control_mode$"),
        "charge_limit": Role("number", unique_id="_plant_ess_max_charging_limit$"),
        "discharge_limit": Role("number", unique_id="_plant_ess_max_discharging_limit$"),
    },
    recipe=Recipe(
        modes={
            SELF: (_SELF_CONSUME, Set("remote", "off")),
            HOLD: (_REMOTE, Set("mode", "Standby", restore=False)),
            NO_DISCHARGE: (_REMOTE, Set("discharge_limit", 0), _SELF_CONSUME),
            CHARGE: (
                _REMOTE,
                Set("charge_limit", Amount.POWER),
                Set("mode", "Command Charging (PV First)", restore=False),
            ),
            DISCHARGE: (
                _REMOTE,
                Set("discharge_limit", Amount.POWER),
                Set("mode", "Command Discharging (PV First)", restore=False),
            ),
        }
    ),
)
