"""Other integrations' entities and actions, read into timelines in UTC, kW, °C and currency per kWh."""

from .config import BatteryConfig, HomeConfig
from .errors import SourceError
from .home import HomeSources
from .price_store import PriceStore
from .units import read_load_kw, read_temperature_c

__all__ = [
    "BatteryConfig",
    "HomeConfig",
    "HomeSources",
    "PriceStore",
    "SourceError",
    "read_load_kw",
    "read_temperature_c",
]
