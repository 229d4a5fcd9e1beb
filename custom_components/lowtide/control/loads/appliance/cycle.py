"""An appliance's usual programme, from the cycles that its plug has seen."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median

import numpy as np

SHAPE_POINTS = 24
# Programmes this near in length are taken to be the same one.
ALIKE_SHARE = 0.25


@dataclass(frozen=True, slots=True, kw_only=True)
class Cycle:
    """One programme. Without a meter, only its length is known."""

    minutes: float
    energy_kwh: float | None = None
    shape: tuple[float, ...] = ()
    """The share of its energy that is used by the end of each equal part of its length."""


def measured_cycle(minutes: Sequence[float], used_kwh: Sequence[float]) -> Cycle:
    """A cycle from the energy used by each of some times since its start, the last of which is its end."""
    parts = np.linspace(0, minutes[-1], SHAPE_POINTS + 1)[1:]
    shape = np.interp(parts, minutes, used_kwh) / used_kwh[-1]
    return Cycle(minutes=round(minutes[-1], 1), energy_kwh=round(used_kwh[-1], 3), shape=tuple(shape.round(3).tolist()))


def usual_cycle(stated: Cycle, seen: Sequence[Cycle]) -> Cycle:
    """The middle of the cycles seen. What the user stated counts as one more, so that one odd cycle decides nothing."""
    minutes = median(cycle.minutes for cycle in (stated, *seen))
    energies = [cycle.energy_kwh for cycle in (stated, *seen) if cycle.energy_kwh is not None]
    metered = sorted((cycle for cycle in seen if cycle.shape), key=lambda cycle: abs(cycle.minutes - minutes))
    alike = [cycle for cycle in metered if abs(cycle.minutes - minutes) <= ALIKE_SHARE * minutes] or metered[:1]
    shapes = [cycle.shape for cycle in alike if len(cycle.shape) == SHAPE_POINTS]
    return Cycle(
        minutes=minutes,
        energy_kwh=median(energies) if energies else None,
        shape=tuple(np.mean(shapes, axis=0).round(3).tolist()) if shapes else (),
    )


def margin_minutes(usual: Cycle, seen: Sequence[Cycle], error_minutes: float) -> float:
    """How much earlier than usual to start, so that a long programme is done in time too."""
    longest = max((cycle.minutes for cycle in seen), default=0.0)
    return min(max(longest - usual.minutes, error_minutes), usual.minutes)
