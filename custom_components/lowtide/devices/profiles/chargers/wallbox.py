"""Wallbox, in core. Its cloud is polled every 90 s for each charger, and limits the rate of requests."""

from datetime import timedelta

from ....control.types.traits import Traits
from ..matching import Match, Role
from .profile import ChargerProfile, states

WALLBOX = ChargerProfile(
    match=Match("wallbox"),
    status=Role("sensor", "status_description"),
    states=states(
        unplugged=("Disconnected", "Ready", "Locked"),
        locked=("Locked, car connected",),
        idle=(
            *("Paused", "Scheduled", "Waiting", "Waiting for car demand", "Discharging"),
            *("Waiting in queue by Power Sharing", "Waiting in queue by Power Boost", "Waiting in queue by Eco-Smart"),
            *("Waiting MID failed", "Waiting MID safety margin exceeded"),
        ),
        charging=("Charging",),
    ),
    power=Role("sensor", "charging_power"),
    switch=Role("switch", "pause_resume"),
    current=Role("number", "maximum_charging_current"),
    switch_traits=Traits(shows_within=timedelta(minutes=4)),
    current_traits=Traits(shows_within=timedelta(minutes=4), least_gap=timedelta(minutes=5)),
)
