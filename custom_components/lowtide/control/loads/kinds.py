"""The registry of loads: each kind that people choose among, and each variant that runs one."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import partial
from typing import Any, Self

from ..drivers.driver import Driver, LinkFor
from ..types.codec import FormatError, decode
from .appliance.appliance import Appliance
from .appliance.config import ApplianceConfig, ApplianceState
from .car.car import Car
from .car.config import DEPARTURE_KEYS, MIN_PERCENT, PLUG_IN_KWH, TARGET_PERCENT, CarConfig, CarState
from .config import LoadConfig
from .flexible.config import DAILY_HOURS, DAILY_KWH, AdjustableConfig, FlexibleState, OnOffConfig
from .flexible.flexible import FlexibleLoad
from .load import AnyLoad, LoadState
from .room.config import ROOM_RANGE_C, CurveOffsetConfig, RoomConfig, RoomState, SgReadyConfig
from .room.room import Room
from .water_heater.config import TANK_RANGE_C, MeteredTankConfig, TankConfig, TankState
from .water_heater.metered_estimator import MeteredEstimator
from .water_heater.sensed_estimator import SensedEstimator
from .water_heater.tank import Tank
from .water_heater.timed_tank import HOURS_PER_DAY, PAUSE_HOURS, TimedTank, TimedTankConfig, TimedTankState

VARIANT_KEY = "variant"


class Kind(StrEnum):
    """A kind of load. The values are subentry types."""

    WATER_HEATER = "water_heater"
    ROOM = "heating_cooling"
    APPLIANCE = "appliance"
    FLEXIBLE = "flexible_load"
    CAR = "car"


# Blueprints pick their devices by these.
DEVICE_MODELS = {
    Kind.WATER_HEATER: "Water heater",
    Kind.ROOM: "Heating or cooling",
    Kind.APPLIANCE: "Appliance",
    Kind.FLEXIBLE: "Flexible load",
    Kind.CAR: "Car",
}


@dataclass(frozen=True, slots=True)
class Variant:
    """One way to run a kind of load. Its name is stored in the subentry."""

    name: str
    kind: Kind
    controller: Callable[[str, Any, Any, Sequence[Driver]], Any]
    config_type: type[LoadConfig]
    state_type: type[LoadState]
    daily_settings: Mapping[str, tuple[float, float] | None] = field(default_factory=dict)
    """The keys that the load's own entities change with no reload, each number with its range."""


_BAND = ("min_c", "max_c", "setback_c")
_ROOM_BAND = dict.fromkeys(_BAND, ROOM_RANGE_C)
_WINDOW = {"start_after": None, "finish_by": None}
_VARIANTS = (
    Variant(
        "sensed_tank",
        Kind.WATER_HEATER,
        partial(Tank, estimator=SensedEstimator),
        TankConfig,
        TankState,
        {"reserve": None, **dict.fromkeys(_BAND, TANK_RANGE_C)},
    ),
    Variant(
        "metered_tank",
        Kind.WATER_HEATER,
        partial(Tank, estimator=MeteredEstimator),
        MeteredTankConfig,
        TankState,
        {"reserve": None},
    ),
    Variant(
        "timed_tank",
        Kind.WATER_HEATER,
        TimedTank,
        TimedTankConfig,
        TimedTankState,
        {"hours_per_day": HOURS_PER_DAY, "longest_pause_hours": PAUSE_HOURS},
    ),
    Variant("room", Kind.ROOM, Room, RoomConfig, RoomState, _ROOM_BAND),
    Variant("sg_ready", Kind.ROOM, Room, SgReadyConfig, RoomState, _ROOM_BAND),
    Variant("curve_offset", Kind.ROOM, Room, CurveOffsetConfig, RoomState, _ROOM_BAND),
    Variant("appliance", Kind.APPLIANCE, Appliance, ApplianceConfig, ApplianceState, {"finish_by": None}),
    Variant(
        "on_off", Kind.FLEXIBLE, FlexibleLoad, OnOffConfig, FlexibleState, {"hours_per_day": DAILY_HOURS, **_WINDOW}
    ),
    Variant(
        "adjustable",
        Kind.FLEXIBLE,
        FlexibleLoad,
        AdjustableConfig,
        FlexibleState,
        {"energy_per_day_kwh": DAILY_KWH, **_WINDOW},
    ),
    Variant(
        "car",
        Kind.CAR,
        Car,
        CarConfig,
        CarState,
        {"target_percent": TARGET_PERCENT, "min_percent": MIN_PERCENT, "energy_kwh": PLUG_IN_KWH}
        | dict.fromkeys(DEPARTURE_KEYS),
    ),
)
VARIANTS = {variant.name: variant for variant in _VARIANTS}


def variant_name(kind: str, data: Mapping[str, Any]) -> str:
    """The variant of a subentry. Data of version 1.1 names none, and its keys tell."""
    if VARIANT_KEY in data:
        return str(data[VARIANT_KEY])
    if kind == Kind.WATER_HEATER:
        return "timed_tank" if "hours_per_day" in data else "metered_tank" if "thermostat_c" in data else "sensed_tank"
    if kind == Kind.FLEXIBLE:
        return "adjustable" if "power_number" in data else "on_off"
    return next((variant.name for variant in _VARIANTS if variant.kind == kind), kind)


@dataclass(frozen=True, slots=True)
class LoadSpec:
    """A load as it is set up."""

    variant: Variant
    config: LoadConfig

    @classmethod
    def parse(cls, kind: str, data: Mapping[str, Any]) -> Self:
        """Read a subentry's type and data. Raises FormatError, which names the field."""
        variant = VARIANTS.get(name := variant_name(kind, data))
        if variant is None or variant.kind != kind:
            raise FormatError(f"there is no {name!r} of the type {str(kind)!r}", VARIANT_KEY)
        config = decode(variant.config_type, data)
        if config.power_kw <= 0:
            raise FormatError("must be above 0", "power_kw")
        return cls(variant, config)

    def has_setting(self, key: str) -> bool:
        """Whether a key is one of the load's daily settings, and is set."""
        return key in self.variant.daily_settings and getattr(self.config, key) is not None

    def build(self, load_id: str, stored: Any, link_for: LinkFor) -> AnyLoad:
        """Make the load's controller from what was stored of it."""
        variant, state = self.variant, decode(self.variant.state_type, stored)
        state.variant = variant.name
        drivers = self.config.drivers(load_id, link_for)
        for link in {link for driver in drivers for link in driver.links}:
            link.choose(self.config.traits)
        load: AnyLoad = variant.controller(load_id, self.config, state, drivers)
        return load
