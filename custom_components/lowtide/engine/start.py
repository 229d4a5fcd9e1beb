"""What a replan knows of the last plan."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from .series import TOLERANCE, Schedule, Series, padded


@dataclass(frozen=True, kw_only=True, eq=False)
class Start:
    """The last plan, moved on to the new problem's slots. Nothing in it has to fit the new problem."""

    power_kw: Schedule = field(default_factory=dict)
    """By load name, from slot 0. A series may be short, and a load may be missing."""
    proposed_kw: Schedule = field(default_factory=dict)
    """Schedules that loads have found for themselves, at the last plan's marginal prices. They replace the last."""
    promised: Mapping[str, tuple[bool, ...]] = field(default_factory=dict)
    """Whether each load was shown to be on in the first slots."""
    change_cost: float = 0.0
    """What a plan must gain for each slot in which it goes back on a promise."""

    def running_costs(self, name: str, slots: int) -> Series:
        """What a load pays for being on in each slot, over what it pays for being off."""
        return self.change_cost * (1 - 2 * padded(self.promised.get(name, ()), slots, 0.5))

    def cost(self, schedule: Schedule) -> float:
        """What a schedule pays for its changes."""
        promises = (
            (promise, schedule[name] > TOLERANCE) for name, promise in self.promised.items() if name in schedule
        )
        return self.change_cost * sum(np.count_nonzero(on[: len(shown)] != shown[: len(on)]) for shown, on in promises)


NO_START = Start()
