"""What can be known of an integration's washers, dryers and dishwashers."""

from collections.abc import Mapping
from dataclasses import dataclass

from ....control.types.machine import Stance
from ..matching import Match, Role

type Words = Mapping[Stance, str]
"""For each meaning, the states that have it, separated by spaces."""


@dataclass(frozen=True, slots=True)
class Press:
    """A start by a button."""

    button: Role


@dataclass(frozen=True, slots=True)
class Choose:
    """A start by a select's option."""

    select: Role
    option: str
    asleep_in: str | None = None
    """The state in which the machine must be woken first, with `wake_option`."""
    wake_option: str | None = None


@dataclass(frozen=True, slots=True)
class Call:
    """A start by an action that takes the machine's device id."""

    action: str


@dataclass(frozen=True, slots=True, kw_only=True)
class ApplianceProfile:
    """One integration. `match` describes its state sensor."""

    match: Match
    words: Words
    step: Role | None = None
    """A sensor of the programme's step, for a state sensor that counts crease guard as running."""
    remote_start: Role | None = None
    starts: tuple[Press | Choose | Call, ...] = ()
    """The first that the machine offers is used."""
