"""Runs a real Home Assistant on 127.0.0.1, for the demo and the tests."""

from .client import Client, Flow, State, wait_until
from .config_folder import Settings
from .errors import ApiError, InstanceError
from .home import QUIET_MORNING, add_simulated_home
from .process import Instance

__all__ = [
    "QUIET_MORNING",
    "ApiError",
    "Client",
    "Flow",
    "Instance",
    "InstanceError",
    "Settings",
    "State",
    "add_simulated_home",
    "wait_until",
]
