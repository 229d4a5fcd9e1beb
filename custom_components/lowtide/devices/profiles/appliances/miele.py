"""Miele. Its start button is disabled at first, and available only while the machine offers a start."""

from ....control.types.machine import Stance
from ..matching import Match, Role
from .profile import ApplianceProfile, Press

PROFILE = ApplianceProfile(
    match=Match("miele", Role("sensor", "status")),
    words={
        Stance.IDLE: "off on idle programmed waiting_to_start program_ended",
        Stance.RUNNING: "in_use pause rinse_hold autocleaning",
        Stance.UPKEEP: "service",
        Stance.INTERRUPTED: "failure program_interrupted",
    },
    remote_start=Role("binary_sensor", "mobile_start"),
    starts=(Press(Role("button", "start")),),
)
