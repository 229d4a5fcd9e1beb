"""Huawei LUNA, by wlcrs/huawei_solar. The inverter times a forced charge or discharge; its limits stay."""

from datetime import timedelta

from ..matching import Match, Role
from .profile import CHARGE, DISCHARGE, HOLD, NO_DISCHARGE, SELF, Amount, BatteryProfile, Call, Recipe, Set

_STOP = Call("huawei_solar.stop_forcible_charge", {"device_id": Amount.DEVICE_ID})
_FORCE = {"device_id": Amount.DEVICE_ID, "power": Amount.POWER, "duration": Amount.LEASE_MINUTES}

PROFILE = BatteryProfile(
    key="huawei_solar",
    name="Huawei Solar",
    # Single battery units repeat the translation keys, but not these unique ids.
    match=Match("huawei_solar", Role("sensor", unique_id="_storage_state_of_capacity$")),
    power=Role("sensor", unique_id="_storage_charge_discharge_power$"),
    positive_charges=True,
    capacity=Role("sensor", unique_id="_storage_rated_capacity$"),
    controls={
        "charge_limit": Role("number", unique_id="_storage_maximum_charging_power$"),
        "discharge_limit": Role("number", unique_id="_storage_maximum_discharging_power$"),
        "grid_charging": Role("switch", unique_id="_storage_charge_from_grid_function$"),
    },
    recipe=Recipe(
        modes={
            SELF: (_STOP,),
            HOLD: (_STOP, Set("charge_limit", 0), Set("discharge_limit", 0)),
            NO_DISCHARGE: (_STOP, Set("discharge_limit", 0)),
            CHARGE: (Set("grid_charging", "on"), Call("huawei_solar.forcible_charge", _FORCE)),
            DISCHARGE: (Call("huawei_solar.forcible_discharge", _FORCE),),
        },
        lease=timedelta(hours=1),
        leased_modes=frozenset({CHARGE, DISCHARGE}),
    ),
)
