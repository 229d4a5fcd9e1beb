"""Tesla Powerwall, by core's `tesla_fleet`, `teslemetry` or `tessie`. It is steered by its backup reserve."""

from datetime import timedelta

from ..matching import Match, Role
from .profile import CHARGE, NO_DISCHARGE, SELF, BatteryProfile, PresentLevel, Recipe, Set

PROFILE = BatteryProfile(
    key="tesla",
    name="Tesla Powerwall",
    match=Match(("tesla_fleet", "teslemetry", "tessie"), Role("sensor", "percentage_charged")),
    power=Role("sensor", "battery_power"),
    positive_charges=False,
    capacity=Role("sensor", "total_pack_energy"),
    controls={
        "mode": Role("select", "default_real_mode"),
        "reserve": Role("number", "backup_reserve_percent"),
        # On means allowed, whatever its key says.
        "grid_charging": Role("switch", "components_disallow_charge_from_grid_with_solar_installed"),
    },
    recipe=Recipe(
        needs={"mode": "self_consumption"},
        modes={
            SELF: (),
            # Firmware from 25.18.4 refuses a reserve from 81 to 99 %.
            NO_DISCHARGE: (Set("grid_charging", "off"), Set("reserve", PresentLevel(up_to=80))),
            CHARGE: (Set("grid_charging", "on"), Set("reserve", 100)),
        },
        full_power_only=True,
        # Commands and readings both pass through the cloud.
        responds_within=timedelta(minutes=5),
    ),
)
