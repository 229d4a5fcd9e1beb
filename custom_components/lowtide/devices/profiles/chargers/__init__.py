"""The chargers and cars that Lowtide knows."""

from .easee import EASEE
from .evcc import EVCC
from .go_e import GO_E
from .ocpp import OCPP
from .ohme import OHME
from .openevse import OPENEVSE
from .peblar import PEBLAR
from .profile import ChargerProfile
from .simulated import SIMULATED
from .tesla import TESLA_FLEET, TESLEMETRY, TESSIE
from .wallbox import WALLBOX
from .zaptec import ZAPTEC

CHARGERS: tuple[ChargerProfile, ...] = (
    *(EASEE, EVCC, GO_E, OCPP, OHME, OPENEVSE, PEBLAR, SIMULATED),
    *(TESLA_FLEET, TESLEMETRY, TESSIE, WALLBOX, ZAPTEC),
)
