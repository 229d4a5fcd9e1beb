"""What a profile can say of a thermostat or a water heater."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ...control.types.traits import NO_TRAITS, Traits
from .matching import Match, Role

CLIMATE, WATER_HEATER = Role("climate"), Role("water_heater")


@dataclass(frozen=True, slots=True)
class Call:
    """An action on the entity."""

    action: str
    data: Mapping[str, object] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Boost:
    """How to make a water heater heat once, and how to end that."""

    shows_as: str
    start: Call
    stop: Call


@dataclass(frozen=True, slots=True, kw_only=True)
class ThermalProfile:
    """How one integration's entity differs from what the general rules expect."""

    match: Match
    offers: frozenset[str] = frozenset()
    """Operation modes that the entity must list, where nothing in the registry tells an integration's models apart."""
    traits: Traits = NO_TRAITS
    shares_writes: bool = False
    """The day's writes are for the whole account."""
    needs_refresh: bool = False
    """Nothing asks the cloud for the new state after a write."""
    programme_presets: frozenset[str] = frozenset()
    """The presets that show while it is on its own programme."""
    programme_attribute: str | None = None
    """The attribute that names the programme's period. It is on its programme while the preset has that name."""
    plain_presets: frozenset[str] = frozenset()
    """Presets that sound like an absence, but under which a setpoint works as usual."""
    stores_in_preset: bool = False
    """A setpoint changes the stored temperature of the period that the preset names."""
    own_setpoint_in: str | None = None
    """An operation mode that has a stored setpoint of its own."""
    room_attribute: str | None = None
    """Without this attribute, the temperature that it shows is not the room's."""
    heats_in_auto: bool = False
    """`auto` is its heating programme, even if it can also cool."""
    resume: Call | None = None
    """Ends a hold. Without this, the mode is set to `auto`."""
    own_modes: frozenset[str] = frozenset()
    """Operation modes in which it chooses its own setpoint."""
    limits_in_range: bool = False
    """The true limits of the setpoint are in `target_temp_low` and `target_temp_high`."""
    always_by_setpoint: bool = False
    """It declares a setpoint only at times."""
    starts_as_off: bool = False
    """`off` may only mean that it has not been told a mode yet."""
    boost: Boost | None = None
    """It is steered by this alone, as a setpoint would do harm."""


NO_PROFILE = ThermalProfile(match=Match(()))
