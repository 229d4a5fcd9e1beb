"""OpenEVSE, in core. Its number sets a current in the override, and goes on showing the stored one."""

from datetime import timedelta

from ....control.types.readings import Modes
from ....control.types.traits import Traits
from ..matching import Match, Role
from .profile import ChargerProfile, CurrentAction, Value

OPENEVSE = ChargerProfile(
    match=Match("openevse"),
    # The status sensor hides the plug while the charger sleeps or is disabled.
    status=Role("binary_sensor", "vehicle"),
    power=Role("sensor", "charging_power"),
    switch=Role("select", "override_state"),
    modes=Modes(run="active", rest="disabled", usual="auto"),
    current=Role("number", "charge_rate"),
    current_action=CurrentAction(action="number.set_value", data={"entity_id": Value.ENTITY_ID, "value": Value.AMPS}),
    switch_traits=Traits(shows_within=timedelta(minutes=1)),
)
