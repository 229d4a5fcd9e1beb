"""What a load's model has learned, for people to check."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

type Unit = Literal["°C", "K", "L", "kWh", "kW", "h", "min", "%", "hour", ""]

# From the air to the outdoors, for the facts about a building.
USUAL_DIFFERENCE_K = 10.0


@dataclass(frozen=True, slots=True)
class Fact:
    """One thing that was learned. Its key names its sentence."""

    key: str
    value: float = 0.0
    unit: Unit = ""


def learned_from(hours: float) -> Fact:
    """How far the other facts can be trusted."""
    return Fact("learned_from", round(hours), "h") if hours >= 1 else Fact("first_guesses")


@dataclass(frozen=True, slots=True, kw_only=True)
class Comparison:
    """Predicted beside measured, for the hours before `end`."""

    quantity: Literal["temperature", "hot_water"]
    unit: Unit
    end: datetime
    predicted: list[float | None]
    measured: list[float | None]


@dataclass(frozen=True, slots=True)
class Insight:
    """A model, as it is shown."""

    facts: list[Fact]
    last_day: Comparison | None = None
