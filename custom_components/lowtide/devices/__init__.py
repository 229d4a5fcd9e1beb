"""Commands, as calls to the entities and actions of other integrations."""

from .actions import UserAction, async_validate_action
from .entities import async_press, async_set_device, can_be_driven, is_working, read_device
from .numbers import NUMBER_DOMAINS, read_levels
from .thermostats import can_do, read_thermometer_c
from .water_heaters import operation_modes

__all__ = [
    "NUMBER_DOMAINS",
    "UserAction",
    "async_press",
    "async_set_device",
    "async_validate_action",
    "can_be_driven",
    "can_do",
    "is_working",
    "operation_modes",
    "read_device",
    "read_levels",
    "read_thermometer_c",
]
