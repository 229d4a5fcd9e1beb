"""A heating curve's offset, on a number."""

from datetime import datetime
from typing import override

from ..types.commands import Command
from ..types.readings import Setting
from ..types.traits import Traits
from .circuit import Circuit, Shift
from .driver import Action, Demand, due
from .link import Link

# Many pumps keep the offset in a memory that wears.
WRITES_PER_DAY = 12


class CurveOffset(Circuit):
    """Moves the offset by a fixed amount to either side of its owner's value, which is what it hands back."""

    def __init__(self, link: Link, by: float) -> None:
        super().__init__(link)
        self._by = by
        link.assume(Traits(writes_per_day=WRITES_PER_DAY))

    @property
    def _own(self) -> float | None:
        setting = self.links[0].state.normal or (self.reading.setting if self.reading else None)
        return setting.level if setting else None

    @property
    @override
    def shift(self) -> Shift:
        level, own = self.reading.setting.level if self.reading else None, self._own
        return Shift.NORMAL if level is None or own is None else Shift((level > own) - (level < own))

    @property
    @override
    def has_no_room(self) -> bool:
        return self.reading is not None and self._level_for(Shift.LOWER) == self._level_for(Shift.RAISE)

    def _level_for(self, shift: Shift) -> float | None:
        if self.reading is None or (levels := self.reading.levels) is None or (own := self._own) is None:
            return None
        wanted = own + shift * self._by
        return round(levels.at_most(wanted) if shift > 0 else levels.at_least(wanted), 6)

    @override
    def apply(self, demand: Demand, now: datetime) -> list[Command]:
        """A value that is set by hand is the owner's from then on."""
        return self.hand_back(now) if demand.is_manual and demand.by_hand else self._drive(demand, now)

    @override
    def _drive(self, demand: Demand, now: datetime) -> list[Command]:
        # A lower curve doesn't stop the compressor, so it is no help to the fuse.
        shift = Shift.NORMAL if demand.action is Action.SHED else self._asked(demand)
        if shift is Shift.NORMAL or (level := self._level_for(shift)) in (None, self._own):
            return self.hand_back(now)
        return due(self._hold(Setting(level=level), None, demand, now))
