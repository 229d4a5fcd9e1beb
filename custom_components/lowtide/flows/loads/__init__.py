"""The forms that add a load to a home, and change it later."""

from .appliance import ApplianceFlow
from .car import CarFlow
from .flexible import FlexibleFlow
from .room import RoomFlow
from .water_heater import WaterHeaterFlow

LOAD_FLOWS = (WaterHeaterFlow, RoomFlow, ApplianceFlow, CarFlow, FlexibleFlow)
