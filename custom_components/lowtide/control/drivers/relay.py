"""A device that is switched on and off."""

from datetime import datetime
from typing import override

from ..types.commands import Command
from ..types.readings import Setting
from .driver import Action, Demand, Driver, due


class Relay(Driver):
    """Switches a relay or a plug, and hands it back in its normal position."""

    can_steer = True

    @override
    def _drive(self, demand: Demand, now: datetime) -> list[Command]:
        normal = Setting(on=self.normally_on)
        wanted = normal if demand.action is Action.NORMAL else Setting(on=demand.action is Action.RUN)
        return due(self.links[0].drive(wanted, demand.by_hand or normal, now, urgent=demand.is_urgent))
