"""Home Connect: Bosch, Siemens, Neff and Gaggenau."""

from ....control.types.machine import Stance
from ..matching import Match, Role
from .profile import ApplianceProfile, Call

PROFILE = ApplianceProfile(
    match=Match("home_connect", Role("sensor", "operation_state")),
    words={
        Stance.IDLE: "inactive ready delayedstart finished",
        Stance.RUNNING: "run pause actionrequired",
        Stance.INTERRUPTED: "error aborting",
    },
    remote_start=Role("binary_sensor", "remote_start"),
    starts=(Call("home_connect.start_selected_program"),),
)
