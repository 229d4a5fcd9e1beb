"""FoxESS, by nathanmarlor/foxess_modbus. The integration feeds the inverter's watchdog while it forces."""

from ..matching import Match, Role
from .profile import CHARGE, DISCHARGE, NO_DISCHARGE, SELF, Amount, BatteryProfile, Recipe, Set

PROFILE = BatteryProfile(
    key="foxess_modbus",
    name="FoxESS",
    match=Match("foxess_modbus", Role("sensor", unique_id="_battery_soc$")),
    power=Role("sensor", unique_id="_invbatpower$"),
    positive_charges=False,
    controls={
        "mode": Role("select", unique_id="_work_mode$"),
        "charge_power": Role("number", unique_id="_force_charge_power$"),
        "discharge_power": Role("number", unique_id="_force_discharge_power$"),
    },
    recipe=Recipe(
        modes={
            SELF: (Set("mode", "Self Use"),),
            NO_DISCHARGE: (Set("mode", "Back-up"),),
            CHARGE: (Set("charge_power", Amount.POWER), Set("mode", "Force Charge")),
            DISCHARGE: (Set("discharge_power", Amount.POWER), Set("mode", "Force Discharge")),
        }
    ),
)
