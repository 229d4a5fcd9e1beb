"""The rules of a load that is either on or off in each slot."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..checks import COST, SLOT, check_numbers, inside
from ..series import TOLERANCE, Flags, Series
from ..shortfall import Shortfall, ShortfallKind


class Pins(NamedTuple):
    """The slots in which there is no choice."""

    on: Flags
    off: Flags


@dataclass(frozen=True, kw_only=True)
class Switching:
    """Minimum times, the cost of a start, and the state that the load is in."""

    min_run_slots: int = 1
    min_rest_slots: int = 1
    start_cost: float = 0.0
    running: bool = False
    """The state just before slot 0. To go on running costs no start."""
    locked_slots: int = 0
    """How many more slots it must stay in that state."""
    forced: tuple[bool | None, ...] = ()
    """Its state in each slot from 0, where a person has set it. This outranks every other rule."""

    def check(self) -> None:
        """Raise ProblemError if a field is malformed."""
        with inside("switching"):
            check_numbers(self, min_run_slots=SLOT, min_rest_slots=SLOT, locked_slots=SLOT, start_cost=COST)

    def pins(self, slots: int) -> Pins:
        """The forced slots, and the locked ones up to the first that is forced the other way."""
        pinned = np.zeros((2, slots), dtype=bool)
        locked_slots = self.locked_slots
        for slot, state in enumerate(self.forced[:slots]):
            if state is not None:
                pinned[int(state), slot] = True
                if state != self.running:
                    locked_slots = min(locked_slots, slot)
        pinned[int(self.running), :locked_slots] = True
        return Pins(on=pinned[1], off=pinned[0])

    def cost_of_starts(self, on: Flags) -> float:
        """What the starts of a schedule cost."""
        return self.start_cost * int(np.count_nonzero(on & ~np.append(self.running, on[:-1])))

    def breaches(self, power_kw: Series, rated_kw: float) -> Flags:
        """The slots that are neither on nor off, go against a pin, or end a run or a rest too soon."""
        on = power_kw > rated_kw / 2
        pins = self.pins(len(on))
        changes = np.flatnonzero(on != np.append(self.running, on[:-1]))
        too_soon = np.zeros_like(on)
        too_soon[changes[1:]] = np.diff(changes) < np.where(on[changes[:-1]], self.min_run_slots, self.min_rest_slots)
        breached: Flags = np.where(on, pins.off, pins.on) | (too_soon & ~pins.on & ~pins.off)
        return breached | (np.abs(power_kw - on * rated_kw) > TOLERANCE)


FREELY = Switching()


def broken_rules(load: str, breaches: Flags) -> tuple[Shortfall, ...]:
    """The shortfall of a schedule that a load can't run, if it is one."""
    slots = np.flatnonzero(breaches)
    if not slots.size:
        return ()
    kind = ShortfallKind.BROKEN_RULE
    return (Shortfall(load=load, kind=kind, amount=float(slots.size), unit="slots", slot=int(slots[0])),)
