"""LG ThinQ. An armed machine falls asleep while it waits."""

from ....control.types.machine import Stance
from ..matching import Match, Role
from .profile import ApplianceProfile, Choose

# Ovens and robot cleaners have a state and an operation mode too.
_OPERATION = Role("select", "operation_mode", unique_id=r"(washer|dryer|styler)_operation_mode$")

PROFILE = ApplianceProfile(
    match=Match("lg_thinq", Role("sensor", "current_state")),
    words={
        Stance.IDLE: """
            power_off power_on initial standby sleep reserved reservation end running_end done complete cancel
        """,
        Stance.RUNNING: """
            running pause paused detecting display_loadsize detergent_amount dispensing soaking prewash rinsing
            rinse_hold softening spinning add_drain checking_turbidity change_condition drying night_dry cooling
            cool_down preheat presteam steam steam_softening sterilize refreshing shoes_module smart_grid_run
        """,
        Stance.UPKEEP: """
            wrinkle_care end_cooling firmware fota diagnosis frozen_prevent_initial frozen_prevent_pause
            frozen_prevent_running
        """,
        Stance.INTERRUPTED: "error power_fail",
    },
    remote_start=Role("binary_sensor", "remote_control_enabled"),
    starts=(Choose(_OPERATION, "start", asleep_in="sleep", wake_option="wake_up"),),
)
