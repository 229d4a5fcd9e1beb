"""go-e, from marq24/ha-goecharger-api2. Its maker says that writes are wear-levelled from hardware V3 on."""

from datetime import timedelta

from ....control.types.readings import Modes
from ....control.types.traits import Traits
from ..matching import Match, Role
from .profile import ChargerProfile

_PLUG = Role("binary_sensor", "car_0")

GO_E = ChargerProfile(
    match=Match("goecharger_api2", requires=(_PLUG,)),
    status=_PLUG,
    power=Role("sensor", "nrg_11"),
    switch=Role("select", "frc"),
    modes=Modes(run="2", rest="1", usual="0"),
    current=Role("number", "amp"),
    switch_traits=Traits(shows_within=timedelta(minutes=1)),
)
