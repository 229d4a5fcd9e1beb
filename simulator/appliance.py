"""Loads with no temperature: one that runs a programme, and one that is simply on or off."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

type ApplianceState = Literal["ready", "running", "paused", "finished"]


@dataclass(kw_only=True, slots=True)
class Appliance:
    """A washer, dryer or dishwasher. It pauses while its plug is off, and then carries on."""

    profile_kw: list[float] = field(default_factory=list)
    """The power in each minute of the programme."""
    standby_kw: float = 0.001
    plug_on: bool = True
    started: bool = False
    elapsed_s: float = 0

    @property
    def state(self) -> ApplianceState:
        """Where it is in its programme."""
        if self.elapsed_s >= 60 * len(self.profile_kw):
            return "finished"
        if not self.started:
            return "ready"
        return "running" if self.plug_on else "paused"

    @property
    def can_start(self) -> bool:
        """Whether it is loaded and has power."""
        return self.plug_on and self.state == "ready"

    @property
    def power_kw(self) -> float:
        """What it draws at this instant."""
        return self.profile_kw[int(self.elapsed_s // 60)] if self.state == "running" else self.standby_kw * self.plug_on

    def load(self, profile_kw: Sequence[float]) -> None:
        """Make it ready for a new programme."""
        self.profile_kw, self.started, self.elapsed_s = list(profile_kw), False, 0

    def start(self) -> None:
        """Press its start button, which does nothing unless it can start."""
        self.started = self.started or self.can_start

    def step(self, seconds: float) -> float:
        """Advance, and return the mean power in kW."""
        left_s, kw_seconds = seconds, 0.0
        while left_s > 0 and self.state == "running":
            minute = int(self.elapsed_s // 60)
            span_s = min(left_s, 60 * (minute + 1) - self.elapsed_s)
            kw_seconds += self.profile_kw[minute] * span_s
            self.elapsed_s += span_s
            left_s -= span_s
        return (kw_seconds + self.standby_kw * self.plug_on * left_s) / seconds


@dataclass(kw_only=True, slots=True)
class FlexibleLoad:
    """A pool pump, say."""

    rated_kw: float = 0.9
    on: bool = False
    run_s: float = 0

    def step(self, seconds: float) -> float:
        """Advance, and return the power in kW."""
        self.run_s += seconds * self.on
        return self.rated_kw * self.on
