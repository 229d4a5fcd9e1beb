"""The charger of the demo's simulated home."""

from ..matching import Match, Role
from .profile import ChargerProfile, states

_STATUS = Role("sensor", unique_id="^simulated_car_state$")

SIMULATED = ChargerProfile(
    match=Match("simulated_home", requires=(_STATUS,)),
    status=_STATUS,
    states=states(unplugged=("unplugged",), idle=("paused",), charging=("charging",), full=("full",)),
    power=Role("sensor", unique_id="^simulated_car_power$"),
    switch=Role("switch", unique_id="^simulated_car_charging$"),
    current=Role("number", unique_id="^simulated_car_current$"),
    level=Role("sensor", unique_id="^simulated_car_charge$"),
)
