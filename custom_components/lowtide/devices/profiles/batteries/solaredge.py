"""SolarEdge, by core's `solaredge_modbus` or by WillCodeForCats/solaredge-modbus-multi.

The controls are on the inverter's device. A command ends after a timeout, and the default mode then applies.
"""

from datetime import timedelta

from ..matching import Match, Role, Scope
from .profile import CHARGE, DISCHARGE, HOLD, NO_DISCHARGE, SELF, Amount, BatteryProfile, Recipe, Set

CORE = BatteryProfile(
    key="solaredge_modbus",
    name="SolarEdge Modbus",
    match=Match("solaredge_modbus", Role("sensor", "state_of_energy")),
    power=Role("sensor", "dc_power"),
    positive_charges=True,
    capacity=Role("sensor", "rated_energy"),
    controls={
        "control": Role("select", "storage_control_mode", scope=Scope.ENTRY),
        "default": Role("select", "storage_default_mode", scope=Scope.ENTRY),
        "policy": Role("select", "storage_ac_charge_policy", scope=Scope.ENTRY),
        "mode": Role("select", "storage_command_mode", scope=Scope.ENTRY),
        "charge_limit": Role("number", "charge_limit", scope=Scope.ENTRY),
        "discharge_limit": Role("number", "discharge_limit", scope=Scope.ENTRY),
    },
    recipe=Recipe(
        needs={"control": "remote_control", "default": "maximize_self_consumption"},
        modes={
            SELF: (Set("mode", "maximize_self_consumption"),),
            HOLD: (Set("mode", "solar_only"),),
            NO_DISCHARGE: (Set("mode", "charge_from_solar"),),
            CHARGE: (
                Set("policy", "always"),
                Set("charge_limit", Amount.POWER),
                Set("mode", "charge_from_solar_and_grid"),
            ),
            DISCHARGE: (Set("discharge_limit", Amount.POWER), Set("mode", "discharge_to_maximize_export")),
        },
        # The factory's timeout. Core has no entity for it.
        lease=timedelta(hours=1),
    ),
)

_TIMEOUT = Set("timeout", Amount.LEASE_SECONDS)

MULTI = BatteryProfile(
    key="solaredge_modbus_multi",
    name="SolarEdge Modbus Multi",
    match=Match("solaredge_modbus_multi", Role("sensor", unique_id=r"_B\d+_battery_soe$")),
    power=Role("sensor", unique_id=r"_B\d+_dc_power$"),
    positive_charges=True,
    capacity=Role("sensor", unique_id=r"_B\d+_max_energy$"),
    controls={
        "control": Role("select", unique_id="_storage_control_mode$", scope=Scope.ENTRY),
        "default": Role("select", unique_id="_storage_default_mode$", scope=Scope.ENTRY),
        "policy": Role("select", unique_id="_ac_charge_policy$", scope=Scope.ENTRY),
        "mode": Role("select", unique_id="_storage_command_mode$", scope=Scope.ENTRY),
        "timeout": Role("number", unique_id="_storage_command_timeout$", scope=Scope.ENTRY),
        "charge_limit": Role("number", unique_id="_storage_charge_limit$", scope=Scope.ENTRY),
        "discharge_limit": Role("number", unique_id="_storage_discharge_limit$", scope=Scope.ENTRY),
    },
    recipe=Recipe(
        needs={"control": "Remote Control", "default": "Maximize Self Consumption"},
        modes={
            SELF: (Set("mode", "Maximize Self Consumption"),),
            HOLD: (_TIMEOUT, Set("mode", "Solar Power Only (Off)")),
            NO_DISCHARGE: (_TIMEOUT, Set("mode", "Charge from Solar Power")),
            CHARGE: (
                _TIMEOUT,
                Set("policy", "Always Allowed"),
                Set("charge_limit", Amount.POWER),
                Set("mode", "Charge from Solar Power and Grid"),
            ),
            DISCHARGE: (_TIMEOUT, Set("discharge_limit", Amount.POWER), Set("mode", "Discharge to Maximize Export")),
        },
        lease=timedelta(hours=1),
        # It polls every 5 minutes by default.
        responds_within=timedelta(minutes=7),
    ),
)
