"""What is stored of the conversation with one device."""

from dataclasses import dataclass, field
from datetime import datetime

from ..types.clock import Timer
from ..types.readings import DeviceRef, Setting

# A thermostat may round a setpoint to a step that it doesn't declare.
ROUNDING_K = 0.51


@dataclass(slots=True)
class Sent:
    """A command, when it went out, and the setting that the device had then."""

    setting: Setting
    at: Timer
    replaces: Setting | None = None


@dataclass(slots=True)
class Change:
    """A change that came with no sign of who made it."""

    at: datetime
    setting: Setting
    is_programme: bool = False


@dataclass(slots=True)
class LeftBehind:
    """A setpoint of Lowtide's that a thermostat has stored in a period of its programme, and the one it replaced."""

    ours: Setting
    normal: Setting


@dataclass(slots=True)
class Spell:
    """A time for which a contact was closed, or still is."""

    start: Timer
    end: Timer | None = None


@dataclass(slots=True, kw_only=True)
class Habits:
    """What has been learned of how a device shows itself."""

    answer_minutes: float = 0.0
    """How long a command has lately taken to show."""
    lapse_minutes: list[float] = field(default_factory=list)
    """The ages at which the last few commands were undone."""
    overlays: bool = False
    """A written setpoint takes it off its programme, and it shows that."""
    wakes: int = 0
    """How often it has left `off` by itself to heat. Negative once it has been idle without showing `off`."""
    hides_setpoint: bool = False
    action_says_nothing: bool = False
    last_setpoint: Setting | None = None
    usual_mode: str | None = None
    """The operation mode that its owner keeps it in."""


@dataclass(slots=True)
class LinkState:
    """What is stored of a link."""

    device: DeviceRef
    normal: Setting | None = None
    """What to hand back. It is set for as long as Lowtide holds the device."""
    handed_back: Setting | None = None
    """What was handed back, until it has been seen to last."""
    last_sent: Sent | None = None
    attempts: int = 0
    unanswered: list[Sent] = field(default_factory=list)
    normal_is_programme: bool = False
    """The normal setting is only what the device's own programme asks at present."""
    normal_since: datetime | None = None
    recent: list[Sent] = field(default_factory=list)
    """The commands whose values, and the values before them, a cloud may still replay."""
    doubts: int = 0
    """How often the last command has been undone in a way that a person could have done."""
    written: list[Timer] = field(default_factory=list)
    """The last day's writes, for a device with a budget."""
    inverted: bool = False
    """Kept so that the device of a deleted load is handed back the right way round."""
    turned_off: bool = False
    own_preset: str | None = None
    """A preset that shows only because Lowtide's setpoint happens to equal its temperature."""
    changes: list[Change] = field(default_factory=list)
    left_behind: dict[str, LeftBehind] = field(default_factory=dict)
    """By the period."""
    spells: list[Spell] = field(default_factory=list)
    """Those of the last day, for an SG Ready contact."""
    habits: Habits = field(default_factory=Habits)
