"""Peblar, in core. Local, and polled every 10 s."""

from datetime import timedelta

from ....control.types.traits import Traits
from ..matching import Match, Role
from .profile import ChargerProfile, states

PEBLAR = ChargerProfile(
    match=Match("peblar"),
    status=Role("sensor", "cp_state"),
    states=states(unplugged=("no_ev_connected",), idle=("suspended",), charging=("charging",)),
    power=Role("sensor", unique_id="_power_total$"),
    switch=Role("switch", "charge"),
    current=Role("number", "charge_current_limit"),
    switch_traits=Traits(shows_within=timedelta(seconds=30)),
)
