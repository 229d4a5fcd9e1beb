"""Ohme, in core. Its cloud is polled every 30 s, and its current can't be set."""

from datetime import timedelta

from ....control.types.readings import Modes
from ....control.types.traits import Traits
from ..matching import Match, Role
from .profile import ChargerProfile, states

OHME = ChargerProfile(
    match=Match("ohme"),
    status=Role("sensor", "status"),
    states=states(
        unplugged=("unplugged",),
        locked=("pending_approval",),
        idle=("plugged_in", "paused", "finished"),
        charging=("charging",),
    ),
    power=Role("sensor", unique_id="_power$", device_class="power"),
    switch=Role("select", "charge_mode"),
    modes=Modes(run="max_charge", rest="paused", usual="smart_charge"),
    switch_traits=Traits(shows_within=timedelta(minutes=2)),
)
