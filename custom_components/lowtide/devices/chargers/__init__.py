"""Cars and their chargers, read and commanded by their profiles."""

from .controls import ChargerControl
from .lookup import Charger, read_car, read_plug

__all__ = ["Charger", "ChargerControl", "read_car", "read_plug"]
