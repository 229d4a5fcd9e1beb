"""Sofar, by core's `sofar`. Passive mode keeps the battery's power between two bounds."""

from datetime import timedelta

from ..matching import Match, Role, Scope
from .profile import CHARGE, DISCHARGE, HOLD, NO_DISCHARGE, SELF, Amount, BatteryProfile, Call, Recipe, Set, Step, Value


def _passive(least: Value, most: Value) -> tuple[Step, ...]:
    entry = {"config_entry_id": Amount.ENTRY_ID}
    timeout: dict[str, Value] = {**entry, "timeout": Amount.LEASE_SECONDS, "action": "return_to_previous_mode"}
    power: dict[str, Value] = {**entry, "grid_power": 0, "battery_power_min": least, "battery_power_max": most}
    return (
        Call("sofar.set_passive_mode_timeout", timeout, once=True),
        Set("mode", "passive_mode"),
        Call("sofar.set_passive_mode_power", power),
    )


PROFILE = BatteryProfile(
    key="sofar",
    name="Sofar",
    match=Match("sofar", Role("sensor", "battery_state_of_charge_total")),
    power=Role("sensor", "battery_power_total", scope=Scope.ENTRY),
    positive_charges=True,
    controls={"mode": Role("select", "charger_use_mode", scope=Scope.ENTRY)},
    recipe=Recipe(
        modes={
            SELF: (Set("mode", "self_use"),),
            HOLD: _passive(0, 0),
            NO_DISCHARGE: _passive(0, Amount.HIGHEST_CHARGING_POWER),
            CHARGE: _passive(Amount.POWER, Amount.HIGHEST_CHARGING_POWER),
            DISCHARGE: _passive(Amount.MINUS_POWER, Amount.MINUS_POWER),
        },
        lease=timedelta(hours=1),
    ),
)
