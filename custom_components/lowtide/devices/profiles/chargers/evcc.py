"""A charge point of evcc, from marq24/ha-evcc. Lowtide says when, and evcc works the hardware."""

from datetime import timedelta

from ....control.types.readings import Modes
from ....control.types.traits import Traits
from ..matching import Match, Role
from .profile import ChargerProfile

_MODE = Role("select", "mode")

EVCC = ChargerProfile(
    match=Match("evcc_intg", requires=(_MODE,)),
    status=Role("binary_sensor", "connected"),
    power=Role("sensor", "chargepower"),
    switch=_MODE,
    # Its solar modes differ between releases. The one that it is found in is handed back.
    modes=Modes(run="now", rest="off", usual="now"),
    switch_traits=Traits(shows_within=timedelta(minutes=1)),
)
