"""A whole home: its devices, wired to one meter, in a world."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from datetime import UTC, datetime, timedelta
from typing import Any

from .appliance import Appliance, FlexibleLoad
from .battery import Battery
from .car import Car
from .room import Room
from .tank import Tank
from .world import World

DEVICES = ("tank", "room", "washer", "pool_pump", "battery", "car")

# The roof's yield stands in for the sun that comes through the windows.
WINDOW_KW_PER_SOLAR_KW = 0.25


@dataclass(kw_only=True)
class Home:
    """Change a device's settings between calls of `advance_to`."""

    world: World
    now: datetime
    tank: Tank = field(default_factory=Tank)
    room: Room = field(default_factory=Room)
    washer: Appliance = field(default_factory=Appliance)
    pool_pump: FlexibleLoad = field(default_factory=FlexibleLoad)
    battery: Battery = field(default_factory=Battery)
    car: Car = field(default_factory=Car)
    extra_load_kw: float = 0
    washes: int = 0
    power_kw: dict[str, float] = field(default_factory=dict)
    """The last step's flows, none of them negative."""
    energy_kwh: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    """The running total of each flow."""

    def load_washer(self) -> None:
        """Fill the washer, ready for its next programme."""
        self.washer.load(self.world.cycle_kw("washer", self.washes))
        self.washes += 1

    def advance_to(self, moment: datetime) -> None:
        """Run the physics up to this moment, in steps that never cross a minute."""
        self.now = self.now.astimezone(UTC)
        while self.now < moment:
            end = min(moment.astimezone(UTC), self.now.replace(second=0, microsecond=0) + timedelta(minutes=1))
            self._step((end - self.now).total_seconds())
            self.now = end

    def _step(self, seconds: float) -> None:
        solar_kw, base_load_kw, outdoor_c, tap_litres_per_minute = self.world.conditions(self.now)
        loads_kw = {
            "tank": self.tank.step(seconds, tap_litres_per_minute * seconds / 60),
            "ac": self.room.step(seconds, outdoor_c, solar_kw * WINDOW_KW_PER_SOLAR_KW),
            "washer": self.washer.step(seconds),
            "pool_pump": self.pool_pump.step(seconds),
            "car": self.car.step(seconds),
        }
        house_kw = base_load_kw + self.extra_load_kw + sum(loads_kw.values())
        charge_kw = self.battery.step(seconds, solar_kw - house_kw)
        grid_kw = house_kw + charge_kw - solar_kw
        self.power_kw = loads_kw | {
            "house": house_kw,
            "solar": solar_kw,
            "battery_in": max(0, charge_kw),
            "battery_out": max(0, -charge_kw),
            "grid_import": max(0, grid_kw),
            "grid_export": max(0, -grid_kw),
        }
        for flow, power_kw in self.power_kw.items():
            self.energy_kwh[flow] += power_kw * seconds / 3600

    def snapshot(self) -> dict[str, Any]:
        """The home's state, fit for JSON."""
        return {device: asdict(getattr(self, device)) for device in DEVICES} | {
            "now": self.now.isoformat(),
            "extra_load_kw": self.extra_load_kw,
            "washes": self.washes,
            "energy_kwh": dict(self.energy_kwh),
        }

    def restore(self, snapshot: Mapping[str, Any]) -> None:
        """Go back to a snapshot."""
        for device in DEVICES:
            setattr(self, device, replace(getattr(self, device), **snapshot[device]))
        self.now = datetime.fromisoformat(snapshot["now"])
        self.extra_load_kw = snapshot["extra_load_kw"]
        self.washes = snapshot["washes"]
        self.energy_kwh = defaultdict(float, snapshot["energy_kwh"])
