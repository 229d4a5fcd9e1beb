"""What is known of a charger's or a car's integration."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

from ....control.types.car import Plug
from ....control.types.readings import Modes
from ....control.types.traits import NO_TRAITS, Traits
from ..matching import Match, Role


class Value(Enum):
    """A place in an action's data that is filled in for each call."""

    AMPS = auto()
    ENTITY_ID = auto()
    DEVICE_ID = auto()
    SESSION = auto()
    """The number that the `session` sensor shows."""


@dataclass(frozen=True, slots=True)
class FromUniqueId:
    """A place in an action's data for a part of the entity's unique id: the pattern's first group."""

    pattern: str
    default: int | str = ""
    """Stands in where the pattern is not found, and gives the type."""


@dataclass(frozen=True, slots=True, kw_only=True)
class CurrentAction:
    """An action that sets a current which no entity shows afterwards. The charger drops it with the session."""

    action: str
    data: Mapping[str, Any]
    session: Role | None = None
    """A sensor with the session's number, for an action that needs one."""


@dataclass(frozen=True, slots=True, kw_only=True)
class ChargerProfile:
    """A charger, or a car that is itself told when to charge."""

    match: Match
    status: Role
    states: Mapping[str, Plug] = field(default_factory=dict)
    """What the status means. A binary sensor needs none."""
    power: Role
    switch: Role | None = None
    """A switch or a select that pauses. With none, a current of zero does."""
    modes: Modes | None = None
    """The select's options."""
    current: Role | None = None
    """A number in amperes, or the entity that stands for `current_action`."""
    current_action: CurrentAction | None = None
    level: Role | None = None
    location: Role | None = None
    """Set for a car, which takes commands wherever it is."""
    switch_traits: Traits = NO_TRAITS
    current_traits: Traits = NO_TRAITS


def states(**words: tuple[str, ...]) -> dict[str, Plug]:
    """Sort a sensor's states under their meanings, which are the values of `Plug`."""
    return {word: Plug(meaning) for meaning, some in words.items() for word in some}
