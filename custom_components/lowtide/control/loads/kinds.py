"""The kinds of load that people choose among. The values are subentry types."""

from collections.abc import Mapping
from enum import StrEnum
from typing import Any

from .appliance.appliance import Appliance
from .flexible.adjustable import Adjustable
from .flexible.flexible import Flexible
from .load import LoadController
from .room.room import Room
from .water_heater.metered_estimator import MeteredTank
from .water_heater.sensed_estimator import SensedTank
from .water_heater.timed_tank import TimedTank


class Kind(StrEnum):
    """A kind of load."""

    WATER_HEATER = "water_heater"
    ROOM = "heating_cooling"
    APPLIANCE = "appliance"
    FLEXIBLE = "flexible_load"


_CONTROLLERS: dict[Kind, type[LoadController[Any, Any]]] = {
    Kind.WATER_HEATER: SensedTank,
    Kind.ROOM: Room,
    Kind.APPLIANCE: Appliance,
    Kind.FLEXIBLE: Flexible,
}


def controller_for(kind: Kind, data: Mapping[str, Any]) -> type[LoadController[Any, Any]]:
    """The class that runs a load with this subentry data."""
    if kind is Kind.FLEXIBLE and "power_number" in data:
        return Adjustable
    if kind is Kind.WATER_HEATER and "hours_per_day" in data:
        return TimedTank
    if kind is Kind.WATER_HEATER and "thermostat_c" in data:
        return MeteredTank
    return _CONTROLLERS[kind]
