"""Zaptec, from custom-components/zaptec. Its maker asks for 15 minutes between changes of the current."""

from datetime import timedelta

from ....control.types.traits import Traits
from ..matching import Match, Role, Scope
from .profile import ChargerProfile, states

ZAPTEC = ChargerProfile(
    match=Match("zaptec"),
    status=Role("sensor", "charger_operation_mode"),
    states=states(
        unplugged=("disconnected",),
        idle=("connected_requesting", "connected_finished"),
        charging=("connected_charging",),
    ),
    power=Role("sensor", "total_charge_power"),
    # It is on the installation's device, and holds for all of its chargers.
    current=Role("number", "available_current", scope=Scope.ENTRY),
    current_traits=Traits(shows_within=timedelta(minutes=2), least_gap=timedelta(minutes=15)),
)
