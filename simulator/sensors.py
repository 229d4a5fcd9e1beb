"""Sensors that are noisy and rounded, as real ones are."""

from dataclasses import dataclass
from datetime import datetime
from random import Random


@dataclass(frozen=True, kw_only=True)
class Sensor:
    """Its error is drawn once a minute, so a reading doesn't depend on how often it is taken."""

    name: str
    resolution: float
    noise: float = 0
    """The standard deviation, in the reading's unit."""
    relative_noise: float = 0

    def read(self, true_value: float, at: datetime, seed: int = 0) -> float:
        """What the sensor shows."""
        error = Random(f"{seed} {self.name} {at.timestamp() // 60}").gauss()
        value = true_value + error * (self.noise + self.relative_noise * true_value)
        return round(round(value / self.resolution) * self.resolution, 6)


TANK_THERMOMETER = Sensor(name="tank", resolution=0.5, noise=0.15)
ROOM_THERMOMETER = Sensor(name="room", resolution=0.1, noise=0.05)
OUTDOOR_THERMOMETER = Sensor(name="outdoor", resolution=0.1, noise=0.15)


def power_meter(name: str) -> Sensor:
    """A meter that reads whole watts, and zero when nothing flows."""
    return Sensor(name=name, resolution=1, relative_noise=0.005)
