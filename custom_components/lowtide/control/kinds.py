"""The kinds of load that people choose among. The values are subentry types."""

from collections.abc import Mapping
from enum import StrEnum
from typing import Any

from .adjustable import Adjustable
from .appliance import Appliance
from .flexible import Flexible
from .load import LoadController
from .room import Room
from .tank import Tank


class Kind(StrEnum):
    """A kind of load."""

    WATER_HEATER = "water_heater"
    ROOM = "heating_cooling"
    APPLIANCE = "appliance"
    FLEXIBLE = "flexible_load"


_CONTROLLERS: dict[Kind, type[LoadController[Any, Any]]] = {
    Kind.WATER_HEATER: Tank,
    Kind.ROOM: Room,
    Kind.APPLIANCE: Appliance,
    Kind.FLEXIBLE: Flexible,
}


def controller_for(kind: Kind, data: Mapping[str, Any]) -> type[LoadController[Any, Any]]:
    """The class that runs a load with this subentry data."""
    if kind is Kind.FLEXIBLE and "power_number" in data:
        return Adjustable
    return _CONTROLLERS[kind]
