"""The set-up test's reasoning: which command would show that a mode works, and whether the power then does."""

from dataclasses import dataclass
from enum import Enum, auto

from ...forecast.outlook import Meters
from ..types.commands import BatteryMode, SetBattery
from .evidence import EDGE_PERCENT, FLOW_KW, IDLE_KW
from .spec import BatterySpec

# Well above a home's usual ripple, and well within any fuse.
STEP_KW = 1.0
LEAST_FLOW_KW = 0.15
FULL_POWER_SHARE = 0.85


class Verdict(Enum):
    """What the test of one mode found."""

    WORKED = auto()
    FAILED = auto()
    UNTESTED = auto()


@dataclass(frozen=True, slots=True)
class Outcome:
    """A verdict, and the powers or the error behind it."""

    verdict: Verdict
    before_kw: float | None = None
    after_kw: float | None = None
    error: str | None = None


@dataclass(frozen=True, slots=True)
class Probe:
    """A command whose effect differs clearly from what the battery was doing by itself."""

    command: SetBattery
    before_kw: float

    @classmethod
    def of(cls, mode: BatteryMode, meters: Meters, spec: BatterySpec, import_limit_kw: float | None) -> Probe | None:
        """Design a mode's test, or return None if it could show nothing now, or could overload the fuse."""
        before_kw, percent = meters.battery_kw, meters.battery_percent
        if before_kw is None or percent is None:
            return None
        if mode in (BatteryMode.HOLD, BatteryMode.NO_DISCHARGE):
            flow_kw = abs(before_kw) if mode is BatteryMode.HOLD else -before_kw
            return cls(SetBattery(mode), before_kw) if flow_kw >= LEAST_FLOW_KW else None
        if mode is BatteryMode.CHARGE:
            # Until it is tested, it may charge at full power whatever it is asked.
            worst_kw = (meters.grid_kw or 0.0) - before_kw + spec.charge_kw
            can = percent <= 100 - EDGE_PERCENT and (import_limit_kw is None or worst_kw <= import_limit_kw)
            flow_kw, most_kw = max(before_kw, 0.0), spec.charge_kw
        else:
            can = percent >= spec.min_percent + EDGE_PERCENT
            flow_kw = max(-before_kw, 0.0)
            most_kw = min(spec.discharge_kw, spec.inverter_kw - (meters.solar_kw or 0.0))
        power_kw = round(min(flow_kw + min(STEP_KW, most_kw / 2), most_kw), 2)
        return cls(SetBattery(mode, power_kw), before_kw) if can and power_kw - flow_kw >= FLOW_KW else None

    def shows(self, power_kw: float) -> bool:
        """Tell whether a power is the command's doing: it has come at least half the way."""
        mode, rest_kw = self.command.mode, min(IDLE_KW, abs(self.before_kw) / 2)
        if mode in (BatteryMode.HOLD, BatteryMode.NO_DISCHARGE):
            return -rest_kw < power_kw < (rest_kw if mode is BatteryMode.HOLD else FLOW_KW)
        sign = 1 if mode is BatteryMode.CHARGE else -1
        return sign * power_kw >= (max(sign * self.before_kw, 0.0) + self.command.power_kw) / 2

    def is_at_full_power(self, power_kw: float, spec: BatterySpec) -> bool:
        """Tell whether the battery took all that it can, when it was asked for less."""
        return self.command.mode is BatteryMode.CHARGE and (
            self.command.power_kw < FULL_POWER_SHARE * spec.charge_kw <= power_kw
        )
