"""The rules of a load that is either on or off in each slot."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..checks import COST, SLOT, check_numbers, inside
from ..series import TOLERANCE, Flags, Indices, Series

STAGES = 4
"""How finely a search tells apart the time left of a minimum run or rest. Each label still knows its own exactly."""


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

    def may_start(self, slots: int) -> Flags:
        """Where a planner should let a run begin: not where a pin would cut it short, unless a person says so."""
        pins = self.pins(slots)
        off_before = np.append(0, np.cumsum(pins.off))
        clear: Flags = off_before.take(np.arange(slots) + self.min_run_slots, mode="clip") == off_before[:-1]
        return clear | pins.on

    def starts(self, on: Flags) -> Flags:
        """The slots in which a schedule starts."""
        before: Flags = np.append(self.running, on[:-1])
        return on & ~before

    def cost_of_starts(self, on: Flags) -> float:
        """What the starts of a schedule cost."""
        return self.start_cost * int(self.starts(on).sum())

    def breaches(self, power_kw: Series, least_kw: float, most_kw: float) -> Flags:
        """The slots that are neither off nor in a range of power, go against a pin, or cut a run or a rest short."""
        on = power_kw > least_kw / 2
        pins = self.pins(len(on))
        changes = np.flatnonzero(on != np.append(self.running, on[:-1]))
        too_soon = np.zeros_like(on)
        too_soon[changes[1:]] = np.diff(changes) < np.where(on[changes[:-1]], self.min_run_slots, self.min_rest_slots)
        breached: Flags = np.where(on, pins.off, pins.on) | (too_soon & ~pins.on & ~pins.off)
        breached |= np.abs(power_kw - on * power_kw.clip(least_kw, most_kw)) > TOLERANCE
        return breached

    def phase_groups(self) -> int:
        """How many labels a search must keep for each level, to be true to these rules."""
        rest, run = (min(max(slots, 1), STAGES) for slots in (self.min_rest_slots, self.min_run_slots))
        return rest + run if rest + run > 2 or self.start_cost else 1


class Phases:
    """The rules as a search applies them. Each label is resting or running, with so many slots still to go.

    The phases of a rest are numbered from 0, with none to go, and those of a run follow. Tables have a row for
    staying or going off, and one for on.
    """

    def __init__(self, switching: Switching, slots: int) -> None:
        pins = switching.pins(slots)
        self.pin_costs = np.where(np.stack(pins), np.inf, 0)
        self.groups = switching.phase_groups()
        rest, run = (min(max(least, 1), slots + 1) for least in (switching.min_rest_slots, switching.min_run_slots))
        phase = np.arange(rest + run)
        running = phase >= rest
        to_go = phase - rest * running
        onward = phase - (to_go > 0)
        self._next = np.stack([np.where(running, rest - 1, onward), np.where(running, onward, rest + run - 1)])
        stage = np.minimum(to_go, np.ceil(to_go * (STAGES - 1) / np.maximum(np.where(running, run, rest) - 1, 1)))
        self._group = stage.astype(np.intp) + running * min(rest, STAGES)

        changing = np.stack([running, ~running])
        starting = changing & ~running
        pinned = np.where(starting, switching.start_cost, 0)
        free = np.where(changing & (to_go > 0), np.inf, pinned)
        no_start = np.where(starting, np.inf, free)
        self._costs = [
            pinned if is_pinned else free if may_start else no_start
            for is_pinned, may_start in zip(pins.on | pins.off, switching.may_start(slots), strict=True)
        ]
        self._phase = np.array([rest * switching.running])

    def step(self, slot: int, cost: Series, cell: Indices) -> None:
        """Add a slot's starts and breaches to two rows of costs, and split the cells by phase."""
        if self.groups > 1:
            cost += self._costs[slot].take(self._phase, axis=1)
            self._phase = self._next.take(self._phase, axis=1)
            cell *= self.groups
            cell += self._group.take(self._phase)

    def keep(self, survivors: Indices) -> None:
        """Drop the other labels."""
        if self.groups > 1:
            self._phase = self._phase.take(survivors)


FREELY = Switching()
