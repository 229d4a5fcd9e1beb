"""What the control loop asks to have done."""

from dataclasses import dataclass

from ...engine import Mode
from .readings import DeviceRef, Setting

BatteryMode = Mode


@dataclass(frozen=True, slots=True)
class SetDevice:
    """Switch a relay, move a setpoint or set a number."""

    device: DeviceRef
    setting: Setting
    takes_hold: bool = False
    """The state must be stored first, or a crash would lose the setting to hand back."""
    hands_back: bool = False


@dataclass(frozen=True, slots=True)
class StartCycle:
    """Run an appliance's start button or action. The state must be stored first, or a crash could start it twice."""

    load_id: str


@dataclass(frozen=True, slots=True)
class SetBattery:
    """Put the battery in a mode."""

    mode: BatteryMode
    power_kw: float = 0.0


type Command = SetDevice | StartCycle | SetBattery
