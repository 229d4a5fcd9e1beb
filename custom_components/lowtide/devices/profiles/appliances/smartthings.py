"""SmartThings: Samsung. The words are those of the machine state, and of the job state."""

from ....control.types.machine import Stance
from ..matching import Match, Role
from .profile import ApplianceProfile, Choose, Press

_MACHINES = ("washer", "dryer", "dishwasher")

PROFILE = ApplianceProfile(
    match=Match("smartthings", Role("sensor", tuple(f"{machine}_machine_state" for machine in _MACHINES))),
    words={
        Stance.IDLE: "stop none finish finished delay_wash",
        Stance.RUNNING: """
            run pause weight_sensing pre_drain pre_wash wash rinse spin drying cooling air_wash ai_wash ai_rinse ai_spin
            ai_drying refreshing sanitizing dehumidifying continuous_dehumidifying internal_care
        """,
        Stance.UPKEEP: "wrinkle_prevent freeze_protection thawing_frozen_inside",
    },
    step=Role("sensor", tuple(f"{machine}_job_state" for machine in _MACHINES)),
    remote_start=Role("binary_sensor", "remote_control"),
    starts=(Press(Role("button", "start")), Choose(Role("select", "operating_state"), "run")),
)
