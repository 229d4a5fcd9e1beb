"""Easee, from nordicopen/easee_hass. Only the dynamic limit is set: the maximum and offline limits wear its flash."""

from datetime import timedelta

from ....control.types.traits import Traits
from ..matching import Match, Role
from .profile import ChargerProfile, CurrentAction, Value, states

_STATUS = Role("sensor", "easee_status")

EASEE = ChargerProfile(
    match=Match("easee", requires=(_STATUS,)),
    status=_STATUS,
    states=states(
        unplugged=("disconnected",),
        locked=("awaiting_authorization", "authenticating", "de_authorizing"),
        idle=(
            *("awaiting_start", "ready_to_charge", "completed", "stop_charging", "paused_due_to_equalizer"),
            *("awaiting_load_balancing", "awaiting_smart_start", "awaiting_scheduled_start"),
        ),
        charging=("charging", "start_charging"),
    ),
    power=Role("sensor", "power"),
    current=_STATUS,
    current_action=CurrentAction(
        action="easee.set_charger_dynamic_limit", data={"device_id": Value.DEVICE_ID, "current": Value.AMPS}
    ),
    current_traits=Traits(shows_within=timedelta(minutes=4)),
)
