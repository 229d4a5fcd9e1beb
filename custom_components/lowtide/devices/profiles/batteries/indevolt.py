"""Indevolt, by core's `indevolt`. A forced charge or discharge ends at its target level."""

from ..matching import Match, Role
from .profile import CHARGE, DISCHARGE, HOLD, SELF, Amount, BatteryProfile, Call, Press, Recipe, Set

_REAL_TIME = Set("mode", "real_time_control")

PROFILE = BatteryProfile(
    key="indevolt",
    name="Indevolt",
    match=Match("indevolt", Role("sensor", "battery_soc")),
    power=Role("sensor", "battery_power"),
    positive_charges=False,
    capacity=Role("sensor", "rated_capacity"),
    controls={"mode": Role("select", "energy_mode"), "stop": Role("button", "stop")},
    recipe=Recipe(
        modes={
            SELF: (Set("mode", "self_consumed_prioritized"),),
            HOLD: (_REAL_TIME, Press("stop")),
            CHARGE: (
                _REAL_TIME,
                Call("indevolt.charge", {"device_id": Amount.DEVICE_ID, "power": Amount.POWER, "target_soc": 100}),
            ),
            DISCHARGE: (
                _REAL_TIME,
                Call(
                    "indevolt.discharge",
                    {"device_id": Amount.DEVICE_ID, "power": Amount.POWER, "target_soc": Amount.LOWEST_PERCENT},
                ),
            ),
        }
    ),
)
