"""SG Ready, on one or two relays."""

from datetime import UTC, datetime, timedelta
from enum import StrEnum
from typing import override

from ..types.claim import Claim
from ..types.commands import Command
from ..types.readings import OFF, ON, Setting
from ..types.wall_clock import DAY, HOUR
from .circuit import Blocking, Circuit, Shift
from .driver import Action, Demand, due
from .link import Link
from .link_state import Spell

# The limits of the SG Ready label.
SHORTEST_SIGNAL, LONGEST_BLOCK, BLOCKS_PER_DAY = timedelta(minutes=10), timedelta(hours=2), 3
# What German grid operators leave a dimmed heat pump.
LIMITED_KW = 4.2


class Version(StrEnum):
    """In 1.0, contact 1 stops the pump. In 1.1 it limits its power."""

    V1_0 = "v1_0"
    V1_1 = "v1_1"


def _is_closed(link: Link | None) -> bool:
    return link is not None and link.reading is not None and link.reading.setting.on


class SgReady(Circuit):
    """Closes one contact at a time. Both together would order the electric element on, in version 1.0."""

    cuts_power = True

    def __init__(self, block: Link | None, raise_: Link | None, version: Version) -> None:
        super().__init__(*filter(None, (block, raise_)))
        self._block, self._raise, self._version = block, raise_, version
        self.can_lower, self.can_raise = block is not None, raise_ is not None
        self._could_block = False

    @property
    @override
    def shift(self) -> Shift:
        return Shift.LOWER if _is_closed(self._block) else Shift.RAISE if _is_closed(self._raise) else Shift.NORMAL

    @override
    def observe(self, local: datetime) -> None:
        """Count what the contacts really did, whoever moved them."""
        now = local.astimezone(UTC)
        for link in (link for link in self.links if link.reading):
            spells = link.state.spells = [one for one in link.state.spells if now - (one.end or now) < DAY]
            was_closed = bool(spells) and spells[-1].end is None
            if _is_closed(link) and not was_closed:
                spells.append(Spell(now))
            elif was_closed and not _is_closed(link):
                spells[-1].end = now
        self._could_block = self.can_lower and self._may_block(now)

    @override
    def blocking(self, now: datetime) -> Blocking | None:
        spells = self._block.state.spells if self._block else []
        last = spells[-1] if spells else Spell(now, now)
        length = (last.end or now) - last.start
        return Blocking(
            limit_kw=LIMITED_KW if self._version is Version.V1_1 else 0.0,
            longest_hours=LONGEST_BLOCK / HOUR,
            per_day=BLOCKS_PER_DAY,
            hours_ago=tuple((now - one.start) / HOUR for one in spells if now - one.start < DAY),
            blocked_hours=0.0 if last.end else length / HOUR,
            owed_hours=max((last.end + length - now) / HOUR, 0.0) if last.end else 0.0,
        )

    def _may_block(self, now: datetime) -> bool:
        limits = self.blocking(now)
        assert limits is not None
        if _is_closed(self._block):
            return limits.blocked_hours < limits.longest_hours
        return len(limits.hours_ago) < limits.per_day and not limits.owed_hours

    def _is_settling(self, link: Link, now: datetime) -> bool:
        spells = link.state.spells
        return bool(spells) and now - (spells[-1].end or spells[-1].start) < SHORTEST_SIGNAL

    @override
    def adjusted(self, claim: Claim, by_hand: Setting | None) -> Claim:
        """A block of version 1.0 stops the pump, while one is allowed."""
        is_allowed = self._could_block and self._version is Version.V1_0
        return claim if is_allowed else super().adjusted(claim, by_hand)

    @override
    def yield_to_person(self) -> Setting | None:
        changed = next((link for link in self.links if link.reading and link.changed_by_hand), None)
        if changed is None:
            return None
        changed.let_go()
        return Setting(on=changed is self._raise and _is_closed(changed))

    @override
    def apply(self, demand: Demand, now: datetime) -> list[Command]:
        """After a change by hand, open what Lowtide has closed and leave the rest."""
        return self.hand_back(now) if demand.is_manual and demand.by_hand else self._drive(demand, now)

    @override
    def _drive(self, demand: Demand, now: datetime) -> list[Command]:
        asked = self._asked(demand)
        wanted = self._raise if asked is Shift.RAISE else None
        if asked is Shift.LOWER and self._may_block(now):
            wanted = self._block
        can_wait = demand.action not in (Action.SHED, Action.NORMAL) and not demand.is_manual
        for link in (link for link in self.links if link is not wanted):
            if _is_closed(link) and can_wait and self._is_settling(link, now):
                return []
            if link.held or _is_closed(link):
                return due(link.hand_back(now) if link.held else link.drive(OFF, OFF, now, needed=True))
            if link.reading is None:
                # It may be closed.
                wanted = None
        if wanted is None or (can_wait and not _is_closed(wanted) and self._is_settling(wanted, now)):
            return []
        return due(wanted.drive(ON, OFF, now, urgent=demand.is_urgent, needed=demand.is_manual))
