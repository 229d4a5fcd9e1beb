"""Reads and sets up washers, dryers and dishwashers by their profiles."""

from .machine import PLATFORMS, Machine
from .state_sensor import StateSensor, plain_word

__all__ = ["PLATFORMS", "Machine", "StateSensor", "plain_word"]
