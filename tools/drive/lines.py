"""The lines that `scripts/drive` reads. Whatever is malformed raises FormatError, which names the field."""

import json
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from custom_components.lowtide.control.loads.kinds import Kind, LoadSpec
from custom_components.lowtide.control.types.codec import FormatError, decode
from custom_components.lowtide.control.types.readings import DeviceReading, Dial, Setting


@dataclass(frozen=True, kw_only=True)
class LoadLine:
    """A load as its subentry has it. `dial` is the lowest setpoint, the highest and the step."""

    type: Kind
    data: dict[str, Any]
    dial: tuple[float, float, float] | None = None

    def __post_init__(self) -> None:
        if self.dial and not (self.dial[0] < self.dial[1] and self.dial[2] > 0):
            raise FormatError("expected the lowest setpoint, a higher one, and a step above 0", "dial")
        if self.spec.variant.name == "adjustable":
            raise FormatError("the protocol has no command for a number", "data", "power_number")

    @property
    def spec(self) -> LoadSpec:
        """Its settings, typed."""
        try:
            return LoadSpec.parse(self.type, self.data)
        except FormatError as error:
            raise FormatError(error.message, "data", *error.path) from error


@dataclass(frozen=True, kw_only=True)
class HomeLine:
    """The first line."""

    time_zone: str
    now: datetime
    loads: dict[str, LoadLine]

    @property
    def zone(self) -> ZoneInfo:
        """The home's clock."""
        try:
            return ZoneInfo(self.time_zone)
        except (LookupError, OSError, ValueError) as error:
            raise FormatError(f"there is no zone {self.time_zone!r}", "time_zone") from error


@dataclass(frozen=True, kw_only=True)
class SeenLoad:
    """A load's device and sensors."""

    on: bool | None = None
    setpoint_c: float | None = None
    temperature_c: float | None = None
    power_kw: float | None = None
    working: bool | None = None

    def device(self, dial: Dial | None, load_id: str) -> DeviceReading:
        """The device's reading."""
        if dial and self.setpoint_c is not None:
            return DeviceReading(Setting(setpoint_c=self.setpoint_c), dial, working=self.working)
        if not dial and self.on is not None:
            return DeviceReading(Setting(on=self.on), working=self.working)
        raise FormatError("is missing", "loads", load_id, "setpoint_c" if dial else "on")


@dataclass(frozen=True, kw_only=True)
class ReadingsLine:
    """Every further line."""

    now: datetime
    loads: dict[str, SeenLoad]
    prices: list[tuple[datetime, datetime, float, float]] = field(default_factory=list)
    weather: list[tuple[datetime, float]] | None = None
    outdoor_c: float | None = None

    def __post_init__(self) -> None:
        for index, (start, end, _, _) in enumerate(self.prices):
            if end <= start:
                raise FormatError("must end after its start", "prices", index)


def parse[T](kind: type[T], text: bytes) -> T:
    """Read one line."""
    try:
        value = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise FormatError(f"is not JSON: {error}") from error
    return decode(kind, value)
