"""Whirlpool, Maytag and KitchenAid. The integration can't start a machine."""

from ....control.types.machine import Stance
from ..matching import Match, Role
from .profile import ApplianceProfile

PROFILE = ApplianceProfile(
    match=Match("whirlpool", Role("sensor", ("washer_state", "dryer_state"))),
    words={
        Stance.IDLE: "standby setting delay_countdown delay_paused smart_delay complete",
        Stance.RUNNING: """
            running_maincycle cycle_sensing cycle_filling cycle_soaking cycle_washing cycle_rinsing cycle_spinning
            pause smart_grid_pause
        """,
        Stance.UPKEEP: """
            running_postcycle system_initialize demo_mode customer_focus_mode life_test service_diagnostic_mode
            factory_diagnostic_mode
        """,
        Stance.INTERRUPTED: "exception hard_stop_or_error power_failure",
    },
)
