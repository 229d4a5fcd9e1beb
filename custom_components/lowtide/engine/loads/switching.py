"""The rules of a load that is either on or off in each slot."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from ..checks import COST, SLOT, check_numbers, inside
from ..series import TOLERANCE, Flags, Series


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

    def only_kw(self, slots: int, power_kw: float) -> Series | None:
        """The schedule of a load with one power, if every slot is pinned."""
        pins = self.pins(slots)
        return np.where(pins.on, float(power_kw), 0.0) if (pins.on | pins.off).all() else None

    def may_start(self, slots: int, barred: Flags | bool = False) -> Flags:
        """Where a run may begin: not where a pin or a bar would cut it short, unless a person says so."""
        pins = self.pins(slots)
        off_before = np.append(0, np.cumsum(pins.off | barred))
        clear: Flags = off_before.take(np.arange(slots) + self.min_run_slots, mode="clip") == off_before[:-1]
        return clear | pins.on

    def pinned(self, promise: tuple[bool, ...]) -> Switching:
        """The rules with the first slots forced, unless a person has forced some."""
        return self if self.forced else replace(self, forced=promise)

    def cut_off(self, slots: Flags) -> Switching:
        """The rules with some slots forced off."""
        states = zip_longest(self.forced, slots.tolist())
        return replace(self, forced=tuple(False if is_cut else state for state, is_cut in states))

    def follow(self, barred: Flags, wants: Callable[[int, bool], bool]) -> Flags:
        """Switch as `wants` says wherever the rules allow. It is asked once a slot, with the state in the last one."""
        slots = len(barred)
        pins, may_start = self.pins(slots), self.may_start(slots, barred).tolist()
        run, is_on, free_from = [], self.running, 0
        for slot, (on, off, bar) in enumerate(zip(pins.on.tolist(), pins.off.tolist(), barred.tolist(), strict=True)):
            wish = wants(slot, is_on) and not bar and (is_on or may_start[slot])
            state = on if on or off else is_on if slot < free_from else wish
            if state != is_on:
                is_on, free_from = state, slot + (self.min_run_slots if state else self.min_rest_slots)
            run.append(is_on)
        return np.array(run, dtype=bool)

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

    @property
    def has_memory(self) -> bool:
        """Whether what it did before matters to what it may do next, or to what that costs."""
        return self.min_run_slots > 1 or self.min_rest_slots > 1 or self.start_cost > 0


FREELY = Switching()
