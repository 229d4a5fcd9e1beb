"""A Tesla, through Tesla Fleet, Teslemetry or Tessie in core. Each command wakes the car, and may be billed."""

from dataclasses import replace
from datetime import timedelta

from ....control.types.traits import Traits
from ..matching import Match, Role
from .profile import ChargerProfile, states

_STATUS = Role("sensor", "charge_state_charging_state")

TESLEMETRY = ChargerProfile(
    # These integrations have Powerwalls and wall connectors too.
    match=Match("teslemetry", requires=(_STATUS,)),
    status=_STATUS,
    states=states(
        unplugged=("disconnected",),
        locked=("no_power",),
        idle=("stopped",),
        charging=("starting", "charging"),
        full=("complete",),
    ),
    power=Role("sensor", "charge_state_charger_power"),
    switch=Role("switch", "charge_state_charging_state"),
    current=Role("number", "charge_state_charge_current_request"),
    level=Role("sensor", "charge_state_battery_level"),
    location=Role("device_tracker", "location"),
    switch_traits=Traits(shows_within=timedelta(minutes=2)),
    current_traits=Traits(shows_within=timedelta(minutes=2), least_gap=timedelta(minutes=5)),
)
TESSIE = replace(
    TESLEMETRY, match=Match("tessie", requires=(_STATUS,)), level=Role("sensor", "charge_state_usable_battery_level")
)
# It is polled every 10 minutes.
TESLA_FLEET = replace(
    TESLEMETRY,
    match=Match("tesla_fleet", requires=(_STATUS,)),
    current_traits=Traits(shows_within=timedelta(minutes=2), least_gap=timedelta(minutes=10)),
)
